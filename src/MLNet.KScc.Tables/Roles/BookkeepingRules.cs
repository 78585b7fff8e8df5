using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Roles;

/// <summary>Rules for columns that a program added, and that are nobody's answers.</summary>
internal static partial class BookkeepingRules
{
    /// <summary>A longer name is a question, such as one about body weight, and never a weight's name.</summary>
    private const int MaxWeightNameLength = 40;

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
    /// parcel. If the name has other words too, as <c>shell weight</c> does, the mean must be very close to 1.
    /// </summary>
    public static Decision? SurveyWeights(ColumnFacts column)
    {
        // Every word for a weight has a w or a p. Looking for those first spares most columns the regular expression.
        string name = column.Name;
        if (
            name.Length > MaxWeightNameLength
            || name.AsSpan().IndexOfAny("wWpP") < 0
            || column.Survey.Distinct < 3
            || !WeightName().IsMatch(name)
        )
            return null;
        var (numbers, faults, rows) = column.Reading;
        if (faults.Count > 0 || column.Numbers.Min() < 0 || column.Some.Any(text => char.IsLetter(text[^1])))
            return null;
        double mean = column.Survey.Values.Sum(code => numbers[code] * column.Survey.Raw.Rows(code)) / rows;
        double maxFactorFromOne =
            !OnlyWeightName().IsMatch(name) ? 1.03
            : column.InExport ? 2
            : 1.25;
        bool scaled = !column.Numbers.All(double.IsInteger) && Math.Max(mean, 1 / mean) <= maxFactorFromOne;
        return scaled || SurveyWeightName().IsMatch(name)
            ? new(null, scaled ? "numbers around 1, named as a weight" : "named as a survey weight", Omission.Weights)
            : null;
    }

    /// <summary>
    /// A warning for numbers that may be weights that scale a sample up to its population. Those are large, are not
    /// whole, and are shared by many rows. Otherwise null.
    /// </summary>
    public static Doubt? DoubtOfWeights(ColumnFacts column) =>
        OnlyWeightName().IsMatch(column.Name)
        && 2 * column.Survey.Distinct < column.Survey.Filled
        && column.Numbers.Count(number => number > 500 && !double.IsInteger(number)) > column.Numbers.Length / 4
            ? new("survey weights", FlagName.Weight, "name it as the weight", FlagName.SurveyWeights)
            : null;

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
