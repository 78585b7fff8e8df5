namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Recognises statistics formats that cannot be read, so that the error can name the format and say how to convert it.
/// </summary>
internal static class ForeignFormats
{
    public static readonly FileFormat Sas = new(
        start => start is [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0xC2, 0xEA, 0x81, 0x60, ..],
        (_, _, _) => throw Refusal("a SAS data set", "read_sas")
    );

    public static readonly FileFormat SasTransport = new(
        start => start.AsSpan().StartsWith("HEADER RECORD*******LIB"u8),
        (_, _, _) => throw Refusal("a SAS transport file", "read_xpt")
    );

    /// <summary>An error with advice on converting the file.</summary>
    /// <param name="name">What the file is.</param>
    /// <param name="reader">The function of R's package haven that reads it.</param>
    public static InvalidDataException Refusal(string name, string reader) =>
        new(
            $"The file is {name}, which cannot be read. Export it as CSV from its program, or in R: "
                + $"write.csv(haven::as_factor(haven::{reader}(FILE)), \"data.csv\", row.names = FALSE)"
        );
}
