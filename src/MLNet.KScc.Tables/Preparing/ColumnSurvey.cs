using System.Globalization;
using System.Text.RegularExpressions;
using MLNet.KScc.Data;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>What a column's values look like: amounts, categories, ids, dates or free text.</summary>
internal sealed partial class ColumnSurvey
{
    /// <summary>As in the library, numbers with at most this many distinct values are taken for codes.</summary>
    private const int MostCodes = 12;

    /// <summary>With fewer values than this, that they all differ says little.</summary>
    private const int FairSize = 20;

    private readonly bool _unnamed;
    private readonly Reading?[] _readings = new Reading?[2];

    public ColumnSurvey(RawColumn raw, bool unnamed, TextFolding folding, HashSet<string> missing)
    {
        (Raw, _unnamed) = (raw, unnamed);
        Folded =
        [
            .. raw.Texts.Select(text => folding.Fold(text) is var folded && !missing.Contains(folded) ? folded : ""),
        ];
        Values = [.. Enumerable.Range(0, Folded.Length).Where(code => Folded[code] != "")];
        Filled = Values.Sum(raw.Rows);
        Distinct = Values.Select(code => Folded[code]).Distinct().Count();
    }

    public RawColumn Raw { get; }

    /// <summary>Each text as it is compared; empty if it means a missing cell.</summary>
    public string[] Folded { get; }

    /// <summary>The codes that are not missing.</summary>
    public int[] Values { get; }

    public long Filled { get; }

    public int Distinct { get; }

    /// <summary>
    /// True if only a decimal comma explains the numbers, false if only a point does, and null if both or neither do.
    /// </summary>
    public bool? DecimalComma
    {
        get
        {
            if (!Values.Any(code => Folded[code].AsSpan().ContainsAny(',', '.')))
                return null;
            long point = Read(false).Rows,
                comma = Read(true).Rows;
            return point == comma || !AreMost(Math.Max(point, comma)) ? null : comma > point;
        }
    }

    /// <summary>Whether the numbers differ by what is taken for the decimal mark.</summary>
    public bool IsAmbiguous =>
        DecimalComma is null
        && Values.Any(code => Folded[code].AsSpan().ContainsAny(',', '.'))
        && !Read(false).Numbers.SequenceEqual(Read(true).Numbers);

    public Reading Read(bool decimalComma) => _readings[decimalComma ? 1 : 0] ??= ReadNumbers(decimalComma);

    /// <summary>The role that suits the column, or else why it should be left out.</summary>
    public (ColumnRole Role, string? Objection) Judge(bool decimalComma)
    {
        if (Distinct <= MostCodes)
            return (ColumnRole.Categorical, Filled == 0 ? "empty" : null);

        bool nearlyUnique = Filled >= FairSize && Distinct >= 0.8 * Filled;
        bool namedAsCode = CodeName().IsMatch(Raw.Name) || _unnamed;
        var reading = Read(decimalComma);
        double[] numbers = [.. reading.Numbers.Where(number => !double.IsNaN(number)).Distinct()];
        if (
            AreMost(reading.Rows)
            && numbers.Length > MostCodes
            && !Values.Any(code => Numerals.IsCode(Raw.Texts[code]))
        )
        {
            bool whole = numbers.All(double.IsInteger);
            bool counts =
                whole && Filled >= FairSize && Distinct == Filled && numbers.Max() - numbers.Min() < 1.25 * Filled;
            if (counts || (whole && namedAsCode && nearlyUnique))
                return (ColumnRole.Categorical, "ids");
            return (whole && namedAsCode && !_unnamed ? ColumnRole.Categorical : ColumnRole.Numeric, null);
        }

        string[] some = [.. Values.Take(1000).Select(code => Raw.Texts[code].Trim())];
        bool sentences = some.Average(text => text.Count(char.IsWhiteSpace)) >= 3;
        bool mostlyOnce = Distinct >= FairSize && Values.Count(code => Raw.Rows(code) == 1) >= 0.8 * Values.Length;
        return (
            ColumnRole.Categorical,
            some.Count(IsDate) >= 0.9 * some.Length ? "dates"
            : sentences && mostlyOnce ? "free text"
            : nearlyUnique ? "ids"
            : null
        );
    }

    private static bool IsDate(string text) =>
        text.Length >= 8
        && text.Count(char.IsAsciiDigit) >= 4
        && (NumericDate().IsMatch(text) || DateTime.TryParse(text, CultureInfo.InvariantCulture, out _));

    [GeneratedRegex(
        @"^([0-9]{4}([-/.])[01]?[0-9]\2[0-3]?[0-9]|[0-3]?[0-9]([-/.])[0-3]?[0-9]\3[0-9]{2}([0-9]{2})?)([ T].*)?$"
    )]
    private static partial Regex NumericDate();

    [GeneratedRegex(
        @"(^|[\W_])(?i:id|key|code|zip|zipcode|postcode|phone|sku)$|[a-z](Id|ID|Code)$|^(?i:id[\W_].*|no\.?|nr\.?|#|row|index)$"
    )]
    private static partial Regex CodeName();

    private bool AreMost(long rows) => rows >= 0.9 * Filled;

    private Reading ReadNumbers(bool decimalComma)
    {
        var parsed = Array.ConvertAll(Values, code => Numerals.Parse(Raw.Texts[code], decimalComma));

        // 5 kg and 5 lb are not the same number, so only the commonest unit counts.
        string? unit = Values
            .Zip(parsed)
            .Where(value => value.Second?.Unit.Length > 0)
            .GroupBy(value => value.Second!.Value.Unit, value => Raw.Rows(value.First))
            .OrderByDescending(group => group.Sum())
            .ThenBy(group => group.Key, StringComparer.Ordinal)
            .FirstOrDefault(group => group.Sum() >= Filled / 2.0)
            ?.Key;

        var numbers = new double[Folded.Length];
        Array.Fill(numbers, double.NaN);
        List<int> faults = [];
        foreach (var (code, number) in Values.Zip(parsed))
        {
            if (number is var (value, own) && (own == "" || own == unit))
                numbers[code] = value;
            else
                faults.Add(code);
        }

        return new Reading(numbers, faults, Filled - faults.Sum(Raw.Rows));
    }

    /// <summary>The column as numbers.</summary>
    /// <param name="Numbers">Each code's number, or NaN.</param>
    /// <param name="Faults">The codes that are neither missing nor a number, in order of first appearance.</param>
    /// <param name="Rows">How many rows have a number.</param>
    public sealed record Reading(double[] Numbers, List<int> Faults, long Rows);
}
