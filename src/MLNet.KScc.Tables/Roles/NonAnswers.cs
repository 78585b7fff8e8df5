namespace MLNet.KScc.Tables.Roles;

/// <summary>
/// Finds the values that plainly stand for "no answer": a code that recurs across columns outside their scales, a
/// platform's word for a blank, or a form's placeholder. One column alone seldom proves that, so it looks at them all.
/// </summary>
internal static class NonAnswers
{
    /// <summary>A rating scale or a list of options has no more points than this.</summary>
    private const int MostPoints = 13;

    /// <summary>In a column with very many values, only those with this share of the rows are looked up.</summary>
    private const double MinShareAmongMany = 0.01;

    /// <returns>The texts, as typed, for each column that has any.</returns>
    public static Dictionary<string, string[]> In(IReadOnlyList<ColumnFacts> columns)
    {
        // A number on one column's scale, such as the -1 of -2 to 2, is no code in a column that fits that scale.
        var scales = columns.Where(column => HasNegatives(column) && IsTwoSided(column.Numbers)).ToArray();
        double reach = scales is [] ? 0 : scales.Max(column => column.Numbers.Max());

        var suspects = (
            from column in columns
            from suspect in Words(column).Concat(Codes(column, reach))
            select new { column.Name, Text = column.Survey.Raw.Texts[suspect.Code].Trim(), suspect.Key, suspect.Weight }
        ).ToArray();
        if (suspects is [])
            return [];
        var weights = suspects.DistinctBy(one => (one.Name, one.Key)).ToLookup(one => one.Key, one => one.Weight);
        return suspects
            .Where(one => weights[one.Key].Sum() >= 1)
            .GroupBy(one => one.Name, one => one.Text)
            .ToDictionary(column => column.Key, column => column.Distinct().InNaturalOrder(text => text).ToArray());
    }

    /// <summary>Whether a column has a value that other columns could prove to be no answer.</summary>
    public static bool HasSuspect(ColumnFacts column) =>
        Words(column).Concat(Codes(column, reach: 0)).Any(suspect => suspect.Weight < 1);

    /// <summary>The words of a column, such as <c>Select</c>, that may be placeholders or answers.</summary>
    public static IEnumerable<string> DoubtfulWords(ColumnFacts column) =>
        Words(column)
            .Select(suspect => column.Survey.Raw.Texts[suspect.Code].Trim())
            .Where(text => text.Any(char.IsLetter));

    private static IEnumerable<Suspect> Words(ColumnFacts column)
    {
        var survey = column.Survey;
        foreach (int code in survey.Values)
        {
            string text = survey.Normalised[code];
            if (survey.Distinct > AnswerFormat.MaxAnswers && survey.Raw.Rows(code) < MinShareAmongMany * survey.Filled)
                continue;
            var meaning = AnswerWords.MeaningOf(text);
            if (meaning is not (AnswerMeaning.Blank or AnswerMeaning.PerhapsBlank))
                continue;

            // Beside other signs or single letters, a dash or a dot is an answer.
            bool isSign = !text.Any(char.IsLetter)
                && !column.HoldsNumbers
                && column.Some.Any(other => other != text && other.Length == 1 && !char.IsAsciiDigit(other[0]));

            // "Refused" is a real answer where the only other is "Granted".
            bool isSure = meaning == AnswerMeaning.Blank;
            if (isSure || (!isSign && survey.Distinct > 2))
                yield return new(code, text.ToUpperInvariant(), isSure ? 1 : 0.5);
        }
    }

    private static IEnumerable<Suspect> Codes(ColumnFacts column, double reach)
    {
        var survey = column.Survey;
        if (!survey.Values.Any(code => survey.Normalised[code] is ['-' or '6' or '7' or '8' or '9', ..]))
            return [];
        double[] numbers = column.Reading.Numbers;
        Dictionary<double, double> weights = column.HoldsNumbers ? AmongNumbers(column.Numbers, reach) : [];
        if (!column.HoldsNumbers && survey.Distinct <= MostPoints && column.Numbers.All(IsNegativeOrHigh))
            weights = column.Numbers.ToDictionary(number => number, _ => 0.5);
        return survey
            .Values.Where(code => weights.ContainsKey(numbers[code]))
            .Select(code => new Suspect(code, CellText.Of(numbers[code]), weights[numbers[code]]));
    }

