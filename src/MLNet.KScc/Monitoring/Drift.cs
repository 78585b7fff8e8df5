using Microsoft.ML;
using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;
using MLNet.KScc.Scoring;
using MLNet.KScc.Training;
using static System.FormattableString;

namespace MLNet.KScc.Monitoring;

/// <summary>
/// Detects data drift: whether new rows are spread over a model's clusters differently from its training rows, or fit
/// those clusters better or worse.
/// </summary>
internal sealed class Drift(ModelState model)
{
    private const int MinRows = 30;

    /// <summary>
    /// The cluster shares have drifted if this share of all rows, beyond what chance explains, would have to change
    /// cluster to restore them.
    /// </summary>
    private const double MaxMovedShare = 0.1;

    /// <summary>
    /// The mean silhouette has drifted if it moved by this fraction of its training value, beyond what chance explains.
    /// </summary>
    private const double MaxRelativeSilhouetteChange = 0.2;

    /// <summary>
    /// A change in one cluster's share, or in the mean silhouette, must exceed this absolute amount to count as drift,
    /// however large it is in relative terms.
    /// </summary>
    private const double MinAbsoluteChange = 0.03;

    /// <summary>
    /// The rows that count. An older model does not know how many answers its fit asked for, so for such a model they
    /// are tallied by their number of answers, and the limit is found from the new rows.
    /// </summary>
    private readonly SortedDictionary<int, Tally> _byAnswers = [];
    private long _rows,
        _unknown,
        _unanswered,
        _excluded;

    /// <param name="model">The model.</param>
    /// <param name="data">The new rows, with their keys.</param>
    /// <param name="countUnseen">
    /// A function that counts, for each input column, the values that training did not see. Null if the original cells
    /// are not available.
    /// </param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <returns>The notices, and the clusters' sizes among the new rows.</returns>
    public static (KSccNotice[] Notices, ClusterSizes Sizes) Check(
        ModelState model,
        IDataView data,
        Func<KeyValuePair<string, long>[]>? countUnseen,
        CancellationToken cancellation
    )
    {
        var drift = new Drift(model);
        var rows = new ModelRows(model, data.Schema);
        var categories = new CategoryDrift(model, rows);
        var weights = model.WeightsIn(data);
        var sizes = new ClusterSizes(model.Fitted.Clusters, weights.Exists ? model.RowWeight.Kind : WeightKind.None);
        var rule = new CountingRule(model, rows);
        void Read(DataViewRowCursor cursor)
        {
            var getKeys = rows.Features.CreateReader(cursor);
            var getWeight = weights.Getter(cursor);
            var scorer = new RowScorer(model.Fitted);
            while (cursor.MoveNext())
            {
                cancellation.ThrowIfCancellationRequested();
                var keys = getKeys();
                if (rows.Features.IsExcluded(keys))
                {
                    drift._excluded++;
                    continue;
                }

                if (rows.Answers.IsUnanswered(keys))
                {
                    drift._unanswered++;
                    continue;
                }

                double weight = getWeight();
                categories.Add(keys, weight);
                drift._unknown += rows.Known.Count(keys) == 0 ? 1 : 0;
                rows.Translation.Assign(keys, scorer);
                drift._rows++;
                double counted = rule.WeightOf(keys, getWeight);
                sizes.Add(scorer.Cluster, counted);
                if (counted > 0)
                    drift.Add(rows, scorer, counted);
            }
        }

        // Scoring the rows and counting unseen values each read a large file from the start, so the two run in
        // parallel.
        KeyValuePair<string, long>[]? unseen = null;
        Action[] passes =
        [
            () => Columns.Read(data, [.. rows.Features.Columns, .. weights.Columns], Read),
            () => unseen = countUnseen?.Invoke(),
        ];
        Workers.Create(countUnseen is null ? 1 : null, cancellation).For(passes.Length, (_, i) => passes[i]());
        bool unweighted = model.Plan.Names.Weight is not null && !weights.Exists;
        return ([.. categories.Notices(drift._rows, unseen), .. drift.Notices(unweighted)], sizes);
    }

