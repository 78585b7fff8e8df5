using System.Text.RegularExpressions;
using MLNet.KScc.Tables.Headers;

namespace MLNet.KScc.Tables.Roles;

/// <summary>
/// What a column's name suggests, in the more common languages. Each test takes the name as <see cref="Of"/> gives it.
/// A name alone never decides: the rules ask only about columns whose values fit too.
/// </summary>
internal static partial class ColumnWords
{
    /// <summary>A longer name is a question, in which a word such as "number" says little.</summary>
    private const int MaxNameLength = 60;

    /// <summary>Nouns for a person, as the alternatives of a regular expression.</summary>
    private const string Person =
        "customer|cust|client[ei]?|member|patient|paciente|user|usuario|usuário|utilisateur|utente|respondent|resp|participant"
        + "|person|persona|pessoa|subject|subj|student|alumno|aluno|employee|visitor|buyer|shopper|donor|guest|player|voter"
        + "|individual|contact|lead|account|household|hh|kunden?|mitglieds?|patienten|teilnehmer|nutzer|klant|socio"
        + "|клиента?|пациента?|пользовател[ья]|респондента?|" + CjkPerson;

    /// <summary>Chinese, Japanese and Korean nouns for a person, which have no space before or after them.</summary>
    private const string CjkPerson = "用户|客户|会员|顾客|患者|顧客|会員|ユーザー|고객|회원";

    /// <summary>Words for an id or a number, as the alternatives of a regular expression.</summary>
    private const string Id =
        "ids?|uid|uuid|guid|identifier|identifiant|key|number|no|nr|num|nbr|nummer|n[uú]m[eé]ro|nº|n°|номер";

    /// <summary>The words that stand beside "random" in the name of a draw, as in <c>random_block_2</c>.</summary>
    private const string DrawPart =
        @"group|arm|order|cond\w*|assign\w*|version|block|number|treatment|question|item"
        + "|gruppe|grupo|groupe|orden|ordre|[a-z]|[0-9]+";

    /// <summary>The words that seldom mean anything but a random draw, unlike "random" itself.</summary>
    private const string Drawn =
        @"randomi[sz]\w*|counterbalanc\w*|al[ée]ato[ir]\w*|zufall\w*|split (?:questionnaire|sample|ballot)"
        + "|(?:display|presentation|question|item|block|stimulus) ?order";

    /// <summary>
    /// A column's name as lower-case words with spaces between them, such as <c>customer id</c> for <c>CustomerID</c>.
    /// If the column also has a short code, that follows on a second line.
    /// </summary>
    public static string Of(Heading heading) =>
        string.Join(
            '\n',
            from name in (string[])[heading.Name, heading.Code ?? ""]
            where name.Length is > 0 and <= MaxNameLength
            select string.Join(' ', Breaks().Split(name)).Trim().ToLowerInvariant()
        );

    /// <summary>
    /// The words of a column's name, followed by the same words without any bracketed remark at the end. This lets the
    /// tests on how a name ends see that <c>Respondent number (panel)</c> ends in "number".
    /// </summary>
    public static string WithAndWithoutRemark(ColumnFacts column) =>
        $"{column.Words}\n{Of(column.Heading with { Name = Remark().Replace(column.Name, "") })}";

    /// <summary>Matches a name for a person's id, such as <c>Member_number</c>, <c>patient</c> or <c>id</c>.</summary>
    [GeneratedRegex(
        $@"(?m)^(?:(?:unique )?(?:{Person}) ?(?:{Id}|code)?|(?:{Id}|code|c[oó]d(?:igo)?) ?(?:d[eoua]l? )?(?:{Person})|[up]?id)$"
            + $"|(?:{CjkPerson}) ?(?:id|编号|号|番号|번호)$"
    )]
    public static partial Regex PersonId();

