namespace MLNet.KScc.Engine.Search;

/// <summary>
/// The classical latent class analysis: a mixture that is fitted by maximum likelihood. An information criterion such
/// as BIC chooses k, and <see cref="MixtureFit.Penalty"/> defines those criteria.
/// </summary>
internal sealed class MaximumLikelihoodFit(Criterion criterion)
    : SoftClassFit(criterion, criterion.ToString().ToUpperInvariant(), " by maximum likelihood")
{
    /// <summary>A row without any answer adds nothing to the likelihood, and is not part of the criteria's n.</summary>
    public override int MinAnswers => 1;

    public override Partition[] Search(
        RowSet rows,
        int[] ks,
        ClusteringMethod method,
        SearchSettings settings,
        Workers workers,
        Action done
    ) => new MixtureSearch(rows, settings, workers).Likeliest(ks, done);

    /// <summary>The criterion on the scale of a log-likelihood, on which higher is better.</summary>
    public override double Merit(CandidateFigures figures) => Figure(figures) / -2;

    public override double Figure(CandidateFigures figures) => figures.Mixture!.Value(Criterion!.Value);

    /// <summary>Adds G2 where it has a known distribution, and the bootstrap test if draws are asked for.</summary>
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
    /// The expected counts. Giving each row wholly to its likeliest class would make overlapping classes look more
    /// distinct than they are.
    /// </summary>
    public override ClusterTable Profile(ClusterTable basis, ClusterTable members) => basis;

    /// <summary>A start of EM costs several times as much as one of the other searches.</summary>
    public override int RerunRestarts(int usual) => usual / 2;

    public override bool NeedsInference(bool hasDescribedColumns) => true;
}
