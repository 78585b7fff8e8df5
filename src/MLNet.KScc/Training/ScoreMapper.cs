using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Engine;
using MLNet.KScc.Interop;

namespace MLNet.KScc.Training;

/// <summary>Adds the cluster, the distances and the silhouette to the rows of one schema.</summary>
internal sealed class ScoreMapper : IOnnxMapper
{
    private readonly FittedClusters _fitted;
    private readonly ModelRows _rows;

    /// <param name="state">The model.</param>
    /// <param name="schema">The rows' schema.</param>
    /// <param name="names">The clusters' names, if any was given.</param>
    public ScoreMapper(ModelState state, DataViewSchema schema, string[] names)
    {
        (_fitted, _rows) = (state.Fitted, new ModelRows(state, schema));
        OutputColumns = ScoreColumns.Describe(
            state.Plan.Names,
            _fitted.Clusters,
            ScoreColumns.NextSetId(schema),
            names
        );
    }

    public DataViewSchema.DetachedColumn[] OutputColumns { get; }

    public IEnumerable<DataViewSchema.Column> InputColumns => _rows.Columns;

    public Delegate[] CreateGetters(DataViewRow input)
    {
        var current = _rows.Scorer(input);
        ValueGetter<uint> label = (ref uint value) => value = (uint)current().Cluster + 1;
        ValueGetter<VBuffer<float>> score = (ref VBuffer<float> value) =>
        {
            var editor = VBufferEditor.Create(ref value, _fitted.Clusters);
            current().WriteScores(editor.Values);
            value = editor.Commit();
        };
        ValueGetter<float> silhouette = (ref float value) => value = (float)current().Silhouette();
        return [label, score, silhouette];
    }

    public void Export(OnnxGraph graph)
    {
        string keys = graph.Node(
            "Concat",
            [.. _rows.Columns.Select(column => graph.Cast<long>(graph.Input(column.Name)))],
            ("axis", 1)
        );
        var (label, score, silhouette) = new ScoreOnnx(graph, _fitted).Outputs(keys, _rows.Translation);
        foreach (var (column, value) in OutputColumns.Zip([label, score, silhouette]))
            graph.Output(column.Name, column.Type, value);
    }
}
