namespace MLNet.KScc.Tables.Formats;

/// <summary>The files of other statistics programs, which are refused by name and with a way to convert them.</summary>
internal static class ForeignFormats
{
    /// <summary>
    /// Stata files start with a tag from version 13 on. Older ones start with three bytes: the version, the byte order
    /// and the file type.
    /// </summary>
    public static bool IsStata(byte[] start) =>
        start.AsSpan().StartsWith("<stata_dta>"u8) || start is [>= 102 and <= 115, 1 or 2, 1, 0, ..];

    public static bool IsSas(byte[] start) => start is [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xC2, 0xEA, 0x81, 0x60, ..];

    public static bool IsSasTransport(byte[] start) => start.AsSpan().StartsWith("HEADER RECORD*******LIB"u8);

    public static bool IsArff(string text)
    {
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            if (line.Trim() is [not '%', ..] first)
                return first.StartsWith("@relation", StringComparison.OrdinalIgnoreCase)
                    && text.Contains("@attribute", StringComparison.OrdinalIgnoreCase);
        }

        return false;
    }

    public static InvalidDataException Arff() => Refusal("a Weka ARFF file", "foreign::read.arff(FILE)");

    /// <summary>
    /// Makes a <see cref="FileFormat.Open"/> function that throws, with advice on converting the file.
    /// </summary>
    /// <param name="name">What the file is.</param>
    /// <param name="reader">The function of R's package haven that reads it.</param>
    public static Func<string, TableOptions, List<KSccNotice>, RecordSource> Refuse(string name, string reader) =>
        (_, _, _) => throw Refusal(name, $"haven::as_factor(haven::{reader}(FILE))");

    private static InvalidDataException Refusal(string name, string read) =>
        new(
            $"The file is {name}, which cannot be read. Export it as CSV from its program, or in R: "
                + $"write.csv({read}, \"data.csv\", row.names = FALSE)"
        );
}
