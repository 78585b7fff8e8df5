using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Data;
using MLNet.KScc.Engine;
using MLNet.KScc.Interop;

namespace MLNet.KScc.Training;

/// <summary>Adds the cluster, the distances and the silhouette to the rows of one schema.</summary>
internal sealed class ScoreMapper : IColumnMapper
{
    private readonly FittedClusters _fitted;

    public ScoreMapper(ModelState state, DataViewSchema schema)
    {
        _fitted = state.Fitted;
        Features = new KeyFeatures(schema, state.Plan.Names.Features);
        Translation = new KeyTranslation(Features.Slots, state.Columns, _fitted.Domain);
        OutputColumns = ScoreColumns.Describe(state.Plan.Names, _fitted.Clusters, ScoreColumns.NextSetId(schema));
    }

    public KeyFeatures Features { get; }

    public KeyTranslation Translation { get; }

    public DataViewSchema.DetachedColumn[] OutputColumns { get; }

    public IEnumerable<DataViewSchema.Column> InputColumns => Features.Columns;

    public Delegate[] CreateGetters(DataViewRow input)
    {
        var keys = Features.CreateReader(input);
        var scorer = new RowScorer(_fitted);
        long scoredPosition = long.MinValue;

        // The three getters share one look at the row.
        [MethodImpl(Hot.Loop)]
        RowScorer Current()
        {
            long position = input.Position;
            if (position != scoredPosition)
            {
                Translation.Translate(keys(), scorer.Entries);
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
}
