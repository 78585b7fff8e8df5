namespace MLNet.KScc.Engine.Search;

/// <summary>
/// Chooses the number of clusters k from the results of fitting every k to two random halves of the rows. A k "holds"
/// if it predicts unseen rows better than every smaller k, and both halves find the same clusters. The greatest k that
/// holds is chosen. See docs/methods/choosing-k.md.
/// </summary>
internal static class ReplicableK
{
    /// <summary>
    /// The least adjusted Rand index between the clusters of the two halves, and the least Jaccard overlap with which
    /// each cluster must be found again. Without the first limit, real surveys get clusters that other respondents
    /// would not give. Without the second, a small spurious cluster can pass along with the large true ones.
    /// </summary>
    public const double MinReplicability = 0.7;

    /// <summary>
    /// A k must raise the summed log-likelihood of the held-out rows by more than this over every smaller k, which
    /// means odds of about 20 to 1. Without it, a small table of pure noise is split for a gain that is only chance.
    /// </summary>
    private const double MinLogLikelihoodGain = 3;

    /// <summary>
    /// If a k predicts only slightly better than a smaller k that holds, its replicability (the agreement of the two
    /// halves) may be lower by at most this much. Without this limit, a true cluster would be cut in two whenever both
    /// halves happened to cut it alike.
    /// </summary>
    private const double MaxReplicabilityLoss = 0.1;

    /// <summary>
    /// A k whose gain in prediction is at least this multiple of the smaller k's is exempt from
    /// <see cref="MaxReplicabilityLoss"/>. Two broad clusters often replicate almost perfectly, and would otherwise
    /// block the true, finer clusters within them.
    /// </summary>
    private const double MinGainRatioToExcuseLoss = 1.08;

    /// <summary>
    /// When no k holds, the k are ranked by their replicability minus this penalty for each cluster. All the figures
    /// are then low and noisy, so without a penalty a large k, with many meaningless clusters, often wins by luck.
    /// </summary>
    private const double PenaltyPerCluster = 0.03;

    /// <param name="figures">The figures of each candidate, in order of k.</param>
    /// <param name="people">How many rows the two halves have together.</param>
    /// <returns>The index of the chosen k among the figures, and why each k does or does not hold.</returns>
    public static (int Chosen, Standing[] Standings) Choose(Replication[] figures, int people)
    {
        var standings = new Standing[figures.Length];
        double bestGain = 0;
        int held = -1;
        for (int i = 0; i < figures.Length; i++)
        {
            standings[i] = figures[i] switch
            {
                { Clusters: 1 } => Standing.Holds,
                var k when k.Gain - bestGain <= MinLogLikelihoodGain / people => Standing.NoGain,
                { IsTooSmall: true } => Standing.TooSmall,
                { Agreement: < MinReplicability } => Standing.Disagrees,
                { Weakest: < MinReplicability } => Standing.LosesOne,
                var k when held >= 0 && !MayReplace(k, figures[held]) => Standing.Unsure,
                _ => Standing.Holds,
            };
            if (standings[i] == Standing.Holds && figures[i].Clusters > 1)
                held = i;
            bestGain = Math.Max(bestGain, figures[i].Gain);
        }

        return (held >= 0 ? held : Fallback(figures, standings), standings);
    }

    /// <summary>The replicability of a k less the penalty for its clusters. It ranks the k that do not hold.</summary>
    public static double Merit(Replication figures) => figures.Agreement - (PenaltyPerCluster * figures.Clusters);

    /// <summary>
    /// Whether a larger k may replace a smaller one that holds. Among many k one may pass by luck, so the larger k must
    /// exceed <see cref="MinReplicability"/> by a standard error. It must also predict clearly better than the smaller
    /// k, or be nearly as replicable.
    /// </summary>
    private static bool MayReplace(Replication finer, Replication coarser) =>
        finer.Agreement >= MinReplicability + finer.Error
        && (
            finer.Gain >= MinGainRatioToExcuseLoss * coarser.Gain
            || finer.Agreement >= coarser.Agreement - MaxReplicabilityLoss
        );

    /// <summary>
    /// The index of the k to give when none above 1 holds. A k that at least predicts unseen rows is preferred, then
    /// one cluster, then a k with no cluster that is too small. Among equals the highest <see cref="Merit"/> wins.
    /// </summary>
    private static int Fallback(Replication[] figures, Standing[] standings)
    {
        int Preference(int i) =>
            figures[i] switch
            {
                _ when standings[i] is Standing.Disagrees or Standing.LosesOne => 3,
                { Clusters: 1 } => 2,
                { IsTooSmall: false } => 1,
                _ => 0,
            };
        return Enumerable.Range(0, figures.Length).MaxBy(i => (Preference(i), Merit(figures[i])));
    }
}
