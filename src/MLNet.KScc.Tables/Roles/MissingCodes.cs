namespace MLNet.KScc.Tables.Roles;

/// <summary>Finds numbers such as -99 and 999 that stand for "no answer".</summary>
internal static class MissingCodes
{
    /// <returns>
    /// The missing-value codes that lie far outside the column's other numbers, as the file writes them.
    /// </returns>
    public static string[] In(ColumnFacts column)
    {
        if (
            !column.Survey.Values.Any(code =>
                column.Survey.Normalised[code] is ['-' or '6' or '7' or '8' or '9', _, ..]
            )
            || !column.HoldsNumbers
            || column.Heading.IsAmount
        )
            return [];
        double[] rest = Array.FindAll(column.Numbers, number => !AnswerWords.IsMissingCode(number));
        if (rest.Length < 2)
            return [];

        // A number such as 99 is taken for a missing-value code if its distance from the column's other numbers exceeds
        // their range, or if it is negative and they are not.
        double least = rest.Min(),
            most = rest.Max();
        bool IsFar(double code) => Math.Max(least - code, code - most) > most - least || (code < 0 && least >= 0);
        double[] numbers = column.Reading.Numbers;
        return
        [
            .. column
                .Survey.Values.Where(code => AnswerWords.IsMissingCode(numbers[code]) && IsFar(numbers[code]))
                .OrderBy(code => numbers[code])
                .Select(code => column.Survey.Raw.Texts[code].Trim())
                .Distinct(),
        ];
    }
}
