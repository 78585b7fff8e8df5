using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Roles;

/// <summary>
/// Rules for columns whose kind is already known: the file declares it, as SPSS files do, or the column was computed by
/// folding, which combines each person's several rows into one row.
/// </summary>
internal static class DeclaredRules
{
    /// <summary>An ordinal variable with labels is kept as ordered categories if it has at most this many.</summary>
    private const int MaxOrderedLabels = 100;

    public static Decision? Weight(ColumnFacts column) =>
        column.Heading.Declared.IsWeight
            ? new(null, "the weight that the file declares", Omission.DeclaredWeight)
            : null;

    /// <summary>A column that folding computed is of a known kind, so no rule has to judge its values.</summary>
    public static Decision? FoldedColumn(ColumnFacts column) =>
        column.Heading switch
        {
            { IsAmount: true } => new(ColumnRole.Numeric, "a mean or count of the folded rows"),
            { IsYesOrNo: true } => new(ColumnRole.Categorical, "whether any of the folded rows has the value"),
            _ => null,
        };

    /// <summary>
    /// Handles a column of a multiple-response set, a group of columns that the file declares to be one question. The
    /// set has either a tick box for each option, or columns that each hold one chosen option. In the second case the
    /// file reader adds a column that lists all of a row's choices, and if that is used, the set's own columns are left
    /// out.
    /// </summary>
    public static Decision? PartOfSet(ColumnFacts column) =>
        column.Heading.Declared switch
        {
            { IsList: true } or { Set: null } => null,
            { Set: { AreTickBoxes: true } set } => new(ColumnRole.Categorical, "a tick box, as the file declares")
            {
                Question = set.Question,
            },
            { Set: var set }
                when column.Table.Columns.Exists(other =>
                    other.Heading.Declared is { IsList: true } list && list.Set == set
                ) => new(null, "one of the answers that a later column lists", Omission.Listed),
            _ => null,
        };

    /// <summary>
    /// Makes a variable that is declared as ordinal into ordered categories, sorted by their numeric codes. Two cases
    /// are left to the later rules: a variable with a "don't know", which has no place in the order, and one with many
    /// unlabelled numbers, which keep their order anyway when they are binned into ranges.
    /// </summary>
    public static Decision? Ordinal(ColumnFacts column)
    {
        var survey = column.Survey;
        var declared = column.Heading.Declared;
        int most = column.HoldsNumbers ? ColumnFacts.MostCodes : MaxOrderedLabels;
        if (declared.Level != MeasurementLevel.Ordinal || survey.Distinct < 3 || survey.Distinct > most)
            return null;
        var codes = survey.WithNumbersOf(declared.ValueLabels).Read(decimalComma: false);
        if (codes.Faults.Count > 0 || column.Some.Any(text => AnswerWords.MeaningOf(text).IsNoAnswer()))
            return null;
        var levels = survey
            .Values.OrderBy(code => codes.Numbers[code])
            .DistinctBy(code => survey.Normalised[code])
            .Select(code => survey.Raw.Texts[code].Trim());
        return new(ColumnRole.Ordered, "ordinal, as the file declares") { Order = [.. levels] };
    }

    /// <summary>
    /// Numbers in a variable that is declared as nominal are category codes, however many distinct ones there are,
    /// unless they are <see cref="AreSingleYears">single years</see>.
    /// </summary>
    public static Decision? Nominal(ColumnFacts column) =>
        column.Heading.Declared.Level == MeasurementLevel.Nominal && column.HoldsNumbers && !AreSingleYears(column)
            ? new(ColumnRole.Categorical, "nominal, as the file declares")
            : null;

    /// <summary>
    /// A variable that is declared as a measurement stays numeric even if many of its cells show a label, such as
    /// "Refused", in place of a number.
    /// </summary>
    public static Decision? Measurement(ColumnFacts column) =>
        column.Heading.Declared.Level == MeasurementLevel.Scale
        && !column.HoldsNumbers
        && column.Numbers.Length > ColumnFacts.MostCodes
            ? new(ColumnRole.Numeric, "a measurement, as the file declares")
            : null;

    /// <summary>
    /// Whether a nominal variable is an amount that was picked from a list, as an age or a year of birth is. Its
    /// numbers fill most of their range, and either are themselves value labels, such as "18" for the code 2, or are in
    /// the range of ages or years under the name of an amount.
    /// </summary>
    private static bool AreSingleYears(ColumnFacts column)
    {
        double[] numbers = column.Numbers;
        if (numbers.Length <= ColumnFacts.MostCodes || numbers.Max() - numbers.Min() > 2 * numbers.Length)
            return false;
        var labels = column.Heading.Declared.ValueLabels.Select(label => label.Text);
        return labels.Intersect(column.Some).Count() >= 0.9 * numbers.Length
            || (ColumnWords.NamesAmount(column.Words) && !IdRules.MayBeNumbering(column));
    }
}
