using System.Text.RegularExpressions;
using static MLNet.KScc.Tables.Roles.ColumnFacts;

namespace MLNet.KScc.Tables.Roles;

/// <summary>
/// Rules for columns that only identify a row: serial numbers, names, addresses and phone numbers. They judge mainly by
/// the values, so that they work in any language.
/// </summary>
internal static partial class IdRules
{
    /// <summary>
    /// Serial numbers have at least this many distinct values for each filled row. Numbers that repeat more often, such
    /// as the bar codes of a few products, are categories.
    /// </summary>
    private const double MinSerialDistinctShare = 0.4;

    /// <summary>Amounts seldom have this many digits, while account and tracking numbers often do.</summary>
    private const int MinIdDigits = 10;

    /// <summary>Numbers with this many digits may be ids or amounts, so they are clustered with a warning.</summary>
    private const int MinDoubtfulDigits = 6;

    /// <summary>
    /// A text column needs at least this many distinct values before their being rare suggests people's names.
    /// </summary>
    private const int MinDistinctNames = 30;

    /// <summary>Leaves out whole numbers that number the rows instead of measuring anything.</summary>
    public static Decision? SerialNumbers(ColumnFacts column) =>
        column switch
        {
            _ when !column.HoldsManyWholeNumbers || DistinctShare(column) < MinSerialDistinctShare => null,
            _ when ColumnWords.NamesAmount(column.Words) && !ColumnWords.NamesNumbering(column) => null,
            _ when CountsUp(column) => Ids("whole numbers that count up from row to row"),
            _ when AvoidsRepeats(column) => Ids("whole numbers that never repeat, as amounts would"),
            _ when CommonDigitCount(column) >= MinIdDigits => Ids("long numbers of one length"),
            _ when column.NearlyUnique && ColumnWords.NamesNumbering(column) => ValueRules.WholeIds,
            _ => null,
        };

    /// <summary>E-mail addresses, phone numbers and their like are ids, however often they recur.</summary>
    public static Decision? Addresses(ColumnFacts column)
    {
        bool Most(Func<string, bool> fits) => column.Some.Count(fits) >= 0.8 * column.Some.Length;
        if (Most(Address().IsMatch))
            return Ids("addresses");

        // Plain digits could be an amount, so they count as a phone number only under a name such as "phone".
        bool isNamed = ColumnWords.NamesPhone(column.Words);
        return
            (isNamed || !column.HoldsNumbers)
            && Most(text => MayBePhoneNumber(text) && (isNamed || PhoneGrouping().IsMatch(text)))
            && ValueRules.Dates(column) is null
            ? Ids("phone numbers")
            : null;
    }

    /// <summary>
    /// Leaves out people's names, which are many, and none of which is common. Languages, countries and jobs have many
    /// rare values too, but a few of their values cover most rows.
    /// </summary>
    public static Decision? Names(ColumnFacts column) =>
        !column.HoldsNumbers
        && (
            ColumnWords.PersonName().IsMatch(column.Words)
            || (AreAllRare(column, 0.25) && column.Some.Count(Name().IsMatch) >= 0.9 * column.Some.Length)
        )
            ? Ids("names that hardly recur")
            : null;

    /// <summary>A warning for a column that resembles ids, but not enough to be left out. Otherwise null.</summary>
    public static Doubt? Doubt(ColumnFacts column)
    {
        bool resemblesIds = column.HoldsNumbers
            ? column.HoldsManyWholeNumbers
                && column.NearlyUnique
                && (CommonDigitCount(column) >= MinDoubtfulDigits || RisesEvenly(column))
            : AreAllRare(column, 0.1);
        return resemblesIds && !ColumnWords.NamesAmount(column.Words)
            ? new(column.HoldsNumbers ? "ids" : "names or ids")
            : null;
    }

    /// <summary>
    /// A warning for whole numbers that are binned into ranges as amounts, but may be category codes. Otherwise null.
    /// A name such as <c>industry code (1980)</c> is reason enough, if the numbers recur.
    /// </summary>
    public static Doubt? DoubtOfGrades(ColumnFacts column)
    {
        if (!column.HoldsManyWholeNumbers)
            return null;
        bool byName = !column.NearlyUnique && column.Words.Split().Contains("code");
        bool byValues =
            !ColumnWords.NamesAmount(column.Words)
            && ((column.TopShare <= 0.1 && HasJaggedCounts(column)) || AreScattered(column));
        return byName || byValues
            ? new("codes rather than amounts", FlagName.Categorical, "make it categories, or leave it out")
            : null;
    }

