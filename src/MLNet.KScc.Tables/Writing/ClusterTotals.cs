using Microsoft.ML;
using MLNet.KScc.Data;
using MLNet.KScc.Scoring;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// Counts the rows of a workbook by cluster as they are written. They may differ from the rows that the model was
/// fitted on, which were another file's or a sample. A row that does not count is only among the <see cref="Rows"/>.
/// </summary>
internal sealed class ClusterTotals(KSccModel model, IDataView scored)
{
    private readonly ClusterSizes _sizes = new(model.NumberOfClusters, model.State.RowWeight.Kind);
    private readonly double[] _silhouettes = new double[model.NumberOfClusters];

    /// <summary>The model's weight column, if these rows have it.</summary>
    public WeightSource Weights { get; } = model.State.WeightsIn(scored);

    /// <summary>A sentence on whether the figures are weighted, or null if the fit had no weights.</summary>
    public string? OnWeights =>
        model.State.RowWeight.Name switch
        {
            null => null,
            var name when Weights.Exists => $"This file's sizes and shares are weighted by {name}.",
            var name => $"The fit was weighted by {name}. This file lacks valid weights, so its figures are not.",
        };

    /// <summary>Whether the rows that count give the sizes of the fit, as the fit's own rows do.</summary>
    public bool RepeatTheFit =>
        model.Clusters.Sum(Base) is var people
        && model.Clusters.All(cluster => Math.Abs((Share(cluster) * people) - cluster.Size) <= 1e-6 * cluster.Size);

    /// <summary>
    /// Adds a row, with the weight 0 if it does not count. One whose label is beyond the model's clusters is passed
    /// over.
    /// </summary>
    public void Add(uint cluster, double weight, float silhouette)
    {
        if (cluster > _silhouettes.Length)
            return;
        _sizes.Add((int)cluster - 1, weight);
        _silhouettes[cluster - 1] += weight == 0 ? 0 : weight * silhouette;
    }

    public long Rows(KSccCluster cluster) => _sizes.Rows[cluster.Id - 1];

    /// <summary>The sum of the rows' weights, as the file has them.</summary>
    public double Size(KSccCluster cluster) => _sizes.Counted[cluster.Id - 1].Weight;

    /// <summary>How many people count: rows under survey weights, and otherwise the sum of the weights.</summary>
    public double Base(KSccCluster cluster) => _sizes.Counted[cluster.Id - 1].People(_sizes.SurveyScale);

    public double Share(KSccCluster cluster) => Size(cluster) / model.Clusters.Sum(Size);

    public double Silhouette(KSccCluster cluster) => _silhouettes[cluster.Id - 1] / Size(cluster);
}
