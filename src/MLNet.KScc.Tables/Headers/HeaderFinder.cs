namespace MLNet.KScc.Tables.Headers;

/// <summary>Tells titles, the header and data apart among a file's first records that are not empty.</summary>
internal sealed class HeaderFinder(string[][] records)
{
    private const int MaxTitleRows = 30;

    private readonly string[][] _rows =
    [
        .. records.Select(record => record.Select(cell => TextFolding.All.Normalise(cell)).ToArray()),
    ];

    /// <summary>
    /// The index of the header row. That is the first row, unless it names too few of the columns and a row with more
    /// names follows. One-cell titles are skipped readily. A row with several cells is skipped only if a later row
    /// clearly looks like a header, because it may be the real header with a fault that the user should hear about.
    /// </summary>
    public int Find()
    {
        int width = _rows.Max(row => row.Length);
        int used = Enumerable.Range(0, width).Count(j => _rows.Count(row => Cell(row, j) != "") > _rows.Length / 10);
        int best = 0;
        for (int row = 1; row < Math.Min(_rows.Length - 1, MaxTitleRows) && !NamesAll(best, used); row++)
        {
            bool onlyTitlesAbove = _rows.Take(row).All(above => Names(above) == 1 && (above.Length == 1 || used > 2));
            if (
                Names(_rows[row]) > Names(_rows[best])
                && (LooksLikeHeader(row) || (onlyTitlesAbove && !LooksLikeData(row)))
            )
                best = row;
            else if (2 * Names(_rows[row]) > used && LooksLikeData(row))
                break;
        }

        return best;
    }

    /// <summary>
    /// Whether a row looks like a header. None of its cells may be a number or be repeated lower in its column. Also,
    /// in at least half of its columns, two of the next three cells must look like data, by being numbers or repeated
    /// values.
    /// </summary>
    public bool LooksLikeHeader(int row)
    {
        int[] filled = Filled(row);
        bool IsRegular(int j) =>
            _rows.Length > row + 3 && Enumerable.Range(row + 1, 3).Count(below => IsValue(below, j)) >= 2;
        return !filled.Any(j => IsValue(row, j)) && 2 * filled.Count(IsRegular) >= filled.Length;
    }

    /// <summary>
    /// Whether a row looks like data: most of its cells occur again below, or are numbers above numbers. A header
    /// that <see cref="NumbersTheColumns">numbers the columns</see> does not.
    /// </summary>
    public bool LooksLikeData(int row)
    {
        int[] filled = Filled(row);
        bool Fits(int j) =>
            Recurs(row, j)
            || (IsNumber(Cell(_rows[row], j)) && _rows.Length > row + 1 && IsNumber(Cell(_rows[row + 1], j)));
        return 2 * filled.Count(Fits) > filled.Length && !NumbersTheColumns(row);
    }

    private static string Cell(string[] row, int j) => j < row.Length ? row[j] : "";

    /// <summary>The number of distinct names that a row would give as a header.</summary>
    private static int Names(string[] row) => row.Where(cell => cell != "").Distinct().Count();

    private static bool IsNumber(string cell) =>
        cell.Any(char.IsAsciiDigit) && CellText.TryParse(cell.Replace(',', '.'), out _);

    /// <summary>Whether a row has four or more whole numbers that all differ, mostly by the same step.</summary>
    private static bool IsSeries(string[] row)
    {
        double[] numbers = [.. row.Select(cell => CellText.TryParse(cell, out double number) ? number : double.NaN)];
        double[] sorted = [.. numbers.Where(double.IsInteger).Order()];
        double[] steps = [.. sorted.Zip(sorted.Skip(1), (one, next) => next - one).Order()];
        return steps is [> 0, _, _, ..] && steps[steps.Length / 2] == steps[0];
    }

    /// <summary>
    /// Whether a row has a distinct name for each of the <paramref name="used"/> columns. Its first cell may be blank,
    /// as it is when R or pandas writes row names in the first column.
    /// </summary>
    private bool NamesAll(int row, int used) =>
        Names(_rows[row]) + (Cell(_rows[row], 0) == "" && used > 2 ? 1 : 0) >= used;

    /// <summary>
    /// Whether a row's numbers name the columns, as 0, 1, 2, 3 or a series of years do. Data can be such a series too,
    /// in a ranking or by chance. So hardly any row below may be one, and some cell must be new to its column.
    /// </summary>
    private bool NumbersTheColumns(int row) =>
        IsSeries(_rows[row])
        && _rows.Skip(row + 1).Count(IsSeries) <= 0.02 * _rows.Length
        && !Filled(row).All(j => Recurs(row, j));

    private int[] Filled(int row) => [.. Enumerable.Range(0, _rows[row].Length).Where(j => _rows[row][j] != "")];

    private bool IsValue(int row, int j) => IsNumber(Cell(_rows[row], j)) || Recurs(row, j);

    private bool Recurs(int row, int j) => _rows.Skip(row + 1).Any(below => Cell(below, j) == Cell(_rows[row], j));
}
