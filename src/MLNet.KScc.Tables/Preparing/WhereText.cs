using MLNet.KScc.Featurizing;
using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// Turns a text such as <c>region=north,south</c> into a condition, with the help of the column's values.
/// </summary>
internal static class WhereText
{
    /// <summary>A message lists at most this many of a column's values.</summary>
    private const int MaxShownValues = 8;

    /// <summary>
    /// A value in a condition may itself contain commas. It may consist of at most this many comma-separated parts.
    /// </summary>
    private const int MaxValueParts = 8;

    /// <summary>
    /// The column of this file that a condition tests. It is null if there is none, as when the condition is meant for
    /// a column that will be computed later by combining each person's rows.
    /// </summary>
    public static string? ColumnOf(TableSource file, string text) =>
        Split(file, text) is var (name, _, _) ? file.Finder.One(name) : null;

    /// <summary>Parses a condition. This reads the column from the file, to see which values occur in it.</summary>
    /// <param name="file">The table.</param>
    /// <param name="text">The condition as the user typed it.</param>
    /// <param name="rules">How the texts of all columns are compared.</param>
    /// <param name="ownMissing">Gives the further texts that mean a missing cell in one column.</param>
    /// <param name="notices">Receives a notice if no row has one of the values.</param>
    public static RowCondition Parse(
        TableSource file,
        string text,
        TextRules rules,
        Func<string, IEnumerable<string>> ownMissing,
        List<KSccNotice> notices
    )
    {
        var (name, list, isNegated) = Split(file, text) ?? throw Fault(file, text);
        string column = file.Finder.One(name);
        var cells = ColumnReading.Of(file, [column], _ => false).Columns[0];
        var declared = file.Headings[cells.Index].Declared;
        bool Occurs(string value) =>
            cells.Texts.Any(new RowCondition(column, [value]).CreateTest(rules.Normalising, rules.MissingValues));

        // A comma may belong to a value, as in "Yes, often". So take the longest run of comma-separated parts that
        // occurs in the column as one value.
        string[] parts = list.Split(',');
        List<string> values = [];
        for (int start = 0, end; start < parts.Length; start = end)
        {
            string Joined() => string.Join(',', parts[start..end]).Trim();
            end = Math.Min(parts.Length, start + MaxValueParts);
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

        // A condition on blanks must also match the texts that the user made missing in this column.
        return new RowCondition(column, values.Contains("") ? values.Union(ownMissing(column)) : values, isNegated);
    }

    /// <summary>
    /// Splits a condition at the first <c>=</c> or <c>!=</c> that follows a column's name, since the name itself may
    /// contain an equals sign.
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
        // If the text has the right form, the name is at fault. Looking it up throws an error with the nearest name.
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
                .Take(MaxShownValues)
                .Select(code => CellText.Quote(cells.Texts[code]))
        ) + (cells.Texts.Count > MaxShownValues ? $" and {cells.Texts.Count - MaxShownValues} more" : "");
}
