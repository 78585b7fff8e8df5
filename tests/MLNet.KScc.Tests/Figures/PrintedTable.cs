using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using ClosedXML.Excel;

namespace MLNet.KScc.Tests;

/// <summary>One printed figure, which may be off by half of its last digit. It is NaN where a dash stands.</summary>
internal sealed record Printed(double Value, double Rounding, bool IsMarkedSmall = false)
{
    public static Printed Parse(string text)
    {
        var match = Regex.Match(text, @"-?[\d,]*\d(?:\.(\d+))?(%)?");
        if (!match.Success)
            return new(double.NaN, 0);
        double scale = match.Groups[2].Success ? 0.01 : 1;
        double value = double.Parse(match.Value.TrimEnd('%'), NumberStyles.Number, CultureInfo.InvariantCulture);
        return new(value * scale, 0.5 * scale * Math.Pow(10, -match.Groups[1].Length), text.Contains('*'));
    }

    public void Is(double expected, string what) =>
        Assert.True(
            double.IsFinite(expected)
                ? Math.Abs(Value - expected) <= Rounding + (1e-5 * Math.Max(1, Math.Abs(expected)))
                : double.IsNaN(Value),
            $"{what} is {Value}, but the rows give {expected}."
        );
}

/// <summary>A line of a table by cluster, as some output has it.</summary>
/// <param name="Heading">The nearest heading above it: a column, or the stem of some tick boxes.</param>
/// <param name="Label">The answer, or the name of a figure such as the base.</param>
/// <param name="Figures">The figure for all rows, and then that of each cluster.</param>
/// <param name="IsEstimate">Whether the table says that the clusters' figures are estimates.</param>
internal sealed record PrintedLine(string Heading, string Label, Printed[] Figures, bool IsEstimate)
{
    /// <summary>Each cluster's index, if the output has them.</summary>
    public Printed[] Indexes { get; init; } = [];
}

/// <summary>Reads the tables by cluster back from the terminal, the page and the workbook.</summary>
internal static class PrintedTable
{
    public static IEnumerable<PrintedLine> OfTerminal(string text, int k)
    {
        string table = Regex.Match(text, @"\nDescribed, .*?\n\n", RegexOptions.Singleline).Value;
        string heading = "";
        foreach (string line in table.Split('\n'))
        {
            string[] words = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            if (!line.StartsWith(' '))
                heading = line;
            else if (words.Length > k + 1 && !line.Contains("error"))
                yield return new(
                    heading,
                    string.Join(' ', words[(k + 1)..]),
                    [.. words[..k].Prepend(words[k]).Select(Printed.Parse)],
                    table.Contains("estimates")
                );
        }
    }

    public static IEnumerable<PrintedLine> OfPage(string html)
    {
        foreach (string section in All(html, "<section class=\"question\">(.*?)</section>"))
        {
            string heading = Text(All(section, "<h3.*?>(.*?)</h3>")[0]);
            bool isEstimate = All(section, "<p class=\"aside use\">(.*?)</p>")[0].Contains("estimates");
            foreach (string row in All(section, "<tr.*?>(.*?)</tr>").Where(row => row.Contains("scope=\"row")))
            {
                string label = Text(All(row, "<th.*?>(.*?)</th>")[0]);
                string[] cells = All(row, "<td.*?>(.*?)</td>");
                if (cells is [])
                    heading = label;
                else
                    yield return new(
                        heading,
                        label,
                        [.. cells.Select(cell => Printed.Parse(Text(cell.Split("<small")[0])))],
                        isEstimate
                    )
                    {
                        Indexes = [.. All(row, "<small.*?>(.*?)</small>").Select(Printed.Parse)],
                    };
            }
        }
    }

    public static IEnumerable<PrintedLine> OfSheet(IXLWorksheet sheet, int k)
    {
        string heading = "";
        bool isEstimate = false;
        foreach (var row in sheet.RowsUsed().Skip(2))
        {
            string label = row.Cell(1).GetString();
            Printed Figure(int column) => Of(row.Cell(column));
            if (
                label.StartsWith("Made the groups", StringComparison.Ordinal)
                || label.StartsWith("Only describes", StringComparison.Ordinal)
            )
                isEstimate = label.Contains("estimates");
            else if (row.Cell(2).IsEmpty() && row.Cell(3).IsEmpty())
                heading = label;
            else
                yield return new(heading, label, [.. Enumerable.Range(2, k + 1).Select(Figure)], isEstimate)
                {
                    Indexes = [.. Enumerable.Range(k + 4, k).Select(column => Figure(column) with { Rounding = 0.5 })],
                };
        }
    }

    public static Printed Of(IXLCell cell) =>
        cell.Value.IsNumber
            ? new(
                cell.GetDouble(),
                0,
                cell.Style.NumberFormat.Format.Contains("[<30]0\"*\"") && cell.GetDouble() is > 0 and < 30
            )
            : new(double.NaN, 0);

    /// <summary>The first group of each match.</summary>
    public static string[] All(string text, string pattern) =>
        [.. Regex.Matches(text, pattern, RegexOptions.Singleline).Select(match => match.Groups[1].Value)];

    public static string Text(string html) => WebUtility.HtmlDecode(Regex.Replace(html, "<.*?>", "")).Trim();
}
