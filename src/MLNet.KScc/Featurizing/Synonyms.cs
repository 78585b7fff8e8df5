using MLNet.KScc.Data;

namespace MLNet.KScc.Featurizing;

/// <summary>How other types spell a column's categories: <c>True</c> for <c>1</c>, and <c>1.0</c> for <c>1</c>.</summary>
internal static class Synonyms
{
    private const int MostNumbers = 1000;

    private static readonly string[][] Words =
    [
        ["0", "0.0", "false", "False", "FALSE", "no", "No", "NO"],
        ["1", "1.0", "true", "True", "TRUE", "yes", "Yes", "YES"],
    ];

    /// <summary>Each further text, with the place of its category. Only a column that is wholly of one kind has any.</summary>
    public static IEnumerable<(string Text, int Category)> Of(IReadOnlyList<string> categories)
    {
        if (
            categories.Count <= 2
            && categories.Select(Truth).Where(truth => truth >= 0).Distinct().Count() == categories.Count
        )
        {
            // Whether Yes is yes is for the text folding to say. A boolean has no case of its own.
            return categories.SelectMany(
                (text, i) =>
                    Words[Truth(text)]
                        .Where(word =>
                            bool.TryParse(word, out _) || !word.Equals(text, StringComparison.OrdinalIgnoreCase)
                        )
                        .Select(word => (word, i))
            );
        }

        return categories.Count > MostNumbers || !categories.All(text => CellText.TryParse(text, out _))
            ? []
            : categories
                .Select((text, i) => (text.EndsWith(".0", StringComparison.Ordinal) ? text[..^2] : text + ".0", i))
                .Where(synonym => CellText.TryParse(synonym.Item1, out _));
    }

    private static int Truth(string text) => Array.FindIndex(Words, words => words.Contains(text));
}
