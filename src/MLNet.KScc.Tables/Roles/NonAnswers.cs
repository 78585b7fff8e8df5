namespace MLNet.KScc.Tables.Roles;

/// <summary>
/// Finds non-answers, the values that clearly stand for "no answer": a number such as 99 that recurs across columns
/// outside their scales, a survey platform's word for a blank, or a form's placeholder. One column seldom proves that,
/// so each column gives its suspect values a weight as evidence, and a value is accepted once its weights add up to 1.
/// </summary>
internal static class NonAnswers
{
    /// <summary>A rating scale or a list of options has no more points than this.</summary>
    private const int MaxPoints = 13;

    /// <summary>
    /// In a column with very many distinct values, only those in at least this share of the filled rows are checked
    /// against the known words for "no answer".
    /// </summary>
    private const double MinShareAmongMany = 0.01;

    /// <summary>The weight of a suspect value that is accepted as a non-answer once two columns have it.</summary>
    private const double StrongEvidence = 0.5;

    /// <summary>The weight of a suspect value that is accepted as a non-answer once three columns have it.</summary>
    private const double FairEvidence = 0.34;

    /// <summary>The weight of a suspect value that is accepted as a non-answer once four columns have it.</summary>
    private const double WeakEvidence = 0.25;

    /// <returns>The non-answers of each column that has any, as the file writes them.</returns>
    public static Dictionary<string, string[]> In(IReadOnlyList<ColumnFacts> columns) =>
        ByProof(columns)[true]
            .GroupBy(found => found.Column, found => found.Text)
            .ToDictionary(column => column.Key, column => column.Distinct().InNaturalOrder(text => text).ToArray());

    /// <summary>
    /// Whether some suspect value has too little evidence so far, so that reading more columns could confirm it as a
    /// non-answer.
    /// </summary>
    public static bool HaveUnproven(IReadOnlyList<ColumnFacts> columns) => ByProof(columns).Contains(false);

    /// <summary>The words of a column, such as <c>Select</c>, that may be placeholders or answers.</summary>
    public static IEnumerable<string> DoubtfulWords(ColumnFacts column) =>
        Words(column)
            .Select(suspect => column.Survey.Raw.Texts[suspect.Code].Trim())
            .Where(text => text.Any(char.IsLetter));

    /// <summary>The suspect values of the columns, by whether the evidence against them is enough.</summary>
    private static ILookup<bool, (string Column, string Text)> ByProof(IReadOnlyList<ColumnFacts> columns)
    {
        // If some column has a scale around zero, such as -2 to 2, then a -1 in another column whose numbers stay
        // within that scale is a real answer too. `reach` is the highest point of all scales around zero.
        var scales = columns.Where(column => HasNegatives(column) && IsTwoSided(column.Numbers)).ToArray();
        double reach = scales is [] ? 0 : scales.Max(column => column.Numbers.Max());

        var suspects = (
            from column in columns
            from suspect in Words(column).Concat(Codes(column, reach))
            select new { column.Name, Text = column.Survey.Raw.Texts[suspect.Code].Trim(), suspect.Key, suspect.Weight }
        ).ToArray();
        var weights = suspects.DistinctBy(one => (one.Name, one.Key)).ToLookup(one => one.Key, one => one.Weight);
        return suspects.ToLookup(one => weights[one.Key].Sum() >= 1, one => (one.Name, one.Text));
    }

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

            // A dash or a dot is a real answer if the column has other one-character answers, such as "+".
            bool isSign = !text.Any(char.IsLetter)
                && !column.HoldsNumbers
                && column.Some.Any(other => other != text && other.Length == 1 && !char.IsAsciiDigit(other[0]));