    /// <summary>
    /// Whether a column's whole numbers lie outside the usual ranges of ages and of years. Ages and years also fill a
    /// range without gaps, and would otherwise be mistaken for serial numbers.
    /// </summary>
    public static bool MayBeNumbering(ColumnFacts column) =>
        (column.Numbers.Min(), column.Numbers.Max()) is var (least, most)
        && least >= 0
        && (least == 1 || most > 120)
        && (least < 1800 || most > 2100);

    private static Decision Ids(string explanation) => new(ColumnRole.Categorical, explanation, Omission.Ids);

    private static double DistinctShare(ColumnFacts column) => column.Survey.Distinct / (double)column.Survey.Filled;

    /// <summary>
    /// Whether a column has many distinct values and no common one: none is in over 5% of the rows (or in over 5 rows
    /// of a small table), and at least 40% of them occur only once.
    /// </summary>
    private static bool AreAllRare(ColumnFacts column, double minDistinctShare) =>
        column.Survey.Distinct >= MinDistinctNames
        && DistinctShare(column) >= minDistinctShare
        && column.TopShare <= Math.Max(0.05, 5.0 / column.Survey.Filled)
        && column.Survey.Values.Count(code => column.Survey.Raw.Rows(code) == 1) >= 0.4 * column.Survey.Distinct;

    /// <summary>
    /// Whether a text has the characters and the length of a phone number. Round amounts and bands such as
    /// <c>10 000-14 999</c> have them too, and are told apart by their last three digits.
    /// </summary>
    private static bool MayBePhoneNumber(string text) =>
        text.Count(char.IsAsciiDigit) is >= 7 and <= 15
        && text.TrimEnd(')')[^3..] is not ("000" or "999")
        && PhoneCharacters().IsMatch(text);

    /// <summary>The differences between the numbers of neighbouring rows.</summary>
    private static double[] Steps(ColumnFacts column)
    {
        double[] numbers = [.. column.Head.Select(code => column.Reading.Numbers[code]).Where(double.IsFinite)];
        return [.. numbers.Zip(numbers.Skip(1), (one, next) => next - one)];
    }

    /// <summary>
    /// Whether at least 80% of the numbers are 1 more than the number in the row above, or 80% are 1 less. That allows
    /// the count to restart, as where two exports were joined. A table sorted by age fails, since most of its
    /// differences are 0. A count that restarts often may be the day of a month, so it is accepted only in the first
    /// column or under a name such as <c>ref no</c>.
    /// </summary>
    private static bool CountsUp(ColumnFacts column)
    {
        double[] steps = Steps(column);
        return steps.Length >= FairSize - 1
            && MayBeNumbering(column)
            && (DistinctShare(column) >= 0.7 || column.Survey.Raw.Index == 0 || ColumnWords.NamesNumbering(column))
            && Math.Max(steps.Count(step => step == 1), steps.Count(step => step == -1)) >= 0.8 * steps.Length;
    }

    /// <summary>
    /// Whether the numbers hardly ever repeat, although they lie so close together that real amounts would often be
    /// equal by chance.
    /// </summary>
    private static bool AvoidsRepeats(ColumnFacts column)
    {
        // Among n amounts spread evenly over r whole numbers, about n^2 / 2r pairs are equal, and among uneven ones
        // more. The density n / r is taken from the middle half of the numbers, so that an outlier does not affect it.
        double[] sorted = [.. column.Numbers.Order()];
        double half = sorted.Length / 2.0,
            expectedRepeats = half * half / (sorted[3 * sorted.Length / 4] - sorted[sorted.Length / 4] + 1);
        return expectedRepeats >= 10
            && !AreEvenSteps(sorted)
            && column.Survey.Filled - sorted.Length <= Math.Floor(expectedRepeats / 50);
    }

    /// <summary>Whether sorted numbers rise by a fixed step of more than 1, as in a price list.</summary>
    private static bool AreEvenSteps(double[] sorted) =>
        sorted.Zip(sorted.Skip(1), (one, next) => next - one).Distinct().ToArray() is [> 1];