    /// <summary>Matches a bare noun such as <c>guest</c>, which may head ids of guests or a count of them.</summary>
    [GeneratedRegex($"(?m)^(?:{Person})$")]
    public static partial Regex PersonNoun();

    /// <summary>Matches <c>Last Name</c> and its like, but not <c>first language</c> or <c>product name</c>.</summary>
    [GeneratedRegex(
        $@"(?m)^(?:(?:{Person}) ?)?(?:(?:first|last|middle|full|family|given|maiden|sur|fore|nick|user|[fl]) ?names?"
            + "|(?:vor|nach|familien)name|pr[ée]nom|nom de famille|apellidos?|sobrenome|cognome|(?:achter|voor)naam|nazwisko"
            + $"|фамилия|имя|фио|姓名?|氏名|名前|성명|이름)$|^(?:{Person}) ?name$"
    )]
    public static partial Regex PersonName();

    /// <summary>
    /// Matches a name for a random assignment, such as <c>random_order</c> or <c>split ballot</c>. The whole name must
    /// match, because an ordinary question may mention a randomised trial. The exception is a name that ends in
    /// "display order" or "presentation order", which may start with any words.
    /// </summary>
    [GeneratedRegex(
        $@"(?m)^(?:(?:{DrawPart}) )*(?:random(?:i[sz]ed?)?|rand|rnd|al[ée]ato[ir]\w*|zufall\w*|随机\w?\w?"
            + @"|(?:\w+ )?(?:randomi[sz](?:ation|er)|counterbalanc\w*)(?: \w+)?"
            + @"|split (?:questionnaire|sample|ballot)|(?:\w+ )?(?:question|item|block|stimulus) ?order"
            + $@"|(?:\w+ )?exp(?:eriment(?:al)?)? ?(?:condition|group|arm))(?: (?:{DrawPart}))*$"
            + $"|(?:display|presentation) ?order(?: (?:{DrawPart}))*$"
    )]
    public static partial Regex RandomDraw();

    /// <summary>
    /// Matches a short name that has a word for a draw, and besides that any one word before it or two after it, such
    /// as <c>randomized_message</c>.
    /// </summary>
    [GeneratedRegex(
        $@"(?m)^(?:(?:{DrawPart}) )*(?:\w+ (?:{Drawn})|(?:{Drawn}) \w+(?: \w+)?)(?: (?:{DrawPart}))*$"
    )]
    public static partial Regex LikelyDraw();

    /// <summary>Matches a name that has a word for a random draw anywhere in it.</summary>
    [GeneratedRegex($@"\b(?:{Drawn})\b")]
    public static partial Regex MentionsDraw();

    /// <summary>Matches a name such as <c>condition</c>, which may head an experiment's arms or an answer.</summary>
    [GeneratedRegex(
        @"(?m)^(?:\w+ )?(?:condition|cond|treatment|arm|version|variant|order|split|ballot|rotation|bedingung)(?: [0-9]+)?$"
    )]
    public static partial Regex PossibleArm();

    /// <summary>Matches a name for the column of answers, in a table that has one row for each answer.</summary>
    [GeneratedRegex(
        @"answer|\bresp\b|respons|value|rating|score|antwort|wert|r[ée]ponse|respuesta|resposta|valor|ответ|答案|回答"
    )]
    public static partial Regex Answer();

    /// <summary>Whether a name is like <c>Lead Number</c> or <c>ref no</c>, but not <c>number of rooms</c>.</summary>
    public static bool NamesNumbering(ColumnFacts column) =>
        Numbering().IsMatch(WithAndWithoutRemark(column)) && !Count().IsMatch(column.Words);

    /// <summary>Whether a name can only mean an id, as <c>order_id</c> and <c>InvoiceNo</c> do.</summary>
    public static bool NamesId(string words) =>
        PlainId().IsMatch(words) || (PersonId().IsMatch(words) && !PersonNoun().IsMatch(words));

