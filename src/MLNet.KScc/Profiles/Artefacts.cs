using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Training;

namespace MLNet.KScc.Profiles;

/// <summary>
/// Finds clusters that are artefacts rather than real groups, because they only mirror one column, or only reflect
/// which cells are blank. It works from the model's count of each category in each cluster, without the rows.
/// </summary>
/// <param name="state">The model.</param>
/// <param name="withDontKnow">Whether the answer "don't know" is counted as a blank.</param>
internal sealed class Artefacts(ModelState state, bool withDontKnow = false)
{
    /// <summary>
    /// A column practically determines the clusters if its mutual information with them is at least this share of the
    /// entropy of the cluster labels.
    /// </summary>
    private const double MinDeterminingShare = 0.85;

    /// <summary>
    /// The remaining columns hardly differ by cluster if their mutual information with the clusters adds up to less
    /// than this share of the entropy of the cluster labels.
    /// </summary>
    private const double MinShareOfOthers = 0.4;

    /// <summary>
    /// A cluster consists of drop-outs if its share of filled cells is below this fraction of the other rows' share.
    /// </summary>
    private const double MaxDropOutFill = 0.55;

    /// <summary>
    /// A cluster counts as having skipped a column if its response rate there is less than this fraction of the other
    /// rows' response rate.
    /// </summary>
    private const double MaxSkippingFill = 0.5;

    /// <summary>
    /// The least mutual information (in nats, times the number of rows) between being in a cluster and having blanks
    /// for the cluster to be reported. It keeps a few stray blanks from raising a notice.
    /// </summary>
    private const int MinBlankInformation = 10;

    /// <summary>A fault that concerns less than this share of the rows is too small to matter much.</summary>
    public const double MinHarmfulShare = 0.01;

    private readonly ModelState _state = state;
    private readonly ClusterTable _members = state.Fitted.Members;
    private readonly Wording _wording = new(state);

    /// <summary>The sizes of the clusters that have rows. Empty ones come last, so the indexes stay valid.</summary>
    private readonly double[] _sizes = Array.FindAll(state.Fitted.Members.Sizes.ToArray(), size => size > 0);

    /// <summary>The indexes of the columns that were clustered.</summary>
    private readonly int[] _used =
    [
        .. Enumerable.Range(0, state.Columns.Length).Where(j => state.Fitted.Members.Domain.Columns[j].Weight > 0),
    ];

    private int[] Clusters => [.. Enumerable.Range(0, _sizes.Length)];

    private static double[] ColumnSums(double[][] table) => [.. table[0].Select((_, v) => table.Sum(row => row[v]))];

    public static KSccNotice? Of(ModelState state) =>
        state.Fitted.Clusters > 1 && new Artefacts(state) is { _sizes.Length: > 1 } counts
            ? counts.Blanks() ?? DontKnows(state) ?? counts.OneColumn()
            : null;

    /// <summary>Of some variables, the clustered one that says most about the clusters, or null if none is clustered.</summary>
    public CodedColumn? Leading(CodedColumn[] variables) =>
        variables
            .Where(variable => _members.Domain.Columns[variable.Slots[0]].Weight > 0)
            .MaxBy(variable => Lanes.Sum(Array.ConvertAll(variable.Slots, InformationOf)));

    /// <summary>Whether a column practically determines the clusters, and no other does.</summary>
    public bool IsSoleDeterminer(CodedColumn variable) =>
        Array.FindAll(_used, j => InformationOf(j) >= MinDeterminingShare * Entropy).SequenceEqual(variable.Slots);

    /// <summary>The entropy of the clusters, in nats, times the number of rows.</summary>
    private double Entropy => -Lanes.Sum(Array.ConvertAll(_sizes, size => size * Math.Log(size / Lanes.Sum(_sizes))));

    private double InformationOf(int column) =>
        Information(Array.ConvertAll(Clusters, l => _members.Categories(column, l)));

