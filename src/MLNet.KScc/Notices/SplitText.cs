namespace MLNet.KScc;

/// <summary>Spells a split as the tool's flag takes it, such as <c>1:3,2</c>.</summary>
internal static class SplitText
{
    /// <summary>How many parts a dimension is cut into if no number follows it.</summary>
    public const int DefaultParts = 2;

    public static string Of(IEnumerable<(int Dimension, int Parts)> split) =>
        string.Join(
            ',',
            split.Select(one => one.Parts == DefaultParts ? $"{one.Dimension}" : $"{one.Dimension}:{one.Parts}")
        );
}
