using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Roles;

/// <summary>
/// Finds Qualtrics's page timers in a file that has lost the other signs of an export. A timer is four columns: the
/// seconds until the First Click, the Last Click and the Page Submit, to three decimals, and the Click Count.
/// </summary>
internal static partial class TimerRules
{
    private const int ColumnsPerTimer = 4;

    /// <summary>A timer that is known by its values alone needs this many rows with at most one click.</summary>
    private const int MinSingleClickRows = 3;

    public static Decision? PageTimer(ColumnFacts column) =>
        column.Table.Timers.Contains(column.Name) ? new(null, "a page timer of Qualtrics", Omission.Bookkeeping) : null;

    /// <summary>The names of the columns that belong to a timer.</summary>
    public static HashSet<string> TimerColumns(TableFacts table) =>
        [.. ByName(table.Columns).Concat(ByValues([.. table.Aligned])).Select(column => column.Name)];

    /// <summary>
    /// Columns of numbers under Qualtrics's names. A shop's table may have a <c>click_count</c> or a <c>last_click</c>
    /// too, so a page's columns must include times to three decimals, or be all four. Only a Page Submit may be alone.
    /// </summary>
    private static IEnumerable<ColumnFacts> ByName(List<ColumnFacts> columns) =>
        from column in columns
        let name = TimerName().Match($"{column.Heading.Code}\n{column.Name}")
        where name.Success && column.HoldsNumbers
        group (Column: column, IsSubmit: name.Groups["submit"].Success) by name.Groups["page"].Value into page
        let hasTimes = page.Any(part => HoldsMilliseconds(part.Column))
        where
            page.Any(part => part.IsSubmit) ? hasTimes || page.Count() >= ColumnsPerTimer : hasTimes && page.Count() > 1
        from part in page
        select part.Column;

    private static IEnumerable<ColumnFacts> ByValues(ColumnFacts[] columns) =>
        Enumerable
            .Range(0, Math.Max(0, columns.Length - ColumnsPerTimer + 1))
            .Select(start => columns[start..(start + ColumnsPerTimer)])
            .Where(run => HoldsMilliseconds(run[2]) && run.All(column => column.HoldsNumbers) && BehaveAsTimer(run))
            .SelectMany(run => run);

    /// <summary>
    /// Whether three times are in order in every row, and are followed by a count. So are a minimum, a mean, a maximum
    /// and their count. Only in a timer does a count of 1 make the first two equal and leave the third larger.
    /// </summary>
    private static bool BehaveAsTimer(ColumnFacts[] run)
    {
        int singleClickRows = 0;
        for (int row = 0; row < run[0].Head.Length; row++)
        {
            double At(int place) => run[place].Reading.Numbers[run[place].Head[row]];
            var (first, last, submit, clicks) = (At(0), At(1), At(2), At(3));
            if (first < 0 || first > last || last > submit || clicks % 1 > 0 || (clicks <= 1 && first < last))
                return false;
            if (clicks <= 1 && last < submit)
                singleClickRows++;
        }

        return singleClickRows >= MinSingleClickRows;
    }

    /// <summary>Whether no number is negative or has over three decimals, and most have exactly three.</summary>
    private static bool HoldsMilliseconds(ColumnFacts column) =>
        column.Survey.Distinct > ColumnFacts.MostCodes
        && Array.TrueForAll(column.Numbers, number => number >= 0 && Math.Abs(number - Math.Round(number, 3)) < 1e-9)
        && 2 * column.Numbers.Count(number => number != Math.Round(number, 2)) > column.Numbers.Length;

    /// <summary>One of the four names, in any case and with any punctuation, after the name of its page.</summary>
    [GeneratedRegex(
        @"^(?<page>.*?)(?:(?:first|last)[\W_]?click|(?<submit>page[\W_]?submit)|click[\W_]?count)(?![a-z])",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant | RegexOptions.Multiline
    )]
    private static partial Regex TimerName();
}
