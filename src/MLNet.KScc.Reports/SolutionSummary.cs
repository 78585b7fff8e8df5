using Microsoft.ML;
using Microsoft.ML.Data;

namespace MLNet.KScc.Reports;

/// <summary>The rows under one k, boiled down to a size that does not grow with their number.</summary>
internal sealed class SolutionSummary
{
    /// <summary>Silhouettes are counted in steps of 0.002 from -1 to 1.</summary>
    private const int Bins = 1001;
    private const int Quantiles = 60;

    private readonly double[][] _histograms;
    private readonly Dictionary<(int Own, int Chosen), double> _inChosen = [];

    private SolutionSummary(KSccModel model) => (Model, _histograms) = (model, [.. model.Clusters.Select(_ => new double[Bins])]);

    public KSccModel Model { get; }

    /// <summary>The weight of the rows by their cluster at the level before, and here.</summary>
    public Dictionary<(int From, int To), double> Flows { get; } = [];

    /// <summary>Scores all rows under every model, side by side.</summary>
    public static SolutionSummary[] Measure(
        MLContext ml,
        KSccModel[] models,
        KSccModel chosen,
        IDataView keyed,
        CancellationToken cancellation
    )
    {
        var names = chosen.GetOptions();
        var data = names.ExampleWeightColumnName is { } weighted
            ? ml.Transforms.Conversion.ConvertType(weighted, outputKind: DataKind.Double).Fit(keyed).Transform(keyed)
            : keyed;

        // Each model hides the outputs of the one before, so all stay to be had from one cursor.
        foreach (var model in models)
            data = model.Transform(data);
        DataViewSchema.Column[] Outputs(string name) =>
            [.. data.Schema.Where(column => column.Name == name).TakeLast(models.Length)];
        var (labelColumns, silhouetteColumns) = (
            Outputs(names.PredictedLabelColumnName),
            Outputs(names.SilhouetteColumnName)
        );
        DataViewSchema.Column[] weightColumn =
        [
            .. data
                .Schema.Where(c => c.Name == names.ExampleWeightColumnName && c.Type == NumberDataViewType.Double)
                .TakeLast(1),
        ];

        using var cursor = data.GetRowCursorSet([.. labelColumns, .. silhouetteColumns, .. weightColumn], 1).Single();
        var getLabels = Array.ConvertAll(labelColumns, cursor.GetGetter<uint>);
        var getSilhouettes = Array.ConvertAll(silhouetteColumns, cursor.GetGetter<float>);
        var getWeight = weightColumn.Select(cursor.GetGetter<double>).SingleOrDefault();
        var levels = Array.ConvertAll(models, model => new SolutionSummary(model));
        var labels = new uint[models.Length];
        int chosenAt = Array.IndexOf(models, chosen);
        while (cursor.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            (double weight, float silhouette) = (1, 0);
            getWeight?.Invoke(ref weight);
            for (int i = 0; i < labels.Length; i++)
                getLabels[i](ref labels[i]);
            for (int i = 0; i < labels.Length && weight > 0 && labels[i] > 0; i++)
            {
                getSilhouettes[i](ref silhouette);
                levels[i]
                    .Add(
                        (int)labels[i] - 1,
                        silhouette,
                        (int)labels[Math.Max(0, i - 1)] - 1,
                        (int)labels[chosenAt] - 1,
                        weight
                    );
            }
        }

        return levels;
    }

    /// <summary>The chosen cluster that has the most of a cluster's rows, and lends it its colour.</summary>
    public int Kin(int cluster) =>
        _inChosen
            .Where(pair => pair.Key.Own == cluster)
            .OrderByDescending(pair => pair.Value)
            .FirstOrDefault()
            .Key.Chosen;

    /// <summary>A cluster's silhouettes at even steps through its rows, from the highest to the lowest.</summary>
    public IEnumerable<double> Outline(int cluster)
    {
        double[] histogram = _histograms[cluster];
        double total = histogram.Sum(),
            passed = 0;
        int steps = (int)Math.Clamp(Math.Round(Model.Clusters[cluster].Size), 1, Quantiles),
            bin = Bins;
        for (int step = 0; step < steps && total > 0; step++)
        {
            while (passed < (step + 0.5) / steps * total)
                passed += histogram[--bin];
            yield return (2.0 * bin / (Bins - 1)) - 1;
        }
    }

    private static void Count(Dictionary<(int, int), double> counts, (int, int) key, double weight) =>
        System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(counts, key, out _) += weight;

    private void Add(int cluster, float silhouette, int before, int chosen, double weight)
    {
        _histograms[cluster][(int)Math.Round((Math.Clamp(silhouette, -1, 1) + 1.0) / 2 * (Bins - 1))] += weight;
        Count(Flows, (before, cluster), weight);
        Count(_inChosen, (cluster, chosen), weight);
    }
}
