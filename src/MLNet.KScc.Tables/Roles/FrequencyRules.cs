namespace MLNet.KScc.Tables.Roles;

/// <summary>Recognises a frequency table: one row for each pattern of answers, with its number of people.</summary>
internal static class FrequencyRules
{
    /// <summary>
    /// That no row repeats is evidence only if chance would make this many pairs of rows equal. In a survey of many
    /// questions it would make none.
    /// </summary>
    private const double MinExpectedRepeats = 5;

    /// <summary>
    /// The least standard deviation of counts, as a share of their mean. The measured results of an experiment, which
    /// also has each combination once, vary less.
    /// </summary>
    private const double MinRelativeSpread = 0.6;

    /// <summary>Numbers up to this may be ratings, unless most of them are 1.</summary>
    private const int MaxRating = 10;

    /// <summary>The column that counts each pattern, or null if the table is no frequency table.</summary>
    /// <param name="candidates">The columns that may hold the counts.</param>
    /// <param name="categories">The columns of categories, which may include candidates.</param>
    public static ColumnFacts? FindCounts(IEnumerable<ColumnFacts> candidates, IEnumerable<ColumnFacts> categories)
    {
        if (candidates.Where(HoldsWholeNumbers).MaxBy(column => column.Numbers.Max()) is not { } counts)
            return null;
        ColumnFacts[] pattern = [.. categories.Where(column => column != counts && column.Survey.Distinct > 1)];
        int rows = counts.Head.Length;
        double expectedRepeats = pattern.Aggregate(rows * (rows - 1.0) / 2, (pairs, one) => pairs * MatchChance(one));
        if (pattern.Length < 2 || expectedRepeats < MinExpectedRepeats || !VaryAsCounts(counts))
            return null;
        HashSet<string> seen = [];
        bool IsNew(int row) => seen.Add(string.Join(',', pattern.Select(column => column.Head[row])));
        return Enumerable.Range(0, rows).All(IsNew) ? counts : null;
    }

    private static bool HoldsWholeNumbers(ColumnFacts column) =>
        column.Survey.Distinct > 2
        && column.Reading.Rows == column.Table.Rows
        && Array.TrueForAll(column.Numbers, number => number >= 0 && double.IsInteger(number));

    private static bool VaryAsCounts(ColumnFacts column)
    {
        double mean = column.MeanOf(number => number);
        return Math.Sqrt(column.MeanOf(number => Math.Pow(number - mean, 2))) >= MinRelativeSpread * mean
            && (column.Numbers.Max() > MaxRating || column.MeanOf(number => number == 1 ? 1 : 0) > 0.5);
    }

    /// <summary>The chance that two rows have the same text in a column.</summary>
    private static double MatchChance(ColumnFacts column)
    {
        var raw = column.Survey.Raw;
        double rows = raw.RowCount;
        return Enumerable.Range(0, raw.Texts.Count).Sum(code => Math.Pow(raw.Rows(code) / rows, 2));
    }
}
