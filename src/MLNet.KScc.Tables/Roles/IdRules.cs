using System.Text.RegularExpressions;
using static MLNet.KScc.Tables.Roles.ColumnFacts;

namespace MLNet.KScc.Tables.Roles;

/// <summary>
/// Rules for columns that only say who a row is: serial numbers, names, and ways to reach someone. They judge by the
/// values first, so that they work in any language.
/// </summary>
internal static partial class IdRules
{
    public static Decision? SerialNumbers(ColumnFacts column)
    {
        if (!column.HoldsManyWholeNumbers || column.Survey.Filled < FairSize || DistinctShare(column) < 0.4)
            return null;
        if (ColumnWords.NamesAmount(column.Words) && !ColumnWords.NamesNumbering(column.Words))
            return null;
        string? why =
            CountsUp(column) ? "whole numbers that count up from row to row"
            : AvoidsRepeats(column) ? "whole numbers that never repeat, as amounts would"
            : Digits(column) >= 10 ? "long numbers of one length"
            : column.NearlyUnique && ColumnWords.NamesNumbering(column.Words) ? ValueRules.WholeIds.Explanation
            : null;
        return why is null ? null : new(ColumnRole.Categorical, why, Omission.Ids);
    }

    /// <summary>E-mail addresses, phone numbers and their like are ids, however often they recur.</summary>
    public static Decision? Addresses(ColumnFacts column)
    {
        bool Most(Func<string, bool> fits) => column.Some.Count(fits) >= 0.8 * column.Some.Length;
        bool named = ColumnWords.NamesPhone(column.Words);

        // Round amounts and bands such as 10 000-14 999 are written with the same signs.
        bool IsPhone(string text) =>
            text.Count(char.IsAsciiDigit) is >= 7 and <= 15
            && !text.TrimEnd(')').EndsWith("000", StringComparison.Ordinal)
            && !text.TrimEnd(')').EndsWith("999", StringComparison.Ordinal)
            && Dialled().IsMatch(text) && (named || Grouped().IsMatch(text));
        return Most(text => Address().IsMatch(text)) ? new(ColumnRole.Categorical, "addresses", Omission.Ids)
            : (named || !column.HoldsNumbers) && Most(IsPhone) && ValueRules.Dates(column) is null
                ? new(ColumnRole.Categorical, "phone numbers", Omission.Ids)
            : null;
    }

    /// <summary>
    /// Names are many, and none is common. Languages, countries and jobs have a long tail too, but a few of them cover
    /// most rows.
    /// </summary>
    public static Decision? Names(ColumnFacts column) =>
        !column.HoldsNumbers
        && (
            ColumnWords.NamesPeople(column.Words)
            || (IsThin(column, 0.25) && column.Some.Count(text => Name().IsMatch(text)) >= 0.9 * column.Some.Length)
        )
            ? new(ColumnRole.Categorical, "names that hardly recur", Omission.Ids)
            : null;

    /// <summary>A doubt about a column that the rules kept, or null if there is none.</summary>
    public static Doubt? Doubt(ColumnFacts column) =>
        column.Survey.Distinct <= MostCodes || ColumnWords.NamesAmount(column.Words) ? null
        : !column.HoldsNumbers ? (IsThin(column, 0.1) ? new("names or ids") : null)
        : column.HoldsManyWholeNumbers && column.NearlyUnique && (Digits(column) >= 6 || RisesEvenly(column))
            ? new("ids")
        : null;

    /// <summary>A doubt about numbers that were cut into grades.</summary>
    public static Doubt? DoubtOfGrades(ColumnFacts column) =>
        column.HoldsManyWholeNumbers
        && Math.Max(column.Numbers.Min(), column.Numbers.Length) >= 100
        && column.TopShare <= 0.1
        && IsJagged(column)
        && !ColumnWords.NamesAmount(column.Words)
            ? new("codes rather than amounts", FlagName.Categorical, "make it categories, or leave it out")
            : null;

    /// <summary>
    /// Whether whole numbers lie elsewhere than ages and years do, which can look like a numbering too.
    /// </summary>
    public static bool MayBeNumbering(ColumnFacts column) =>
        (column.Numbers.Min(), column.Numbers.Max()) is var (least, most)
        && least >= 0
        && (least == 1 || most > 120)
        && (least < 1800 || most > 2100);

    private static double DistinctShare(ColumnFacts column) => column.Survey.Distinct / (double)column.Survey.Filled;

    private static bool IsThin(ColumnFacts column, double distinctShare) =>
        column.Survey.Distinct >= 30
        && DistinctShare(column) >= distinctShare
        && column.TopShare <= Math.Max(0.05, 5.0 / column.Survey.Filled)
        && column.Survey.Values.Count(code => column.Survey.Raw.Rows(code) == 1) >= 0.4 * column.Survey.Distinct;

    /// <summary>The differences between the numbers of neighbouring rows.</summary>
    private static double[] Steps(ColumnFacts column)
    {
        double[] numbers = [.. column.Head.Select(code => column.Reading.Numbers[code]).Where(double.IsFinite)];
        return [.. numbers.Zip(numbers.Skip(1), (one, next) => next - one)];
    }

