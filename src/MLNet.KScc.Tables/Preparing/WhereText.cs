using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// Turns a text such as <c>region=north,south</c> into a condition, with the help of the column's values.
/// </summary>
internal static class WhereText
{
    private const int MostShown = 8;

    /// <summary>
    /// Whether a text starts with a column of this file. If not, it may mean one of the folded table.
    /// </summary>
    public static bool FitsFile(TableSource file, string text) => Split(file, text) is not null;

    /// <summary>Reads the column, and gives a notice for each value that no row has.</summary>
    public static RowCondition Parse(TableSource file, string text, ColumnOptions options, List<KSccNotice> notices)
    {
        var (name, list, isNegated) = Split(file, text) ?? throw Fault(file, text);
        string column = file.Finder.One(name);
        var cells = ColumnReading.Of(file, [column], _ => false).Columns[0];
        var declared = file.Headings[cells.Index].Declared;
        bool Occurs(string value) =>
            cells.Texts.Any(new RowCondition(column, [value]).CreateTest(options.TextFolding, options.MissingValues));

        // A comma may belong to a value, as in "Yes, often", so the longest run of parts that occurs is one value.
        string[] parts = list.Split(',');
        List<string> values = [];
        for (int start = 0, end; start < parts.Length; start = end)
        {
            string Joined() => string.Join(',', parts[start..end]).Trim();
            end = Math.Min(parts.Length, start + MostShown);
            while (end > start + 1 && !Occurs(Joined()))
                end--;
            values.Add(Occurs(Joined()) ? Joined() : declared.LabelOf(Joined()) ?? Joined());
        }

        string[] absent = [.. values.Where(value => value != "" && !Occurs(value))];
        if (absent.Length > 0 && cells.Texts.Count > 0)
        {
            string message =
                $"No row has {string.Join(" or ", absent.Select(value => CellText.Quote(value)))} in column "
                + $"{CellText.Name(column)}. Its values are {Commonest(cells)}.";
            notices.Add(
                absent.Length == values.Count && !isNegated
                    ? throw new ArgumentException(message)
                    : new(NoticeKind.AbsentValue, message, [column])
            );
        }

        // A blank stands for the column's own missing values too.
        return new RowCondition(
            column,
            values.Contains("") ? values.Union(OwnMissing(file, column, options)) : values,
            isNegated
        );
    }

    /// <summary>The texts that the options make missing in one column of a file alone.</summary>
    public static IEnumerable<string> OwnMissing(TableSource file, string column, ColumnOptions options) =>
        from list in options.ColumnMissingValues
        where file.Finder.Selects(list.Key, column)
        from text in list.Value
        select file.Headings[file.Schema[column].Index].Declared.LabelOf(text) ?? text;

    /// <summary>
    /// Splits at the first sign that follows a column's name, since a name may hold an equals sign too.
    /// </summary>
    private static (string Column, string Values, bool IsNegated)? Split(TableSource file, string text)
    {
        for (int sign = text.IndexOf('='); sign >= 0; sign = text.IndexOf('=', sign + 1))
        {
            bool isNegated = sign > 0 && text[sign - 1] == '!';
            if (text[..(isNegated ? sign - 1 : sign)].Trim() is [not ('<' or '>'), ..] name && file.Finder.Has(name))
                return (name, text[(sign + 1)..], isNegated);
        }

        return null;
    }

    private static ArgumentException Fault(TableSource file, string text)
    {
        // This throws the error that suggests the nearest name.
        if (text.Split('=') is [[.., not ('<' or '>')] name, _, ..])
            file.Finder.One(name.TrimEnd('!', ' '));
        return new($"The condition {CellText.Name(text)} must be COLUMN=A,B or COLUMN!=A,B.");
    }

    private static string Commonest(RawColumn cells) =>
        string.Join(
            ", ",
            Enumerable
                .Range(0, cells.Texts.Count)
                .OrderByDescending(cells.Rows)
                .Take(MostShown)
                .Select(code => CellText.Quote(cells.Texts[code]))
        ) + (cells.Texts.Count > MostShown ? $" and {cells.Texts.Count - MostShown} more" : "");
}
