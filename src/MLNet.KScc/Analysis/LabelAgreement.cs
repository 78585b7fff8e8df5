using Microsoft.Data.Analysis;
using Microsoft.ML;
using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Scoring;
using static System.Runtime.InteropServices.CollectionsMarshal;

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

    /// <summary>If the first labels are a model's clusters, how many people of each have a second label.</summary>
    internal double[] Bases { get; private set; } = [];

    /// <summary>The agreement of two columns.</summary>
    internal static LabelAgreement Measure(IDataView data, string first, string second, string? weightColumn)
    {
        CellSource firstSource = new(data.Schema, first, data as DataFrame),
            secondSource = new(data.Schema, second, data as DataFrame);
        var weights = new WeightSource(data, weightColumn);
        var total = new WeightTotal(weights.Exists ? WeightKind.Counts : WeightKind.None);
        using var cursor = data.GetRowCursorSet([firstSource.Column, secondSource.Column, .. weights.Columns], 1)
            .Single();
        DistinctValues left = DistinctValues.For(firstSource, cursor),
            right = DistinctValues.For(secondSource, cursor);
        var getWeight = weights.Getter(cursor);
        Dictionary<(int, int), double> counts = [];
        while (cursor.MoveNext())
        {
            if (getWeight() is not (> 0 and var weight))
                continue;
            GetValueRefOrAddDefault(counts, (left.Read(weight), right.Read(weight)), out _) += weight;
            total.Add(weight);
        }

        return Of(counts, left.Text, right.Text, total, first, second);
    }

    /// <summary>
    /// The agreement of a model's clusters with a column of known classes. Rows that training would leave out are
    /// skipped.
    /// </summary>
    internal static LabelAgreement Measure(ModelState model, IDataView keyed, string classes)
    {
        var source = new CellSource(keyed.Schema, classes, null);
        using var rows = new CountedRows(model, keyed, keyed, [source.Column], CancellationToken.None);
        var known = DistinctValues.For(source, rows.Others);
        Dictionary<(int, int), double> counts = [];
        var bases = new double[model.Fitted.Clusters];
        while (rows.MoveNext())
        {
            int label = known.Read(1);
            GetValueRefOrAddDefault(counts, (rows.Scorer.Cluster + 1, label), out _) += rows.Weight;
            if (known.Text(label) != "")
                bases[rows.Scorer.Cluster] += model.Intake.Weights == WeightKind.Survey ? 1 : rows.Weight;
        }

        var agreement = Of(counts, CellText.Of, known.Text, rows.Total, model.Plan.Names.Label, classes);
        agreement.Bases = bases;
        return agreement;
    }

    /// <summary>
    /// Builds the result from the total row weight of each pair of labels, where a label is given by its numeric id.
    /// Rows that lack either label are left out, and survey weights are scaled to a mean of 1, as in training.
    /// </summary>
    private static LabelAgreement Of(
        Dictionary<(int First, int Second), double> byIds,
        Func<int, string> firstText,
        Func<int, string> secondText,
        WeightTotal total,
        string first,
        string second
    )
    {
        var counts = byIds
            .GroupBy(cell => (First: firstText(cell.Key.First), Second: secondText(cell.Key.Second)))
            .Where(pair => pair.Key.First != "" && pair.Key.Second != "")
            .ToDictionary(pair => pair.Key, pair => pair.Sum(cell => cell.Value) * (total.SurveyScale ?? 1));
        return counts.Count > 0
            ? new LabelAgreement(counts)
            : throw new ArgumentException(
                $"No row has a label in both {CellText.Name(first)} and {CellText.Name(second)}."
            );
    }
}
