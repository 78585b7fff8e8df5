namespace MLNet.KScc.Tables.Headers;

/// <summary>Any header of several rows, in which a name spans the blank cells to its right.</summary>
internal static class StackedHeader
{
    public const int MostRows = 20;

    /// <summary>A cell without a name, also after it has been through pandas.</summary>
    public static bool IsBlank(string cell) => cell == "" || cell.StartsWith("Unnamed: ", StringComparison.Ordinal);

    /// <summary>Questions above options, known by columns that hold nothing but their option or a blank.</summary>
    public static HeaderLayout? OverTickBoxes(string[][] rows)
    {
        var (top, options, data) = (rows[0], rows[1], rows[2..]);
        int[] spanned =
        [
            .. Enumerable.Range(1, top.Length - 1).Where(j => IsBlank(top[j]) && data.Any(row => row[j] != "")),
        ];
        bool IsBox(int j) => data.All(row => row[j] == "" || row[j] == options[j]) && data.Any(row => row[j] == "");
        bool IsNameAlone(int j) => options[j] != "" && data.All(row => row[j] != options[j]);

        // Under a question of one column, a first respondent would have an answer like the others'.
        var single = Enumerable.Range(0, top.Length).Where(j => !IsBlank(top[j]) && !spanned.Contains(j + 1));
        return
            !IsBlank(top[0])
            && spanned.Any(j => IsBox(j) && IsBox(j - 1))
            && spanned.All(j => IsBox(j) || IsNameAlone(j))
            && single.All(j => options[j] == "" || IsNameAlone(j) || IsBox(j))
            ? Join(rows[..2])
            : null;
    }

    /// <summary>Names such as <c>question [option]</c>.</summary>
    public static HeaderLayout Join(string[][] rows)
    {
        var parts = new string[rows.Length];
        Array.Fill(parts, "");
        var headings = new Heading[rows[0].Length];
        for (int j = 0; j < headings.Length; j++)
        {
            // From the highest row that has a cell here, the column starts anew.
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
