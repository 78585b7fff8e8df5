using Microsoft.ML;

namespace MLNet.KScc.Interop;

/// <summary>Adds columns to the rows of one schema. <see cref="Mapping"/> makes an ML.NET transform of it.</summary>
internal interface IColumnMapper
{
    DataViewSchema.DetachedColumn[] OutputColumns { get; }

    IEnumerable<DataViewSchema.Column> InputColumns { get; }

    /// <summary>A <see cref="ValueGetter{TValue}"/> for each output column.</summary>
    Delegate[] CreateGetters(DataViewRow input);
}

/// <summary>A mapper that can write itself as ONNX.</summary>
internal interface IOnnxMapper : IColumnMapper
{
    void Export(OnnxGraph graph);
}