    /// <summary>
    /// Whether nearly every number is the last one plus or minus 1. The count may start again, as where two exports
    /// were joined. A table that is sorted by age has steps of 0 as well.
    /// </summary>
    private static bool CountsUp(ColumnFacts column)
    {
        double[] steps = Steps(column);
        return steps.Length >= FairSize - 1
            && MayBeNumbering(column)
            && (
                DistinctShare(column) >= 0.7 || column.Survey.Raw.Index == 0 || ColumnWords.NamesNumbering(column.Words)
            )
            && Math.Max(steps.Count(step => step == 1), steps.Count(step => step == -1)) >= 0.8 * steps.Length;
    }

    /// <summary>
    /// Whether the numbers lie so close together that amounts would often be equal by chance, and yet hardly any are.
    /// </summary>
    private static bool AvoidsRepeats(ColumnFacts column)
    {
        // Of n amounts spread evenly over r whole numbers, about n^2 / 2r pairs are equal. Uneven ones have more. Here
        // that is worked out for the middle half, so that a stray number does not matter.
        double[] sorted = [.. column.Numbers.Order()];
        double half = sorted.Length / 2.0,
            expected = half * half / (sorted[3 * sorted.Length / 4] - sorted[sorted.Length / 4] + 1);
        return expected >= 10
            && !AreSpacedAlike(sorted)
            && column.Survey.Filled - sorted.Length <= Math.Floor(expected / 50);
    }

    /// <summary>
    /// Whether numbers are the steps of a tariff or a grid, with one gap of more than 1 between them all.
    /// </summary>
    private static bool AreSpacedAlike(double[] sorted) =>
        sorted.Zip(sorted.Skip(1), (one, next) => next - one).Distinct().ToArray() is [> 1];

    /// <summary>
    /// Whether neighbouring numbers have very different counts. Those of amounts differ only by chance, but for the
    /// round numbers that people prefer.
    /// </summary>
    private static bool IsJagged(ColumnFacts column)
    {
        var rows = column
            .Survey.Values.GroupBy(code => column.Reading.Numbers[code], column.Survey.Raw.Rows)
            .Where(number => number.Key % 5 > 0)
            .OrderBy(number => number.Key)
            .Select(number => (double)number.Sum())
            .ToArray();

        // A steep but smooth fall is no sign of codes, so each count is compared with the middle of its two neighbours.
        double Surprise(int i) => Math.Abs(Math.Sqrt(rows[i]) - Math.Sqrt(Math.Sqrt(rows[i - 1] * rows[i + 1])));
        return rows.Length >= FairSize
            && Enumerable.Range(1, rows.Length - 2).Count(i => Surprise(i) > 1.2) > 0.4 * rows.Length;
    }

    /// <summary>Whether the rows are sorted by numbers that are spread evenly, as amounts seldom are.</summary>
    private static bool RisesEvenly(ColumnFacts column)
    {
        double[] steps = Steps(column),
            sorted = [.. column.Numbers.Order()];
        double middle = (sorted[3 * sorted.Length / 4] - sorted[sorted.Length / 4]) / (sorted[^1] - sorted[0]);
        return middle is > 0.42 and < 0.58
            && !AreSpacedAlike(sorted)
            && Math.Max(steps.Count(step => step > 0), steps.Count(step => step < 0)) >= 0.95 * steps.Length;
    }

    /// <summary>
    /// How many digits nearly all the numbers have, or 0 if they differ in length or are mostly round, as amounts are.
    /// </summary>
    private static int Digits(ColumnFacts column)
    {
        var (digits, count) = column
            .Numbers.GroupBy(number => number < 1 ? 0 : (int)Math.Log10(number) + 1)
            .Select(group => (group.Key, Count: group.Count()))
            .MaxBy(group => group.Count);
        bool round = column.Numbers.Count(number => number % 10 == 0) > 0.4 * column.Numbers.Length;
        return count >= 0.97 * column.Numbers.Length && !round ? digits : 0;
    }

    [GeneratedRegex(
        @"^(?:[^@\s]+@[^@\s.]+\.[^@\s]+|[0-9]{1,3}(?:\.[0-9]{1,3}){3}|\{?[0-9a-fA-F]{8}(?:-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}\}?)$"
    )]
    private static partial Regex Address();

    [GeneratedRegex(@"^\+?[0-9(][0-9 ()./-]+(?: ?(?:x|ext\.?) ?[0-9]+)?$")]
    private static partial Regex Dialled();

    /// <summary>
    /// A range such as <c>1000-1999</c> has two groups of digits, and a phone number three, or a prefix.
    /// </summary>
    [GeneratedRegex(@"^[+(]|^0[0-9]{8}|^[0-9]{2,5}[ .-][0-9]{2,4}[ .-][0-9]{2,4}")]
    private static partial Regex Grouped();

    [GeneratedRegex(@"^[\p{L}\p{M}'’.?-]+(?:,? [\p{L}\p{M}'’.?-]+){0,3}$")]
    private static partial Regex Name();
}
