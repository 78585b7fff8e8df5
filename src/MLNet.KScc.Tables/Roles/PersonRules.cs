using static MLNet.KScc.Tables.Roles.ColumnFacts;

namespace MLNet.KScc.Tables.Roles;

/// <summary>Rules for a table with several rows for each person, such as purchases, visits or single answers.</summary>
internal static class PersonRules
{
    /// <summary>With fewer distinct values, a column holds ids only if its name is that of a person's id.</summary>
    private const int MinDistinctIds = 30;

    /// <summary>
    /// Numbers need this many distinct values to count as ids when equal ones are not in adjacent rows. Fewer may be
    /// the weeks of a year or the regions of a country.
    /// </summary>
    private const int MinScatteredIds = 60;

    /// <summary>
    /// In a panel study every id occurs in equally many rows, but so do percentiles and the days of a year. Equal row
    /// counts therefore prove that numbers are ids only if the largest number exceeds this.
    /// </summary>
    private const int MaxDayOfYear = 366;

    /// <summary>
    /// The evidence that a column holds ids that recur, from the weakest to the strongest. A column that is only
    /// <see cref="Possible"/> is still clustered, with a warning.
    /// </summary>
    private enum Evidence
    {
        None,
        Possible,
        ByValues,
        NamedAsId,
        NamedAsPerson,
    }

    /// <summary>Leaves out a column of ids that each occur in several rows.</summary>
    public static Decision? RecurringIds(ColumnFacts column) =>
        Judge(column) > Evidence.Possible ? new(ColumnRole.Categorical, "ids that recur", Omission.Ids) : null;

    /// <summary>
    /// The column that most likely identifies the person, and whether the evidence is strong. Returns null if no column
    /// may do so.
    /// </summary>
    public static (ColumnFacts Column, bool IsSure)? FindPerson(TableFacts table) =>
        table.Aligned.MaxBy(column => (Judge(column), column.Survey.Distinct)) is { } best
        && Judge(best) is not Evidence.None and var evidence
            ? (best, evidence > Evidence.Possible)
            : null;

    /// <summary>Whether rows that agree in one column nearly always agree in another.</summary>
    public static bool Determines(ColumnFacts one, ColumnFacts other)
    {
        Dictionary<int, int> firstValues = [];
        int differences = 0;
        foreach (var (key, value) in one.Head.Zip(other.Head))
        {
            if (!firstValues.TryAdd(key, value) && firstValues[key] != value)
                differences++;
        }

        return differences <= 0.02 * (one.Head.Length - firstValues.Count);
    }

    /// <summary>Whether nearly all of a column's values occur in the same number of rows.</summary>
    public static bool HasEqualCounts(ColumnFacts column) =>
        column.Survey.Values.GroupBy(column.Survey.Raw.Rows).Max(same => same.Count())
        >= 0.9 * column.Survey.Values.Length;

    private static Evidence Judge(ColumnFacts column)
    {
        // Ids of people are many, recur, and are given in most rows, and none of them has a large share of the rows.
        var survey = column.Survey;
        if (
            survey.Distinct <= MostCodes
            || survey.Distinct >= 0.8 * survey.Filled
            || 2 * survey.Filled < column.Table.Rows
            || column.TopShare > 0.2
            || column.Heading.IsAmount
            || column.Heading.Declared.ValueLabels.Count > MostCodes
            || (column.HoldsNumbers && !column.HoldsManyWholeNumbers)
            || ValueRules.Dates(column) is not null
        )
            return Evidence.None;
        if (ColumnWords.PersonId().IsMatch(column.Words) && ValuesFitPersonName(column))
            return Evidence.NamedAsPerson;

        // If the name means an id but not a person's, such as shop_id, there must be many distinct values, since the
        // ids of a few shops or products are useful categories.
        if (ColumnWords.NamesId(column.Words) && survey.Distinct >= Math.Max(MinDistinctIds, 0.1 * survey.Filled))
            return Evidence.NamedAsId;
        if (
            survey.Distinct < MinDistinctIds
            || !(column.HoldsNumbers ? AreNumbered(column) : AreCodes(column))
            || ColumnWords.NamesAmount(column.Words)
            || ColumnWords.NamesPartOfDate(column.Words)
        )
            return Evidence.None;

        // A person has attributes, such as a region, that are the same in all of that person's rows. A column that is
        // nearly constant in the whole table proves nothing.
        bool hasAttribute = column.Table.Aligned.Any(other =>
            other != column && other.Survey.Distinct > 1 && other.TopShare < 0.9 && Determines(column, other)
        );
        bool isGrouped = IsGrouped(column),
            hasManyNumbers = column.HoldsNumbers && survey.Distinct >= MinScatteredIds,
            hasEqualCounts = HasEqualCounts(column);
        if ((isGrouped && hasAttribute) || (hasManyNumbers && hasEqualCounts && column.Numbers.Max() > MaxDayOfYear))
            return Evidence.ByValues;
        return isGrouped || (hasManyNumbers && (hasEqualCounts || hasAttribute || column.Numbers.Min() >= 1000))
            ? Evidence.Possible
            : Evidence.None;
    }

    /// <summary>
    /// Whether the values under a name such as <c>customer</c> look like ids. Texts might instead be kinds of customer.
    /// Numbers under a bare noun such as <c>guest</c> might be counts, while those under <c>guest_id</c> cannot be.
    /// </summary>
    private static bool ValuesFitPersonName(ColumnFacts column) =>
        column.HoldsNumbers
            ? !ColumnWords.PersonNoun().IsMatch(column.Words)
                || (IdRules.MayBeNumbering(column) && IsGrouped(column))
                || (column.Survey.Distinct >= MinDistinctIds && AreNumbered(column))
            : AreCodes(column) || IsGrouped(column);

    /// <summary>Whether the values are single words with digits in them, such as <c>C-0412</c>.</summary>
    private static bool AreCodes(ColumnFacts column) =>
        column.Some.Count(text => text.Any(char.IsAsciiDigit) && !text.Contains(' ')) >= 0.9 * column.Some.Length;

    /// <summary>
    /// Whether whole numbers look like a numbering. They must cover 80% of their range, and each fifth of the range
    /// must have about as many rows. Amounts such as heights have far more rows in the middle.
    /// </summary>
    private static bool AreNumbered(ColumnFacts column)
    {
        double least = column.Numbers.Min(),
            most = column.Numbers.Max();
        if (column.Numbers.Length < 0.8 * (most - least) || !IdRules.MayBeNumbering(column))
            return false;
        var fifths = column.Survey.Values.GroupBy(
            code => Math.Floor(5 * (column.Reading.Numbers[code] - least) / (most - least + 1)),
            column.Survey.Raw.Rows
        );
        double[] rows = [.. fifths.Where(fifth => !double.IsNaN(fifth.Key)).Select(fifth => (double)fifth.Sum())];
        return rows.Max() <= 1.6 * rows.Min();
    }

    /// <summary>Whether equal values are nearly always in adjacent rows, as in a table sorted by the column.</summary>
    private static bool IsGrouped(ColumnFacts column) =>
        1 + column.Head.Zip(column.Head.Skip(1)).Count(pair => pair.First != pair.Second)
        <= 1.1 * column.Head.Distinct().Count();
}
