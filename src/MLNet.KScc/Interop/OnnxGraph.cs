using Microsoft.ML.Data;
using Microsoft.ML.Model.OnnxConverter;

namespace MLNet.KScc.Interop;

/// <summary>
/// Adds nodes to the graph of ML.NET's ONNX export. Each tensor is referred to by a string, the name of its ONNX
/// variable.
/// </summary>
internal sealed class OnnxGraph
{
    private readonly OnnxContext _context;
    private int _names;

    public OnnxGraph(OnnxContext context)
    {
        context.CheckOpSetVersion(11, "MLNet.KScc");
        _context = context;
    }

    public string Input(string column) => _context.GetVariableName(column);

    public void Output(string column, DataViewType type, string value) =>
        _context.CreateNode(
            "Identity",
            value,
            _context.AddIntermediateVariable(type, column),
            _context.GetNodeName("Identity"),
            ""
        );

    /// <summary>
    /// Adds a constant tensor of floats, doubles, longs or strings. It has one dimension unless a shape is given.
    /// </summary>
    public string Constant<T>(T[] values, params long[] shape)
    {
        long[] dimensions = shape.Length > 0 ? shape : [values.Length];
        string name = Numbered("constant");
        return values switch
        {
            float[] floats => _context.AddInitializer(floats, dimensions, name),
            double[] doubles => _context.AddInitializer(doubles, dimensions, name),
            long[] longs => _context.AddInitializer(longs, dimensions, name),
            _ => _context.AddInitializer((string[])(object)values, dimensions, name),
        };
    }

    public string Node(string operation, string[] inputs, params (string Name, object Value)[] attributes)
    {
        string numbered = Numbered(operation);
        string output = _context.AddIntermediateVariable(null, numbered, skip: true);
        string domain = operation == "LabelEncoder" ? "ai.onnx.ml" : "";
        var node = _context.CreateNode(operation, inputs, [output], _context.GetNodeName(numbered), domain);
        foreach (var (name, value) in attributes)
        {
            switch (value)
            {
                case Type type:
                    node.AddAttribute(name, type);
                    break;
                case long[] longs:
                    node.AddAttribute(name, longs);
                    break;
                case string[] texts:
                    node.AddAttribute(name, texts);
                    break;
                default:
                    node.AddAttribute(name, Convert.ToInt64(value, null));
                    break;
            }
        }

        return output;
    }

    public string Cast<T>(string value) => Node("Cast", [value], ("to", typeof(T)));

    /// <summary>
    /// A name that this graph has not used. ML.NET would make one by trying every number from 0, which takes quadratic
    /// time in the nodes.
    /// </summary>
    private string Numbered(string kind) => FormattableString.Invariant($"kscc.{kind}.{_names++}");
}
