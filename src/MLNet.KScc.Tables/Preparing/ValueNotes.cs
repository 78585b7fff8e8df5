using System.Text;
using MLNet.KScc.Tables.Cells;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>What a user should hear about a column's categories.</summary>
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
                "Mend the file if they are the same."
            );
        }
    }

    /// <summary>
    /// Groups codes by a key, and passes over an empty key. Gives each group's first code, and two codes of one group
    /// as an example.
    /// </summary>
    private static (List<int> Codes, (int, int)? Twins) Firsts(IReadOnlyList<int> codes, Func<int, string> keyOf)
    {
        var (firsts, kept) = (new Dictionary<string, int>(codes.Count), new List<int>(codes.Count));
        (int First, int Next)? twins = null;
        foreach (int code in codes)
        {
            if (keyOf(code) is not { Length: > 0 } key)
                continue;
            if (firsts.TryAdd(key, code))
                kept.Add(code);
            else if (!(twins?.First <= firsts[key]))
                twins = (firsts[key], code);
        }

        return (kept, twins);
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