    private void Add(ModelRows rows, RowScorer row, double weight)
    {
        int answers = model.Plan.MinAnswers > 0 && model.Intake.Answers.Least == 0 ? rows.Answered(row) : 0;
        if (!_byAnswers.TryGetValue(answers, out var tally))
            _byAnswers[answers] = tally = new Tally(model.Fitted.Clusters);
        double silhouette = row.Silhouette();
        tally.Rows++;
        tally.Sizes[row.Cluster] += weight;
        tally.SquaredWeights += weight * weight;
        tally.Sum += weight * silhouette;
        tally.Squares += weight * silhouette * silhouette;
    }

    private IEnumerable<KSccNotice> Notices(bool unweighted)
    {
        long all = _rows + _excluded + _unanswered;
        if (_unanswered > 0)
            yield return new(
                NoticeKind.UnansweredRows,
                Invariant($"{_unanswered:N0} of {all:N0} rows have no answer at all, and get no cluster.")
            );
        if (_excluded > 0)
            yield return new(
                NoticeKind.ExcludedRows,
                Invariant($"{_excluded:N0} of {all:N0} rows do not meet the model's conditions, and get no cluster.")
            );
        if (_unknown > 0)
            yield return new(
                NoticeKind.UnknownRows,
                Invariant(
                    $"{_unknown:N0} of {_rows:N0} rows have no value that the model knows. Their cluster says nothing about them."
                )
            );

        long passed = 0,
            tallied = _byAnswers.Values.Sum(tally => tally.Rows);
        int median = _byAnswers.FirstOrDefault(pair => 2 * (passed += pair.Value.Rows) >= tallied).Key;
        Tally[] counted =
        [
            .. _byAnswers.Where(pair => pair.Key >= model.Plan.MinAnswers * median).Select(pair => pair.Value),
        ];
        double total = counted.Sum(tally => tally.Sizes.Sum());
        if (counted.Sum(tally => tally.Rows) < MinRows || total == 0)
            yield break;

        // The training rows and the new rows are both samples, so the sampling error of both is added.
        double[] sizes = model.Fitted.Members.Sizes.ToArray();
        double trained = sizes.Sum();
        double noise = Math.Sqrt((counted.Sum(tally => tally.SquaredWeights) / (total * total)) + (1 / trained));
        double[] before = Array.ConvertAll(sizes, size => size / trained);
        double[] now = [.. sizes.Select((_, l) => counted.Sum(tally => tally.Sizes[l]) / total)];
        double moved = before.Zip(now, (a, b) => Math.Abs(a - b)).Sum() / 2;
        double chance = noise * (0.8 + (0.4 * before.Sum(share => Math.Sqrt(share * (1 - share)))));
        string advice = unweighted
            ? "The fit had row weights, which these rows lack."
            : "If the population has changed, fit again.";
        bool HalvedOrDoubled(double a, double b) =>
            Math.Max(a, b) >= 2 * Math.Min(a, b)
            && Math.Abs(a - b) > MinAbsoluteChange + (3 * noise * Math.Sqrt((a + b) / 2));
        if (moved > MaxMovedShare + chance || before.Zip(now, HalvedOrDoubled).Contains(true))
        {
            var most = Enumerable.Range(0, now.Length).OrderByDescending(l => Math.Abs(now[l] - before[l])).Take(3);
            var shares = most.Select(l =>
                $"cluster {l + 1} has {Wording.Percent(now[l])} (was {Wording.Percent(before[l])})"
            );
            yield return new(
                NoticeKind.DriftedShares,
                $"The clusters' shares are far from those in training: {Wording.List(shares)}. {advice}"
            );
        }

        double mean = counted.Sum(tally => tally.Sum) / total,
            was = Silhouettes.Mean(model.Fitted.ClusterSilhouettes, sizes);
        double spread = Math.Sqrt(Math.Max(0, (counted.Sum(tally => tally.Squares) / total) - (mean * mean)));
        if (
            Math.Abs(mean - was)
            > Math.Max(MinAbsoluteChange, MaxRelativeSilhouetteChange * was) + (2 * spread * noise)
        )
            yield return new(
                NoticeKind.DriftedSilhouette,
                Invariant($"The mean silhouette is {mean:0.00}, far from the {was:0.00} of training. {advice}")
            );
    }

    private sealed class Tally(int clusters)
    {
        public double[] Sizes { get; } = new double[clusters];

        public long Rows { get; set; }

        public double SquaredWeights { get; set; }

        public double Sum { get; set; }

        public double Squares { get; set; }
    }
}
