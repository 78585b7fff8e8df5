using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Headers;

/// <summary>
/// Reads the header of a Qualtrics survey export. It has three rows: short column codes such as <c>Q5</c>, question
/// texts, and import ids such as <c>{"ImportId":"QID5"}</c>. Older exports have no import ids, and users often delete
/// one of the rows.
/// </summary>
internal static partial class QualtricsHeader
{
    private const string ChoiceSuffix = " - Selected Choice";

    public static HeaderLayout? Read(string[][] rows)
    {
        int importRow =
            rows.Length > 2 && AreImportIds(rows[2]) ? 2
            : AreImportIds(rows[1]) ? 1
            : 0;
        if (importRow == 0 && !RepeatsOwnNames(rows[0], rows[1]))
            return null;
        string[] questions = rows[importRow == 1 ? 0 : 1];
        return new HeaderLayout(
            Math.Max(2, importRow + 1),
            [.. rows[0].Select((code, j) => Column(code, questions[j], importRow > 0 ? rows[importRow][j] : ""))],
            Platforms.Qualtrics
        );
    }

    private static bool AreImportIds(string[] row) =>
        2 * row.Count(cell => cell.StartsWith('{') && cell.Contains("ImportId", StringComparison.Ordinal))
        > row.Count(cell => cell != "");

    /// <summary>
    /// Whether the second row is a header too. Under codes such as <c>StartDate</c> or <c>V8</c> it then has the
    /// platform's name for the column, where a respondent's row would have a date or a number.
    /// </summary>
    private static bool RepeatsOwnNames(string[] codes, string[] below)
    {
        // In an export in another language the names are not known, so any text without digits counts.
        bool IsWorded(int j) =>
            codes[j] is "StartDate" or "EndDate" or "RecordedDate" or "Progress" or "Duration (in seconds)"
            && below[j].Length > 4
            && !below[j].Any(char.IsAsciiDigit);
        bool IsRepeated(int j) =>
            IsLegacyCode(codes[j])
                ? Platforms.Qualtrics.Owns(below[j])
                : IsWorded(j) && Platforms.Qualtrics.Owns(below[j]);
        var columns = Enumerable.Range(0, codes.Length);
        return columns.Count(IsRepeated) >= (IsLegacyCode(codes[0]) ? 3 : 2) || columns.Count(IsWorded) >= 4;
    }

    /// <summary>Whether a code is one of V1 to V10, which older exports give to the platform's own columns.</summary>
    private static bool IsLegacyCode(string code) => code is ['V', >= '1' and <= '9'] or "V10";

    private static Heading Column(string code, string question, string importId)
    {
        // Metadata columns that Qualtrics adds, such as StartDate, are named by their codes, which are the same in
        // every language. Older exports have only V1 to V10 as codes, so there the second row gives the name.
        string own = IsLegacyCode(code) ? question : code;
        if (
            (Platforms.Qualtrics.Owns(own) || (code, question) is ("V3", "Name"))
            && !importId.Contains("\"QID", StringComparison.Ordinal)
        )
            return new Heading(own) { IsBookkeeping = true };

        return new Heading(question == "" ? code : question.Replace(ChoiceSuffix, "", StringComparison.Ordinal))
        {
            Code = code,
            IsOpenEnded = importId.Contains("_TEXT", StringComparison.Ordinal),
            IsBookkeeping = OwnImportId().IsMatch(importId) || OwnLegacyQuestion().IsMatch(question),
        };
    }

    /// <summary>
    /// Matches the import ids of columns that hold no answers: timers, browser details, display orders and uploaded
    /// files.
    /// </summary>
    [GeneratedRegex(
        @"_(FIRST_CLICK|LAST_CLICK|PAGE_SUBMIT|CLICK_COUNT|BROWSER|VERSION|OS|RESOLUTION|DO|FILE_\w+)[""']"
    )]
    private static partial Regex OwnImportId();

    /// <summary>
    /// Matches the question text of timer, browser and display-order columns in older exports, which have no import
    /// ids.
    /// </summary>
    [GeneratedRegex(
        @"^(Timing ?- ?(First Click|Last Click|Page Submit|Click Count)$|Browser Meta Info ?-|Display Order: )"
    )]
    private static partial Regex OwnLegacyQuestion();
}
