using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Roles;

/// <summary>Rules for what a file's format says about a column.</summary>
internal static class DeclaredRules
{
    public static Decision? Weight(ColumnFacts column) =>
        column.Heading.Declared.IsWeight
            ? new(null, "the weight that the file declares", Omission.DeclaredWeight)
            : null;

    public static Decision? FoldedAmount(ColumnFacts column) =>
        column.Heading.IsAmount ? new(ColumnRole.Numeric, "a mean or count of the folded rows") : null;

    /// <summary>A set of categories is clustered through the list that its reader adds, if that is used too.</summary>
    public static Decision? PartOfSet(ColumnFacts column) =>
        column.Heading.Declared is not { Set: { } set, IsList: false } ? null
        : set.AreTickBoxes ? new(ColumnRole.Categorical, "a tick box, as the file declares") { Question = set.Question }
        : column.Table.Columns.Exists(other => other.Heading.Declared is { IsList: true } list && list.Set == set)
            ? new(null, "one of the answers that a later column lists", Omission.Listed)
        : null;

    /// <summary>
    /// An ordinal variable has the order of its codes. With a "don't know" among them that would be false, so it stays
    /// plain categories. Many numbers without labels are graded, which keeps their order too.
    /// </summary>
    public static Decision? Ordinal(ColumnFacts column)
    {
        var (survey, declared) = (column.Survey, column.Heading.Declared);
        int most = column.HoldsNumbers ? ColumnFacts.MostCodes : 100;
        if (declared.Level != MeasurementLevel.Ordinal || survey.Distinct < 3 || survey.Distinct > most)
            return null;
        var codes = survey.WithNumbersOf(declared.ValueLabels).Read(decimalComma: false);
        if (
            codes.Faults.Count > 0
            || column.Some.Any(text => AnswerWords.MeaningOf(text).IsNoAnswer())
        )
            return null;
        var levels = survey
            .Values.OrderBy(code => codes.Numbers[code])
            .DistinctBy(code => survey.Normalised[code])
            .Select(code => survey.Raw.Texts[code].Trim());
        return new(ColumnRole.Ordered, "ordinal, as the file declares") { Order = [.. levels] };
    }

    /// <summary>Nominal numbers are codes, however many there are.</summary>
    public static Decision? Nominal(ColumnFacts column) =>
        column.Heading.Declared.Level == MeasurementLevel.Nominal && column.HoldsNumbers
            ? new(ColumnRole.Categorical, "nominal, as the file declares")
            : null;

    /// <summary>
    /// A measurement shows the labels of its codes for no answer, and those may be many of its cells.
    /// </summary>
    public static Decision? Measurement(ColumnFacts column) =>
        column.Heading.Declared.Level == MeasurementLevel.Scale
        && !column.HoldsNumbers
        && column.Numbers.Length > ColumnFacts.MostCodes
            ? new(ColumnRole.Numeric, "a measurement, as the file declares")
            : null;
}
