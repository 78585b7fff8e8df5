using MLNet.KScc.Data;

namespace MLNet.KScc.Featurizing;

/// <summary>Which texts are the same category, and which are no value at all.</summary>
internal sealed class TextRules(TextFolding folding, IReadOnlyList<string> missingValues)
{
    private readonly HashSet<string> _missing =
    [
        "",
        folding.Fold(CellText.Null),
        .. missingValues.Select(text => folding.Fold(text)),
    ];

    public TextFolding Folding => folding;

    public IReadOnlyList<string> MissingValues => missingValues;

    /// <summary>The rules of one column of a fit.</summary>
    public static TextRules Of(string column, CategoricalToKeyEstimator.Options options) =>
        new TextRules(options.TextFolding, options.MissingValues).With(
            options.ColumnMissingValues.TryGetValue(column, out string[]? own) ? own : []
        );

    public TextRules With(string[] moreMissing) =>
        moreMissing.Length == 0 ? this : new(folding, [.. missingValues, .. moreMissing]);

    public bool IsMissing(string folded) => _missing.Contains(folded);
}
