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
    /// <summary>A column with fewer different values than this is never taken for ids, or for too many dates.</summary>
    public const int MinDistinct = 20;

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
        if (source.Type is DateTimeDataViewType || AreDates(filled.Select(values.Text)))
            return "a date";
        if (!NearlyAllDiffer(filled.Length, values.Rows))
            return null;
        return !values.AreNumbers || AreIds(source.Name, Array.ConvertAll(filled, values.Number)) ? "an id" : null;
    }

    /// <summary>
    /// Whether a column is an id beyond doubt: no value occurs twice, and it has an id's name or holds neither numbers
    /// nor dates. Other numbers that all differ may be amounts or years, and a prepared table has had its own checks.
    /// </summary>
    public static bool IsPlainId(CellSource source, DistinctValues values)
    {
        int[] filled = [.. values.AllIds.Where(id => values.Text(id) != "")];
        if (
            ColumnHint.Of(source.Column) is not null
            || !NearlyAllDiffer(filled.Length, values.Rows)
            || filled.Any(id => values.RowsOf(id) > 1)
        )
            return false;
        var texts = filled.Select(values.Text);
        return IdName().IsMatch(source.Name)
            || !(values.AreNumbers || AreDates(texts) || texts.All(text => Numerals.Parse(text, false) is not null));
    }

    /// <summary>Whether a column's distinct texts look like ids. Amounts that were loaded as text do not.</summary>
    public static bool AreIds(string name, string[] texts, long rows)
    {
        if (!NearlyAllDiffer(texts.Length, rows))
            return false;
        double[] numbers = [.. texts.Select(text => Numerals.Parse(text, false)?.Value).OfType<double>()];
        return 2 * numbers.Length < texts.Length || AreIds(name, numbers);
    }

    /// <summary>Whether a column's distinct texts are dates, to judge by the first of them.</summary>
    public static bool AreDates(IEnumerable<string> texts)
    {
        string[] some = [.. texts.Take(100)];
        return some.Length > 0 && some.Count(IsDate) >= 0.9 * some.Length;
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

    private static bool NearlyAllDiffer(int distinct, long rows) => distinct >= MinDistinct && distinct >= 0.8 * rows;

    private static bool AreIds(string name, double[] numbers) =>
        numbers.All(double.IsInteger)
        && (numbers.Max() - numbers.Min() < 1.25 * numbers.Length || IdName().IsMatch(name));

    private static bool IsDate(string text) =>
        text.Length >= 8
        && text.Count(char.IsAsciiDigit) >= 4
        && !CellText.TryParse(text, out _)
        && DateTime.TryParse(text, CultureInfo.InvariantCulture, out _);

    [GeneratedRegex(@"(^|[\W_])(?i:id|key)$|[a-z](Id|ID|Key)$")]
    private static partial Regex IdName();
}