    /// <summary>Repeats the search for clusters of blanks, this time counting "don't know" as a blank.</summary>
    private static KSccNotice? DontKnows(ModelState state) =>
        state.Columns.Any(column => column.Format.OffScale.Any(answer => answer.Meaning == AnswerMeaning.DontKnow))
            ? new Artefacts(state, withDontKnow: true).Blanks()
            : null;

    /// <summary>
    /// The mutual information between the rows and the columns of a table of counts, in nats, times its total count.
    /// The amount that chance alone would give, which is half the degrees of freedom, is subtracted.
    /// </summary>
    private static double Information(double[][] table)
    {
        double[] rows = Array.ConvertAll(table, row => row.Sum()),
            columns = ColumnSums(table);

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
    /// The indexes of the categories that are real answers. Blanks are excluded, and so are words that stand for a
    /// blank, such as "skipped" or "-". Those words are kept in two cases: if fewer than two answers would remain, or
    /// if the column also has "+", which suggests that its "-" is a real answer.
    /// </summary>
    private int[] AnswerCodes(int column)
    {
        string[] texts = _state.Columns[column].Categories;
        int[] filled = [.. Enumerable.Range(0, texts.Length).Where(v => texts[v] != KeySlot.Missing)];
        bool CountsAsBlank(AnswerMeaning meaning) =>
            meaning.IsNoAnswer() && (withDontKnow || meaning != AnswerMeaning.DontKnow);
        int[] real = Array.FindAll(filled, v => !CountsAsBlank(_state.Columns[column].Format.MeaningOf(texts[v])));
        return real.Length > 1 && !texts.Contains("+") ? real : filled;
    }

    /// <summary>
    /// A sentence of advice if any of these columns has a category such as "No answer", which counted as a blank.
    /// </summary>
    private string WordHint(IEnumerable<int> columns) =>
        columns
            .SelectMany(j =>
                _state
                    .Columns[j]
                    .Format.OffScale.IntersectBy(
                        _state
                            .Columns[j]
                            .Categories.Except(AnswerCodes(j).Select(v => _state.Columns[j].Categories[v])),
                        answer => answer.Text
                    )
            )
            .FirstOrDefault(answer => !withDontKnow || answer.Meaning == AnswerMeaning.DontKnow)
            ?.Text
            is { } word
            ? withDontKnow
                ? $" That counts '{word}' with the blanks. To group these people by their other answers, name it as a missing value."
                : $" That takes '{word}' for a blank; if it is one, name it as a missing value."
            : "";

    /// <summary>
    /// If the rows of the given clusters share an answer to a screening question (one that ended the survey early for
    /// them), returns the command-line flag that filters them out. Otherwise null.
    /// </summary>
    private Remedy? ScreenerRemedy(int[] clusters)
    {
        double[] Counts(int j, IEnumerable<int> some) => ColumnSums([.. some.Select(l => _members.Categories(j, l))]);
        return withDontKnow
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

    /// <summary>
    /// Finds clusters of people who left most cells blank, or else clusters of people who skipped the same questions.
    /// </summary>
    [MethodImpl(Cold.Once)]
    private KSccNotice? Blanks()
    {
        // Only columns with several real answers can show that a question was skipped. In a column with a single value,
        // such as a tick box, a blank is simply the other answer.
        double[][][] answers = Array.ConvertAll(_used, Answers);
        double[][] filled = Array.ConvertAll(answers, counts => Array.ConvertAll(counts, own => own.Sum()));
        int[] asked = [.. Enumerable.Range(0, _used.Length).Where(i => answers[i][0].Length > 1)];
        double total = _sizes.Sum();
        if (!asked.Any(i => filled[i].Sum() < total))
            return null;

        double[] answered = Array.ConvertAll(Clusters, l => asked.Average(i => filled[i][l]) / _sizes[l]);
        double Others(int l) => Clusters.Sum(m => m == l ? 0 : answered[m] * _sizes[m]) / (total - _sizes[l]);
        Trust Ceiling(int[] clusters) =>
            clusters.Sum(l => _sizes[l]) < MinHarmfulShare * total ? Trust.Fair : Trust.Artefact;
        int[] dropOuts = Array.FindAll(Clusters, l => answered[l] < MaxDropOutFill * Others(l));
        string MadeOf(int[] clusters, string cause) =>
            $"{Wording.GroupsAre(clusters)} made of "
            + (withDontKnow ? "people who did not know" : $"blanks, as from {cause}");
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

        // If the model ignores blanks, they cannot have shaped a cluster. A word such as "skipped" still can, so only
        // the columns that have such a word are kept.
        if (_state.Plan.Missing == MissingCells.Ignore)
            asked = Array.FindAll(asked, i => answers[i][0].Length < _state.Columns[_used[i]].Categories.Length);

        // Split the mutual information between the columns and membership of a cluster into two parts: that from
        // whether cells are blank, and that from the answers in the filled cells. A cluster is an artefact of blanks if
        // the first part is the greater.
        double ByBlanks(int i, int l) =>
            Information([
                [filled[i][l], _sizes[l] - filled[i][l]],
                [filled[i].Sum() - filled[i][l], total - _sizes[l] - filled[i].Sum() + filled[i][l]],
            ]);
        double[][] pooled = Array.ConvertAll(answers, ColumnSums);
        double ByAnswers(int i, int l) =>
            Information([answers[i][l], [.. pooled[i].Zip(answers[i][l], (all, own) => all - own)]]);
        bool Skips(int i, int l) =>
            filled[i][l] / _sizes[l] < MaxSkippingFill * (filled[i].Sum() - filled[i][l]) / (total - _sizes[l]);
        int[] routed = Array.FindAll(Clusters, l =>
            asked.Sum(i => Skips(i, l) ? ByBlanks(i, l) : 0)
            > Math.Max(MinBlankInformation, _used.Select((_, i) => ByAnswers(i, l)).Sum())
        );
        if (routed is not [int first, ..])
            return null;
        var skipped = asked
            .Where(i => Skips(i, first))
            .OrderByDescending(i => ByBlanks(i, first))
            .Select(i => _used[i])
            .DistinctBy(j => _state.Columns[j].Source);
        return new KSccNotice(
            NoticeKind.Blanks,
            $"{MadeOf(routed, "a routing question")}: what sets "
                + $"{(routed.Length == 1 ? "it" : $"group {first + 1}")} apart is having no answer in {_wording.Columns(skipped)}.{WordHint(skipped)}",
            _wording.Sources(skipped)
        )
        {
            Ceiling = Ceiling(routed),
        };
    }

    /// <summary>
    /// Finds the case in which one or two columns determine the clusters and the others hardly matter.
    /// </summary>
    [MethodImpl(Cold.Once)]
    private KSccNotice? OneColumn()
    {
        double total = _sizes.Sum(),
            entropy = Entropy;
        var shares = _used.ToLookup(j => InformationOf(j) / entropy, j => j);
        int[] settling = [.. shares.Where(share => share.Key >= MinDeterminingShare).SelectMany(columns => columns)];
        double rest = shares.Where(share => share.Key < MinDeterminingShare).Sum(share => share.Key * share.Count());
        if (
            settling.Length is 0 or > 2
            || settling.Length == _used.Length
            || rest >= MinShareOfOthers
            || _sizes[0] > (1 - MinHarmfulShare) * total
        )
            return null;
        return new KSccNotice(
            NoticeKind.OneColumn,
            $"The groups are only {(settling.Length == 1 ? "the column" : "the two columns")} {_wording.Columns(settling)}: the other columns hardly differ between them.",
            _wording.Sources(settling)
        )
        {
            Ceiling = Trust.Artefact,
        };
    }
}
