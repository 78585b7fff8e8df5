using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Data;
using MLNet.KScc.Engine;
using MLNet.KScc.Interop;

namespace MLNet.KScc.Training;

/// <summary>Adds the cluster, the distances and the silhouette to the rows of one schema.</summary>
internal sealed class ScoreMapper : IOnnxMapper
{
    private readonly FittedClusters _fitted;
    private readonly KeyFeatures _features;
    private readonly KeyTranslation _translation;

    public ScoreMapper(ModelState state, DataViewSchema schema)
    {
        _fitted = state.Fitted;
        _features = new KeyFeatures(schema, state.Plan.Names.Features);
        _translation = new KeyTranslation(_features.Slots, state.Columns, _fitted.Domain);
        OutputColumns = ScoreColumns.Describe(state.Plan.Names, _fitted.Clusters, ScoreColumns.NextSetId(schema));
    }

    public DataViewSchema.DetachedColumn[] OutputColumns { get; }

    public IEnumerable<DataViewSchema.Column> InputColumns => _features.Columns;

    public Delegate[] CreateGetters(DataViewRow input)
    {
        var keys = _features.CreateReader(input);
        var scorer = new RowScorer(_fitted);
        long scoredPosition = long.MinValue;

        // The three getters share one look at the row.
        [MethodImpl(Hot.Loop)]
        RowScorer Current()
        {
            long position = input.Position;
            if (position != scoredPosition)
            {
                _translation.Translate(keys(), scorer.Entries);
                scorer.Assign();
                scoredPosition = position;
            }

            return scorer;
        }

        ValueGetter<uint> label = (ref uint value) => value = (uint)Current().Cluster + 1;
        ValueGetter<VBuffer<float>> score = (ref VBuffer<float> value) =>
        {
            var editor = VBufferEditor.Create(ref value, _fitted.Clusters);
            Current().WriteScores(editor.Values);
            value = editor.Commit();
        };
        ValueGetter<float> silhouette = (ref float value) => value = (float)Current().Silhouette();
        return [label, score, silhouette];
    }

    public void Export(OnnxGraph graph)
    {
        string keys = graph.Node(
            "Concat",
            [.. _features.Columns.Select(column => graph.Cast<long>(graph.Input(column.Name)))],
            ("axis", 1)
        );
        var (label, score, silhouette) = new ScoreOnnx(graph, _fitted).Outputs(keys, _translation);
        foreach (var (column, value) in OutputColumns.Zip([label, score, silhouette]))
            graph.Output(column.Name, column.Type, value);
    }
}
