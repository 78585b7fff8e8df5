using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;
using MLNet.KScc.Data;
using MLNet.KScc.Interop;
using MLNet.KScc.Scoring;
using MLNet.KScc.Training;

namespace MLNet.KScc.Analysis;

/// <summary>
/// The silhouette of labels that came from anywhere. As a mapper it adds each row's silhouette and neighbour.
/// </summary>
internal sealed class LabelSilhouette : IColumnMapper
{
    private readonly KeyFeatures _features;
    private readonly KeyTranslation _translation;
    private readonly CellTable _table;
    private readonly string[] _names;
    private readonly double[] _sizes;
    private readonly int _firstLabelEntry;

    private LabelSilhouette(LabelledRows rows, Dissimilarity dissimilarity)
    {
        _features = new KeyFeatures(rows.Keyed.Schema, rows.FeatureNames);
        _translation = new KeyTranslation(_features.Slots, rows.Columns, rows.Rows.Domain);
        _table = new CellTable(Silhouettes.Table(rows.Members, dissimilarity), Silhouettes.Bits, rows.Names.Length);
        (_names, _sizes, _firstLabelEntry) = (rows.Names, rows.Members.Sizes.ToArray(), rows.Rows.Domain.Offsets[^2]);
    }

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
        return new SilhouetteMetrics(
            Silhouettes.Mean(means, mapper._sizes),
            [.. means.Select((mean, l) => new ClusterSilhouette(rows.Names[l], mapper._sizes[l], mean))],
            new MLContext().Transforms.DropColumns(rows.LabelKeys).Fit(scored).Transform(scored)
        );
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

            // Only a row that was not counted can have a label that is no cluster.
            if (cluster >= _names.Length || _features.IsExcluded(row))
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
