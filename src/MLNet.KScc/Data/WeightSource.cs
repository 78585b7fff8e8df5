using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace MLNet.KScc.Data;

/// <summary>A column of row weights, or none.</summary>
internal sealed class WeightSource
{
    private readonly CellSource? _source;

    /// <param name="data">The rows.</param>
    /// <param name="name">The column, or null for no weights.</param>
    /// <param name="mayBeText">
    /// Whether the column may hold its numbers as text, as it does when a file is read for scoring.
    /// </param>
    public WeightSource(IDataView data, string? name, bool mayBeText = false)
    {
        if (name is null)
            return;
        var type = Data.Columns.Find(data.Schema, name).Type;
        Check(name, type is NumberDataViewType || (mayBeText && type is TextDataViewType));
        _source = new CellSource(data.Schema, name, data as DataFrame);
    }

    public bool Exists => _source is not null;

    public IEnumerable<DataViewSchema.Column> Columns => _source is null ? [] : [_source.Column];

    public static void Check(SchemaShape shape, string? name)
    {
        if (name is not null && Data.Columns.Find(shape, name) is var column)
            Check(
                name,
                column is { Kind: SchemaShape.Column.VectorKind.Scalar, IsKey: false, ItemType: NumberDataViewType }
            );
    }

    /// <summary>Gives the current row's weight, or throws if it is not a finite number of at least 0.</summary>
    public Func<double> Getter(DataViewRow cursor)
    {
        if (_source is null)
            return () => 1;
        var getter = _source.Visit(cursor, new NumberReader(text => Numerals.Parse(text, decimalComma: true)?.Value));
        return () =>
            getter() is var weight && weight >= 0 && double.IsFinite(weight)
                ? weight
                : throw new ArgumentException(
                    $"Row {cursor.Position + 1} has the weight {CellText.Of(weight)} in column "
                        + $"{CellText.Name(_source.Column.Name)}. A weight must be a finite number, 0 or more."
                );
    }

    private static void Check(string name, bool isNumber)
    {
        if (!isNumber)
        {
            throw new ArgumentException(
                $"The weight column {CellText.Name(name)} must hold single numbers. Add Transforms.Conversion.ConvertType."
            );
        }
    }
}
