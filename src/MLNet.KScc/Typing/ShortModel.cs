using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Scoring;

namespace MLNet.KScc.Typing;

/// <summary>
/// Builds a short model, which reproduces a full model's clusters from only a few questions. Its input is a fitted
/// score for each answer and cluster. It converts these to an ordinary latent class model, so that the usual code can
/// apply, save and export the result.
/// </summary>
/// <remarks>
/// A latent class model scores a cluster by adding the log of the cluster's share to the log probabilities of the row's
/// answers. So each answer's probability is set to exp(score), normalised to sum to 1 over the question. The cluster's
/// share is multiplied by the normalising constant, which keeps the totals equivalent.
/// </remarks>
internal sealed class ShortModel(TypingRows rows, int[] slots, KeySlot[] described)
{
    /// <summary>
    /// A model stores counts, so the probabilities are written as counts of this many rows. It is so large that the
    /// prior which the method adds to every count makes no difference.
    /// </summary>
    private const double PseudoCountTotal = 1e13;

    /// <summary>Leaving out this share of the rows that count moves no cluster's share by a whole point.</summary>
    private const double MaxLostShare = 0.01;

    private readonly CountedTable _table = new(
        described,
        Counts(rows, slots, rows.Labels),
        Array.ConvertAll(described, slot => new KeyColumn(slot.KeysInOrder, slot.OrderedKeys)),
        MissingCells.AsCategory
    );

    /// <param name="full">The full model.</param>
    /// <param name="rows">The rows.</param>
    /// <param name="slots">
    /// The indexes, among the encoded columns of <paramref name="rows"/>, of those that belong to the chosen questions.
    /// </param>
    /// <param name="described">
    /// The descriptions of those encoded columns, as the short model's featurizer produces them.
    /// </param>
    /// <param name="step">The fitted scores of the chosen questions.</param>
    public static ModelState Of(ModelState full, TypingRows rows, int[] slots, KeySlot[] described, TypingStep step)
    {
        var model = new ShortModel(rows, slots, described);
        int k = rows.Segments;
        var settings = new SearchSettings
        {
            Method = Method.LatentClass,
            MinClusters = k,
            MaxClusters = k,
            Seed = full.Plan.Search.Seed,
        };
        var basis = model.Basis(step);
        FittedClusters With(int[] labels, double[] silhouettes) =>
            FittedClusters.InGivenOrder(settings, basis, model.Members(labels), silhouettes);

        // The clusters' profiles count the rows by the short model's own labels. If the short model gives some cluster
        // no row, the full model's labels are used instead, since no cluster may be empty.
        int[] own = model.Each(With(rows.Labels, new double[k]), scorer => scorer.Cluster);
        int[] labels = own.Distinct().Count() == k ? own : rows.Labels;
        var unjudged = With(labels, new double[k]);
        double[] ofRows = model.Each(unjudged, scorer => scorer.Silhouette()),
            silhouettes = new double[k];
        for (int row = 0; row < rows.Count; row++)
            silhouettes[labels[row]] += rows.Weights[row] * ofRows[row] / unjudged.Members.Sizes[labels[row]];
        var fitted = With(labels, Array.ConvertAll(silhouettes, mean => Math.Clamp(mean, -1, 1)));
        var figures = new CandidateFigures(
            k,
            Silhouettes.Mean(fitted.ClusterSilhouettes, fitted.Members.Sizes),
            settings.Algorithm.Describe(basis).Distances.Cost(fitted.Members),
            Icl.Of(fitted.Members)
        );
        var plan = new TrainingPlan(
            full.Plan.Names,
            settings,
            MissingCells.AsCategory,
            new Dictionary<string, double>()
        )
        {
            SurveyWeights = full.Plan.SurveyWeights,
        };
        return new(
            plan,
            model._table.Columns,
            fitted,
            [new(figures)],
            Math.Max(k, rows.Count),
            new(rows.Count, 0, 0, []) { Weights = full.Intake.Weights, Answers = model.CountedAnswers(full) }
        );
    }

