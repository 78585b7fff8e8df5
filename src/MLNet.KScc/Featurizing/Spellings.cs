using System.Globalization;
using System.Text.RegularExpressions;

namespace MLNet.KScc.Featurizing;

/// <summary>
/// The texts that mean one value, as databases and their exports write it. The featurizers of C#, SQL and ONNX all
/// match cells by these. See docs/large-tables.md.
/// </summary>
/// <remarks>
/// A value has a few spellings, which <see cref="Of"/> lists. Trailing zeros and time zones would give it too many, so
/// a cell that matches none is made <see cref="Plain"/> and tried again.
/// </remarks>
internal static partial class Spellings
{
    /// <summary>
    /// In a column with more categories than this, each has only its plain form as a further spelling.
    /// </summary>
    private const int MostCategories = 1000;

    /// <summary>The most decimal places that <see cref="Padded"/> goes up to.</summary>
    private const int MostPlaces = 18;

    private static readonly string[][] Truths =
    [
        ["0", "0.0", "false", "False", "FALSE", "f", "F", "no", "No", "NO"],
        ["1", "1.0", "true", "True", "TRUE", "t", "T", "yes", "Yes", "YES"],
    ];

    /// <summary>
    /// Each further text, with the place of its category. A category's own text wins over all of them.
    /// </summary>
    public static IEnumerable<(string Text, int Category)> Of(IReadOnlyList<string> categories)
    {
        static int Truth(string text) => Array.FindIndex(Truths, words => words.Contains(text));
        bool areTruths =
            categories.Count <= 2
            && categories.Select(Truth).Where(truth => truth >= 0).Distinct().Count() == categories.Count;
        for (int i = 0; i < categories.Count; i++)
        {
            // Whether Yes is yes is for the text folding to say. A boolean has no case of its own.
            string text = categories[i];
            var others =
                areTruths
                    ? Truths[Truth(text)]
                        .Where(word =>
                            bool.TryParse(word, out _) || !word.Equals(text, StringComparison.OrdinalIgnoreCase)
                        )
                : categories.Count <= MostCategories ? OfValue(text)
                : IsNumberOrMoment(text) ? [Plain(text)]
                : [];
            foreach (string other in others)
                yield return (other, i);
        }
    }

    /// <summary>The further spellings of a number, a moment, or a text that a type of fixed width has padded.</summary>
    public static IEnumerable<string> OfValue(string text) =>
        text is [.., ' ' or '\0'] ? [text.TrimEnd(' ', '\0')]
        : text.TrimStart('-') is "Infinity" or "inf" or "Inf" ? OfInfinity(text[0] == '-' ? "-" : "")
        : !IsNumberOrMoment(text) ? []
        : !IsMoment(text) ? OfNumber(text)
        : InUtc(text) is var (day, time) ? OfMoment(day, time)
        : [];

    public static bool IsNumberOrMoment(string text) =>
        text is ['-' or (>= '0' and <= '9'), ..] && (Number().IsMatch(text) || IsMoment(text));

    public static bool IsMoment(string text) => text is [_, _, _, _, '-', ..] && Moment().IsMatch(text);

    /// <summary>A number or moment without the zeros that end its fraction, and a moment with a zone in UTC.</summary>
    public static string Plain(string cell) =>
        IsMoment(cell) && InUtc(cell) is var (day, time) ? $"{day} {time}"
        : cell.Contains('.') ? cell.TrimEnd('0').TrimEnd('.')
        : cell;

    /// <summary>
    /// The texts that a plain one is the <see cref="Plain"/> form of, for ONNX, which can only look texts up.
    /// </summary>
    public static IEnumerable<string> Padded(string plain)
    {
        int point = plain.IndexOf('.'),
            places = point < 0 ? 0 : plain.Length - point - 1;
        return IsNumberOrMoment(plain) && char.IsAsciiDigit(plain[^1]) && !plain.AsSpan().ContainsAny('e', 'E', '+')
            ? Enumerable
                .Range(1, Math.Max(0, MostPlaces - places))
                .Select(zeros => plain + (point < 0 ? "." : "") + new string('0', zeros))
            : [];
    }

    private static string[] OfInfinity(string sign) => [sign + "Infinity", sign + "inf", sign + "Inf"];

