using System.Text;
using MLNet.KScc.Data;
using MLNet.KScc.Tables.Cells;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>What a user should hear about a column's categories.</summary>
internal static class ValueNotes
{
    public static void Add(ColumnSurvey column, NoteList notes, bool poolsMarked)
    {
        string Quote(int code) => CellText.Quote(column.Raw.Texts[code]);
        int[] values = poolsMarked
            ? Array.FindAll(column.Values, code => !WriteIns.IsMarked(column.Folded[code]))
            : column.Values;
        var categories = values.GroupBy(code => column.Folded[code]).ToList();
        if (categories.Find(spellings => spellings.Count() > 1)?.ToArray() is [var one, var other, ..])
        {
            notes.Add("merged spellings", column.Raw.Name, name =>
                $"In column {name}, merged {values.Length - categories.Count} spelling(s) that differ only in spaces, "
                + $"case or Unicode form, such as {Quote(one)} and {Quote(other)}."
            );
        }

        var lookalikes = categories
            .Select(spellings => spellings.First())
            .GroupBy(code => Skeleton(column.Folded[code]));
        if (
            lookalikes.FirstOrDefault(group => group.Key != "" && group.Count() > 1)?.ToArray()
            is [var first, var second, ..]
        )
        {
            notes.Add(
                "lookalikes",
                column.Raw.Name,
                name => $"In column {name}, {Quote(first)} and {Quote(second)} look alike, but are kept apart.",
                "Mend the file if they are the same."
            );
        }
    }

    /// <summary>A text without the differences that are more often a slip than meant.</summary>
    private static string Skeleton(string text)
    {
        string plain =
            Ascii.IsValid(text)
            || text.Any(c => char.IsSurrogate(c) || c >= '\ufdd0' && c is <= '\ufdef' or >= '\ufffe')
                ? text
                : text.Normalize(NormalizationForm.FormKC);
        return string.Concat(plain.Where(c => !char.IsWhiteSpace(c) && !char.IsControl(c) && c != '\u200b'))
            .TrimEnd('.', ',', ';');
    }
}
