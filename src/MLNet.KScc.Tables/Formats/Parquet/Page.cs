namespace MLNet.KScc.Tables.Formats;

/// <summary>Some consecutive cells of a Parquet column.</summary>
/// <param name="Count">The number of cells.</param>
/// <param name="Cell">Gives the text of the cell at an index. A null is an empty text.</param>
internal sealed record Page(int Count, Func<int, string> Cell)
{
    /// <summary>
    /// Parquet's repetition levels, for a list column. There each cell of the page is one list element, and its level
    /// is 0 if it starts a new row's list and 1 otherwise.
    /// </summary>
    public int[] Repeats { get; init; } = [];

    /// <summary>
    /// Turns the pages of a list column, with one cell for each list element, into pages with one joined cell for each
    /// row. A row's list may continue from one page to the next.
    /// </summary>
    public static IEnumerable<Page> OfLists(IEnumerable<Page> pages, long rows, Func<List<string>, string> join)
    {
        List<string> items = [];
        long started = 0,
            length = 0;
        foreach (var page in pages)
        {
            List<string> cells = [];
            for (int i = 0; i < page.Count; i++)
            {
                if (page.Repeats[i] == 0 && started++ > 0)
                {
                    cells.Add(join(items));
                    items.Clear();
                    length = 0;
                }

                if (page.Cell(i) is not [_, ..] item)
                    continue;
                items.Add(item);
                if ((length += item.Length + 1) > Records.LongestCell)
                    throw new InvalidDataException($"a list has over {Records.LongestCell} characters");
            }

            yield return new(cells.Count, row => cells[row]);
        }

        string last = started == rows ? join(items) : throw new InvalidDataException("its lists do not match its rows");
        yield return new(1, _ => last);
    }
}
