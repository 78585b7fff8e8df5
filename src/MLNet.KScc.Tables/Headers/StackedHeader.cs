namespace MLNet.KScc.Tables.Headers;

/// <summary>Reads a header of several rows, in which a name also applies to the blank cells on its right.</summary>
internal static class StackedHeader
{
    /// <summary>The most rows that a user may state for a header.</summary>
    public const int MostRows = 20;

    /// <summary>Whether a header cell has no name. Pandas writes such a cell as <c>Unnamed: 3</c>.</summary>
    public static bool IsBlank(string cell) => cell == "" || cell.StartsWith("Unnamed: ", StringComparison.Ordinal);

    /// <summary>
    /// Recognises a two-row header of tick-box questions, with each question above its possible answers, one to a
    /// column. The evidence is neighbouring columns in which every data cell is either blank or repeats the answer in
    /// the second row. Returns null for any other layout.
    /// </summary>
    public static HeaderLayout? OverTickBoxes(string[][] rows)
    {
        string[] top = rows[0],
            options = rows[1];
        string[][] data = rows[2..];
        int[] spanned =
        [
            .. Enumerable.Range(1, top.Length - 1).Where(j => IsBlank(top[j]) && data.Any(row => row[j] != "")),
        ];
        bool IsBox(int j) => data.All(row => row[j] == "" || row[j] == options[j]) && data.Any(row => row[j] == "");
        bool IsNameAlone(int j) => options[j] != "" && data.All(row => row[j] != options[j]);

        // Rule out that the second row is just the first respondent. If it were, then under a single-column question it
        // would hold an answer that other rows have too.
        var single = Enumerable.Range(0, top.Length).Where(j => !IsBlank(top[j]) && !spanned.Contains(j + 1));
        return
            !IsBlank(top[0])
            && spanned.Any(j => IsBox(j) && IsBox(j - 1))
            && spanned.All(j => IsBox(j) || IsNameAlone(j))
            && single.All(j => options[j] == "" || IsNameAlone(j) || IsBox(j))
            ? Join(rows[..2])
            : null;
    }

    /// <summary>Joins the rows into one name for each column, such as <c>question [option]</c>.</summary>
    public static HeaderLayout Join(string[][] rows)
    {
        string[] parts = Array.ConvertAll(rows, _ => "");
        var headings = new Heading[rows[0].Length];
        for (int j = 0; j < headings.Length; j++)
        {
            // A column inherits its left neighbour's header text in the rows above its own first non-blank header cell.
            int level = Array.FindIndex(rows, row => !IsBlank(row[j]));
            for (int r = Math.Max(0, level); r < rows.Length; r++)
                parts[r] = IsBlank(rows[r][j]) ? "" : rows[r][j];
            string question = Name(parts[..^1]);
            headings[j] = new Heading(Name(parts)) { Question = question == "" ? null : question };
        }

        return new HeaderLayout(rows.Length, headings);
    }

    private static string Name(string[] parts) =>
        string.Concat(parts.Where(part => part != "").Distinct().Select((part, i) => i == 0 ? part : $" [{part}]"));
}
