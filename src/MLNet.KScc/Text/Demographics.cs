using System.Text.RegularExpressions;

namespace MLNet.KScc;

/// <summary>Recognises a demographic column, such as age, sex, income, region or education.</summary>
internal static partial class Demographics
{
    /// <summary>A regular expression for the words and usual abbreviations that name a demographic variable.</summary>
    private const string Topic =
        "age|agea|ages|sex|gender|gndr|female|male|r?income?|educ?|education(?:al)?|eduyrs|degree|schooling|region|state|country|province"
        + "|county|city|location|urban(?:icity)?|race|raceth(?:n)?|ethnic(?:ity)?|hispanic|nationality|marital|married|occupation"
        + "|employment|wrkstat|birth|birthyear|yob|generation"
        + "|alter|altersgruppe|geschlecht|einkommen|bildung|schulabschluss|bundesland|familienstand|beruf"
        + "|edad|sexo|g[eé]nero|ingresos?|educaci[oó]n|estudios|ocupaci[oó]n|regi[oó]n|idade|renda|escolaridade"
        + "|âge|sexe|revenus?|dipl[oô]me|région|età|sesso|reddito|leeftijd|geslacht|inkomen|opleiding|возраст|пол|доход|образование";

    /// <summary>Words that may stand beside a topic in a short name, as in <c>hh_income_band</c>.</summary>
    private const string Filler =
        "[0-9]+|[a-z]|pp|hh|us|resp|respondents?|dem|demo|your|of|in|at|or|the|household|family|personal|annual|yearly|monthly|total"
        + "|highest|level|status|years?|group|grp|band|bracket|range|cat|category|class|code|rec|recoded?|census|identity|residence"
        + "|home|attainment|current|customer|de|nivel|grupo";

    /// <summary>Whether a column is demographic, judged by its name and its categories.</summary>
    public static bool Is(string name, IReadOnlyList<string> categories, AnswerFormat format)
    {
        string words = string.Join(' ', Breaks().Split(name)).Trim().ToLowerInvariant();
        if (categories.Count is >= 2 and <= 6 && categories.Count(text => Sex().IsMatch(text.Trim())) >= 2)
            return AboutOneself().IsMatch(words);

        // A column with a rating scale in words is not demographic whatever its name: "Education" may be a topic that
        // people rated, and "Country" a kind of music. Numbered points may still be the codes of age or income bands.
        return (ShortName().IsMatch(words) || Question().IsMatch(words))
            && (format.Kind != AnswerKind.Rating || char.IsAsciiDigit(format.Points[0][0]));
    }

    /// <summary>Matches the breaks between the words of a name, including those in <c>ageGroup2</c>.</summary>
    [GeneratedRegex(@"[^\p{L}\p{M}\p{N}]+|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=[0-9])")]
    private static partial Regex Breaks();

    [GeneratedRegex(
        "^(?:(?:fe)?male|(?:wo)?man|männlich|weiblich|hombre|mujer|masculino|fem[ei]nino|homme|femme|[男女]性?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex Sex();

    /// <summary>
    /// For a column whose answers are men and women, matches the names that mean the respondent's own sex. That rules
    /// out a question such as "Which boss would you prefer to work for?".
    /// </summary>
    [GeneratedRegex(@"^\S+(?: \S+){0,2}$|gender|sex|identify|\bare you\b|\byou are\b|geschlecht|género|性[别別]")]
    private static partial Regex AboutOneself();

    [GeneratedRegex($"^(?:(?:{Filler}) )*(?:pp|hh)?(?:{Topic})(?:gro?u?p|cat|band)?(?: (?:{Filler}|{Topic}))*$")]
    private static partial Regex ShortName();

    [GeneratedRegex(
        @"\b(?:what is|what s|what was|which is|describes?|indicate|select|enter|state|specify|provide) your "
            + @"(?:(?:current|total|annual|yearly|monthly|approximate|combined|household|family|personal|highest|level|of) )*"
            + @"(?:age|gender|sex|race|ethnic\w*|income|education\w*|nationality|occupation|(?:marital|employment|relationship) status)\b"
            + @"|\bhow old are you\b|\byear were you born\b|\b(?:highest|last) (?:level|degree|grade|education\w*)\b.*\b(?:educ|school|degree|complet)"
            + @"|^(?:what|which|how much)\b.*\bhousehold (?:income|earn)\b"
            + @"|\b(?:where|(?:region|state|country|city|province)(?: of \w+)?) do you (?:currently )?(?:live|reside)$"
            + @"|\bwie alt sind sie\b|\bihr (?:alter|geschlecht)$|\b(?:su|tu) (?:edad|sexo|género)$|\bvotre (?:âge|sexe)$"
            + "|(?:^|的| )(?:年龄|性别|性別|学历|年齢|职业|月收入|年收入)(?:段|是|为)?$"
    )]
    private static partial Regex Question();
}
