namespace MLNet.KScc.Tables.Formats;

/// <summary>Finds the character between the cells of a text file.</summary>
internal static class SeparatorFinder
{
    private const string Separators = "\t;,|";
    private const int SampleRows = 200;

    /// <summary>
    /// The separator under which the most rows have the same number of cells. A tie goes to the one that gives more
    /// cells. A file in which none of them occurs regularly gets a comma.
    /// </summary>
    public static char Likeliest(string sample)
    {
        var rows = Counts(sample);

        // The first row may be a title, so a separator need not occur in it. In that case, at least half of the rows
        // must contain the separator equally often.
        var candidates =
            from s in Enumerable.Range(0, Separators.Length)
            from alike in rows.GroupBy(row => row[s])
            where alike.Key > 0 && (rows[0][s] > 0 || 2 * alike.Count() >= rows.Count)
            orderby alike.Count() descending, alike.Key descending
            select Separators[s];
        return candidates.FirstOrDefault(',');
    }

    /// <summary>Counts how often each separator occurs outside quotes in each of the first non-empty rows.</summary>
    private static List<int[]> Counts(string sample)
    {
        List<int[]> rows = [];
        var counts = new int[Separators.Length];
        for (int at = 0, start = 0; at <= sample.Length && rows.Count < SampleRows; at++)
        {
            if (at == sample.Length || sample[at] == '\n')
            {
                if (!sample.AsSpan(start, at - start).IsWhiteSpace())
                    rows.Add(counts);
                counts = new int[Separators.Length];
                start = at + 1;
            }
            else if (sample[at] == '"' && IsBorder(sample, at - 1))
            {
                at = ClosingQuote(sample, at) ?? at;
            }
            else if (Separators.IndexOf(sample[at]) is >= 0 and int s)
            {
                counts[s]++;
            }
        }

        return rows;
    }

    /// <summary>
    /// The position of the quote that ends a quoted cell. Returns null if no quote ends it at a separator or a line
    /// end, in which case the opening quote is a plain character.
    /// </summary>
    private static int? ClosingQuote(string sample, int opening)
    {
        for (int at = sample.IndexOf('"', opening + 1); at >= 0; at = sample.IndexOf('"', at + 2))
        {
            if (at + 1 == sample.Length || sample[at + 1] != '"')
                return IsBorder(sample, at + 1) ? at : null;
        }

        return null;
    }

    /// <summary>Whether a position is outside the text, or holds a line end or any of the separators.</summary>
    private static bool IsBorder(string sample, int at) =>
        at < 0 || at == sample.Length || sample[at] is '\r' or '\n' || Separators.Contains(sample[at]);
}
