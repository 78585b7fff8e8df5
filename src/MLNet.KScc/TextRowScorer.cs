using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Interop;

namespace MLNet.KScc;

/// <summary>
/// Scores one row of texts after another, for one thread. It presents the texts as an ML.NET row to the featurizer's
/// and the model's own mappers, so the results are those of a prediction engine.
/// </summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "The row holds only an array.")]
internal sealed class TextRowScorer
{
    private readonly TextRow _row;
    private readonly ValueGetter<uint> _cluster;
    private readonly ValueGetter<uint> _runnerUp;
    private readonly ValueGetter<float> _silhouette;
    private readonly ValueGetter<float> _knownShare;
    private readonly ValueGetter<ReadOnlyMemory<char>> _name;
    private readonly ValueGetter<ReadOnlyMemory<char>> _reasons;
    private readonly ValueGetter<VBuffer<float>>? _probabilities;
    private VBuffer<float> _buffer;

    public TextRowScorer(KSccPipeline pipeline)
    {
        string[] names = pipeline.OnlyStep.InputNames;
        _row = new TextRow(Pipelines.InputSchema(names.Select(name => (name, ColumnRole.Categorical))));
        var featurizing = ((ITransformer)pipeline.OnlyStep).GetRowToRowMapper(_row.Schema);
        var scoring = pipeline.Model.ExplainRow(featurizing.OutputSchema);
        var scored = scoring.GetRow(featurizing.GetRow(_row, featurizing.OutputSchema), scoring.OutputSchema);

        ValueGetter<T> Output<T>(string name) => scored.GetGetter<T>(scored.Schema[name]);
        var model = pipeline.Model.State;
        _cluster = Output<uint>(model.Plan.Names.Label);
        _runnerUp = Output<uint>(ResultNames.RunnerUp);
        _silhouette = Output<float>(model.Plan.Names.Silhouette);
        _knownShare = Output<float>(ResultNames.KnownShare);
        _name = Output<ReadOnlyMemory<char>>(ResultNames.ClusterName);
        _reasons = Output<ReadOnlyMemory<char>>(ResultNames.Reasons);
        _probabilities = model.GivesProbabilities ? Output<VBuffer<float>>(ResultNames.Probabilities) : null;
    }

    /// <summary>The row to score: a text for each column that the featurizer reads, or null for a blank.</summary>
    public string?[] Cells => _row.Cells;

    public KSccScore Score()
    {
        _row.Advance();
        uint cluster = Read(_cluster);
        if (cluster == 0)
            return new() { KnownShare = NumberOrNull(_knownShare) };
        _probabilities?.Invoke(ref _buffer);
        return new()
        {
            Cluster = (int)cluster,
            Name = Read(_name).ToString(),
            Silhouette = NumberOrNull(_silhouette),
            KnownShare = NumberOrNull(_knownShare),
            RunnerUp = Read(_runnerUp) is > 0 and uint next ? (int)next : null,
            Probabilities = _probabilities is null ? null : _buffer.GetValues().ToArray(),
            Reasons = Read(_reasons).ToString(),
        };
    }

    private static T Read<T>(ValueGetter<T> getter)
    {
        T value = default!;
        getter(ref value);
        return value;
    }

    private static float? NumberOrNull(ValueGetter<float> getter) =>
        Read(getter) is var number && float.IsFinite(number) ? number : null;
}
