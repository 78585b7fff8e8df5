namespace MLNet.KScc;

/// <summary>
/// How one column of a file writes its numbers. A model keeps it, so that it can score such cells as text.
/// </summary>
/// <param name="DecimalComma">Whether they are written like <c>1.234,5</c>.</param>
/// <param name="Unit">Their currency or unit, or empty.</param>
/// <param name="SkipsText">Whether some cells were no numbers, and were taken as missing.</param>
internal sealed record NumberStyle(bool DecimalComma, string Unit, bool SkipsText)
{
    /// <summary>The number in a cell, or null if it has none or is in another unit: 5 kg is not 5 lb.</summary>
    public double? Parse(string text) => InUnit(Numerals.Parse(text, DecimalComma));

    public double? InUnit((double Value, string Unit)? number) =>
        number is var (value, unit) && (unit == "" || unit == Unit) ? value : null;

    /// <summary>
    /// For a model that does not know its column's style: the number, if the text has no unit but a currency sign and
    /// can be read in only one way. <c>$73.77</c> can; <c>1,234</c> and <c>5k</c> cannot.
    /// </summary>
    public static double? ParseUnambiguous(string text)
    {
        var (point, comma) = (Numerals.Parse(text, decimalComma: false), Numerals.Parse(text, decimalComma: true));
        return (point ?? comma) is var (value, unit) && (comma ?? point)?.Value == value && !unit.Any(char.IsLetter)
            ? value
            : null;
    }
}
