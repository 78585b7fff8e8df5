using System.Globalization;
using System.Text.RegularExpressions;
using MLNet.KScc.Tables.Cells;
using static MLNet.KScc.Tables.Roles.ColumnFacts;

namespace MLNet.KScc.Tables.Roles;

/// <summary>Rules by what a column's values look like: amounts, categories, ids, dates or free text.</summary>
internal static partial class ValueRules
{
    public static Decision WholeIds { get; } =
        new(ColumnRole.Categorical, "whole numbers that nearly all differ", Omission.Ids);

    public static Decision? Empty(ColumnFacts column) =>
        column.Survey.Filled == 0 ? new(ColumnRole.Categorical, "no values", Omission.Empty) : null;

    /// <summary>
    /// In a survey platform's export, leaves out a column of dates even if it has few distinct ones, as when the survey
    /// ran for only a week.
    /// </summary>
    public static Decision? DatesOfAnExport(ColumnFacts column) =>
        column.InExport && column.Some.All(text => text.Length >= 8 && NumericDate().IsMatch(text))
            ? Dates(column)
            : null;

    /// <summary>
    /// In a survey platform's export, leaves out a column whose answers mostly differ, if its question asks for an id,
    /// a postcode or a phone number, or if its answers are not numbers and mostly occur once.
    /// </summary>
    public static Decision? IdsOfAnExport(ColumnFacts column) =>
        column.InExport
        && column.Survey.Distinct > Math.Max(MostCodes, column.Survey.Filled / 2)
        && (AsksForId().IsMatch(column.Name) || (!column.HoldsNumbers && column.MostlyOnce))
            ? new(ColumnRole.Categorical, "ids or codes that people typed", Omission.Ids)
            : null;

    public static Decision? FewValues(ColumnFacts column) =>
        column.Survey.Distinct <= MostCodes ? new(ColumnRole.Categorical, "few values") : null;

    public static Decision? Numbers(ColumnFacts column)
    {
        var survey = column.Survey;
        double[] numbers = column.Numbers;
        if (!column.HoldsNumbers || numbers.Length <= MostCodes)
            return null;

        // A single number with a leading zero shows that the column holds codes, such as postcodes, rather than
        // amounts. In a survey platform's export people typed the numbers by hand, so a few leading zeros are
        // tolerated.
        long codes = survey.Values.Where(code => Numerals.IsCode(survey.Raw.Texts[code])).Sum(survey.Raw.Rows);
        if (codes > (column.InExport ? 0.03 * survey.Filled : 0))
            return null;

        bool whole = numbers.All(double.IsInteger),
            namedAsCode = CodeName().IsMatch(column.Name) || column.Heading.IsUnnamed;
        if (NumbersRows(column, survey.Filled) || (whole && namedAsCode && column.NearlyUnique))
            return WholeIds;

        // Statistics programs often keep a date as one number, such as 20240131 or 131.
        if (whole && numbers.Min() > 100 && ColumnWords.NamesDate(column.Words))
            return new(ColumnRole.Numeric, "whole numbers named as a date", Omission.Dates);
        return whole && namedAsCode && !column.Heading.IsUnnamed
            ? new(ColumnRole.Categorical, "whole numbers named as a code")
            : new(ColumnRole.Numeric, "many numbers");
    }

    /// <summary>
    /// Whether a column holds whole numbers that never repeat and span little more than the number of rows, as row
    /// numbers do in any order.
    /// </summary>
    /// <param name="column">The column, or a sample of it.</param>
    /// <param name="rows">The number of rows of the whole column.</param>
    public static bool NumbersRows(ColumnFacts column, long rows) =>
        column.HoldsNumbers
        && column.Survey.Filled >= FairSize
        && column.Survey.Distinct == column.Survey.Filled
        && column.Numbers.All(double.IsInteger)
        && column.Numbers.Max() - column.Numbers.Min() < 1.25 * rows;

    public static Decision? Dates(ColumnFacts column) =>
        column.Some.Count(IsDate) >= 0.9 * column.Some.Length
            ? new(ColumnRole.Categorical, "dates", Omission.Dates)
            : null;

    public static Decision? FreeText(ColumnFacts column) =>
        column.Survey.Distinct >= FairSize
        && column.MostlyOnce
        && column.Some.Average(text => text.Count(char.IsWhiteSpace)) >= 3
            ? new(ColumnRole.Categorical, "sentences that mostly occur once", Omission.FreeText)
            : null;

    public static Decision? Ids(ColumnFacts column) =>
        column.NearlyUnique ? new(ColumnRole.Categorical, "values that nearly all differ", Omission.Ids) : null;

    private static bool IsDate(string text) =>
        text.Length >= 8
        && text.Count(char.IsAsciiDigit) >= 4
        && (NumericDate().IsMatch(text) || DateTime.TryParse(text, CultureInfo.InvariantCulture, out _));

    [GeneratedRegex(
        @"^([0-9]{4}([-/.])[01]?[0-9]\2[0-3]?[0-9]|[0-3]?[0-9]([-/.])[0-3]?[0-9]\3[0-9]{2}([0-9]{2})?)([ T].*)?$"
    )]
    private static partial Regex NumericDate();

    /// <summary>Matches the name of a code, such as <c>zip</c> or <c>product_id</c>.</summary>
    [GeneratedRegex(
        @"(^|[\W_])(?i:id|key|code|zip|zipcode|postcode|phone|sku)$|[a-z](Id|ID|Code)$|^(?i:id[\W_].*|no\.?|nr\.?|#|row|index)$"
    )]
    public static partial Regex CodeName();

    [GeneratedRegex(@"\b(ID|(?i:zip|post(al)? ?code|(tele)?phone number))\b")]
    private static partial Regex AsksForId();
}
