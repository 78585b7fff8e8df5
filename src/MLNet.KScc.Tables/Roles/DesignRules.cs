namespace MLNet.KScc.Tables.Roles;

/// <summary>
/// Rules for what an experiment drew by lot: the order in which it showed things, or the arm that a person was put in.
/// A lot gives even shares, and has nothing to do with what people answered.
/// </summary>
internal static class DesignRules
{
    private const int LeastRows = 40;
    private const int MostItems = 30;

    public static Decision? RandomDesign(ColumnFacts column) =>
        column.Table.Shuffled.Contains(column.Name) || HoldsShuffles(column)
            ? new(ColumnRole.Categorical, "orders that are as even as a lot", Omission.Design)
        : IsEven(column) && ColumnWords.NamesRandomising(column.Words)
            ? new(ColumnRole.Categorical, "even shares, named as drawn by lot", Omission.Design)
        : null;

    /// <summary>A doubt about a column that the rules kept, or null if there is none.</summary>
    public static Doubt? Doubt(ColumnFacts column) =>
        IsEven(column) && ColumnWords.MayNameArm(column.Words) ? new("the arms of an experiment") : null;

    /// <summary>
    /// Finds runs of n columns with the same n values, in which each row has each value once, at random.
    /// </summary>
    public static HashSet<string> ShuffledColumns(List<ColumnFacts> table)
    {
        HashSet<string> found = [];
        for (int start = 0; start < table.Count; start++)
        {
            int items = table[start].Survey.Distinct;
            if (items is < 3 or > MostItems || start + items > table.Count)
                continue;
            var run = table.GetRange(start, items);
            if (!run.TrueForAll(column => column.Survey.Distinct == items && column.Survey.Raw.Sketch is null))
                continue;

            // Most such runs are blocks of ratings, which the first few rows show. So the rows are read lazily.
            var rows = run.Select(column => column.Survey.Raw.RowCodes().Select(code => column.Survey.Normalised[code]))
                .Select(cells => cells.Select(cell => new[] { cell }))
                .Aggregate((left, right) => left.Zip(right, (some, one) => (string[])[.. some, .. one]));
            if (!AreShuffles(rows.Take(20_000).Where(row => row.Any(cell => cell != "")).Select(row => (row, 1L))))
                continue;
            if (!run.TrueForAll(column => IsUnrelated(column, code => column.Survey.Normalised[code], run)))
                continue;
            found.UnionWith(run.Select(column => column.Name));
            start += items - 1;
        }

        return found;
    }

    /// <summary>Whether each cell lists the same things, such as <c>2|3|1</c>, in a random order.</summary>
    private static bool HoldsShuffles(ColumnFacts column)
    {
        var survey = column.Survey;
        string[] Items(int code) =>
            survey.Normalised[code].Split(['|', ';', ',', '>', '-'], StringSplitOptions.TrimEntries);

        // Two things in either order are as likely a route, unless a bar shows that a program wrote them.
        return survey.Distinct > 1
            && AreShuffles(survey.Values.Select(code => (Items(code), survey.Raw.Rows(code))))
            && (survey.Distinct > 2 || column.Some[0].Contains('|'))
            && IsUnrelated(column, code => Items(code)[0], [column]);
    }

    /// <summary>
    /// Whether some aspect of a column's cells is independent of each other column that has few values.
    /// </summary>
    private static bool IsUnrelated(ColumnFacts column, Func<int, string> aspect, List<ColumnFacts> own)
    {
        string[] cells = Array.ConvertAll(column.Head, code => column.Survey.Normalised[code] == "" ? "" : aspect(code));
        bool IsIndependentOf(ColumnFacts other)
        {
            var pairs = cells.Zip(other.Head).Where(pair => pair.First != "").ToArray();
            var (left, right) = (pairs.ToLookup(pair => pair.First), pairs.ToLookup(pair => pair.Second));
            double ratios = pairs
                .GroupBy(pair => pair)
                .Sum(cell => Math.Pow(cell.Count(), 2) / left[cell.Key.First].Count() / right[cell.Key.Second].Count());
            int expected = (left.Count - 1) * (right.Count - 1);
            return pairs.Length * (ratios - 1) <= expected + (8 * Math.Sqrt(2.0 * expected)) + 1;
        }

        return column
            .Table.Aligned.Except(own)
            .Where(other => other.Survey.Distinct <= MostItems)
            .Take(100)
            .All(IsIndependentOf);
    }

    /// <summary>Whether all rows have the same items, and each item is as often in one place as in any other.</summary>
    private static bool AreShuffles(IEnumerable<(string[] Items, long Rows)> orders)
    {
        (string[]? items, double[] counts, long rows) = (null, [], 0);
        foreach (var (order, times) in orders)
        {
            if (items is null)
                (items, counts) = (
                    order,
                    new double[order.Length is > 1 and <= MostItems ? order.Length * order.Length : 0]
                );
            if (counts is [] || order.Length != items.Length || items.Intersect(order).Count() < items.Length)
                return false;
            for (int place = 0; place < order.Length; place++)
                counts[(place * order.Length) + Array.IndexOf(items, order[place])] += times;
            rows += times;
        }

        return rows >= LeastRows && FitsEvenShares(counts, items!.Length * (items.Length - 1));
    }

    private static bool IsEven(ColumnFacts column) =>
        column.Survey is { Distinct: > 1 and <= MostItems, Filled: >= LeastRows }
        && FitsEvenShares(
            [.. column.Survey.Values.Select(code => (double)column.Survey.Raw.Rows(code))],
            column.Survey.Distinct - 1
        );

    /// <summary>
    /// Whether Pearson's statistic lies within four standard deviations of the mean that chance gives it.
    /// </summary>
    private static bool FitsEvenShares(double[] counts, int expected)
    {
        double mean = counts.Average();
        return counts.Sum(count => (count - mean) * (count - mean) / mean)
            <= expected + (4 * Math.Sqrt(2.0 * expected));
    }
}
