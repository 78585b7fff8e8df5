using Microsoft.ML;

namespace MLNet.KScc.Data;

/// <summary>Reads a column's cells as numbers, whatever their type. A cell that holds no number gives NaN.</summary>
/// <param name="parse">Reads a text that is not a plain number, such as one with a decimal comma.</param>
/// <param name="style">How the column writes its numbers, if that is known. It is tried first.</param>
internal sealed class NumberReader(Func<string, double?> parse, NumberStyle? style = null) : ICellVisitor<Func<double>>
{
    /// <summary>
    /// A getter for a column of quantities. Text is parsed in the number format (decimal mark and unit) that was
    /// detected when the table was loaded, if the column's annotations record one.
    /// </summary>
    public static Func<double> OfAmounts(CellSource source, DataViewRow row) =>
        source.Visit(
            row,
            new NumberReader(text => NumberStyle.ParseUnambiguous(text), ColumnHint.Of(source.Column)?.Style)
        );

    public Func<double> Text(ValueGetter<ReadOnlyMemory<char>> getter) =>
        () =>
        {
            ReadOnlyMemory<char> cell = default;
            getter(ref cell);
            return Parse(cell);
        };

    public Func<double> Keys(ValueGetter<uint> getter, string[] names)
    {
        double[] numbers = [double.NaN, .. names.Select(name => Parse(name.AsMemory()))];
        return () =>
        {
            uint key = 0;
            getter(ref key);
            return numbers[key];
        };
    }

    public Func<double> Values<T>(Func<T?> getter, Func<T, double>? toNumber)
        where T : struct, IParsable<T> =>
        () => getter() is { } value && toNumber is not null ? toNumber(value) : double.NaN;

    private double Parse(ReadOnlyMemory<char> text) =>
        style?.Parse(text.ToString())
        ?? (CellText.TryParse(text.Span, out double number) ? number : parse(text.ToString()) ?? double.NaN);
}
