using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Profiles;

/// <summary>
/// Gives each cluster a short, unique heading, made of answers that most of its rows give. The first answer sets the
/// cluster apart from all rows. Each further one tells it from the cluster that the title so far fits best.
/// </summary>
internal sealed class Titles(ModelState state, Questionnaire questions)
{
    private const int MinAnswers = 2;
    private const int MaxAnswers = 3;

    /// <summary>This many of the best answers are tried, as the start of a title and for each later place in it.</summary>
    private const int MaxTries = 6;

    /// <summary>An answer's share of a cluster must exceed that of all rows by this much to set it apart.</summary>
    private const double MinExcessShare = 0.05;

    /// <summary>
    /// A share leaves out the blanks that the model ignores, so it may rest on few rows. This share of all rows of a
    /// cluster must have given an answer for it to stand in the title without a figure.
    /// </summary>
    private const double MinShareOfRows = 1.0 / 3;

    /// <summary>An answer tells two clusters apart if its shares of them differ by this much.</summary>
    private const double ClearGap = 0.45;

    /// <summary>A further answer must widen the gap between two clusters by this much to earn its place.</summary>
    private const double MinGain = 0.15;

    /// <summary>A dimension tells clusters apart if their means differ by this many standard deviations.</summary>
    private const double MinDistance = 0.7;

    /// <summary>The factor in favour of the columns that lead such a dimension.</summary>
    private const double DimensionBonus = 1.5;

    /// <summary>The factor against a blank, an empty tick box or a "no", which say less than what people did answer.</summary>
    private const double AbsencePenalty = 0.75;

    /// <summary>The factor against each further point of a range, so that it is no wider than it need be.</summary>
    private const double RangePenalty = 0.95;

    private readonly ClusterTable _members = state.Fitted.Members;
    private readonly Headlines _lines = new(state.Columns, questions);
    private readonly double[][] _means =
    [
        .. state.Dimensions.All.Select((_, d) => state.Dimensions.Means(d, state.Fitted.Members)),
    ];

    /// <summary>The input columns that lead each dimension.</summary>
    private readonly HashSet<int>[] _leading = Array.ConvertAll(state.Dimensions.All, dimension =>
        DimensionProfiles
            .Leading(dimension)
            .Select(j => state.Columns[j].Use == SlotUse.Relative ? j - 1 : j)
            .ToHashSet()
    );

    /// <param name="traits">Each cluster's traits, the most telling first.</param>
    public string[] Of(KSccTrait[][] traits)
    {
        var columns = NamedColumn
            .Answers(state.Columns, _members.Domain)
            .Select(j => (Index: j, Scale: questions.Scale(j), Clarity: _lines.Clarity(j)))
            .ToArray();
        HashSet<string> taken = [];
        string Title(KSccTrait[] own, int l)
        {
            Claim[] claims = [.. columns.SelectMany(column => Claims(l, column.Index, column.Scale, column.Clarity))];
            IEnumerable<string?> choices = own is []
                ? [traits.Length == 1 ? "All rows" : "Close to the average"]
                : Choices(l, claims).Concat(own.Select(WithShare));
            return choices
                .OfType<string>()
                .Concat(Enumerable.Range(l + 1, traits.Length + 1).Select(number => $"Group {number}"))
                .First(taken.Add);
        }

        return [.. traits.Select(Title)];
    }

    /// <summary>Readers take a title to be true of the whole group, so a trait of a minority shows its share.</summary>
    private string? WithShare(KSccTrait trait) =>
        _lines.Answers([new(trait.Slot, $"{trait.Answer} ({Wording.Percent(trait.Share)})")], Cutting.Tight);

    /// <summary>
    /// The answers to a column that most of a cluster gives: a category, or a range of up to half of a scale.
    /// </summary>
    private IEnumerable<Claim> Claims(int cluster, int j, int[] scale, double clarity)
    {
        double[] counts = _members.Categories(j, cluster);
        double answered = Lanes.Sum(counts);
        double enough = Math.Max(answered / 2, MinShareOfRows * _members.Sizes[cluster]);
        if (answered <= 0)
            yield break;
        Claim Of(int[] codes, double rows, double appeal)
        {
            double coverage = Math.Min(1, 2 * rows / _members.Sizes[cluster]);
            return new(j, codes, rows / answered, appeal * clarity * coverage);
        }

        var column = state.Columns[j];
        for (int v = 0; v < counts.Length; v++)
        {
            if (counts[v] < enough)
                continue;
            string category = column.Categories[v];
            bool isAbsence = category == KeySlot.Missing || (column.Format.Yes is { } yes && category != yes);
            yield return Of([v], counts[v], isAbsence ? AbsencePenalty : 1);
        }

        for (int first = 0; first < scale.Length; first++)
        {
            double rows = counts[scale[first]];
            for (int last = first + 1; last < Math.Min(scale.Length, first + ((scale.Length + 1) / 2)); last++)
            {
                rows += counts[scale[last]];
                if (rows >= enough)
                    yield return Of(scale[first..(last + 1)], rows, Math.Pow(RangePenalty, last - first));
            }
        }
    }

