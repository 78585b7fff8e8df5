using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Roles;

/// <summary>Rules for columns that a program added, and that are nobody's answers.</summary>
internal static partial class BookkeepingRules
{
    public static Decision? PlatformColumn(ColumnFacts column) =>
        column.Heading.IsBookkeeping
            ? new(null, $"added by {column.Table.Platform!.Name}", Omission.Bookkeeping)
            : null;

    /// <summary>
    /// The row labels that pandas and R write. They may have gaps and be in any order, and under pandas's own names
    /// they may repeat, as after tables are joined.
    /// </summary>
    public static Decision? DataFrameIndex(ColumnFacts column)
    {
        var survey = column.Survey;
        bool IsWhole() =>
            survey.Filled == column.Table.Rows
            && column.Reading.Faults.Count == 0
            && column.Numbers.All(double.IsInteger);
        bool Differs() => survey.Distinct == survey.Filled && survey.Filled > 2;
        bool isIndex = column.Name switch
        {
            var name when name.StartsWith("__index_level_", StringComparison.Ordinal) => true,
            var name when name.StartsWith("Unnamed: 0", StringComparison.Ordinal) => IsWhole()
                && (Differs() || survey.Distinct > ColumnFacts.MostCodes),
            "index" or "level_0" or "...1" or "rownames" or "row.names" => IsWhole() && Differs(),

            // R's name for an unnamed column is also that of a coordinate.
            "X" or "X.1" or "X.2" => survey.Raw.Index < 3
                && survey.Filled >= ColumnFacts.FairSize
                && IsWhole()
                && Differs()
                && column.Numbers.Order().SequenceEqual(column.Numbers)
                && !column.Table.Columns.Exists(other => other.Name == "Y"),
            _ => column.Heading.IsUnnamed && survey.Raw.Index == 0 && IsWhole() && Differs(),
        };
        return isIndex ? new(null, "a data frame's index", Omission.Ids) : null;
    }

    /// <summary>
    /// Survey weights are scaled to a mean of 1, which tells them from the weight of a person or a parcel. The plainer
    /// the name, the nearer to 1 the mean must be.
    /// </summary>
    public static Decision? SurveyWeights(ColumnFacts column)
    {
        string name = column.Name;
        if (
            name.Length > 40
            || name.AsSpan().IndexOfAny("wWpP") < 0
            || column.Survey.Distinct < 3
            || !WeightName().IsMatch(name)
        )
            return null;
        var (numbers, faults, rows) = column.Reading;
        if (faults.Count > 0 || column.Numbers.Min() < 0 || column.Some.Any(text => char.IsLetter(text[^1])))
            return null;
        double mean = column.Survey.Values.Sum(code => numbers[code] * column.Survey.Raw.Rows(code)) / rows;
        double leeway =
            !OnlyWeightName().IsMatch(name) ? 1.03
            : column.InExport ? 2
            : 1.25;
        bool scaled = !column.Numbers.All(double.IsInteger) && Math.Max(mean, 1 / mean) <= leeway;
        return scaled || SurveyWeightName().IsMatch(name)
            ? new(null, scaled ? "numbers around 1, named as a weight" : "named as a survey weight", Omission.Weights)
            : null;
    }

    /// <summary>Weights that gross a sample up to its population are large fractions, which many rows share.</summary>
    public static Doubt? DoubtOfWeights(ColumnFacts column) =>
        OnlyWeightName().IsMatch(column.Name)
        && 2 * column.Survey.Distinct < column.Survey.Filled
        && column.Numbers.Count(number => number > 500 && !double.IsInteger(number)) > column.Numbers.Length / 4
            ? new("survey weights", FlagName.Weight, "name it as the weight", FlagName.SurveyWeights)
            : null;

    [GeneratedRegex(
        @"weight|wgt|wght|(^|[^a-z])wt|wt($|[^a-z])|gewicht|poids|peso|ponder",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex WeightName();

    [GeneratedRegex(
        @"^([a-z]|final|raked?|post|psp)?[\W_]?(weights?|wgt|wght|wt|gewicht|poids|peso|ponder\w*)[\W_]?(\d*|final|var)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex OnlyWeightName();

    [GeneratedRegex(
        @"^((survey|svy|sampling|design|post.?strat\w*|raking|respondent)[\W_]?(weights?|wgt|wt)|pweight)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SurveyWeightName();
}
