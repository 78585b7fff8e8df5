using MLNet.KScc.Data;

namespace MLNet.KScc.Featurizing;

/// <summary>Which texts are the same category, and which are no value at all.</summary>
internal sealed class TextRules(TextFolding folding, IReadOnlyList<string> missingValues)
{
    private readonly HashSet<string> _missing = ["", .. missingValues.Select(text => folding.Fold(text))];

    public TextFolding Folding => folding;

    public IReadOnlyList<string> MissingValues => missingValues;

    public bool IsMissing(string folded) => _missing.Contains(folded);
}
