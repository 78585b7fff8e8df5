namespace MLNet.KScc.Tables.Headers;

/// <summary>
/// Reads the two-row header of a SurveyMonkey export. The first row has each question once, above its first column. The
/// second row has the possible answers, or the word "Response", and is blank under metadata columns such as the
/// respondent's id.
/// </summary>
internal static class SurveyMonkeyHeader
{
    private const string OpenEnded = "Open-Ended Response";

    public static HeaderLayout? Read(string[][] rows)
    {
        // Check that the second row is not data. If "Response" were a respondent's answer, it would recur further down.
        // A long number would be a respondent's id.
        bool IsAbsentBelow(int j) => rows.Skip(2).All(row => row[j] != rows[1][j]);
        bool hasResponseCell =
            rows[1].Where((cell, j) => cell is "Response" or OpenEnded && IsAbsentBelow(j)).Any()
            && !rows[1].Any(cell => cell.Length > 6 && cell.All(char.IsAsciiDigit));
        bool lacksRespondentId =
            rows[0][0] is "Respondent ID" or "RespondentID"
            && rows[1][0] == ""
            && rows.Skip(2).All(row => row[0] != "")
            && rows[0].Any(StackedHeader.IsBlank);
        if (!hasResponseCell && !lacksRespondentId)
            return null;

        var joined = StackedHeader.Join([
            rows[0],
            [.. rows[1].Select(cell => cell is "Response" or OpenEnded ? "" : cell)],
        ]);
        return new HeaderLayout(
            2,
            [.. joined.Headings.Select((heading, j) => heading with { IsOpenEnded = rows[1][j] == OpenEnded })],
            Platforms.SurveyMonkey
        );
    }
}
