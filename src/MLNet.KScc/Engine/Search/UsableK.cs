namespace MLNet.KScc.Engine.Search;

/// <summary>
/// Chooses a number of latent classes that is small enough for people to work with. Real columns are never quite
/// independent within a class, so the integrated classification likelihood (ICL) keeps rising with k. This rule stops
/// where further clusters add little.
/// </summary>
/// <remarks>
/// A candidate's gain is its ICL minus the ICL of one cluster. The candidate with the highest ICL is kept if its k is
/// usable, lies below the top of the range, and its last cluster still added enough. Otherwise the usable k with the
/// greatest gain / sqrt(log k) is chosen. Released programs rely on these results, so the constants must not change.
/// </remarks>
internal static class UsableK
{
    /// <summary>
    /// The last cluster must add at least this share of the mean gain per added cluster. A smaller gain suggests that
    /// the cluster only absorbs some dependence between columns.
    /// </summary>
    private const double MinShareOfMeanGain = 0.1;

    /// <summary>The greatest usable k. More clusters than this are hard to name and to tell apart.</summary>
    private const int MaxUsableClusters = 8;

    /// <summary>
    /// The top of the default range of k. A user who searches beyond it wants many clusters, so
    /// <see cref="MaxUsableClusters"/> then does not apply.
    /// </summary>
    private const int DefaultMaxClusters = 10;

    /// <param name="candidates">Candidates with a likelihood, in order of k.</param>
    /// <param name="top">The greatest k that was tried.</param>
    public static Candidate Choose(Candidate[] candidates, int top)
    {
        var best = Candidate.Best(candidates);
        double iclOfOneCluster = Icl.Of(best.Partition.Members.Pooled());
        double Gain(Candidate? candidate) => candidate?.Icl - iclOfOneCluster ?? 0;
        var usable = Array.FindAll(candidates, c =>
            c.Clusters > 1 && (c.Clusters <= MaxUsableClusters || top > DefaultMaxClusters)
        );
        if (best.Clusters == 1 || Gain(best) <= 0 || usable.Length == 0)
            return best;

        var previous = candidates.LastOrDefault(candidate => candidate.Clusters < best.Clusters);
        double lastGain = (Gain(best) - Gain(previous)) / (best.Clusters - (previous?.Clusters ?? 1));
        bool addsEnough = lastGain >= MinShareOfMeanGain * Gain(best) / (best.Clusters - 1);
        return usable.Contains(best) && best.Clusters < top && addsEnough
            ? best
            : usable.MaxBy(c => Math.Round(Gain(c) / Math.Sqrt(Math.Log(c.Clusters)), 5))!;
    }
}
