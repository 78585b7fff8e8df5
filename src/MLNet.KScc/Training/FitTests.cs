using MLNet.KScc.ModelData;

namespace MLNet.KScc.Training;

/// <summary>The tests of how well each number of latent classes fits: G2, and the bootstrap.</summary>
internal sealed class FitTests
{
    /// <summary>
    /// A draw makes up every person, and whole weights may stand for far more people than there are rows.
    /// </summary>
    private const double MostPeople = 10_000_000;

    private readonly RowSet _rows;
    private readonly TrainingPlan _plan;
    private readonly AnswerPatterns _patterns;

    /// <exception cref="ArgumentException">The plan asks for the bootstrap, and the rows do not allow it.</exception>
    public FitTests(RowSet rows, TrainingPlan plan)
    {
        (_rows, _plan, _patterns) = (rows, plan, new AnswerPatterns(rows));
        if (plan.BootstrapDraws > 0 && !_patterns.IsPlain(plan.SurveyWeights))
            throw new ArgumentException(
                "The bootstrap test draws samples of people, so it does not hold with survey weights, or with column weights other than 0 and 1. Run it without them, or go by BIC."
            );
        if (plan.BootstrapDraws > 0 && _patterns.Answered > MostPeople)
            throw new ArgumentException(
                FormattableString.Invariant(
                    $"The bootstrap test would draw {_patterns.Answered:N0} people each time, and the limit is {MostPeople:N0}. Run it on a sample."
                )
            );
    }

    /// <summary>The candidates with their tests.</summary>
    public Candidate[] Run(Candidate[] candidates, Workers workers, Action<double> progress)
    {
        double? saturated = _patterns.IsPlain(_plan.SurveyWeights) ? _patterns.Saturated() : null;
        var bootstrap = _plan.BootstrapDraws > 0 ? new Bootstrap(_rows, _patterns, _plan.Search) : null;
        var done = ClusterSearch.StepCounter(
            _plan.BootstrapDraws * candidates.Count(one => one.Clusters > 1),
            progress
        );
        Partition OneLess(int k) =>
            (
                Array.Find(candidates, other => other.Clusters == k - 1)
                ?? ClusterSearch.Search(_rows, _plan.Search with { MinClusters = k - 1, MaxClusters = k - 1 }, workers)[
                    0
                ]
            ).Partition;
        Candidate Tested(Candidate candidate)
        {
            var (partition, k) = (candidate.Partition, candidate.Clusters);
            bool hasFreedom = MixtureFit.Parameters(_rows.Domain, k) < MixtureFit.Patterns(_rows.Domain);
            var fit = partition.Fit! with
            {
                G2 = hasFreedom && saturated is { } most ? Math.Max(0, 2 * (most - partition.Fit.LogLikelihood)) : null,
                BootstrapP =
                    k > 1 ? bootstrap?.PValue(OneLess(k), partition, _plan.BootstrapDraws, workers, done) : null,
            };
            return candidate with { Partition = partition with { Fit = fit } };
        }

        return Array.ConvertAll(candidates, Tested);
    }
}
