using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Scoring;
using MLNet.KScc.Training;

namespace MLNet.KScc.Analysis;

/// <summary>
/// Measures how stable a clustering is, by clustering random subsets of the rows again (Hennig, 2007). <c>WinShares</c>
/// is the share of these reruns that chose each k. <c>Jaccard</c> is each cluster's mean Jaccard overlap with its best
/// match in a rerun.
/// </summary>
internal sealed record Stability(Dictionary<int, double> WinShares, double[] Jaccard)
{
    public const int Resamples = 20;

    private const double ResampleShare = 0.8;

    private const int FreshSplitCount = 4;

    /// <summary>
    /// A fit that saves effort uses this many splits if its clusters are already known to be no natural groups. Their
    /// stability is then less precise, but cannot change the answer.
    /// </summary>
    private const int FreshSplitCountIfMoot = 2;

    /// <summary>
    /// The mean adjusted Rand index between the clusterings of two random halves of the rows, at the model's k. Null if
    /// the reruns did not split the rows into halves.
    /// </summary>
    public double? Agreement { get; private init; }

    /// <summary>
    /// Measures the stability of a model whose k was chosen by comparing the clusterings of random halves of the rows.
    /// It makes new random splits, since the splits that chose k would overrate that k. Each split also picks its own
    /// best k, which may be at most one more than the model's.
    /// </summary>
    /// <param name="model">The model.</param>
    /// <param name="rows">Its rows.</param>
    /// <param name="slots">Their columns.</param>
    /// <param name="mayBeGroups">False if other checks have shown that the clusters are no natural groups.</param>
    /// <param name="workers">The threads.</param>
    public static Stability OnFreshHalves(
        ModelState model,
        TrainingRows rows,
        KeySlot[] slots,
        bool mayBeGroups,
        Workers workers
    )
    {
        var settings = model.Plan.Search;
        int k = model.Fitted.Clusters;
        var halves = new Halves(rows.Rows, settings.Seed, workers);
        if (halves.People == 0)
            return new([], new double[k]) { Agreement = 0 };
        var classes = new KeyTranslation(slots, model.Columns, model.Fitted.Domain).Carry(
            model.Fitted.Basis,
            rows.Rows.Domain,
            rows.CategoryKeys
        );
        var own = settings.Algorithm.Describe(classes).Distances;
        int[] ks = [.. model.Candidates.Select(candidate => candidate.NumberOfClusters).Where(other => other <= k + 1)];
        var series = new SplitSeries(halves, settings, ReplicabilitySearch.MaxSplits, workers);
        int splits = settings.SavesEffort && !mayBeGroups ? FreshSplitCountIfMoot : FreshSplitCount;
        series.Add(splits, Array.ConvertAll(ks, other => (other, other == k ? own : null)));
        int Vote(SplitResult[] split) =>
            ks[
                ReplicableK
                    .Choose(
                        [
                            .. split.Select(
                                (one, i) => new Replication(ks[i], one.Agreement, one.Gain, one.Matches.Min())
                            ),
                        ],
                        halves.People
                    )
                    .Chosen
            ];
        int place = Array.IndexOf(ks, k);
        return Mean([.. series.Results.Select(split => (Vote(split), split[place].Matches))]) with
        {
            Agreement = series.Results.Average(split => split[place].Agreement),
        };
    }

    /// <summary>
    /// Runs one rerun on a single thread: it clusters a random subset of the rows, and compares the result with the
    /// model's clusters.
    /// </summary>
    /// <param name="number">The number of the rerun, which selects its random part of the rows.</param>
    /// <param name="sample">The rows.</param>
    /// <param name="labels">The rows' clusters under the model.</param>
    /// <param name="k">The model's k.</param>
    /// <param name="settings">The clustering method and the range of k to try.</param>
    /// <param name="workers">Only its cancellation token is used.</param>
    public static (int Winner, double[] Jaccard) Rerun(
        int number,
        RowSample sample,
        int[] labels,
        int k,
        SearchSettings settings,
        Workers workers
    )
    {
        var search = sample
            .Part(ResampleShare, new SplitMix(settings.Seed, RowSample.Streams.Resamples + number))
            .Search(settings, workers.Alone);
        return (search.BestClusters, Engine.Agreement.Jaccard.BestMatches(search.Overlap(sample, labels, k, k)));
    }

    /// <summary>Sums up the reruns: the share that each k won, and each cluster's mean overlap.</summary>
    public static Stability Mean((int Winner, double[] Jaccard)[] reruns) =>
        new(
            reruns
                .OrderBy(rerun => rerun.Winner)
                .GroupBy(rerun => rerun.Winner)
                .ToDictionary(wins => wins.Key, wins => wins.Count() / (double)reruns.Length),
            [.. reruns[0].Jaccard.Select((_, l) => reruns.Average(rerun => rerun.Jaccard[l]))]
        );
}
