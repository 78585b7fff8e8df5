using System.Globalization;
using System.Text.RegularExpressions;
using Row = System.Collections.Generic.Dictionary<string, string>;

namespace MLNet.KScc.Tests;

/// <summary>
/// Counts the rows that <c>--out</c> wrote for an <see cref="AwkwardTable"/>, as a client's pivot table would. It uses
/// no code of the product. The cluster 0 stands for all rows.
/// </summary>
internal sealed class Pivot
{
    private readonly AwkwardTable _table;
    private readonly Row[] _rows;

    /// <param name="path">The file.</param>
    /// <param name="table">The table and its flags.</param>
    /// <param name="allRows">Whether to include the rows that have a cluster, but no weight or too few answers.</param>
    public Pivot(string path, AwkwardTable table, bool allRows = false)
    {
        _table = table;
        string[][] lines = [.. File.ReadLines(path).Select(line => line.Replace("\"", "").Split(','))];
        _rows =
        [
            .. lines[1..]
                .Select(cells => lines[0].Zip(cells).ToDictionary())
                .Where(row => row["cluster"] != "")
                .Where(row => allRows || (row.GetValueOrDefault("counted") != "no" && Weight(row) > 0)),
        ];
    }

    public double Rows(int cluster) => In(cluster).Count();

    public double Weight(int cluster) => In(cluster).Sum(Weight);

    public double Size(int cluster) => Weight(cluster) / Weight(0);

    public double Base(int cluster) => People(In(cluster));

    public double Base(int cluster, string column) => People(Asked(cluster, column));

    public double MeanBase(int cluster, string column) => People(In(cluster).Where(row => row[column] != ""));

    public double Share(int cluster, string column, params IEnumerable<string> answers) =>
        Asked(cluster, column).Where(row => answers.Any(answer => Is(Cell(row, column), answer))).Sum(Weight)
        / Asked(cluster, column).Sum(Weight);

    public double Mean(int cluster, string column)
    {
        var values = Values(cluster, column);
        return values.Sum(one => one.Value * one.Weight) / values.Sum(one => one.Weight);
    }

    /// <summary>The midpoint of the values that have at most half of the weight on either side.</summary>
    public double Median(int cluster, string column)
    {
        var values = Values(cluster, column);
        double half = values.Sum(one => one.Weight) / 2 * (1 + 1e-12);
        bool IsMiddle(double value) =>
            values.Where(one => one.Value < value).Sum(one => one.Weight) <= half
            && values.Where(one => one.Value > value).Sum(one => one.Weight) <= half;
        double[] middle = [.. values.Select(one => one.Value).Where(IsMiddle)];
        return middle is [] ? double.NaN : (middle.Min() + middle.Max()) / 2;
    }

    public (double Least, double Most) Range(string column) =>
        (Values(0, column).Min(one => one.Value), Values(0, column).Max(one => one.Value));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    /// <summary>A row's answer: a cell, or "yes" or "no" for a tick box or an option of a list. Empty if it has none.</summary>
    private static string Cell(Row row, string column)
    {
        if (column.StartsWith("Pets [", StringComparison.Ordinal))
            return YesOrNo(
                row[column] != "",
                row.Any(cell => cell.Key.StartsWith("Pets", StringComparison.Ordinal) && cell.Value != "")
            );
        if (row.TryGetValue(column, out string cell))
            return cell;
        string[] parts = column.TrimEnd(']').Split(" [");
        return YesOrNo(row[parts[0]].Split(';').Contains(parts[1]), row[parts[0]] != "");
    }

    private static string YesOrNo(bool isChosen, bool isAnswered) =>
        isChosen ? "yes"
        : isAnswered ? "no"
        : "";

    /// <summary>Whether a cell has an answer, which may be a grade such as "low (3.5 to 7)" or "4 to 7".</summary>
    private static bool Is(string cell, string answer)
    {
        var grade = Regex.Match(
            answer,
            @"(^|\()(up to (?<top>[\d.]+)|over (?<bottom>[\d.]+)|(?<bottom>[\d.]+) (or more|to (?<top>[\d.]+)))\)?$"
        );
        if (!grade.Success || cell == "")
            return cell
                == answer switch
                {
                    "(missing)" => "",
                    "ticked" => "yes",
                    "not ticked" => "no",
                    _ => answer,
                };

        // A band of whole numbers includes its start.
        bool isWhole = !answer.Contains('(') && !answer.Contains('.') && !cell.Contains('.');
        double start = grade.Groups["bottom"] is { Success: true } bottom ? Number(bottom.Value) : double.MinValue;
        return (Number(cell) > start || (isWhole && Number(cell) == start))
            && (grade.Groups["top"] is not { Success: true } top || Number(cell) <= Number(top.Value));
    }

    private double Weight(Row row) => _table.Weights == "none" ? 1 : Number(row["w"]);

    private double People(IEnumerable<Row> rows) => _table.Weights == "counts" ? rows.Sum(Weight) : rows.Count();

    private IEnumerable<Row> In(int cluster) => _rows.Where(row => cluster == 0 || row["cluster"] == $"{cluster}");

    private IEnumerable<Row> Asked(int cluster, string column) =>
        In(cluster).Where(row => Weight(row) > 0).Where(row => !_table.IgnoresBlanks || Cell(row, column) != "");

    private (double Value, double Weight)[] Values(int cluster, string column) =>
        [.. In(cluster).Where(row => row[column] != "").Select(row => (Number(row[column]), Weight(row)))];
}
