using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Data;
using MLNet.KScc.Engine;
using MLNet.KScc.Interop;

namespace MLNet.KScc.Featurizing;

/// <summary>Makes the key vector from the columns of one schema, which it finds by name.</summary>
internal sealed class KeyVectorMapper(
    DataViewSchema.DetachedColumn output,
    ColumnEncoder[] encoders,
    DataViewSchema schema,
    DataFrame? frame,
    Action onExport
) : IOnnxMapper
{
    private readonly CellSource[] _sources = Array.ConvertAll(encoders, encoder => new CellSource(
        schema,
        encoder.Column.Name,
        frame
    ));

    public DataViewSchema.DetachedColumn[] OutputColumns => [output];

    public IEnumerable<DataViewSchema.Column> InputColumns => _sources.Select(source => source.Column);

    public Func<uint>[] CreateKeyGetters(DataViewRow input) =>
        [.. _sources.Select((source, j) => source.Visit(input, encoders[j]))];

    public Delegate[] CreateGetters(DataViewRow input)
    {
        var cells = CreateKeyGetters(input);
        ValueGetter<VBuffer<uint>> getter = [MethodImpl(Hot.Loop)]
        (ref VBuffer<uint> vector) =>
        {
            var editor = VBufferEditor.Create(ref vector, cells.Length);
            for (int j = 0; j < cells.Length; j++)
                editor.Values[j] = cells[j]();
            vector = editor.Commit();
        };
        return [getter];
    }

    public void Export(OnnxGraph graph)
    {
        onExport();
        string keys = graph.Node(
            "Concat",
            [.. _sources.Select((source, j) => new KeyVectorOnnx(graph, encoders[j]).Keys(source))],
            ("axis", 1)
        );
        graph.Output(output.Name, output.Type, graph.Cast<uint>(keys));
    }
}