    /// <summary>
    /// Applies the full model's rule for rows with too few answers to the short questions. The rule is relaxed where it
    /// would leave out rows that the full model counts, as when a cluster's people were not asked those questions.
    /// </summary>
    private AnswerRule CountedAnswers(ModelState full)
    {
        if (full.CountedAnswers is { Least: 0, Items: [] })
            return new([]);
        var histogram = new long[slots.Length + 1];
        var weights = new double[slots.Length + 1];
        for (int row = 0; row < rows.Count; row++)
        {
            int answers = slots.Count(slot => rows.Keys[slot][row] != 0);
            histogram[answers]++;
            weights[answers] += rows.Weights[row];
        }

        int least = Math.Max(1, AnswerRule.ShareOfMedian(histogram, full.Plan.MinAnswers));
        while (weights.Take(least).Sum() > MaxLostShare * weights.Sum())
            least--;
        return new([.. Enumerable.Range(0, slots.Length)], least);
    }

    /// <summary>
    /// Replaces log weights by counts in the same proportions that add up to <see cref="PseudoCountTotal"/>. It returns
    /// the log of the weights' sum.
    /// </summary>
    private static double ToCounts(double[] logs)
    {
        double most = logs.Max(),
            total = most + Math.Log(logs.Sum(log => Math.Exp(log - most)));
        foreach (ref double log in logs.AsSpan())
            log = Math.Max(1, Math.Round(PseudoCountTotal * Math.Exp(log - total)));
        return total;
    }

    /// <summary>
    /// The total weight of the rows, indexed by chosen column, then by category number, then by cluster.
    /// </summary>
    private static double[][][] Counts(TypingRows rows, int[] slots, int[] labels) =>
        Array.ConvertAll(slots, slot =>
        {
            double[][] counts = Arrays.Matrix<double>(rows.KeyCounts[slot], rows.Segments);
            for (int row = 0; row < rows.Count; row++)
                counts[rows.Keys[slot][row]][labels[row]] += rows.Weights[row];
            return counts;
        });

    private ClusterTable Basis(TypingStep step)
    {
        int k = rows.Segments;
        var basis = new ClusterTable(_table.Domain, k);
        double[] sizes = Members(rows.Labels).Sizes.ToArray();
        double[] shares = [.. step.Start];
        for (int j = 0; j < slots.Length; j++)
        {
            // Adding the same amount to an answer's score in every cluster changes no row's cluster. That amount
            // (common) is chosen to centre the scores of the known answers. An answer that training never saw adds
            // nothing to any cluster, and so then counts about as an average answer would.
            double[] scores = step.Scores[slots[j]];
            double[] common =
            [
                .. _table
                    .Keys[j]
                    .Select(
                        (key, v) =>
                            Math.Log(
                                _table.Domain.Columns[j].Shares[v]
                                    / sizes.Select((size, l) => size * Math.Exp(scores[(key * k) + l])).Sum()
                            )
                    ),
            ];
            for (int l = 0; l < k; l++)
            {
                double[] counts = [.. _table.Keys[j].Select((key, v) => common[v] + scores[(key * k) + l])];
                shares[l] += ToCounts(counts);
                for (int v = 0; v < counts.Length; v++)
                    basis[_table.Domain.Offsets[j] + v, l] = counts[v];
            }
        }

        ToCounts(shares);
        shares.CopyTo(basis.Sizes);
        return basis;
    }

    private ClusterTable Members(int[] labels) => _table.Members(Counts(rows, slots, labels));

    private T[] Each<T>(FittedClusters fitted, Func<RowScorer, T> result)
    {
        var scorer = new RowScorer(fitted);
        var results = new T[rows.Count];
        for (int row = 0; row < results.Length; row++)
        {
            for (int j = 0; j < slots.Length; j++)
                scorer.Entries[j] = _table.Entries[j][rows.Keys[slots[j]][row]];
            scorer.Assign();
            results[row] = result(scorer);
        }

        return results;
    }
}
