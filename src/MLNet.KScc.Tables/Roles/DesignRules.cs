using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Roles;

/// <summary>
/// Rules for columns that record a random draw by the survey software: the order in which it showed some items, or the
/// arm of an experiment that it assigned. Such a column is no answer, and its values occur about equally often.
/// </summary>
internal static partial class DesignRules
{
    /// <summary>With fewer rows than this, even a clear preference may pass the test for even shares.</summary>
    private const int MinRows = 40;

    /// <summary>
    /// The most items in a random order that is recognised. Testing an order of n items takes n x n counts.
    /// </summary>
    private const int MaxItems = 30;

    /// <summary>The test of neighbouring columns for a random order reads at most this many rows.</summary>
    private const int MaxTestedRows = 20_000;

    /// <summary>An order is tested for independence against at most this many other columns.</summary>
    private const int MaxComparedColumns = 100;

    public static Decision RandomOrder { get; } =
        new(ColumnRole.Categorical, "orders that are as even as a lot", Omission.Design);

    public static Decision? RandomDesign(ColumnFacts column) =>
        column.Table.Shuffled.Contains(column.Name) || HoldsShuffles(column) ? RandomOrder
        : HasEvenShares(column) && (IsNamedAsDraw(column) || IsDisplayOrder(column))
            ? new(ColumnRole.Categorical, "even shares, named as drawn by lot", Omission.Design)
        : null;

    /// <summary>A warning for a column that may be an experiment's arm or an answer. Otherwise null.</summary>
    public static Doubt? Doubt(ColumnFacts column) =>
        HasEvenShares(column)
        && (ColumnWords.PossibleArm().IsMatch(column.Words) || ColumnWords.LikelyDraw().IsMatch(column.Words))
            ? new("the arms of an experiment")
            : null;

    /// <summary>
    /// The names of the columns that together hold a random order. Those are n neighbouring columns with the same n
    /// values, in which each row has each value exactly once.
    /// </summary>
    public static HashSet<string> ShuffledColumns(List<ColumnFacts> table)
    {
        HashSet<string> found = [];
        for (int start = 0; start < table.Count; start++)
        {
            int items = table[start].Survey.Distinct;
            if (items is < 3 or > MaxItems || start + items > table.Count)
                continue;
            var run = table.GetRange(start, items);
            if (!run.TrueForAll(column => column.Survey.Distinct == items && column.Survey.Raw.Sketch is null))
                continue;

            // Most such groups of columns are just ratings on one scale, and fail the test in the first few rows, where
            // a value occurs twice. The rows are therefore read lazily.
            var rows = run.Select(column => column.Survey.Raw.RowCodes().Select(code => column.Survey.Normalised[code]))
                .Select(cells => cells.Select(cell => new[] { cell }))
                .Aggregate((left, right) => left.Zip(right, (some, one) => (string[])[.. some, .. one]));
            if (
                AreShuffles(rows.Take(MaxTestedRows).Where(row => row.Any(cell => cell != "")).Select(row => (row, 1L)))
                && run.TrueForAll(column => IsUnrelated(column, code => column.Survey.Normalised[code], run))
            )
            {
                found.UnionWith(run.Select(column => column.Name));
                start += items - 1;
            }
        }

        return found;
    }

    /// <summary>
    /// Whether a column's name says that it is a random draw. A name without spaces, such as <c>randomized_message</c>,
    /// may have one or two words besides the word for a draw. A name with spaces, such as "form of split
    /// questionnaire", may have any other words, unless a question mark or its kind of answers shows that it is a real
    /// question.
    /// </summary>
    private static bool IsNamedAsDraw(ColumnFacts column) =>
        ColumnWords.RandomDraw().IsMatch(ColumnWords.WithAndWithoutRemark(column))
        || (
            column.Name.Contains(' ')
                ? ColumnWords.MentionsDraw().IsMatch(column.Words)
                    && !column.Name.Contains('?')
                    && column.Format.Kind == AnswerKind.Categories
                : ColumnWords.LikelyDraw().IsMatch(column.Words)
        );

    /// <summary>
    /// Whether a column records the order in which Qualtrics displayed items, in a file that is not recognised as a
    /// Qualtrics export. A real question may be named <c>q5_do</c> too, so the cells must be numbers or lists such as
    /// <c>2|3|1</c>. A name such as <c>FL_4_DO</c> is enough by itself.
    /// </summary>
    private static bool IsDisplayOrder(ColumnFacts column) =>
        DisplayOrderCode().Match(column.Heading.Code ?? column.Name) is { Success: true } code
        && (code.Groups["flow"].Success || column.HoldsNumbers || column.Some.All(text => text.Contains('|')));

