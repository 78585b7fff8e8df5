using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tests;

/// <summary>What a file's format declares of one column, with its level as text for a theory's data.</summary>
internal sealed record Declared(
    string Level,
    IReadOnlyList<(double Code, string Text)> ValueLabels,
    bool IsWeight,
    ResponseSet Set
)
{
    public static Declared[] In(string path) =>
        Array.ConvertAll(FileFormat.Detect(path, new(), []).Declarations, one =>
            new Declared($"{one.Level}", one.ValueLabels, one.IsWeight, one.Set)
        );
}
