using Microsoft.ML;
using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;
using MLNet.KScc.Training;

namespace MLNet.KScc.Analysis;

/// <summary>Counts the categories of some columns by cluster.</summary>
internal static class Descriptions
{
    /// <param name="model">The model.</param>
    /// <param name="scored">The rows with their clusters.</param>
    /// <param name="keyed">The same rows, with the columns to describe as a key vector.</param>
    /// <param name="keyColumn">That vector's name.</param>
    /// <param name="cancellation">Stops the count.</param>
    public static KSccDescription[] Measure(
        ModelState model,
        IDataView scored,
        IDataView keyed,
        string keyColumn,
        CancellationToken cancellation
    )
    {
        var (names, k) = (model.Plan.Names, model.Fitted.Clusters);
        var features = new KeyFeatures(keyed.Schema, [keyColumn]);
        if (features.Slots.Sum(slot => (long)slot.KeyNames.Length * k) > Limits.TableCells)
            throw new ArgumentException($"The columns' categories times {k} clusters are over {Limits.TableCells}.");
        double[][][] counts =
        [
            .. features.Slots.Select(slot =>
                Enumerable.Range(0, k).Select(_ => new double[slot.KeyNames.Length + 1]).ToArray()
            ),
        ];

        var label = Columns.Find(scored.Schema, names.Label);
        var weights = new WeightSource(keyed, Columns.IfPresent(keyed.Schema, names.Weight));
        using var clusters = scored.GetRowCursorSet([label], 1).Single();
        using var cells = keyed.GetRowCursorSet([.. features.Columns, .. weights.Columns], 1).Single();
        var (getLabel, getKeys, getWeight) = (
            clusters.GetGetter<uint>(label),
            features.CreateReader(cells),
            weights.Getter(cells)
        );
        (double total, double rows, bool whole, uint cluster) = (0, 0, true, 0);
        for (bool more; (more = clusters.MoveNext()) | cells.MoveNext();)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!more || cells.Position < 0)
                throw new ArgumentException(
                    "The pipeline drops or adds rows. Give the rows as they reach the KSccModel."
                );
            getLabel(ref cluster);
            var keys = cluster == 0 ? [] : getKeys();
            if (cluster == 0 || features.IsExcluded(keys) || getWeight() is not (> 0 and var weight))
                continue;
            for (int j = 0; j < keys.Length; j++)
                counts[j][cluster - 1][keys[j]] += weight;
            (total, rows, whole) = (total + weight, rows + 1, whole && double.IsInteger(weight));
        }

        // As in training, fractional weights are scaled to a mean of 1.
        return
        [
            .. features.Slots.Zip(counts, (slot, own) =>
                Of(slot, own, whole && !model.Plan.SurveyWeights ? 1 : rows / total, model.Plan.Missing)
            ),
        ];
    }

    private static KSccDescription Of(KeySlot slot, double[][] byKey, double scale, MissingCells missing)
    {
        int[] keys =
        [
            .. slot
                .KeysInOrder.Concat(missing == MissingCells.Ignore ? [] : [0])
                .Where(key => byKey.Any(cluster => cluster[key] > 0)),
        ];
        var named = NamedColumn.Of(slot, keys);
        int[] order = RatingScale.Order(
            slot.OrderedKeys > 0 || named.Grades.Length > 0 ? [] : RatingScale.PointsOrBands(named.Categories),
            keys.Length
        );
        double[][] counts = Array.ConvertAll(byKey, cluster => Array.ConvertAll(order, v => cluster[keys[v]] * scale));

        static double[] Shares(double[] counts) =>
            counts.Sum() is > 0 and var sum ? Array.ConvertAll(counts, count => count / sum) : counts;
        double[] overall = Shares([.. order.Select((_, v) => counts.Sum(cluster => cluster[v]))]);
        return new KSccDescription
        {
            Name = slot.Name,
            Column = slot.Source,
            Separation = ColumnProfiles.CramersV(counts, overall),
            Categories = Array.ConvertAll(order, named.Shown).AsReadOnly(),
            Shares = [.. counts.Select(cluster => Shares(cluster).AsReadOnly())],
            OverallShares = overall.AsReadOnly(),
        };
    }
}
