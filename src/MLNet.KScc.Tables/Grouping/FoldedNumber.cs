using System.Globalization;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>
/// Formats the numbers that are computed when a person's several rows are folded into one. NaN, the mean of no numbers,
/// becomes an empty cell.
/// </summary>
internal static class FoldedNumber
{
    public static string Exact(double number) => double.IsFinite(number) ? CellText.Of(number) : "";

    /// <summary>
    /// Rounds a mean to five significant digits or two decimals, whichever is finer. More digits would only add
    /// distinct values, which cost memory.
    /// </summary>
    public static string Rounded(double mean) =>
        Math.Abs(mean) < 1000 ? mean.ToString("G5", CultureInfo.InvariantCulture) : Exact(Math.Round(mean, 2));

    /// <summary>
    /// Formats a mean with the decimal mark and the unit of the other numbers in its column, such as <c>2,5 kg</c>.
    /// </summary>
    public static string InStyle(double mean, NumberStyle? style) =>
        style is null
            ? Rounded(mean)
            : $"{Rounded(mean).Replace('.', style.DecimalComma ? ',' : '.')} {style.Unit}".TrimEnd();
}