    /// <summary>Whether each cell lists the same things, such as <c>2|3|1</c>, in a random order.</summary>
    private static bool HoldsShuffles(ColumnFacts column)
    {
        var survey = column.Survey;
        string[] Items(int code) =>
            survey.Normalised[code].Split(['|', ';', ',', '>', '-'], StringSplitOptions.TrimEntries);

        // A column with only "A-B" and "B-A" may well be the two directions of a route. It counts as an order only if
        // it has the bar that survey software puts between items.
        return survey.Distinct > 1
            && AreShuffles(survey.Values.Select(code => (Items(code), survey.Raw.Rows(code))))
            && (survey.Distinct > 2 || column.Some[0].Contains('|'))
            && IsUnrelated(column, code => Items(code)[0], [column]);
    }

    /// <summary>
    /// Whether a column is independent of the other columns, by a chi-squared test. A ranking that people gave usually
    /// goes with their other answers, and a random order does not.
    /// </summary>
    /// <param name="column">The column.</param>
    /// <param name="valueOf">Gives the value to test for the code of a cell, such as the first item of a list.</param>
    /// <param name="own">The columns of the same order, which are not compared.</param>
    public static bool IsUnrelated(ColumnFacts column, Func<int, string> valueOf, List<ColumnFacts> own)
    {
        string[] cells = Array.ConvertAll(column.Head, code =>
            column.Survey.Normalised[code] == "" ? "" : valueOf(code)
        );
        bool IsIndependentOf(ColumnFacts other)
        {
            var pairs = cells.Zip(other.Head).Where(pair => pair.First != "").ToArray();
            var left = pairs.ToLookup(pair => pair.First);
            var right = pairs.ToLookup(pair => pair.Second);
            double ratios = pairs
                .GroupBy(pair => pair)
                .Sum(cell => Math.Pow(cell.Count(), 2) / left[cell.Key.First].Count() / right[cell.Key.Second].Count());
            int degreesOfFreedom = (left.Count - 1) * (right.Count - 1);

            // Many columns are compared, so the limit is a wide one: 8 standard deviations above the statistic's mean.
            return pairs.Length * (ratios - 1) <= degreesOfFreedom + (8 * Math.Sqrt(2.0 * degreesOfFreedom)) + 1;
        }

        return column.Table.Aligned.Except(own).Take(MaxComparedColumns).All(IsIndependentOf);
    }

    /// <summary>Whether all rows have the same items, and each item is as often in one place as in any other.</summary>
    public static bool AreShuffles(IEnumerable<(string[] Items, long Rows)> orders)
    {
        if (orders.FirstOrDefault().Items is not { Length: > 1 and <= MaxItems } items)
            return false;
        var counts = new double[items.Length * items.Length];
        foreach (var (order, rows) in orders)
        {
            if (order.Length != items.Length || items.Intersect(order).Count() < items.Length)
                return false;
            for (int place = 0; place < order.Length; place++)
                counts[(place * order.Length) + Array.IndexOf(items, order[place])] += rows;
        }

        return counts.Sum() >= MinRows * items.Length && FitsEvenShares(counts, items.Length * (items.Length - 1));
    }

    private static bool HasEvenShares(ColumnFacts column) =>
        column.Survey is { Distinct: > 1 and <= MaxItems, Filled: >= MinRows }
        && FitsEvenShares(
            [.. column.Survey.Values.Select(code => (double)column.Survey.Raw.Rows(code))],
            column.Survey.Distinct - 1
        );

    /// <summary>
    /// Whether the counts differ from each other no more than chance explains. Pearson's chi-squared statistic must be
    /// at most four standard deviations above <paramref name="chanceMean"/>, its mean for random draws.
    /// </summary>
    private static bool FitsEvenShares(double[] counts, int chanceMean)
    {
        double mean = counts.Average();
        return counts.Sum(count => (count - mean) * (count - mean) / mean)
            <= chanceMean + (4 * Math.Sqrt(2.0 * chanceMean));
    }

    /// <summary>
    /// A whole Qualtrics code for a display order. That of a question or a block is <c>Q5_DO</c>, or <c>Q5_DO_2</c> for
    /// the position of one item. That of a randomiser in the survey's flow is <c>FL_4_DO</c>, and its cells hold the
    /// names of blocks.
    /// </summary>
    [GeneratedRegex(
        @"^(?:(?<flow>FL[_.][0-9]+[_.]DO(?:[_.].+)?)|[\w.]*[0-9][_.]DO(?:[_.][a-z]*[0-9][0-9_.]*)?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex DisplayOrderCode();
}
