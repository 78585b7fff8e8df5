namespace MLNet.KScc.Engine.Search;

/// <summary>
/// Chooses a k that people can use among latent classes. Real columns are never quite independent within a class, so
/// the likelihood keeps rising with k. This rule stops where further clusters add little.
/// </summary>
/// <remarks>
/// A candidate's gain is its ICL less that of one cluster. The candidate of highest ICL stands if its k is usable, lies
/// below the top of the range, and its last cluster still added enough. Otherwise the usable k of the greatest gain /
/// sqrt(log k) is taken.
/// </remarks>
internal static class UsableK
{
    /// <summary>The last cluster must add at least this share of the mean gain for each added cluster.</summary>
    private const double LeastGain = 0.1;

    /// <summary>
    /// More clusters than this are hard to name, so they are not usable unless the range goes beyond the usual top.
    /// </summary>
    private const int MostUsable = 8;

    private const int UsualTop = 10;

    /// <param name="candidates">Candidates with a likelihood, in order of k.</param>
    /// <param name="top">The greatest k that was tried.</param>
    public static Candidate Choose(Candidate[] candidates, int top)
    {
        var best = Candidate.Best(candidates);
        double one = Icl.Of(best.Partition.Members.Pooled());
        double Gain(Candidate? candidate) => candidate?.Icl - one ?? 0;
        if (best.Clusters == 1 || Gain(best) <= 0)
            return best;

        var before = candidates.LastOrDefault(candidate => candidate.Clusters < best.Clusters);
        double last = (Gain(best) - Gain(before)) / (best.Clusters - (before?.Clusters ?? 1));
        var usable = Array.FindAll(candidates, c => c.Clusters > 1 && (c.Clusters <= MostUsable || top > UsualTop));
        return
            usable.Length == 0
            || (usable.Contains(best) && best.Clusters < top && last >= LeastGain * Gain(best) / (best.Clusters - 1))
            ? best
            : usable.MaxBy(c => Math.Round(Gain(c) / Math.Sqrt(Math.Log(c.Clusters)), 5))!;
    }
}
