using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Training;

namespace MLNet.KScc.Profiles;

/// <summary>
/// Finds clusters that are no real groups, because they only mirror one column or which cells are blank. It needs only
/// the counts.
/// </summary>
internal sealed class Artefacts
{
    /// <summary>
    /// A column that carries this share of the cluster labels' entropy all but determines the clusters.
    /// </summary>
    private const double Settles = 0.85;

    /// <summary>
    /// If the other columns together carry less than this share of that entropy, they hardly differ by cluster.
    /// </summary>
    private const double Little = 0.4;

    private readonly ModelState _state;
    private readonly ClusterTable _members;
    private readonly double[] _sizes;
    private readonly int[] _used;

    /// <summary>Whether "don't know" is counted with the blanks.</summary>
    private readonly bool _withDontKnow;

    private Artefacts(ModelState state, bool withDontKnow = false)
    {
        // Classes without rows come last.
        (_state, _members, _withDontKnow) = (state, state.Fitted.Members, withDontKnow);
        _sizes = Array.FindAll(_members.Sizes.ToArray(), size => size > 0);
        _used = [.. Enumerable.Range(0, state.Columns.Length).Where(j => _members.Domain.Columns[j].Weight > 0)];
    }

    private int[] Clusters => [.. Enumerable.Range(0, _sizes.Length)];

    public static KSccNotice? Of(ModelState state) =>
        state.Fitted.Clusters > 1 && new Artefacts(state) is { _sizes.Length: > 1 } counts
            ? counts.Blanks() ?? DontKnows(state) ?? counts.OneColumn()
            : null;

    /// <summary>Finds a group that is made of "don't know" as others are made of blanks.</summary>
    private static KSccNotice? DontKnows(ModelState state) =>
        state.Columns.Any(column => column.Format.OffScale.Any(answer => answer.Meaning == AnswerMeaning.DontKnow))
            ? new Artefacts(state, withDontKnow: true).Blanks()
            : null;

    /// <summary>
    /// The mutual information between the two sides of a table of counts, in nats, times its total count, less what
    /// chance alone would give.
    /// </summary>
    private static double Information(double[][] table)
    {
        double[] rows = Array.ConvertAll(table, row => row.Sum()),
            columns = new double[table[0].Length];
        foreach (double[] row in table)
        {
            for (int v = 0; v < row.Length; v++)
                columns[v] += row[v];
        }

        double total = rows.Sum(),
            sum = 0;
        for (int r = 0; r < table.Length; r++)
        {
            for (int v = 0; v < columns.Length; v++)
                sum += table[r][v] > 0 ? table[r][v] * Math.Log(table[r][v] * total / (rows[r] * columns[v])) : 0;
        }

        return total > 0 ? sum - ((rows.Count(n => n > 0) - 1) * (columns.Count(n => n > 0) - 1) / 2.0) : 0;
    }

    /// <summary>
    /// The codes of a column's real answers. A blank is none. Nor is a word for a blank, such as "skipped", if two real
    /// answers remain and the column has no "+" (beside which "-" is an answer).
    /// </summary>
    private int[] AnswerCodes(int column)
    {
        string[] texts = _state.Columns[column].Categories;
        int[] filled = [.. Enumerable.Range(0, texts.Length).Where(v => texts[v] != KeySlot.Missing)];
        bool CountsAsBlank(AnswerMeaning meaning) =>
            meaning.IsNoAnswer() && (_withDontKnow || meaning != AnswerMeaning.DontKnow);
        int[] real = Array.FindAll(filled, v => !CountsAsBlank(_state.Columns[column].Format.MeaningOf(texts[v])));
        return real.Length > 1 && !texts.Contains("+") ? real : filled;
    }

    /// <summary>
    /// A sentence of advice if any of these columns has a category such as "No answer", which counted as a blank.
    /// </summary>
    private string WordHint(IEnumerable<int> columns) =>
        columns
            .SelectMany(j =>
                _state.Columns[j].Format.OffScale.IntersectBy(
                    _state.Columns[j].Categories.Except(AnswerCodes(j).Select(v => _state.Columns[j].Categories[v])),
                    answer => answer.Text
                )
            )
            .FirstOrDefault(answer => !_withDontKnow || answer.Meaning == AnswerMeaning.DontKnow)
            ?.Text
            is { } word
            ? _withDontKnow
                ? $" That counts '{word}' with the blanks. To group these people by their other answers, name it as a missing value."
                : $" That takes '{word}' for a blank; if it is one, name it as a missing value."
            : "";

    /// <summary>
    /// The flag that leaves out some clusters' rows, if they share their answer to a screening question.
    /// </summary>
    private Remedy? ScreenerRemedy(int[] clusters)
    {
        double[] Counts(int j, IEnumerable<int> some) =>
            some.Select(l => _members.Categories(j, l))
                .Aggregate(new double[_state.Columns[j].Categories.Length], (sum, own) =>
                    [.. sum.Zip(own, (a, b) => a + b)]
                );
        return _withDontKnow
            ? null
            : Screener
                .Find(
                    _state.Columns,
                    j => (Counts(j, clusters), Counts(j, Clusters.Except(clusters))),
                    clusters.Sum(l => _sizes[l])
                )
                ?.Remedy;
    }

