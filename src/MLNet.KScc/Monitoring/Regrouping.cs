using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;

namespace MLNet.KScc.Monitoring;

/// <summary>
/// Warns when a retrained model's clusters have kept their numbers and names, but now stand for other rows. Clusters
/// are paired one to one, so this happens whenever an old cluster was divided or several were merged.
/// </summary>
internal static class Regrouping
{
    /// <param name="previous">The earlier model.</param>
    /// <param name="renumbered">The new model, with the numbers and names that it took over.</param>
    /// <param name="gains">
    /// For each new cluster and then each old one, how far their similarity exceeds the least that a pair needs.
    /// </param>
    public static KSccNotice? Notice(ModelState previous, ModelState renumbered, double[][] gains)
    {
        int[] was = Array.ConvertAll(renumbered.PreviousIds, id => id - 1);
        if (was.All(old => old < 0))
            return null;
        if (previous.Kind is SplitFit && renumbered.Kind is not SplitFit)
            return new(
                NoticeKind.Regrouped,
                "The previous model's segments were cut from dimensions, but these clusters were searched for, so "
                    + "its numbers and names now stand for other rows. To make its segments again, split as before.",
                FlagName.Split.With(SplitText.Of(previous.Plan.Search.Split))
            );

        // A cluster without a partner that is similar enough to be paired lost its partner to a closer one.
        int[] olds = [.. Enumerable.Range(0, previous.Fitted.FilledClusters)],
            news = [.. Enumerable.Range(0, was.Length)];
        var divided =
            from l in news
            where was[l] < 0
            let old = olds.MaxBy(old => gains[l][old])
            where gains[l][old] > 0 && was.Contains(old)
            select $"cluster {l + 1} seems to have been part of {Label(renumbered, Array.IndexOf(was, old))}";
        var merged =
            from old in olds.Except(was)
            let l = news.MaxBy(l => gains[l][old])
            where gains[l][old] > 0 && was[l] >= 0
            select $"the former {Label(previous, old)} seems to be part of {Label(renumbered, l)} now";
        return divided.Concat(merged).ToArray() is [_, ..] changes
            ? new(
                NoticeKind.Regrouped,
                $"Some clusters no longer cover the same rows, so check their names: {Wording.List(changes)}."
            )
            : null;
    }

    private static string Label(ModelState model, int cluster) =>
        model.Names.ElementAtOrDefault(cluster) is [_, ..] name
            ? $"cluster {cluster + 1} ({name})"
            : $"cluster {cluster + 1}";
}