    /// <summary>Whether a name is like <c>mobile number</c>, but not <c>phone bill</c>.</summary>
    public static bool NamesPhone(string words) => Phone().IsMatch(words) && !Count().IsMatch(words);

    /// <summary>Whether a name is that of an amount, such as <c>income</c> or <c>age</c>.</summary>
    public static bool NamesAmount(string words) => Amount().IsMatch(words) && !NamesId(words);

    /// <summary>Whether a name is that of a part of a date, such as <c>month</c> or <c>day_of_week</c>.</summary>
    public static bool NamesPartOfDate(string words) => PartOfDate().IsMatch(words);

    /// <summary>Whether a name is that of a date, such as <c>date of interview</c> or <c>OrderDate</c>.</summary>
    public static bool NamesDate(string words) => Date().IsMatch(words);

    /// <summary>
    /// The breaks between words: punctuation, a capital after a small letter, and a digit after a letter.
    /// </summary>
    [GeneratedRegex(@"[^\p{L}\p{M}\p{N}°]+|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=[0-9])")]
    private static partial Regex Breaks();

    [GeneratedRegex(@"\([^()]*\)$|\[[^\[\]]*\]$")]
    private static partial Regex Remark();

    /// <summary>
    /// A word for an id. "No", "key" and "number" are everyday words too, so they count only at the end of a name, or
    /// in a short one such as <c>respondent_number_old</c>.
    /// </summary>
    [GeneratedRegex(
        @"(?m)\b(?:ids?|uid|uuid|guid|identifier|identifiant|seqn|folio|matricul[ae]|nº|n°|номер)\b"
            + $@"|^(?:nr|n[uú]m[eé]ro)\b|(?:\b(?:{Id}|serial|ref)|nummer|nr)(?: [0-9]+)?$"
            + $@"|^(?:{Person}) (?:number|no|nr|nummer) \w+$|编号|序号|学号|工号|单号|卡号|編號|番号|번호"
    )]
    private static partial Regex Numbering();

    /// <summary>Words which show that a "number" or a "phone" column holds a count or an amount.</summary>
    [GeneratedRegex(
        @"(?m)\b(?:number|no|nr|nbr) of\b|^(?:total )?(?:num|number) \w|n[uú]m[eé]ro de \w+s\b"
            + @"|\b(?:minutes|calls|usage|bill|price|cost|hours)\b"
    )]
    private static partial Regex Count();

    [GeneratedRegex(
        @"(?m)\b(?:id|uid|uuid|guid)$|^id\b|\b(?:invoice|order|transaction|receipt|ticket|case|serial) ?(?:id|no|nr|num|number)$"
            + "|编号|订单号|編號"
    )]
    private static partial Regex PlainId();

    [GeneratedRegex(@"\b(?:tele|cell)?phone|\btel\b|mobile? ?(?:no|number)|tel[eé]fon|téléphone|телефон|电话|手机号|電話|전화")]
    private static partial Regex Phone();

    [GeneratedRegex(@"(?m)^(?:date(?: of .*)?|(?!.*\b(?:to|since|until|days?|of)\b).* date|datum|fecha(?: de .*)?)$")]
    private static partial Regex Date();

    [GeneratedRegex(
        @"\b(?:age|year|income|salary|wage|price|cost|amount|spend|spent|balance|debt|revenue|sales|total|value|score|count"
            + @"|size|area|population|alter|jahr|einkommen|preis|betrag|edad|año|ingresos?|precio|âge|prix)\b|年龄|收入|金额|价格"
    )]
    private static partial Regex Amount();

    [GeneratedRegex(
        @"(?m)^(?:(?:order|invoice|purchase|visit) )?(?:year|quarter|month|week|day|weekday|day ?of ?(?:the )?(?:week|month|year)|dow|hour|timestamp"
            + "|jahr|monat|año|mes|d[ií]a|année|mois|jour)$"
    )]
    private static partial Regex PartOfDate();
}
