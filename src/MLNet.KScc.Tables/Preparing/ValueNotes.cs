using System.Text;
using MLNet.KScc.Data;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>What a user should hear about a column's categories.</summary>
internal static class ValueNotes
{
    public static IEnumerable<string> Of(ColumnSurvey column)
    {
        var texts = column.Raw.Texts;
        string name = CellText.Quote(column.Raw.Name);
        var categories = column.Values.GroupBy(code => column.Folded[code]).ToList();
        if (categories.Find(spellings => spellings.Count() > 1)?.ToArray() is [var one, var other, ..])
        {
            yield return $"In column {name}, merged {column.Values.Length - categories.Count} spelling(s) that differ only in spaces, "
                + $"case or Unicode form, such as {CellText.Quote(texts[one])} and {CellText.Quote(texts[other])}.";
        }

        var lookalikes = categories
            .Select(spellings => spellings.First())
            .GroupBy(code => Skeleton(column.Folded[code]));
        if (
            lookalikes.FirstOrDefault(group => group.Key != "" && group.Count() > 1)?.ToArray()
            is [var first, var second, ..]
        )
        {
            yield return $"In column {name}, {CellText.Quote(texts[first])} and {CellText.Quote(texts[second])} look alike, "
                + "but are kept apart. Mend the file if they are the same.";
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
