using System.Text.RegularExpressions;

namespace MLNet.KScc.Profiles;

/// <summary>
/// Recognises the parts of a survey question that carry its sense, and those that do not. Its word lists are mostly
/// English.
/// </summary>
internal static partial class Phrases
{
    /// <summary>
    /// Whether a text has a word such as "never" or "dislike", without which it would say the opposite.
    /// </summary>
    public static bool IsNegated(string text) => Negation().IsMatch(WithoutAsides(text));

    /// <summary>Whether an answer makes sense without its question, as "agree" does and "a lot" does not.</summary>
    public static bool NamesItsScale(string answer) => ScaleName().IsMatch(answer);

    public static bool IsNoneOrOther(string item) => NoneOrOther().IsMatch(item);

    public static int Negations(string text) => Negation().Count(text);

    /// <summary>Whether a column's name is a code such as <c>Q23_1</c>, which tells a reader nothing.</summary>
    public static bool IsCode(string item) =>
        !item.Contains(' ') && (item.Any(char.IsAsciiDigit) || (item.Length <= 2 && item.All(char.IsAsciiLetter)));

    public static string WithoutAsides(string text) =>
        Aside().Replace(text, "") switch
        {
            "" => text,
            var rest when char.IsUpper(text[0]) => char.ToUpperInvariant(rest[0]) + rest[1..],
            var rest => rest,
        };

    /// <summary>Turns the range "yes, somewhat or yes, very rude" into "yes, somewhat or very rude".</summary>
    public static string WithoutRepeatedStart(string range) => RepeatedStart().Replace(range, "$1$2");

    /// <summary>Removes a column's code from a label such as "Tea (Q4_1)".</summary>
    public static string WithoutCode(string item) => CodeInBrackets().Replace(item, "");

    /// <summary>
    /// The parts of a text that carry its sense: a negation with the word after it, a short quotation, the key to a
    /// scale, and a name after a dash at the end.
    /// </summary>
    public static Range[] KeyParts(string text) =>
        [
            .. Negation().Matches(text).Select(match => match.Index..(match.Index + match.Length + 2)),
            .. KeyPart().Matches(text).Select(match => match.Index..(match.Index + match.Length)),
        ];

    [GeneratedRegex(
        @"\b(not|never|no longer|cannot|\w+n['’]t|dislik\w+|hate\w*|least|worst|avoid\w*|against|oppose\w*|stop\w*|without|reject\w*|refuse\w*|nicht|nie|nunca|jamais|pas|não)\b",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Negation();

    [GeneratedRegex(
        "agree|neutral|true|false|important|satisf|likely|favou?r|interest|useful|acuerdo|accord|stimme|trifft|cordo|同意|认同|满意|重要",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ScaleName();

    [GeneratedRegex(@"^(\w+, )(.+ (or|to) )\1")]
    private static partial Regex RepeatedStart();

    [GeneratedRegex(@" \([A-Za-z]+\d\w*\)$")]
    private static partial Regex CodeInBrackets();

    /// <summary>A quotation of a word or two, "1 being your favourite", or the brand in "Tasty - Acme".</summary>
    [GeneratedRegex(@"[""“][^""“”]{1,20}[""”]|\b\d+ ?(=|being|means) ?(\w{1,4} ){0,2}\w+|(?<= - )[^-]{1,24}$")]
    private static partial Regex KeyPart();

    /// <summary>
    /// An example in brackets, a phrase that only softens a question, or the second half of the key to a scale.
    /// </summary>
    [GeneratedRegex(
        @" \((e\.g\.|i\.e\.|for example|such as|like |or )[^()]*\)|, if (at all|any|ever),"
            + @"|^(In your opinion|In general|Generally speaking|Overall), |^Please "
            + @"|(?<=^Which) of (the following|these)"
            + @"|(?<=\d ?(=|being|means)\D+),? and \d+ ?(=|being|means)[^.?)]*"
    )]
    private static partial Regex Aside();

    [GeneratedRegex(
        @"^(none( of .*)?|other( \(.*)?|not applicable.*)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NoneOrOther();
}
