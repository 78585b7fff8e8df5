namespace MLNet.KScc.Tables.Headers;

/// <summary>A header of several rows, as one heading for each column.</summary>
/// <param name="Rows">How many rows it takes.</param>
/// <param name="Headings">The columns. Their names have not been made unique yet.</param>
/// <param name="Platform">The survey platform, such as Qualtrics, if the layout is specific to one.</param>
internal sealed record HeaderLayout(int Rows, Heading[] Headings, Platform? Platform = null)
{
    /// <summary>
    /// One recogniser for each known multi-row layout. Each gets the rows from where the header may start, trimmed and
    /// padded to one width, and returns null unless they clearly have its layout. If all return null, the header is a
    /// single row.
    /// </summary>
    private static readonly Func<string[][], HeaderLayout?>[] All =
    [
        QualtricsHeader.Read,
        SurveyMonkeyHeader.Read,
        StackedHeader.OverTickBoxes,
    ];

    /// <summary>The first known layout that fits the rows, or null if none does.</summary>
    /// <param name="rows">The rows from where the header may start.</param>
    /// <param name="stated">The number of header rows, if the user gave it.</param>
    public static HeaderLayout? Find(string[][] rows, int? stated) =>
        All.Select(read => read(rows))
            .FirstOrDefault(found => found is not null && found.Rows == (stated ?? found.Rows));
}
