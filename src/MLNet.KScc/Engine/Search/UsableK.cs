namespace MLNet.KScc.Engine;

/// <summary>
/// Real columns are never quite independent within a class, so the likelihood keeps rising with k. This rule stops
/// where further clusters add little.
/// </summary>
internal static class UsableK
{
    /// <summary>The last cluster must add this share of what a cluster adds on average.</summary>
    private const double LeastGain = 0.1;

    /// <summary>More groups than this are hard to name. They are given only if the range is wider than usual.</summary>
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
