using Microsoft.Data.Analysis;
using Microsoft.ML;
using MLNet.KScc.Data;

namespace MLNet.KScc;

/// <summary>How far two labellings of the same rows agree, whatever they call their groups.</summary>
public sealed class LabelAgreement
{
    private LabelAgreement(Dictionary<(string First, string Second), double> counts)
    {
        Counts = counts.AsReadOnly();
        double[] cells = [.. counts.Values.Order()];
        double[] Margin(Func<(string First, string Second), string> side) =>
            [
                .. counts
                    .GroupBy(cell => side(cell.Key), cell => cell.Value)
                    .Select(group => group.Order().Sum())
                    .Order(),
            ];
        double[] firsts = Margin(pair => pair.First),
            seconds = Margin(pair => pair.Second);
        double rows = cells.Sum();

        bool same = cells.Length == firsts.Length && cells.Length == seconds.Length;
        AdjustedRandIndex = RandIndex.Adjusted(cells, firsts, seconds);

        double Entropy(double[] sizes) => -sizes.Sum(size => size / rows * Math.Log(size / rows));
        double both = Entropy(firsts) + Entropy(seconds);
        NormalizedMutualInformation = same ? 1 : Math.Max(0, 2 * (both - Entropy(cells)) / both);
    }

    /// <summary>
    /// The adjusted Rand index (Hubert and Arabie, 1985): 1 for the same groups, and about 0 for what chance would
    /// give.
    /// </summary>
    public double AdjustedRandIndex { get; }

    /// <summary>Mutual information over the mean of the two entropies, from 0 to 1.</summary>
    public double NormalizedMutualInformation { get; }

    /// <summary>The rows, by weight, that have each pair of labels.</summary>
    public IReadOnlyDictionary<(string First, string Second), double> Counts { get; }

    internal static LabelAgreement Measure(IDataView data, string first, string second, string? weightColumn)
    {
        CellSource[] sources =
        [
            new(data.Schema, first, data as DataFrame),
            new(data.Schema, second, data as DataFrame),
        ];
        var weights = new WeightSource(data, weightColumn);
        Dictionary<(string, string), double> counts = [];
        var total = new WeightTotal(weights.Exists ? WeightKind.Counts : WeightKind.None);
        Columns.Read(data, [.. sources.Select(source => source.Column), .. weights.Columns], cursor =>
        {
            var left = DistinctValues.For(sources[0], cursor);
            var right = DistinctValues.For(sources[1], cursor);
            var getWeight = weights.Getter(cursor);
            Dictionary<(int, int), double> byId = [];
            while (cursor.MoveNext())
            {
                if (getWeight() is not (> 0 and var weight))
                    continue;
                var pair = (left.Read(weight), right.Read(weight));
                byId[pair] = byId.GetValueOrDefault(pair) + weight;
                total.Add(weight);
            }

            foreach (var ((a, b), count) in byId)
            {
                if ((left.Text(a), right.Text(b)) is ({ Length: > 0 }, { Length: > 0 }) pair)
                    counts[pair] = counts.GetValueOrDefault(pair) + count;
            }
        });

        // As in training, fractional weights are scaled to a mean of 1.
        return counts.Count > 0
            ? new LabelAgreement(counts.ToDictionary(cell => cell.Key, cell => cell.Value * (total.SurveyScale ?? 1)))
            : throw new ArgumentException(
                $"No row has a label in both {CellText.Name(first)} and {CellText.Name(second)}."
            );
    }
}
