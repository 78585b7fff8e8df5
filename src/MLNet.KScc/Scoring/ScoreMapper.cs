using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Interop;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Scoring;

/// <summary>Adds the cluster, the distances and the silhouette to the rows of one schema.</summary>
internal sealed class ScoreMapper : IOnnxMapper
{
    private readonly FittedClusters _fitted;

    /// <param name="state">The model.</param>
    /// <param name="schema">The rows' schema.</param>
    /// <param name="names">The clusters' names, if any was given.</param>
    public ScoreMapper(ModelState state, DataViewSchema schema, string[] names)
    {
        (_fitted, Rows) = (state.Fitted, new ModelRows(state, schema));
        OutputColumns = ScoreColumns.Describe(
            state.Plan.Names,
            _fitted.Clusters,
            ScoreColumns.NextSetId(schema),
            names
        );
    }

    public ModelRows Rows { get; }

    public DataViewSchema.DetachedColumn[] OutputColumns { get; }

    public IEnumerable<DataViewSchema.Column> InputColumns => Rows.Columns;

    public Delegate[] CreateGetters(DataViewRow input) => CreateGetters(Rows.Scorer(input));

    /// <param name="current">Gives the scorer with the current row assigned, or null if it gets no cluster.</param>
    public Delegate[] CreateGetters(Func<RowScorer?> current)
    {
        ValueGetter<uint> label = (ref uint value) => value = (uint)(current()?.Cluster + 1 ?? 0);
        ValueGetter<VBuffer<float>> score = (ref VBuffer<float> value) =>
        {
            var editor = VBufferEditor.Create(ref value, _fitted.Clusters);
            if (current() is { } row)
                row.WriteScores(editor.Values);
            else
                editor.Values.Fill(float.NaN);
            value = editor.Commit();
        };
        ValueGetter<float> silhouette = (ref float value) => value = (float)(current()?.Silhouette() ?? double.NaN);
        return [label, score, silhouette];
    }

    public void Export(OnnxGraph graph)
    {
        string keys = graph.Node(
            "Concat",
            [.. Rows.Columns.Select(column => graph.Cast<long>(graph.Input(column.Name)))],
            ("axis", 1)
        );
        var (label, score, silhouette) = new ScoreOnnx(graph, _fitted).Outputs(keys, Rows.Translation, Rows.Exclusions);
        foreach (var (column, value) in OutputColumns.Zip([label, score, silhouette]))
            graph.Output(column.Name, column.Type, value);
    }
}
