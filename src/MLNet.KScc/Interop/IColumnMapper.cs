using Microsoft.ML;

namespace MLNet.KScc.Interop;

/// <summary>
/// Computes new columns from the rows of one input schema. <see cref="Mapping"/> wraps it as an ML.NET transform.
/// </summary>
internal interface IColumnMapper
{
    DataViewSchema.DetachedColumn[] OutputColumns { get; }

    IEnumerable<DataViewSchema.Column> InputColumns { get; }

    /// <summary>A <see cref="ValueGetter{TValue}"/> for each output column.</summary>
    Delegate[] CreateGetters(DataViewRow input);
}

/// <summary>A column mapper that can also be exported as nodes of an ONNX graph.</summary>
internal interface IOnnxMapper : IColumnMapper
{
    void Export(OnnxGraph graph);
}
