using MLNet.KScc.Data;

namespace MLNet.KScc.Featurizing;

/// <summary>
/// The rules for comparing a column's texts: how they are normalised, and which of them mean a missing cell.
/// </summary>
internal sealed class TextRules(TextFolding normalising, IReadOnlyList<string> missingValues)
{
    private readonly HashSet<string> _missing =
    [
        "",
        normalising.Normalise(CellText.Null),
        .. missingValues.Select(text => normalising.Normalise(text)),
    ];

    public TextFolding Normalising => normalising;

    public IReadOnlyList<string> MissingValues => missingValues;

    /// <summary>
    /// The rules for one column: the featurizer's general rules, plus any missing values given for that column alone.
    /// </summary>
    public static TextRules Of(string column, CategoricalToKeyEstimator.Options options) =>
        new TextRules(options.TextFolding, options.MissingValues).With(
            options.ColumnMissingValues.TryGetValue(column, out string[]? own) ? own : []
        );

    public TextRules With(string[] moreMissing) =>
        moreMissing.Length == 0 ? this : new(normalising, [.. missingValues, .. moreMissing]);

    public bool IsMissing(string normalised) => _missing.Contains(normalised);
}