    /// <summary>For each cluster, how many rows gave each real answer in a column.</summary>
    private double[][] Answers(int column)
    {
        int[] codes = AnswerCodes(column);
        int first = _members.Domain.Offsets[column];
        return Array.ConvertAll(Clusters, l => Array.ConvertAll(codes, v => _members[first + v, l]));
    }

    [MethodImpl(Cold.Once)]
    private KSccNotice? Blanks()
    {
        // In a column of one value a blank is the other answer, so only columns with several answers count as asked.
        double[][][] answers = Array.ConvertAll(_used, Answers);
        double[][] filled = Array.ConvertAll(answers, counts => Array.ConvertAll(counts, own => own.Sum()));
        int[] asked = [.. Enumerable.Range(0, _used.Length).Where(i => answers[i][0].Length > 1)];
        double total = _sizes.Sum();
        if (!asked.Any(i => filled[i].Sum() < total))
            return null;

        double[] answered = Array.ConvertAll(Clusters, l => asked.Average(i => filled[i][l]) / _sizes[l]);
        double Others(int l) => Clusters.Sum(m => m == l ? 0 : answered[m] * _sizes[m]) / (total - _sizes[l]);
        Trust Ceiling(int[] clusters) => clusters.Sum(l => _sizes[l]) < 0.01 * total ? Trust.Fair : Trust.Artefact;
        int[] dropOuts = Array.FindAll(Clusters, l => answered[l] < 0.55 * Others(l));
        string MadeOf(int[] clusters, string cause) =>
            $"{Wording.GroupsAre(clusters)} made of "
            + (_withDontKnow ? "people who did not know" : $"blanks, as from {cause}");
        if (dropOuts.Length > 0)
        {
            return new KSccNotice(
                NoticeKind.Blanks,
                $"{MadeOf(dropOuts, "people who dropped out or were routed past most questions")}: "
                    + $"{Wording.Percent(answered[dropOuts[0]])} of the cells are filled, against {Wording.Percent(Others(dropOuts[0]))} elsewhere.{WordHint(_used)}",
                remedy: ScreenerRemedy(dropOuts)
            )
            {
                Ceiling = Ceiling(dropOuts),
            };
        }

        // If blanks are ignored they cannot have shaped a cluster, so keep only the columns that have a word for a
        // blank.
        if (_state.Plan.Missing == MissingCells.Ignore)
            asked = Array.FindAll(asked, i => answers[i][0].Length < _state.Columns[_used[i]].Categories.Length);
        var compared = Enumerable.Range(0, _used.Length);

        // The information that tells a cluster from the rest has two parts: whether cells are blank, and what the
        // filled ones say. A cluster is made of blanks if the first part is the greater.
        double ByBlanks(int i, int l) =>
            Information([
                [filled[i][l], _sizes[l] - filled[i][l]],
                [filled[i].Sum() - filled[i][l], total - _sizes[l] - filled[i].Sum() + filled[i][l]],
            ]);
        double[][] pooled = Array.ConvertAll(answers, counts =>
            counts[0].Select((_, v) => counts.Sum(own => own[v])).ToArray()
        );
        double ByAnswers(int i, int l) =>
            Information([answers[i][l], [.. pooled[i].Zip(answers[i][l], (all, own) => all - own)]]);
        bool Skips(int i, int l) =>
            filled[i][l] / _sizes[l] < 0.5 * (filled[i].Sum() - filled[i][l]) / (total - _sizes[l]);
        int[] routed = Array.FindAll(Clusters, l =>
            asked.Sum(i => Skips(i, l) ? ByBlanks(i, l) : 0) > Math.Max(10, compared.Sum(i => ByAnswers(i, l)))
        );
        if (routed is not [int first, ..])
            return null;
        var skipped = asked
            .Where(i => Skips(i, first))
            .OrderByDescending(i => ByBlanks(i, first))
            .Select(i => _used[i])
            .DistinctBy(j => _state.Columns[j].Source);
        var wording = new Wording(_state);
        return new KSccNotice(
            NoticeKind.Blanks,
            $"{MadeOf(routed, "a routing question")}: what sets "
                + $"{(routed.Length == 1 ? "it" : $"group {first + 1}")} apart is having no answer in {wording.Columns(skipped)}.{WordHint(skipped)}",
            wording.Sources(skipped)
        )
        {
            Ceiling = Ceiling(routed),
        };
    }

    [MethodImpl(Cold.Once)]
    private KSccNotice? OneColumn()
    {
        double total = _sizes.Sum(),
            entropy = -_sizes.Sum(size => size * Math.Log(size / total));
        var shares = _used.ToLookup(
            j => Information(Array.ConvertAll(Clusters, l => _members.Categories(j, l))) / entropy,
            j => j
        );
        int[] settling = [.. shares.Where(share => share.Key >= Settles).SelectMany(columns => columns)];
        double rest = shares.Where(share => share.Key < Settles).Sum(share => share.Key * share.Count());
        if (
            settling.Length is 0 or > 2
            || settling.Length == _used.Length
            || rest >= Little
            || _sizes[0] > 0.99 * total
        )
            return null;
        var wording = new Wording(_state);
        return new KSccNotice(
            NoticeKind.OneColumn,
            $"The groups are only {(settling.Length == 1 ? "the column" : "the two columns")} {wording.Columns(settling)}: the other columns hardly differ between them.",
            wording.Sources(settling)
        )
        {
            Ceiling = Trust.Artefact,
        };
    }
}