            // An ambiguous word is suspect only beside two or more other answers. "Refused" is a real answer if the
            // only other one is "Granted".
            bool isSure = meaning == AnswerMeaning.Blank;
            if (isSure || (!isSign && survey.Distinct > 2))
                yield return new(code, text.ToUpperInvariant(), isSure ? 1 : StrongEvidence);
        }
    }

    private static IEnumerable<Suspect> Codes(ColumnFacts column, double reach)
    {
        var survey = column.Survey;
        if (!survey.Values.Any(code => survey.Normalised[code] is ['-' or '6' or '7' or '8' or '9', ..]))
            return [];
        double[] numbers = column.Reading.Numbers;
        Dictionary<double, double> weights = column.HoldsNumbers ? AmongNumbers(column.Numbers, reach) : [];
        if (!column.HoldsNumbers && survey.Distinct <= MaxPoints && column.Numbers.All(IsNegativeOrHigh))
            weights = column.Numbers.ToDictionary(number => number, _ => StrongEvidence);
        return survey
            .Values.Where(code => weights.ContainsKey(numbers[code]))
            .Select(code => new Suspect(code, CellText.Of(numbers[code]), weights[numbers[code]]));
    }

    /// <summary>
    /// Finds the numbers of a column that lie outside the scale formed by its other numbers, such as 99 beside 1 to 5,
    /// each with its weight as evidence.
    /// </summary>
    private static Dictionary<double, double> AmongNumbers(double[] all, double reach)
    {
        Dictionary<double, double> weights = [];
        double[] rest = Array.FindAll(all, number => !AnswerWords.IsMissingCode(number));
        if (rest is [])
            return weights;
        double least = rest.Min(),
            most = rest.Max();
        foreach (double code in all.Where(AnswerWords.IsMissingCode))
        {
            bool isFar = Math.Max(least - code, code - most) > Math.Max(5, most - least) || (code < 0 && least >= 0);
            if (isFar && (code is < -9 or > 99 || IsScale(rest)))
                weights[code] = StrongEvidence;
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
            // Negative numbers that a gap separates from the scale are probably missing-value codes. A -1 next to 0 may
            // be a real point, so it is weak evidence on a short scale, and counts for nothing on any other.
            if (scale.Min() - negative.Max() > 1)
                Array.ForEach(negative, code => weights[code] = StrongEvidence);
            else if (negative is [-1])
                weights[-1] = rest.Length <= MaxPoints && most >= 4 ? WeakEvidence : 0;
        }

        // An 8 or a 9 beside a scale such as 1 to 5 is a common missing-value code, but in only one or two columns it
        // could be chance.
        int points = Enumerable.Range(1, 6).TakeWhile(point => scale.Contains(point)).Count();
        if (points is >= 2 and <= 5 && scale.All(number => number >= 1 && number <= points || number is 8 or 9))
            Array.ForEach(Array.FindAll(scale, number => number > points), code => weights[code] = FairEvidence);
        return weights;
    }

    /// <summary>
    /// Whether the numbers are nearly consecutive, as on a rating scale, or are many, as amounts are. A few scattered
    /// numbers, such as four prices, are neither.
    /// </summary>
    private static bool IsScale(double[] numbers) =>
        numbers.Length > MaxPoints || (numbers.Length > 0 && numbers.Max() - numbers.Min() <= 2 * numbers.Length);

    private static bool IsNegativeOrHigh(double number) =>
        AnswerWords.IsMissingCode(number) || (number is < 0 and > -7 && double.IsInteger(number));

    private static bool HasNegatives(ColumnFacts column) =>
        column.Survey.Distinct <= MaxPoints + 3
        && column.Survey.Values.Any(code => column.Survey.Normalised[code] is ['-', _, ..])
        && column.HoldsNumbers;

    /// <summary>
    /// Whether the numbers are a scale around 0, such as -2 to 2, or most of one. Codes such as -99 are ignored.
    /// </summary>
    private static bool IsTwoSided(double[] all)
    {
        double[] numbers = Array.FindAll(all, number => !AnswerWords.IsMissingCode(number));
        if (numbers is [] || numbers.Min() >= 0)
            return false;
        double least = numbers.Min(),
            most = numbers.Max();
        return -least == most
            ? numbers.Contains(-1) || numbers.Contains(0) || numbers.All(number => numbers.Contains(-number))
            : numbers.Contains(-1) && numbers.Contains(0) && -2 * least >= most;
    }

    /// <summary>A value of one column that may be no answer.</summary>
    /// <param name="Code">The index of the value among the column's distinct texts.</param>
    /// <param name="Key">The value in a standard form, by which it is matched across columns.</param>
    /// <param name="Weight">
    /// The evidence from this column. The value is a non-answer if all columns' weights total 1.
    /// </param>
    private sealed record Suspect(int Code, string Key, double Weight);
}
