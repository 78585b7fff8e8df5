using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Roles;

/// <summary>Rules for columns that a program added, and that are nobody's answers.</summary>
internal static partial class BookkeepingRules
{
    /// <summary>The mean of survey weights is within this factor of 1, unless their name leaves no doubt.</summary>
    private const double MaxFactorFromOne = 1.03;

    /// <summary>Without a weight's name, the mean must be this near to 1. A ratio or a measurement seldom is.</summary>
    private const double MaxFactorOfUnnamed = 1.001;

    /// <summary>
    /// Leaves out the columns that the survey platform added to its export. Qualtrics marks the columns that record the
    /// order in which options were displayed with <c>_DO_</c> in their names. A real question such as
    /// <c>Q3_DO_YOU_SWIM</c> has that too, so such a column is left out only if it holds numbers.
    /// </summary>
    public static Decision? PlatformColumn(ColumnFacts column) =>
        column.Heading.IsBookkeeping
        && (!(column.Heading.Code ?? column.Name).Contains("_DO_", StringComparison.Ordinal) || column.HoldsNumbers)
            ? new(null, $"added by {column.Table.Platform!.Name}", Omission.Bookkeeping)
            : null;

    /// <summary>
    /// Leaves out the row labels that pandas and R write. They may have gaps and be in any order. Under the names that
    /// only pandas gives them they may also repeat, as they do after tables are concatenated.
    /// </summary>
    public static Decision? DataFrameIndex(ColumnFacts column)
    {
        var survey = column.Survey;
        bool IsWhole() =>
            survey.Filled == column.Table.Rows
            && column.Reading.Faults.Count == 0
            && column.Numbers.All(double.IsInteger);
        bool AllDiffer() => survey.Distinct == survey.Filled && survey.Filled > 2;
        bool isIndex = column.Name switch
        {
            var name when name.StartsWith("__index_level_", StringComparison.Ordinal) => true,
            var name when name.StartsWith("Unnamed: 0", StringComparison.Ordinal) => IsWhole()
                && (AllDiffer() || survey.Distinct > ColumnFacts.MostCodes),
            "index" or "level_0" or "...1" or "rownames" or "row.names" => IsWhole() && AllDiffer(),

            // R names an unnamed column X. A coordinate may be named X too, but it is unsorted or comes with a Y
            // column.
            "X" or "X.1" or "X.2" => survey.Raw.Index < 3
                && survey.Filled >= ColumnFacts.FairSize
                && IsWhole()
                && AllDiffer()
                && column.Numbers.Order().SequenceEqual(column.Numbers)
                && !column.Table.Columns.Exists(other => other.Name == "Y"),
            _ => column.Heading.IsUnnamed && survey.Raw.Index == 0 && IsWhole() && AllDiffer(),
        };
        return isIndex ? new(null, "a data frame's index", Omission.Ids) : null;
    }

    /// <summary>
    /// Leaves out survey weights. They are scaled to a mean of 1, which tells them from the weight of a person or a
    /// parcel. If the name has other words too, as <c>shell weight</c> does, the mean must be very close to 1. A
    /// variable with a label is also judged by its short name. Under the recommended settings no name is needed.
    /// </summary>
    public static Decision? SurveyWeights(ColumnFacts column)
    {
        bool IsNamed(Regex name) => name.IsMatch(column.Name) || name.IsMatch(column.Heading.Code ?? "");
        if (column.Table.IsAuto && MayBeWeights(column) && AverageOne(column, MaxFactorOfUnnamed))
            return new(null, "fractions with a mean of exactly 1", Omission.Weights);
        if (!IsNamed(WeightName()) || !MayBeWeights(column))
            return null;
        double maxFactor = MaxFactorFromOne;
        if (IsNamed(OnlyWeightName()))
            maxFactor = column.InExport ? 2 : 1.25;
        if (!column.Numbers.All(double.IsInteger) && FactorFromOne(column) <= maxFactor)
            return new(null, "numbers around 1, named as a weight", Omission.Weights);
        return IsNamed(SurveyWeightName()) ? new(null, "named as a survey weight", Omission.Weights) : null;
    }

    /// <summary>
    /// A warning for numbers that may be survey weights, and otherwise null. They have a mean of 1. Or they have a
    /// weight's name and scale a sample up to its population: then they are large and not whole.
    /// </summary>
    public static Doubt? DoubtOfWeights(ColumnFacts column)
    {
        bool ScaleUp() =>
            column.Numbers.Count(number => number > 500 && !double.IsInteger(number)) > column.Numbers.Length / 4
            && OnlyWeightName().IsMatch(column.Name);
        if (!MayBeWeights(column) || !(AverageOne(column, MaxFactorFromOne) || ScaleUp()))
            return null;

        // A column with blanks is refused as the weight.
        return column.Survey.Filled < column.Table.Rows
            ? new("survey weights")
            : new("survey weights", FlagName.Weight, "name it as the weight", FlagName.SurveyWeights);
    }

    /// <summary>Whether all values are numbers of 0 or more without a unit, and at least three differ.</summary>
    private static bool MayBeWeights(ColumnFacts column) =>
        column.Survey.Distinct >= 3
        && column.Reading.Faults.Count == 0
        && column.Numbers.Min() >= 0
        && !column.Reading.Style.Unit.Any(char.IsLetter);

    /// <summary>Whether the numbers are fractions on both sides of 1 with a mean of 1, and not just halves or quarters.</summary>
    private static bool AverageOne(ColumnFacts column, double maxFactor) =>
        FactorFromOne(column) <= maxFactor
        && column.Numbers.Min() < 0.9
        && column.Numbers.Max() > 1.1
        && column.MeanOf(number => double.IsInteger(4 * number) ? 1 : 0) < 0.4;

    private static double FactorFromOne(ColumnFacts column) => Math.Exp(Math.Abs(Math.Log(column.MeanOf(n => n))));

    /// <summary>A name that contains a word for a weight.</summary>
    [GeneratedRegex(
        @"weight|wgt|wght|(^|[^a-z])wt|wt($|[^a-z])|gewicht|poids|peso|ponder",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex WeightName();

    /// <summary>A name that is little more than a word for a weight, such as <c>wt_final</c>.</summary>
    [GeneratedRegex(
        @"^([a-z]|final|raked?|post|psp)?[\W_]?(weights?|wgt|wght|wt|gewicht|poids|peso|ponder\w*)[\W_]?(\d*|final|var)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OnlyWeightName();

    /// <summary>A name that can only mean a survey weight, whatever the values are.</summary>
    [GeneratedRegex(
        @"^((survey|svy|sampling|design|post.?strat\w*|raking|respondent)[\W_]?(weights?|wgt|wt)|pweight)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SurveyWeightName();
}
