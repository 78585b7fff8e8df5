using System.Globalization;
using MLNet.KScc.ModelData;
using MLNet.KScc.Training;
using static System.FormattableString;

namespace MLNet.KScc.Profiles;

/// <summary>
/// Notices on the search for the number of clusters k: a k that could not be fitted, a chosen k at the end of the
/// range, another k that is nearly as good, and tiny clusters.
/// </summary>
internal static class SearchNotices
{
    private const double MaxTinyShare = 0.01;
    private const double MaxTinyRows = 2;

    public static int[] Skipped(ModelState state)
    {
        var search = state.Plan.Search;
        return
        [
            .. Enumerable
                .Range(search.MinClusters, search.MaxClusters - search.MinClusters + 1)
                .Except(state.Candidates.Select(candidate => candidate.NumberOfClusters)),
        ];
    }

    public static IEnumerable<KSccNotice> Of(ModelState state)
    {
        var search = state.Plan.Search;
        int k = state.Fitted.Clusters;

        var skipped = Skipped(state).ToLookup(other => other > state.MostClusters);
        if (skipped[true].Any())
            yield return new(
                NoticeKind.SkippedK,
                $"k = {Ranges(skipped[true])} skipped: the data has too few distinct rows for more than {state.MostClusters}."
            );
        if (skipped[false].Any() && !search.Algorithm.DropsEmptyClusters)
            yield return new(
                NoticeKind.SkippedK,
                $"k = {Ranges(skipped[false])} skipped: no run could keep that many clusters apart."
            );
        if (k < search.MinClusters && (k > 1 || search.MinClusters == search.MaxClusters))
            yield return new(
                NoticeKind.SkippedK,
                $"Clusters emptied in every run, so k = {k} is below the range that was asked for."
            );

        if (search.MinClusters < search.MaxClusters && k == search.MaxClusters && k < state.MostClusters)
            yield return new(
                NoticeKind.EdgeOfRange,
                $"k = {k} is the top of the range that was searched; a larger k might do better.",
                remedy: FlagName.K
            );
        if (search.MinClusters < search.MaxClusters && k == search.MinClusters && k > 2)
            yield return new(
                NoticeKind.EdgeOfRange,
                $"k = {k} is the bottom of the range that was searched; a smaller k might do better.",
                remedy: FlagName.K
            );

        var kind = state.Kind;
        var chosen = state.Chosen.Figures;
        var rival = state
            .Candidates.Select(other => other.Figures)
            .Where(other => other.Clusters != k && other.Standing == Standing.Holds)
            .MaxBy(kind.Merit);
        string Shown(CandidateFigures figures) =>
            kind.Figure(figures).ToString(kind.FigureFormat, CultureInfo.InvariantCulture);
        if (rival is not null && Math.Abs(kind.Merit(chosen) - kind.Merit(rival)) < kind.MinClearLead)
            yield return new(
                NoticeKind.CloseK,
                $"k = {rival.Clusters} is nearly as good as k = {k}: {kind.FigureName} {Shown(rival)} against {Shown(chosen)}."
            );

        // With many clusters, all are small. So the size limit for a tiny cluster is lowered to a tenth of the mean
        // cluster size, if that is below MaxTinyShare of the rows. It is never below MaxTinyRows.
        double[] sizes = state.Fitted.Members.Sizes.ToArray();
        double limit = Math.Max(MaxTinyRows, sizes.Sum() * Math.Min(MaxTinyShare, 0.1 / k));
        int[] tiny = [.. Enumerable.Range(1, k).Where(id => sizes[id - 1] > 0 && sizes[id - 1] <= limit)];
        if (tiny is [var only])
            yield return new(
                NoticeKind.TinyCluster,
                Invariant(
                    $"Cluster {only} is tiny (size {sizes[only - 1]:0.#}); it may be a few odd rows rather than a group."
                )
            );
        else if (tiny.Length > 1)
            yield return new(
                NoticeKind.TinyCluster,
                Invariant(
                    $"Clusters {Ranges(tiny)} are tiny (size {sizes[tiny[0] - 1]:0.#} or less); they may be odd rows rather than groups."
                )
            );
    }

    /// <summary>Writes rising numbers with their runs shortened, such as "3, 5..10".</summary>
    private static string Ranges(IEnumerable<int> numbers) =>
        string.Join(
            ", ",
            numbers
                .Select((number, i) => (number, Run: number - i))
                .GroupBy(item => item.Run, item => item.number)
                .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}..{run.Last()}")
        );
}
