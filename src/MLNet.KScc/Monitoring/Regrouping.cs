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
    /// <param name="renumbered">The new model, with the numbers that it took over.</param>
    /// <param name="shares">Each category's shares in the old clusters and in the new ones, by their numbers.</param>
    public static KSccNotice? Notice(ModelState previous, ModelState renumbered, SharePair[] shares)
    {
        int[] was = Array.ConvertAll(renumbered.PreviousIds, id => id - 1);
        if (was.All(old => old < 0))
            return null;
        if (previous.Kind is SplitFit && renumbered.Kind is not SplitFit)
            return NotSplitAgain(previous.Plan.Search, renumbered.Plan.Search);

        int[] became = [.. Enumerable.Range(0, previous.Fitted.Clusters).Select(old => Array.IndexOf(was, old))];
        Side before = new(previous.Fitted, Array.ConvertAll(shares, one => one.Old), became);
        Side after = new(renumbered.Fitted, Array.ConvertAll(shares, one => one.New), was);
        string Former(int old) =>
            $"the former cluster {old + 1}"
            + (previous.Names.ElementAtOrDefault(old) is [_, ..] name ? $" ({name})" : "");
        string[] changes =
        [
            .. after
                .PartsOf(before)
                .Select(one => $"cluster {one.Part + 1} seems to have been part of {Former(one.Whole)}"),
            .. before
                .PartsOf(after)
                .Select(one => $"{Former(one.Part)} seems to be part of cluster {one.Whole + 1} now"),
        ];
        return changes is []
            ? null
            : new(
                NoticeKind.Regrouped,
                $"Some clusters no longer cover the same rows, so check their names: {Wording.List(changes)}."
            );
    }

    private static KSccNotice NotSplitAgain(SearchSettings previous, SearchSettings now) =>
        new(
            NoticeKind.Regrouped,
            "The previous model's segments were cut from dimensions, but these clusters were searched for, so its "
                + "numbers and names now stand for other rows. To make its segments again, "
                + (now.MinClusters == now.MaxClusters ? "ask for no k, and split as before." : "split as before."),
            FlagName.Split.With(SplitText.Of(previous.Split))
        );

    /// <summary>The clusters of one of the two models.</summary>
    /// <param name="Fitted">The clusters.</param>
    /// <param name="Shares">For each category, its share in each cluster.</param>
    /// <param name="Partners">For each cluster, the other model's cluster that it is paired with, or -1.</param>
    private sealed record Side(FittedClusters Fitted, double[][] Shares, int[] Partners)
    {
        /// <summary>
        /// The clusters without a partner that are part of a cluster of the other model. One is if pooling its rows
        /// with those of a paired cluster brings their shares closer to that cluster's partner.
        /// </summary>
        public IEnumerable<(int Part, int Whole)> PartsOf(Side other) =>
            from part in Fitted.Members.NonEmptyClusters
            where Partners[part] < 0
            let best = Enumerable
                .Range(0, Partners.Length)
                .Where(paired => Partners[paired] >= 0)
                .Select(paired => (Whole: Partners[paired], Gain: GainOfPooling(part, paired, other)))
                .MaxBy(one => one.Gain)
            where best.Gain > 0
            select (part, best.Whole);

        private double GainOfPooling(int part, int paired, Side other)
        {
            double size = Fitted.Members.Sizes[part];
            double weight = size / (size + Fitted.Members.Sizes[paired]);
            double gain = 0;
            foreach (var (own, others) in Shares.Zip(other.Shares))
            {
                double alone = own[paired] - others[Partners[paired]];
                double pooled = alone + (weight * (own[part] - own[paired]));
                gain += (alone * alone) - (pooled * pooled);
            }

            return gain;
        }
    }
}