    /// <summary>
    /// Whether neighbouring numbers occur in very different numbers of rows, as codes do. For amounts those counts
    /// differ only by chance, except at multiples of 5, which people prefer and which are therefore skipped.
    /// </summary>
    private static bool HasJaggedCounts(ColumnFacts column)
    {
        var rows = column
            .Survey.Values.GroupBy(code => column.Reading.Numbers[code], column.Survey.Raw.Rows)
            .Where(number => number.Key % 5 > 0)
            .OrderBy(number => number.Key)
            .Select(number => (double)number.Sum())
            .ToArray();

        // A steep but smooth fall is no sign of codes, so each count is compared with the geometric mean of its two
        // neighbours. The square root of a count has a standard deviation of about 0.5 whatever its size.
        double Surprise(int i) => Math.Abs(Math.Sqrt(rows[i]) - Math.Sqrt(Math.Sqrt(rows[i - 1] * rows[i + 1])));
        return rows.Length >= FairSize
            && Enumerable.Range(1, rows.Length - 2).Count(i => Surprise(i) > 1.2) > 0.4 * rows.Length;
    }

    /// <summary>
    /// Whether the numbers lie far apart, and most rows have one that recurs although a number next to it never occurs,
    /// as in a classification. Amounts do that only if they are rounded, end in 9 as prices do, or share a factor.
    /// </summary>
    private static bool AreScattered(ColumnFacts column)
    {
        double[] numbers = column.Numbers;
        if (numbers.Length < FairSize || numbers.Max() - numbers.Min() < 5 * numbers.Length || column.TopShare > 0.25)
            return false;
        var rows = column.Survey.Values.ToLookup(code => column.Reading.Numbers[code], column.Survey.Raw.Rows);
        bool IsIsolated(double number) =>
            rows[number].Sum() >= 3 && !(rows.Contains(number - 1) && rows.Contains(number + 1));
        bool MostlyStepBy(int step) =>
            rows.GroupBy(number => number.Key % step, number => number.Sum()).Max(same => same.Sum())
            > (0.4 + (1.0 / step)) * column.Survey.Filled;
        return column.MeanOf(number => IsIsolated(number) ? 1 : 0) > 0.5 && !Enumerable.Range(2, 6).Any(MostlyStepBy);
    }

    /// <summary>
    /// Whether the rows are sorted by the numbers, and the numbers are spread evenly over their range, so that their
    /// middle half spans about half of it. Ids with gaps look like that, and amounts seldom do.
    /// </summary>
    private static bool RisesEvenly(ColumnFacts column)
    {
        double[] steps = Steps(column),
            sorted = [.. column.Numbers.Order()];
        double middle = (sorted[3 * sorted.Length / 4] - sorted[sorted.Length / 4]) / (sorted[^1] - sorted[0]);
        return middle is > 0.42 and < 0.58
            && !AreEvenSteps(sorted)
            && Math.Max(steps.Count(step => step > 0), steps.Count(step => step < 0)) >= 0.95 * steps.Length;
    }

    /// <summary>
    /// The number of digits that nearly all the numbers have. It is 0 if they differ in length or if many end in a
    /// zero, since both are signs of amounts.
    /// </summary>
    private static int CommonDigitCount(ColumnFacts column)
    {
        var (digits, count) = column
            .Numbers.GroupBy(number => number < 1 ? 0 : (int)Math.Log10(number) + 1)
            .Select(group => (group.Key, Count: group.Count()))
            .MaxBy(group => group.Count);
        bool round = column.Numbers.Count(number => number % 10 == 0) > 0.4 * column.Numbers.Length;
        return count >= 0.97 * column.Numbers.Length && !round ? digits : 0;
    }

    /// <summary>An e-mail address, an IPv4 address or a UUID.</summary>
    [GeneratedRegex(
        @"^(?:[^@\s]+@[^@\s.]+\.[^@\s]+|[0-9]{1,3}(?:\.[0-9]{1,3}){3}|\{?[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}\}?)$"
    )]
    private static partial Regex Address();

    /// <summary>Digits with the punctuation of a phone number, and perhaps an extension.</summary>
    [GeneratedRegex(@"^\+?[0-9(][0-9 ()./-]+(?: ?(?:x|ext\.?) ?[0-9]+)?$")]
    private static partial Regex PhoneCharacters();

    /// <summary>
    /// The start of a phone number: a prefix, or three groups of digits. A range such as <c>1000-1999</c> has only two
    /// groups.
    /// </summary>
    [GeneratedRegex(@"^[+(]|^0[0-9]{8}|^[0-9]{2,5}[ .-][0-9]{2,4}[ .-][0-9]{2,4}")]
    private static partial Regex PhoneGrouping();

    /// <summary>One to four words without digits.</summary>
    [GeneratedRegex(@"^[\p{L}\p{M}'’.?-]+(?:,? [\p{L}\p{M}'’.?-]+){0,3}$")]
    private static partial Regex Name();
}
