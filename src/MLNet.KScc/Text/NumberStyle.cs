namespace MLNet.KScc;

/// <summary>
/// How one column of a file writes its numbers. It is saved with a model, so that the model can parse the same kind of
/// text when it scores new rows.
/// </summary>
/// <param name="DecimalComma">Whether the numbers are written like <c>1.234,5</c>.</param>
/// <param name="Unit">The currency sign or unit that is written with the numbers, or an empty string.</param>
/// <param name="SkipsText">Whether some cells were not numbers, and were treated as missing.</param>
internal sealed record NumberStyle(bool DecimalComma, string Unit, bool SkipsText)
{
    /// <summary>The number in a cell, or null if it has none or is in another unit: 5 kg is not 5 lb.</summary>
    public double? Parse(string text) => InUnit(Numerals.Parse(text, DecimalComma));

    public double? InUnit((double Value, string Unit)? number) =>
        number is var (value, unit) && (unit == "" || unit == Unit) ? value : null;

    /// <summary>
    /// Parses a number when the model has no saved <see cref="NumberStyle"/> for the column. It returns null if the
    /// value depends on whether the decimal mark is a point or a comma, or if the unit contains letters. So
    /// <c>$73.77</c> is accepted, but <c>1,234</c> and <c>5k</c> are not.
    /// </summary>
    public static double? ParseUnambiguous(string text)
    {
        var point = Numerals.Parse(text, decimalComma: false);
        var comma = Numerals.Parse(text, decimalComma: true);
        return (point ?? comma) is var (value, unit) && (comma ?? point)?.Value == value && !unit.Any(char.IsLetter)
            ? value
            : null;
    }
}
