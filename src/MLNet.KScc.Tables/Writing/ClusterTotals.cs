using Microsoft.ML;
using MLNet.KScc.Data;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// Counts the rows of a workbook by cluster as they are written. They may differ from the rows that the model was
/// fitted on, which were another file's, a sample, or only those with enough answers.
/// </summary>
internal sealed class ClusterTotals(KSccModel model, IDataView scored)
{
    private readonly long[] _rows = new long[model.NumberOfClusters];
    private readonly double[] _sizes = new double[model.NumberOfClusters];
    private readonly double[] _silhouettes = new double[model.NumberOfClusters];

    /// <summary>The model's weight column, if these rows have it.</summary>
    public WeightSource Weights { get; } = model.State.WeightsIn(scored);

    /// <summary>A sentence on whether the figures are weighted, or null if the fit had no weights.</summary>
    public string? OnWeights =>
        model.State.Plan.Names.Weight switch
        {
            null => null,
            var name when Weights.Exists => $"This file's sizes and shares are weighted by {name}.",
            var name => $"The fit was weighted by {name}. This file lacks valid weights, so its figures are not.",
        };

    /// <summary>Counts a row. One whose label is beyond the model's clusters is passed over.</summary>
    public void Add(uint cluster, double weight, float silhouette)
    {
        if (cluster > _rows.Length)
            return;
        _rows[cluster - 1]++;
        _sizes[cluster - 1] += weight;
        _silhouettes[cluster - 1] += weight * silhouette;
    }

    public long Rows(KSccCluster cluster) => _rows[cluster.Id - 1];

    /// <summary>The sum of the rows' weights, as the file has them.</summary>
    public double Size(KSccCluster cluster) => _sizes[cluster.Id - 1];

    public double Share(KSccCluster cluster) => Size(cluster) / _sizes.Sum();

    public double Silhouette(KSccCluster cluster) => _silhouettes[cluster.Id - 1] / Size(cluster);
}
