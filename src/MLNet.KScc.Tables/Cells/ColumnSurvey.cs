using MLNet.KScc.Featurizing;

namespace MLNet.KScc.Tables.Cells;

/// <summary>
/// A column's distinct cell values, both normalised for comparison and parsed as numbers. In this class a "text" is one
/// distinct cell value, and its "code" is its index in <see cref="RawColumn.Texts"/>.
/// </summary>
internal sealed class ColumnSurvey
{
    /// <summary>The share of a column's non-missing rows that counts as "most" of them.</summary>
    private const double MinShareOfMost = 0.9;

    private readonly Reading?[] _readings = new Reading?[2];
    private Dictionary<string, double> _labels = [];

    public ColumnSurvey(RawColumn raw, TextRules rules)
    {
        Raw = raw;
        Rules = rules;
        Normalised =
        [
            .. from text in raw.Texts.Select(text => rules.Normalising.Normalise(text))
            select rules.IsMissing(text) ? "" : text,
        ];
        Values =
        [
            .. Enumerable.Range(0, Normalised.Length).Where(code => Normalised[code] != "" && raw.Rows(code) > 0),
        ];
        Filled = Values.Sum(raw.Rows);
        Distinct = Values.Select(code => Normalised[code]).Distinct().Count();
    }

    public RawColumn Raw { get; }

    /// <summary>How the column's texts are normalised, and which of them mean a missing cell.</summary>
    public TextRules Rules { get; }

    /// <summary>
    /// For each code, its text after normalising (of case, spaces and Unicode form), or "" if the text means a missing
    /// cell.
    /// </summary>
    public string[] Normalised { get; }

    /// <summary>
    /// The codes of the texts that are not missing values and occur in at least one row that passes the user's row
    /// filters.
    /// </summary>
    public int[] Values { get; }

    /// <summary>How many rows have a value.</summary>
    public long Filled { get; }

    /// <summary>How many different values there are after normalising.</summary>
    public int Distinct { get; }

    /// <summary>
    /// True if most of the column's rows parse as numbers and more of them parse with a decimal comma than with a
    /// decimal point. False if more parse with a point. Null if the values do not show which is meant.
    /// </summary>
    public bool? DecimalComma
    {
        get
        {
            if (!Values.Any(code => Normalised[code].AsSpan().ContainsAny(',', '.')))
                return null;
            long point = Read(false).Rows,
                comma = Read(true).Rows;
            return point == comma || !AreMost(Math.Max(point, comma)) ? null : comma > point;
        }
    }

    /// <summary>
    /// Whether the column gives different numbers under a decimal point and a decimal comma, and does not itself show
    /// which is meant.
    /// </summary>
    public bool IsAmbiguous =>
        DecimalComma is null
        && Values.Any(code => Normalised[code].AsSpan().ContainsAny(',', '.'))
        && !Read(false).Numbers.SequenceEqual(Read(true).Numbers);

    /// <summary>Maps the text of each value label to the number that it stands for, such as "Agree" to 4.</summary>
    public static Dictionary<string, double> CodesOf(IEnumerable<(double Code, string Text)> labels) =>
        labels.DistinctBy(label => label.Text).ToDictionary(label => label.Text, label => label.Code);

    /// <summary>A new survey of this column, in which the given texts are missing values too.</summary>
    public ColumnSurvey Without(string[] missingValues) => new(Raw, Rules.With(missingValues));

    /// <summary>
    /// A new survey of this column, in which a value label such as "Agree" is parsed as the number that it stands for.
    /// </summary>
    public ColumnSurvey WithNumbersOf(IEnumerable<(double Code, string Text)> labels) =>
        new(Raw, Rules) { _labels = CodesOf(labels) };

    public Reading Read(bool decimalComma) => _readings[decimalComma ? 1 : 0] ??= ReadNumbers(decimalComma);

    /// <summary>
    /// Each distinct value in its commonest spelling, with its number of rows. The commonest value comes first.
    /// </summary>
    public IEnumerable<(string Text, long Rows)> Categories() =>
        Values
            .GroupBy(code => Normalised[code])
            .Select(codes => (Text: Raw.Texts[codes.MaxBy(Raw.Rows)].Trim(), Rows: codes.Sum(Raw.Rows)))
            .OrderByDescending(value => value.Rows)
            .ThenBy(value => value.Text, StringComparer.Ordinal);

    /// <summary>Whether <paramref name="rows"/> is at least 90% of the rows that have a value.</summary>
    public bool AreMost(long rows) => rows >= MinShareOfMost * Filled;

    private Reading ReadNumbers(bool decimalComma)
    {
        var parsed = Array.ConvertAll(Values, code =>
            _labels.TryGetValue(Raw.Texts[code], out double number)
                ? (number, "")
                : Numerals.Parse(Raw.Texts[code], decimalComma)
        );

        // 5 kg and 5 lb are not the same number, so only the commonest unit counts.
        string? unit = Values
            .Zip(parsed)
            .Where(value => value.Second?.Unit.Length > 0)
            .GroupBy(value => value.Second!.Value.Unit, value => Raw.Rows(value.First))
            .OrderByDescending(group => group.Sum())
            .ThenBy(group => group.Key, StringComparer.Ordinal)
            .FirstOrDefault(group => group.Sum() >= Filled / 2.0)
            ?.Key;

        var style = new NumberStyle(decimalComma, unit ?? "", SkipsText: false);
        double[] numbers = [.. Enumerable.Repeat(double.NaN, Normalised.Length)];
        List<int> faults = [];
        foreach (var (code, number) in Values.Zip(parsed))
        {
            if (style.InUnit(number) is { } value)
                numbers[code] = value;
            else
                faults.Add(code);
        }

        return new Reading(numbers, faults, Filled - faults.Sum(Raw.Rows))
        {
            Style = style with { SkipsText = faults.Count > 0 },
            Further = text =>
                Rules.IsMissing(Rules.Normalising.Normalise(text)) ? double.NaN
                : _labels.TryGetValue(text, out double number) ? number
                : style.Parse(text),
        };
    }

    /// <summary>The column as numbers.</summary>
    /// <param name="Numbers">Each code's number, or NaN.</param>
    /// <param name="Faults">The codes that are neither missing nor a number, in order of first appearance.</param>
    /// <param name="Rows">How many rows have a number.</param>
    public sealed record Reading(double[] Numbers, List<int> Faults, long Rows)
    {
        public required NumberStyle Style { get; init; }

        /// <summary>
        /// Parses a cell value that was not among the column's known texts, by the same rules as those. It returns NaN
        /// for a missing value, and null for a value that is not a number.
        /// </summary>
        public required Func<string, double?> Further { get; init; }
    }
}
