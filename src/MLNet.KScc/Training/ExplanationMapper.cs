using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Data;
using MLNet.KScc.Engine;
using MLNet.KScc.Interop;

namespace MLNet.KScc.Training;

/// <summary>Adds why each row is in its cluster, and not in the next nearest.</summary>
internal sealed class ExplanationMapper : IColumnMapper
{
    private const int MostReasons = 3;

    private readonly ModelState _state;
    private readonly ModelRows _rows;
    private readonly bool _hasLikelihood;
    private readonly ShortNames _names;

    public ExplanationMapper(ModelState state, DataViewSchema schema)
    {
        (_state, _rows, _hasLikelihood) = (
            state,
            new ModelRows(state, schema),
            state.Plan.Search.Algorithm.HasLikelihood
        );
        int k = state.Fitted.Clusters;
        string[] parts = [.. state.Columns.Select(column => column.Name)];
        _names = new ShortNames(parts, 60);
        if (_hasLikelihood)
            parts = [.. parts, CellText.FreeName("(cluster size)", parts.Contains)];
        var slots = new DataViewSchema.Annotations.Builder();
        slots.AddTexts(Columns.SlotNames, parts);
        DataViewSchema.DetachedColumn[] columns =
        [
            new(
                ResultNames.RunnerUp,
                new KeyDataViewType(typeof(uint), k),
                ScoreColumns.ClusterNumbers(k, ResultNames.RunnerUpMark)
            ),
            new(
                ResultNames.Parts,
                new VectorDataViewType(NumberDataViewType.Single, parts.Length),
                slots.ToAnnotations()
            ),
            new(ResultNames.Reasons, TextDataViewType.Instance),
            new(ResultNames.KnownShare, NumberDataViewType.Single),
            new(ResultNames.Probabilities, new VectorDataViewType(NumberDataViewType.Single, k)),
        ];
        OutputColumns = _hasLikelihood ? columns : columns[..^1];
    }

    public DataViewSchema.DetachedColumn[] OutputColumns { get; }

    public IEnumerable<DataViewSchema.Column> InputColumns => _rows.Columns;

    public static void ToProbabilities(Span<float> scores)
    {
        double least = scores.ToArray().Min(),
            sum = 0;
        foreach (float score in scores)
            sum += Math.Exp(least - score);
        foreach (ref float score in scores)
            score = (float)(Math.Exp(least - score) / sum);
    }

    public Delegate[] CreateGetters(DataViewRow input)
    {
        var current = _rows.Scorer(input);
        var parts = new float[_state.Columns.Length + 1];
        ValueGetter<uint> runnerUp = (ref uint value) => value = (uint)(current().RunnerUp() + 1);
        ValueGetter<VBuffer<float>> leads = (ref VBuffer<float> value) =>
        {
            current().WriteLead(parts);
            new VBuffer<float>(parts.Length - (_hasLikelihood ? 0 : 1), parts).CopyTo(ref value);
        };
        ValueGetter<ReadOnlyMemory<char>> reasons = (ref ReadOnlyMemory<char> value) =>
            value = Reasons(current(), parts).AsMemory();
        ValueGetter<float> known = (ref float value) => value = _rows.Known(current()) / (float)_rows.Cells;
        ValueGetter<VBuffer<float>> probabilities = (ref VBuffer<float> value) =>
        {
            var editor = VBufferEditor.Create(ref value, _state.Fitted.Clusters);
            current().WriteScores(editor.Values);
            ToProbabilities(editor.Values);
            value = editor.Commit();
        };
        return ((Delegate[])[runnerUp, leads, reasons, known, probabilities])[..OutputColumns.Length];
    }

    private string Reasons(RowScorer row, float[] parts)
    {
        row.WriteLead(parts);
        string Cell(int j) =>
            row.Entries[j] - _state.Fitted.Domain.Offsets[j] is var code && code < _state.Columns[j].Categories.Length
                ? _state.Columns[j].Shown(code)
                : "(missing)";
        var strongest = Enumerable
            .Range(0, _state.Columns.Length)
            .Where(j => parts[j] > 0)
            .OrderByDescending(j => parts[j])
            .Take(MostReasons);
        return string.Join("; ", strongest.Select(j => $"{_names[_state.Columns[j].Name]}: {Cell(j)}"));
    }
}
