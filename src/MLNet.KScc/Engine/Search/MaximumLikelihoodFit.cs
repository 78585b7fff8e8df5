namespace MLNet.KScc.Engine.Search;

/// <summary>
/// The classical latent class analysis: a mixture that is fitted by maximum likelihood. An information criterion such
/// as BIC chooses k, and <see cref="MixtureFit.Penalty"/> defines those criteria.
/// </summary>
internal sealed class MaximumLikelihoodFit(Criterion criterion)
    : SoftClassFit(criterion, criterion.ToString().ToUpperInvariant(), " by maximum likelihood")
{
    public override Partition[] Search(
        RowSet rows,
        int[] ks,
        ClusteringMethod method,
        SearchSettings settings,
        Workers workers,
        Action done
    ) => new MixtureSearch(rows, settings, workers).Likeliest(ks, done);

    /// <summary>
    /// The information criterion divided by -2, which puts it on the scale of a log-likelihood: higher is better.
    /// </summary>
    public override double Merit(CandidateFigures figures) => Figure(figures) / -2;

    public override double Figure(CandidateFigures figures) => figures.Mixture!.Value(Criterion!.Value);

    /// <summary>
    /// Adds two tests to each candidate: the likelihood-ratio statistic G2, where its distribution is known, and the
    /// bootstrap test against one class fewer, if <paramref name="bootstrapDraws"/> is above 0.
    /// </summary>
    public override Candidate[] Test(
        RowSet rows,
        Candidate[] candidates,
        SearchSettings settings,
        int bootstrapDraws,
        Workers workers,
        Action<double> progress
    )
    {
        var patterns = new AnswerPatterns(rows);
        double? saturated = patterns.IsPlainSample ? patterns.Saturated() : null;
        var bootstrap = bootstrapDraws > 0 ? new Bootstrap(rows, patterns, settings) : null;
        var done = ClusterSearch.StepCounter(bootstrapDraws * candidates.Count(one => one.Clusters > 1), progress);
        Candidate OneLess(int k) =>
            Array.Find(candidates, other => other.Clusters == k - 1)
            ?? ClusterSearch.Search(rows, settings with { MinClusters = k - 1, MaxClusters = k - 1 }, workers)[0];
        return Array.ConvertAll(candidates, candidate =>
        {
            var partition = candidate.Partition;
            var fit = partition.Fit! with
            {
                G2 = saturated is { } most && partition.Fit.DegreesOfFreedom >= 0
                    ? Math.Max(0, 2 * (most - partition.Fit.LogLikelihood))
                    : null,
                BootstrapP = candidate.Clusters > 1
                    ? bootstrap?.PValue(OneLess(candidate.Clusters).Partition, partition, bootstrapDraws, workers, done)
                    : null,
            };
            return candidate with { Partition = partition with { Fit = fit } };
        });
    }

    /// <summary>
    /// Measures the classes by their expected counts (<paramref name="basis"/>), in which each row is shared by
    /// probability. Giving each row wholly to its likeliest class would make overlapping classes look more distinct
    /// than they are.
    /// </summary>
    public override ClusterTable Profile(ClusterTable basis, ClusterTable members) => basis;

    /// <summary>
    /// Halves the restarts for the refits that test a result's stability, because one start of the EM algorithm costs
    /// several times as much as a start of the other methods.
    /// </summary>
    public override int RerunRestarts(int usual) => usual / 2;

    public override bool NeedsInference(bool hasDescribedColumns) => true;
}
