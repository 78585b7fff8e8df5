using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Headers;

/// <summary>
/// Qualtrics writes a row of codes, a row of questions and a row of import ids. Older exports lack the last, and
/// people delete one or another.
/// </summary>
internal static partial class QualtricsHeader
{
    private const string Choice = " - Selected Choice";

    public static HeaderLayout? Read(string[][] rows)
    {
        int ids =
            rows.Length > 2 && AreImportIds(rows[2]) ? 2
            : AreImportIds(rows[1]) ? 1
            : 0;
        if (ids == 0 && !RepeatsOwnNames(rows[0], rows[1]))
            return null;
        string[] questions = rows[ids == 1 ? 0 : 1];
        return new HeaderLayout(
            Math.Max(2, ids + 1),
            [.. rows[0].Select((code, j) => Column(code, questions[j], ids > 0 ? rows[ids][j] : ""))],
            Platforms.Qualtrics
        );
    }

    private static bool AreImportIds(string[] row) =>
        2 * row.Count(cell => cell.StartsWith('{') && cell.Contains("ImportId", StringComparison.Ordinal))
        > row.Count(cell => cell != "");

    /// <summary>Under <c>StartDate</c> or <c>V8</c> stands a name again, where a respondent would have a date.</summary>
    private static bool RepeatsOwnNames(string[] codes, string[] below)
    {
        // In another language, the names below are known only as words.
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

    private static bool IsLegacyCode(string code) => code is ['V', >= '1' and <= '9'] or "V10";

    private static Heading Column(string code, string question, string importId)
    {
        // The platform's own columns keep their codes, which are the same in every language.
        string own = IsLegacyCode(code) ? question : code;
        if (
            (Platforms.Qualtrics.Owns(own) || (code, question) is ("V3", "Name"))
            && !importId.Contains("\"QID", StringComparison.Ordinal)
        )
            return new Heading(own) { IsBookkeeping = true };

        return new Heading(question == "" ? code : question.Replace(Choice, "", StringComparison.Ordinal))
        {
            Code = code,
            IsOpenEnded = importId.Contains("_TEXT", StringComparison.Ordinal),
            IsBookkeeping = OwnImportId().IsMatch(importId) || OwnLegacyQuestion().IsMatch(question),
        };
    }

    [GeneratedRegex(
        @"_(FIRST_CLICK|LAST_CLICK|PAGE_SUBMIT|CLICK_COUNT|BROWSER|VERSION|OS|RESOLUTION|DO|FILE_\w+)[""']"
    )]
    private static partial Regex OwnImportId();

    [GeneratedRegex(
        @"^(Timing ?- ?(First Click|Last Click|Page Submit|Click Count)$|Browser Meta Info ?-|Display Order: )"
    )]
    private static partial Regex OwnLegacyQuestion();
}
