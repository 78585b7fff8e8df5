using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.ML.Data;
using MLNet.KScc.Data;

namespace MLNet.KScc.Featurizing;

/// <summary>
/// Looks for signs that a column should not be clustered as it is: it may be an id, a date or a label, or have blanks
/// that were loaded as zeros.
/// </summary>
internal static partial class Suspicions
{
    private const int MinDistinctIds = 20;

    /// <returns>
    /// A phrase for what the column looks like, such as "an id", or null if it looks like an ordinary feature.
    /// </returns>
    public static string? Of(CellSource source, DistinctValues values)
    {
        if (source.Name.ToUpperInvariant() is "PREDICTEDLABEL" or "SILHOUETTE" or "CLUSTER")
            return "a clustering's output";
        if (source.Name.ToUpperInvariant() is "LABEL" or "CLASS" or "TARGET")
            return "a label";

        int[] filled = [.. values.Ids.Where(id => values.Text(id) != "")];
        string[] some = [.. filled.Take(100).Select(values.Text)];
        if (source.Type is DateTimeDataViewType || (some.Length > 0 && some.Count(IsDate) >= 0.9 * some.Length))
            return "a date";
        if (filled.Length < MinDistinctIds || filled.Length < 0.8 * values.Rows)
            return null;
        if (!values.AreNumbers)
            return "an id";
        double[] numbers = Array.ConvertAll(filled, values.Number);
        return
            numbers.All(double.IsInteger)
            && (numbers.Max() - numbers.Min() < 1.25 * numbers.Length || IdName().IsMatch(source.Name))
            ? "an id"
            : null;
    }

    /// <summary>
    /// Returns a warning if a column has zeros that lie far below all its other values, because ML.NET's loaders turn a
    /// blank number into 0. Columns of doubles are not checked: they come from the Tables package or a database, which
    /// give NaN for a blank.
    /// </summary>
    public static string? OfZeros(CellSource source, DistinctValues values)
    {
        if (!values.AreNumbers || source.Type == NumberDataViewType.Double)
            return null;
        double[] sorted = [.. values.Ids.Select(values.Number).Order()];
        return
            sorted is [0, var least, .., var greatest]
            && sorted.Length > 12
            && least > 0.1 * greatest
            && least > 5 * (greatest - least) / sorted.Length
            ? $"Column {CellText.Name(source.Name)} has zeros, and then nothing below {CellText.Of((float)least)}. If they are blanks that a loader made 0, "
                + "set MissingRealsAsNaNs for a TextLoader, or load the column as text."
            : null;
    }

    private static bool IsDate(string text) =>
        text.Length >= 8
        && text.Count(char.IsAsciiDigit) >= 4
        && !CellText.TryParse(text, out _)
        && DateTime.TryParse(text, CultureInfo.InvariantCulture, out _);

    [GeneratedRegex(@"(^|[\W_])(?i:id|key)$|[a-z](Id|ID|Key)$")]
    private static partial Regex IdName();
}
