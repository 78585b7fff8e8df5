namespace MLNet.KScc.Tables.Formats;

/// <summary>Finds the character between the cells of a text file.</summary>
internal static class SeparatorFinder
{
    private const string Separators = "\t;,|";
    private const int SampleRows = 200;

    /// <summary>
    /// The separator that gives the most rows the same number of cells; of equally good ones, the most cells.
    /// </summary>
    public static char Likeliest(string sample)
    {
        var rows = Counts(sample);
        (int Rows, int Marks, char Separator) best = (0, 0, ',');
        for (int s = 0; s < Separators.Length; s++)
        {
            foreach (int[] row in rows)
            {
                int marks = row[s],
                    same = rows.Count(other => other[s] == marks);
                bool isTable = marks > 0 && (rows[0][s] > 0 || 2 * same >= rows.Count);
                if (isTable && (same > best.Rows || (same == best.Rows && marks > best.Marks)))
                    best = (same, marks, Separators[s]);
            }
        }

        return best.Separator;
    }

    /// <summary>For each of the first rows that are not empty, how often it has each separator outside quotes.</summary>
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
                (counts, start) = (new int[Separators.Length], at + 1);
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

    /// <summary>The end of a quoted cell, under whichever separator. A quote without one is a plain character.</summary>
    private static int? ClosingQuote(string sample, int opening)
    {
        for (int at = sample.IndexOf('"', opening + 1); at >= 0; at = sample.IndexOf('"', at + 2))
        {
            if (at + 1 == sample.Length || sample[at + 1] != '"')
                return IsBorder(sample, at + 1) ? at : null;
        }

        return null;
    }

    private static bool IsBorder(string sample, int at) =>
        at < 0 || at == sample.Length || sample[at] is '\r' or '\n' || Separators.Contains(sample[at]);
}