    /// <summary>
    /// The numbers that lie outside the scale which the others make, each with its weight as evidence.
    /// </summary>
    private static Dictionary<double, double> AmongNumbers(double[] all, double reach)
    {
        Dictionary<double, double> weights = [];
        double[] rest = Array.FindAll(all, number => !MissingCodes.IsCode(number));
        if (rest is [])
            return weights;
        var (least, most) = (rest.Min(), rest.Max());
        foreach (double code in all.Where(MissingCodes.IsCode))
        {
            bool isFar = Math.Max(least - code, code - most) > Math.Max(5, most - least) || (code < 0 && least >= 0);
            if (isFar && (code is < -9 or > 99 || IsScale(rest)))
                weights[code] = 0.5;
        }

        double[] negative = Array.FindAll(rest, number => number < 0),
            scale = Array.FindAll(rest, number => number >= 0);
        if (
            negative.Length > 0
            && IsScale(scale)
            && negative.All(double.IsInteger)
            && most > reach
            && !IsTwoSided(rest)
        )
        {
            // Without a gap, -1 may well be the end of a range. It then takes four short scales, or other columns'
            // proof.
            bool isApart = scale.Min() - negative.Max() > 1;
            if (isApart || negative is [-1])
                Array.ForEach(negative, code => weights[code] =
                        isApart ? 0.5
                        : rest.Length <= MostPoints && most >= 4 ? 0.25
                        : 0);
        }

        // The 8 and 9 beside a scale from 1 to 5. It takes three such columns to rule out chance.
        int points = Enumerable.Range(1, 6).TakeWhile(point => scale.Contains(point)).Count();
        if (points is >= 2 and <= 5 && scale.All(number => number >= 1 && number <= points || number is 8 or 9))
            Array.ForEach(Array.FindAll(scale, number => number > points), code => weights[code] = 0.34);
        return weights;
    }

    /// <summary>
    /// Whether numbers are a run of points or many amounts, and not a few scattered ones such as four prices.
    /// </summary>
    private static bool IsScale(double[] numbers) =>
        numbers.Length > MostPoints || (numbers.Length > 0 && numbers.Max() - numbers.Min() <= 2 * numbers.Length);

    private static bool IsNegativeOrHigh(double number) =>
        MissingCodes.IsCode(number) || (number is < 0 and > -7 && double.IsInteger(number));

    private static bool HasNegatives(ColumnFacts column) =>
        column.Survey.Distinct <= MostPoints + 3
        && column.Survey.Values.Any(code => column.Survey.Normalised[code] is ['-', _, ..])
        && column.HoldsNumbers;

    /// <summary>
    /// Whether numbers are a scale around 0, such as -2 to 2, or most of one. Far codes are passed over.
    /// </summary>
    private static bool IsTwoSided(double[] all)
    {
        double[] numbers = Array.FindAll(all, number => !MissingCodes.IsCode(number));
        if (numbers is [] || numbers.Min() >= 0)
            return false;
        var (least, most) = (numbers.Min(), numbers.Max());
        return -least == most
            ? numbers.Contains(-1) || numbers.Contains(0) || numbers.All(number => numbers.Contains(-number))
            : numbers.Contains(-1) && numbers.Contains(0) && -2 * least >= most;
    }

    /// <summary>A value of one column that may be no answer.</summary>
    /// <param name="Code">Its code in the column.</param>
    /// <param name="Key">What it has in common with the same value in other columns.</param>
    /// <param name="Weight">How much this column proves. It is no answer if all its columns together reach 1.</param>
    private sealed record Suspect(int Code, string Key, double Weight);
}