    /// <summary>A cluster's possible titles, the best first.</summary>
    private IEnumerable<string?> Choices(int cluster, Claim[] claims)
    {
        double Overall(Claim claim) => claim.Codes.Sum(v => _members.Domain.Columns[claim.Column].Shares[v]);
        var favoured = LeadingColumns(means => means[cluster]);
        Claim[] leads = Best(
            claims.Where(claim => claim.Share - Overall(claim) >= MinExcessShare),
            claim => claim.Share * Math.Log(claim.Share / Overall(claim)),
            favoured
        );
        foreach (var lead in leads)
        {
            List<Claim> chosen = [lead];
            string? title = Write(chosen, Cutting.Tight);
            bool TryAdd(Claim claim, Cutting cutting)
            {
                if (
                    chosen.Exists(one => one.Column == claim.Column)
                    || Write([.. chosen, claim], cutting) is not { } longer
                )
                    return false;
                chosen.Add(claim);
                title = longer;
                return true;
            }

            List<int> rivals = [.. _members.NonEmptyClusters.Where(other => other != cluster)];
            double Gap(int rival) => chosen.Max(claim => claim.Share - ShareOf(claim, rival));
            for (int tries = 0; tries < MaxTries && chosen.Count < MaxAnswers && rivals.Count > 0; tries++)
            {
                int nearest = rivals.MinBy(Gap);
                double gap = Gap(nearest);
                if (gap >= ClearGap)
                    break;
                rivals.Remove(nearest);
                Claim[] telling = Best(
                    claims.Where(claim => claim.Share - ShareOf(claim, nearest) >= Math.Max(0, gap) + MinGain),
                    claim => claim.Share - ShareOf(claim, nearest),
                    LeadingColumns(means => means[cluster] - means[nearest])
                );

                // Questions are cut hard only if the title would otherwise fit most of the other cluster too.
                if (
                    !telling.Any(claim => TryAdd(claim, Cutting.Readable))
                    && chosen.TrueForAll(claim => ShareOf(claim, nearest) >= 0.5)
                )
                    _ = telling.Any(claim => TryAdd(claim, Cutting.Tight));
            }

            foreach (var claim in leads.TakeWhile(_ => chosen.Count < MinAnswers))
                TryAdd(claim, Cutting.StemsOnly);
            yield return title;
        }
    }

    /// <summary>The columns that lead the dimension with the greatest distance, or none if that is small.</summary>
    private HashSet<int> LeadingColumns(Func<double[], double> distance) =>
        Enumerable
            .Range(0, _means.Length)
            .Where(d => Math.Abs(distance(_means[d])) >= MinDistance)
            .OrderByDescending(d => Math.Abs(distance(_means[d])))
            .Select(d => _leading[d])
            .FirstOrDefault([]);

    /// <summary>The best claims, each about another column.</summary>
    private static Claim[] Best(IEnumerable<Claim> claims, Func<Claim, double> strength, HashSet<int> favoured) =>
        [
            .. claims
                .OrderByDescending(claim =>
                    strength(claim) * claim.Appeal * (favoured.Contains(claim.Column) ? DimensionBonus : 1)
                )
                .DistinctBy(claim => claim.Column)
                .Take(MaxTries),
        ];

    private double ShareOf(Claim claim, int cluster)
    {
        double[] counts = _members.Categories(claim.Column, cluster);
        return Lanes.Sum(counts) is > 0 and double answered ? claim.Codes.Sum(v => counts[v]) / answered : 0;
    }

    private string? Write(List<Claim> claims, Cutting cutting) =>
        _lines.Answers(claims.ConvertAll(claim => _lines.Say(claim.Column, claim.Codes)), cutting);

    /// <summary>Some categories of a column, their share of a cluster, and how well they serve in a title, up to 1.</summary>
    private sealed record Claim(int Column, int[] Codes, double Share, double Appeal);
}
