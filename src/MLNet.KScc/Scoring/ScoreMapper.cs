using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Interop;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Scoring;

/// <summary>Computes the cluster, the distances and the silhouette for the rows of one schema.</summary>
/// <param name="state">The model.</param>
/// <param name="schema">The rows' schema.</param>
/// <param name="names">The clusters' names, if any was given.</param>
internal sealed class ScoreMapper(ModelState state, DataViewSchema schema, string[] names)
{
    private readonly FittedClusters _fitted = state.Fitted;

    public ModelRows Rows { get; } = new(state, schema);

    public DataViewSchema.DetachedColumn[] OutputColumns { get; } =
        ScoreColumns.Describe(state.Plan.Names, state.Fitted.Clusters, ScoreColumns.NextSetId(schema), names);

    /// <param name="current">
    /// A function that returns the scorer holding the current row's cluster and distances, or null if that row gets no
    /// cluster.
    /// </param>
    public Delegate[] CreateGetters(Func<RowScorer?> current)
    {
        ValueGetter<uint> label = (ref uint value) => value = (uint)(current()?.Cluster + 1 ?? 0);
        ValueGetter<VBuffer<float>> score = (ref VBuffer<float> value) => WriteScores(current(), ref value);
        ValueGetter<float> silhouette = (ref float value) => value = (float)(current()?.Silhouette() ?? double.NaN);
        return [label, score, silhouette];
    }

    /// <summary>Writes a row's scores into a vector, or NaNs for a row that has no cluster.</summary>
    /// <returns>The vector's values, which the caller may change in place.</returns>
    public Span<float> WriteScores(RowScorer? row, ref VBuffer<float> vector)
    {
        var editor = VBufferEditor.Create(ref vector, _fitted.Clusters);
        if (row is null)
            editor.Values.Fill(float.NaN);
        else
            row.WriteScores(editor.Values);
        vector = editor.Commit();
        return editor.Values;
    }

    /// <returns>The variable that holds the label.</returns>
    public string Export(OnnxGraph graph)
    {
        string keys = graph.Node(
            "Concat",
            [.. Rows.Features.Columns.Select(column => graph.Cast<long>(graph.Input(column.Name)))],
            ("axis", 1)
        );
        if (Rows.Features.Skipped.Count > 0)
        {
            long[] positions = [.. Rows.Features.Positions.Select(position => (long)position)];
            keys = graph.Node("Gather", [keys, graph.Constant(positions)], ("axis", 1));
        }

        var outputs = new ScoreOnnx(graph, _fitted).Outputs(keys, Rows);
        foreach (var (column, value) in OutputColumns.Zip([outputs.Label, outputs.Score, outputs.Silhouette]))
            graph.Output(column.Name, column.Type, value);
        return outputs.Label;
    }
}
