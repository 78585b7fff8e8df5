using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Writing;

/// <summary>A variable that is written to an SPSS file from cells of text.</summary>
/// <param name="Name">The name that it should have, if that is valid and free.</param>
/// <param name="Label">Its name in full words, or "".</param>
internal sealed record NewVariable(string Name, string Label)
{
    /// <summary>The most bytes that its texts have, or 0 if it holds numbers.</summary>
    public int Width { get; init; }

    /// <summary>How many digits before the decimal mark are shown, with room for a sign.</summary>
    public int Digits { get; init; } = 2;

    public int Decimals { get; init; }

    public MeasurementLevel Level { get; init; } = MeasurementLevel.Nominal;

    public IReadOnlyList<(double Code, string Text)> ValueLabels { get; init; } = [];

    /// <summary>Whether the file weights its cases by this variable.</summary>
    public bool IsWeight { get; init; }

    /// <summary>The width of each part in which it is stored. Only a text of over 255 bytes has several parts.</summary>
    public int[] Parts =>
        Width <= SavDictionary.MaxPartWidth
            ? [Width]
            :
            [
                .. Enumerable.Repeat(SavDictionary.MaxPartWidth, (Width - 1) / SavDictionary.PartBytes),
                ((Width - 1) % SavDictionary.PartBytes) + 1,
            ];

    /// <summary>How many 8-byte units of a case a part of the given width takes.</summary>
    public static int Units(int width) => Math.Max(1, (width + SavVariable.Unit - 1) / SavVariable.Unit);
}
