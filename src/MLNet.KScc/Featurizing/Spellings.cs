using System.Globalization;
using System.Text.RegularExpressions;

namespace MLNet.KScc.Featurizing;

/// <summary>
/// The different texts that mean the same value, as databases and their exports write it: for example, true, t and 1.
/// The C#, SQL and ONNX featurizers all match cells against these spellings. A moment is a date or a timestamp in ISO
/// form. See docs/reference/scoring.md.
/// </summary>
/// <remarks>
/// <see cref="Of"/> lists the few common spellings of each value. Trailing zeros and time zones would make too many to
/// list, so a cell that matches no spelling is reduced to its <see cref="Plain"/> form and looked up again.
/// </remarks>
internal static partial class Spellings
{
    /// <summary>
    /// In a column with more categories than this, the only alternative spelling of a category is its
    /// <see cref="Plain"/> form. That keeps the look-up tables small.
    /// </summary>
    private const int MaxCategoriesWithSpellings = 1000;

    /// <summary>The most decimal places that <see cref="Padded"/> goes up to.</summary>
    private const int MaxDecimalPlaces = 18;

    private static readonly string[][] Truths =
    [
        ["0", "0.0", "false", "False", "FALSE", "f", "F", "no", "No", "NO"],
        ["1", "1.0", "true", "True", "TRUE", "t", "T", "yes", "Yes", "YES"],
    ];

    /// <summary>
    /// The alternative spellings of a column's categories, each with the index of its category. If a spelling is also
    /// the text of a category, callers give that category priority.
    /// </summary>
    public static IEnumerable<(string Text, int Category)> Of(IReadOnlyList<string> categories)
    {
        static int Truth(string text) => Array.FindIndex(Truths, words => words.Contains(text));
        bool areTruths =
            categories.Count <= 2
            && categories.Select(Truth).Where(truth => truth >= 0).Distinct().Count() == categories.Count;
        for (int i = 0; i < categories.Count; i++)
        {
            // A spelling that differs only in case is left out, since the TextFolding option decides whether "Yes"
            // equals "yes". The exceptions are true and false, which programs write in different cases.
            string text = categories[i];
            var others = categories.Count switch
            {
                _ when areTruths => Truths[Truth(text)]
                    .Where(word =>
                        bool.TryParse(word, out _) || !word.Equals(text, StringComparison.OrdinalIgnoreCase)
                    ),
                <= MaxCategoriesWithSpellings => OfValue(text),
                _ => IsNumberOrMoment(text) ? [Plain(text)] : [],
            };
            foreach (string other in others)
                yield return (other, i);
        }
    }

    /// <summary>
    /// The alternative spellings of a number, of a moment, of a text that a fixed-width column type has padded with
    /// spaces or NULs, or of one that has a <see cref="FormulaGuard"/> in a CSV file.
    /// </summary>
    public static IEnumerable<string> OfValue(string text) =>
        text switch
        {
            [.., ' ' or '\0'] => [text.TrimEnd(' ', '\0')],
            _ when text.TrimStart('-') is "Infinity" or "inf" or "Inf" => OfInfinity(text[0] == '-' ? "-" : ""),
            _ when IsMoment(text) => InUtc(text) is var (day, time) ? OfMoment(day, time) : [],
            _ => IsNumberOrMoment(text) ? OfNumber(text) : FormulaGuard.OtherForms(text),
        };

    public static bool IsNumberOrMoment(string text) =>
        text is ['-' or (>= '0' and <= '9'), ..] && (Number().IsMatch(text) || IsMoment(text));

    public static bool IsMoment(string text) => text is [_, _, _, _, '-', ..] && Moment().IsMatch(text);

    /// <summary>
    /// The plain form of a number or moment: without trailing zeros after the decimal point and, if it has a time zone,
    /// converted to UTC.
    /// </summary>
    public static string Plain(string cell) =>
        IsMoment(cell) && InUtc(cell) is var (day, time) ? $"{day} {time}"
        : cell.Contains('.') ? cell.TrimEnd('0').TrimEnd('.')
        : cell;

    /// <summary>
    /// Pads a plain number or moment with each possible number of trailing zeros. ONNX needs this list because it can
    /// only look texts up, and cannot trim them.
    /// </summary>
    public static IEnumerable<string> Padded(string plain)
    {
        int point = plain.IndexOf('.'),
            places = point < 0 ? 0 : plain.Length - point - 1;
        return IsNumberOrMoment(plain) && char.IsAsciiDigit(plain[^1]) && !plain.AsSpan().ContainsAny('e', 'E', '+')
            ? Enumerable
                .Range(1, Math.Max(0, MaxDecimalPlaces - places))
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

        // The remaining spellings are those of floating-point columns, such as 1e+06. Two kinds of integer need none:
        // those below a million, which are never written with an exponent, and those with too many significant digits
        // for a float, which must come from an integer column.
        double value = double.Parse(text, CultureInfo.InvariantCulture);
        float single = (float)value;
        bool isWhole = !hasExponent && !plain.Contains('.'),
            isLong = plain.TrimEnd('0').Length > 9 && single != value;
        if (!double.IsFinite(value) || value == 0 || (isWhole && (Math.Abs(value) < 1e6 || isLong)))
            yield break;

        // A database may write a single-precision float in its shortest form (0.1), or as the double that it converts
        // to (0.10000000149011612). SQLite writes a double with 15 digits.
        List<string> numbers = [CellText.Of(value), value.ToString("G15", CultureInfo.InvariantCulture)];
        if (single == value)
            numbers.Add(CellText.Of(single));
        else if (double.Parse(CellText.Of(single), CultureInfo.InvariantCulture) == value)
            numbers.Add(CellText.Of((double)single));
        foreach (string notation in numbers.Distinct().SelectMany(Notations))
            yield return notation;
    }

    /// <summary>
    /// The notations of a number: written out in full and, if it is very large or very small, with an exponent in the
    /// style of each database.
    /// </summary>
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
