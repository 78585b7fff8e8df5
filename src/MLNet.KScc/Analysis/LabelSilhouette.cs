using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;
using MLNet.KScc.Data;
using MLNet.KScc.Interop;
using MLNet.KScc.Scoring;
using MLNet.KScc.Training;

namespace MLNet.KScc.Analysis;

/// <summary>
/// Measures the silhouette of any labelling, whichever method made it. As a column mapper it adds each row's
/// silhouette, and the label of the nearest other cluster.
/// </summary>
internal sealed class LabelSilhouette(LabelledRows rows, Dissimilarity dissimilarity) : IColumnMapper
{
    private readonly KeyFeatures _features = rows.Features;
    private readonly KeyTranslation _translation = new(rows.Features.Slots, rows.Columns, rows.Rows.Domain);
    private readonly CellTable _table = new(
        Silhouettes.Table(rows.Members, dissimilarity),
        Silhouettes.Bits,
        rows.Names.Length
    );
    private readonly string[] _names = rows.Names;
    private readonly double[] _sizes = rows.Members.Sizes.ToArray();

    /// <summary>
    /// The categories of all columns are numbered in one sequence, with the label column last. This is the number of
    /// the first label, so subtracting it from the number of a row's label gives the row's cluster.
    /// </summary>
    private readonly int _firstLabelEntry = rows.Rows.Domain.Offsets[^2];

    public DataViewSchema.DetachedColumn[] OutputColumns { get; } =
    [new("Silhouette", NumberDataViewType.Single), new("Neighbour", TextDataViewType.Instance)];

    public IEnumerable<DataViewSchema.Column> InputColumns => _features.Columns;

    public static SilhouetteMetrics Measure(IHostEnvironment environment, IDataView data, SilhouetteOptions options)
    {
        var dissimilarity = Require.Defined(options.Dissimilarity, nameof(options.Dissimilarity));
        var workers = Workers.Create(null, options.CancellationToken);
        var rows = new LabelledRows(environment, data, options, workers);
        double[] means = Silhouettes.ByCluster(rows.Rows, rows.Labels, rows.Members, dissimilarity, workers);

        var mapper = new LabelSilhouette(rows, dissimilarity);
        var scored = new Mapping(environment, null, _ => mapper).Transform(rows.Keyed);
        return new SilhouetteMetrics
        {
            Silhouette = Silhouettes.Mean(means, mapper._sizes),
            Clusters =
            [
                .. means.Select(
                    (mean, l) =>
                        new ClusterSilhouette { Label = rows.Names[l], Size = mapper._sizes[l], Silhouette = mean }
                ),
            ],
            Rows = new MLContext().Transforms.DropColumns(rows.LabelKeys).Fit(scored).Transform(scored),
            UnansweredRows = rows.Unanswered,
        };
    }

    public Delegate[] CreateGetters(DataViewRow input)
    {
        var keys = _features.CreateReader(input);
        int[] entries = new int[_features.Slots.Length],
            sums = new int[_table.Stride];

        (double Silhouette, string Neighbour) Current()
        {
            var row = keys();
            _translation.Translate(row, entries);
            int cluster = entries[^1] - _firstLabelEntry;

            // A row of weight 0 was not counted, so its label may belong to no cluster. Such a row has no silhouette.
            // Nor has a row without a label, or one that the featurizer's row filter excludes.
            if (cluster >= _names.Length || row[^1] == 0 || _features.IsExcluded(row))
                return (double.NaN, "");
            _table.Sum(entries, sums);
            return (Silhouettes.OfRow(sums, cluster, _sizes, out int neighbour), _names[neighbour]);
        }

        ValueGetter<float> silhouette = (ref float value) => value = (float)Current().Silhouette;
        ValueGetter<ReadOnlyMemory<char>> neighbour = (ref ReadOnlyMemory<char> value) =>
            value = Current().Neighbour.AsMemory();
        return [silhouette, neighbour];
    }
}
