using System.Text;
using MLNet.KScc.Tables.Cells;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// Tells the user of spellings in a column that were merged into one category, and of categories that look alike but
/// were kept apart. A code is the index of one of the column's distinct texts.
/// </summary>
internal static class ValueNotes
{
    public static void Add(ColumnSurvey column, NoteList notes, bool poolsMarked)
    {
        string Quote(int code) => CellText.Quote(column.Raw.Texts[code]);
        int[] values = poolsMarked
            ? Array.FindAll(column.Values, code => !WriteIns.IsMarked(column.Normalised[code]))
            : column.Values;
        var (categories, merged) = Firsts(values, code => column.Normalised[code]);
        if (merged is var (one, other))
        {
            notes.AddForColumn(NoticeKind.MergedSpellings, column.Raw.Name, name =>
                $"In column {name}, merged {values.Length - categories.Count} spelling(s) that differ only in spaces, "
                + $"case or Unicode form, such as {Quote(one)} and {Quote(other)}."
            );
        }

        if (Firsts(categories, code => Skeleton(column.Normalised[code])).Twins is var (first, second))
        {
            notes.AddForColumn(
                NoticeKind.Lookalikes,
                column.Raw.Name,
                name => $"In column {name}, {Quote(first)} and {Quote(second)} look alike, but are kept apart.",
                "Correct the file if they are the same."
            );
        }
    }

    /// <summary>
    /// Groups the codes by the text that <paramref name="keyOf"/> gives, skipping those for which it is empty. Returns
    /// the first code of each group and, if any group has several codes, two of them as an example.
    /// </summary>
    private static (List<int> Codes, (int, int)? Twins) Firsts(IReadOnlyList<int> codes, Func<int, string> keyOf)
    {
        Dictionary<string, int> firsts = new(codes.Count);
        (int First, int Next)? twins = null;
        foreach (int code in codes)
        {
            if (keyOf(code) is not { Length: > 0 } key)
                continue;
            if (!firsts.TryAdd(key, code) && (twins is null || firsts[key] < twins.Value.First))
                twins = (firsts[key], code);
        }

        return ([.. firsts.Values], twins);
    }

    /// <summary>
    /// A text without the differences that are usually typing slips: white space, invisible characters, Unicode
    /// variants and punctuation at the end.
    /// </summary>
    private static string Skeleton(string text)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange('!', '~'))
            return text.TrimEnd('.', ',', ';');
        string plain =
            Ascii.IsValid(text)
            || text.Any(c => char.IsSurrogate(c) || c >= '\ufdd0' && c is <= '\ufdef' or >= '\ufffe')
                ? text
                : text.Normalize(NormalizationForm.FormKC);
        return string.Concat(plain.Where(c => !char.IsWhiteSpace(c) && !char.IsControl(c) && c != '\u200b'))
            .TrimEnd('.', ',', ';');
    }
}