    private static string[] OfMoment(string day, string time) =>
        [
            .. from stamp in (string[])[$"{day} {time}", $"{day}T{time}"]
            from zone in (string[])["", "Z", "+00", "+00:00"]
            select stamp + zone,
            .. time == "00:00:00" ? [day] : (string[])[],
        ];

    private static IEnumerable<string> OfNumber(string text)
    {
        // An integer column drops the zeros of a code such as 007.
        bool hasExponent = text.AsSpan().ContainsAny('e', 'E');
        string plain = hasExponent ? text : Plain(text);
        yield return Numerals.IsCode(plain) ? plain.TrimStart('0').PadLeft(1, '0') : plain;

        // A small whole number has one notation. A long one is from an integer column, unless it is round or a float's.
        double value = double.Parse(text, CultureInfo.InvariantCulture);
        float single = (float)value;
        bool isWhole = !hasExponent && !plain.Contains('.'),
            isLong = plain.TrimEnd('0').Length > 9 && single != value;
        if (!double.IsFinite(value) || value == 0 || (isWhole && (Math.Abs(value) < 1e6 || isLong)))
            yield break;

        // A single-precision float is written with its own digits, or with those of the double that it widens to.
        // SQLite writes a double with 15 digits.
        List<string> numbers = [CellText.Of(value), value.ToString("G15", CultureInfo.InvariantCulture)];
        if (single == value)
            numbers.Add(CellText.Of(single));
        else if (double.Parse(CellText.Of(single), CultureInfo.InvariantCulture) == value)
            numbers.Add(CellText.Of((double)single));
        foreach (string notation in numbers.Distinct().SelectMany(Notations))
            yield return notation;
    }

    /// <summary>A number written out and, if it is very large or small, with each engine's form of exponent.</summary>
    private static string[] Notations(string number)
    {
        string[] parts = number.TrimStart('-').Split('E');
        string sign = number[0] == '-' ? "-" : "",
            all = parts[0].Replace(".", ""),
            digits = all.Trim('0');
        int exponent =
            (parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0)
            + parts[0].Split('.')[0].Length
            - (all.Length - all.TrimStart('0').Length)
            - 1;
        string written =
            exponent < 0 ? $"{sign}0.{new string('0', -exponent - 1)}{digits}"
            : digits.Length <= exponent + 1 ? sign + digits.PadRight(exponent + 1, '0')
            : sign + digits.Insert(exponent + 1, ".");
        string lead = sign + (digits.Length > 1 ? digits.Insert(1, ".") : digits),
            power = exponent.ToString("+00;-00", CultureInfo.InvariantCulture);
        return exponent is >= -4 and < 6
            ? [written]
            :
            [
                written,
                $"{lead}e{power}",
                $"{lead}E{power}",
                $"{lead}e{CellText.Of(exponent)}",
                $"{lead}{(digits.Length > 1 ? "" : ".0")}e{power}",
            ];
    }

    /// <summary>
    /// The day and the time of a moment in ISO form, in UTC if it names a zone. Null if it is no moment.
    /// </summary>
    private static (string Day, string Time)? InUtc(string text)
    {
        var parts = Moment().Match(text).Groups;
        string zone = parts["zone"].Value,
            stamp =
                $"{parts["day"]}T{(parts["time"].Success ? parts["time"].Value : "00:00:00")}{(zone.Length == 3 ? zone + ":00" : zone)}";
        const DateTimeStyles Utc = DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal;
        return parts["day"].Success && DateTime.TryParse(stamp, CultureInfo.InvariantCulture, Utc, out var moment)
            ? (
                moment.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
                moment.ToString("HH:mm:ss", CultureInfo.InvariantCulture)
                    + parts["fraction"].Value.TrimEnd('0').TrimEnd('.')
            )
            : null;
    }

    [GeneratedRegex(@"\A-?[0-9]+(?:\.[0-9]+)?(?:[eE][-+]?[0-9]{1,3})?\z")]
    private static partial Regex Number();

    [GeneratedRegex(
        @"\A(?<day>[0-9]{4}-[0-9]{2}-[0-9]{2})"
            + @"(?:[ T](?<time>[0-9]{2}:[0-9]{2}:[0-9]{2})(?<fraction>\.[0-9]+)?(?<zone>Z|[-+][0-9]{2}(?::?[0-9]{2})?)?)?\z"
    )]
    private static partial Regex Moment();
}
