using ExcelDataReader;

namespace MLNet.KScc.Tables.Formats;

/// <summary>Copies each merged cell's value into the cells that it covers, while a sheet is read row by row.</summary>
/// <param name="ranges">The sheet's merged cells.</param>
/// <param name="firstRow">
/// The first row of data, from 0. Merged cells that start above it are titles or headings, and are ignored.
/// </param>
/// <param name="width">The number of the table's columns.</param>
internal sealed class MergedCells(CellRange[] ranges, long firstRow, int width)
{
    private readonly ILookup<long, CellRange> _starting = ranges
        .Where(range => range.FromRow >= firstRow)
        .ToLookup(range => (long)range.FromRow);
    private readonly List<(CellRange Range, string Value)> _open = [];

    /// <summary>Fills the empty cells of a row that a merged cell covers. Rows must be given in order.</summary>
    /// <returns>How many cells were filled.</returns>
    public int Fill(long row, ref string[] cells)
    {
        _open.RemoveAll(merged => merged.Range.ToRow < row);
        foreach (var range in _starting[row])
        {
            if (cells.ElementAtOrDefault(range.FromColumn) is { } value && !string.IsNullOrWhiteSpace(value))
                _open.Add((range, value));
        }

        // Two kinds of row are not filled. A row with no value of its own is only the lower part of a record that is
        // merged over several rows. A row whose only value starts a merged cell is a heading or a note across the
        // table.
        int own = _open.Count == 0 ? 0 : cells.Count(cell => !string.IsNullOrWhiteSpace(cell));
        if (own == 0 || (own == 1 && _open.All(merged => merged.Range.FromRow == row)))
            return 0;
        if (cells.Length < width)
            cells = [.. cells, .. Enumerable.Repeat("", width - cells.Length)];

        int filled = 0;
        foreach (var (range, value) in _open)
        {
            for (int j = range.FromColumn; j <= range.ToColumn && j < width; j++)
            {
                if (cells[j] != "")
                    continue;
                cells[j] = value;
                filled++;
            }
        }

        return filled;
    }
}
