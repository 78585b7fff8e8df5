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
        )
            return [];
        double[] rest = Array.FindAll(column.Numbers, number => !IsCode(number));
        if (rest.Length < 2)
            return [];

        // A code counts if its distance from the other numbers exceeds their range, or if it is negative and they are
        // not.
        double least = rest.Min(),
            most = rest.Max();
        bool IsFar(double code) => Math.Max(least - code, code - most) > most - least || (code < 0 && least >= 0);
        double[] numbers = column.Reading.Numbers;
        return
        [
            .. column
                .Survey.Values.Where(code => IsCode(numbers[code]) && IsFar(numbers[code]))
                .OrderBy(code => numbers[code])
                .Select(code => column.Survey.Raw.Texts[code].Trim())
                .Distinct(),
        ];
    }

    /// <summary>
    /// Whether a number has the form of a missing-value code: -7 to -9; or, with either sign, nines that end in 6 to 9
    /// (98, 999), or a run of sixes, sevens or eights (77, 888).
    /// </summary>
    public static bool IsCode(double number)
    {
        if (!double.IsInteger(number) || Math.Abs(number) > 1e10)
            return false;
        string digits = CellText.Of((long)Math.Abs(number));
        return digits.Length == 1
            ? number <= -7
            : digits[^1] >= '6' && (digits[..^1].All(digit => digit == '9') || digits.All(digit => digit == digits[0]));
    }
}
