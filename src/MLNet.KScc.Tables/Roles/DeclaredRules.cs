using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Roles;

/// <summary>Rules for what a file's format says about a column.</summary>
internal static class DeclaredRules
{
    /// <summary>SPSS itself takes a variable with this many values for a measurement, unless it is told otherwise.</summary>
    private const int ManyValues = 24;

    public static Decision? Weight(ColumnFacts column) =>
        column.Heading.Declared.IsWeight ? new(null, "the weight that the file declares", Omission.DeclaredWeight) : null;

    public static Decision? FoldedAmount(ColumnFacts column) =>
        column.Heading.IsAmount ? new(ColumnRole.Numeric, "a mean or count of the folded rows") : null;

    public static Decision? TickBox(ColumnFacts column) =>
        column.Heading.Declared.Set is { AreTickBoxes: true } set
            ? new(ColumnRole.Categorical, "a tick box, as the file declares") { Question = set.Question }
            : null;

    /// <summary>
    /// An ordinal variable has the order of its codes. With a "don't know" among them that would be false, so it stays
    /// plain categories. Many numbers without labels are graded, which keeps their order too.
    /// </summary>
    public static Decision? Ordinal(ColumnFacts column)
    {
        var (survey, declared) = (column.Survey, column.Heading.Declared);
        int most = column.HoldsNumbers ? ColumnFacts.MostCodes : 100;
        if (declared.Level != Level.Ordinal || survey.Distinct < 3 || survey.Distinct > most)
            return null;
        var codes = survey.WithNumbersOf(declared.ValueLabels).Read(decimalComma: false);
        if (codes.Faults.Count > 0 || column.Some.Any(text => AnswerWords.IsDontKnow(text) || AnswerWords.MayBeBlank(text)))
            return null;
        var levels = survey
            .Values.OrderBy(code => codes.Numbers[code])
            .DistinctBy(code => survey.Folded[code])
            .Select(code => survey.Raw.Texts[code].Trim());
        return new(ColumnRole.Ordered, "ordinal, as the file declares") { Order = [.. levels] };
    }

    /// <summary>
    /// Nominal numbers are codes. But it is also the level that a variable has if nobody set one, so it is not believed
    /// of fractions, of many numbers in an unbroken run such as ages, or of numbers that hardly recur.
    /// </summary>
    public static Decision? Nominal(ColumnFacts column)
    {
        var survey = column.Survey;
        if (column.Heading.Declared.Level != Level.Nominal || !column.HoldsManyWholeNumbers)
            return null;
        double[] sorted = [.. column.Numbers.Order()];
        bool isRun = sorted.Zip(sorted.Skip(1)).Count(pair => pair.Second - pair.First == 1) >= 0.7 * sorted.Length;
        bool isRound = sorted.Count(number => number % 500 == 0) >= 0.5 * sorted.Length;
        return survey.Values.Count(code => survey.Raw.Rows(code) == 1) < 0.1 * survey.Filled
            && (sorted.Length <= ManyValues || !(isRun || isRound))
            ? new(ColumnRole.Categorical, "nominal, as the file declares")
            : null;
    }
}
