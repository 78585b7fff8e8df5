using System.Globalization;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>How a folded table shows the numbers that it computes. NaN, the mean of no numbers, is a blank.</summary>
internal static class FoldedNumber
{
    public static string Exact(double number) => double.IsFinite(number) ? CellText.Of(number) : "";

    /// <summary>
    /// A mean to five digits or two decimals, whichever is finer. More would only make many distinct values to keep.
    /// </summary>
    public static string Rounded(double mean) =>
        Math.Abs(mean) < 1000 ? mean.ToString("G5", CultureInfo.InvariantCulture) : Exact(Math.Round(mean, 2));

    /// <summary>A mean with the decimal mark and the unit of the typed numbers that it will stand among.</summary>
    public static string InStyle(double mean, NumberStyle? style) =>
        style is null
            ? Rounded(mean)
            : $"{Rounded(mean).Replace('.', style.DecimalComma ? ',' : '.')} {style.Unit}".TrimEnd();
}
