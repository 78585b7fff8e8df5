using System.Text.RegularExpressions;
using MLNet.KScc.Tables.Headers;

namespace MLNet.KScc.Tables.Roles;

/// <summary>
/// What a column's name suggests, in the commoner languages. The rules ask this only after they have seen the values.
/// </summary>
internal static partial class ColumnWords
{
    /// <summary>A longer name is a question, in which a word such as "number" says little.</summary>
    private const int LongestName = 60;

    private const string Person =
        "customer|cust|client[ei]?|member|patient|paciente|user|usuario|usuário|utilisateur|utente|respondent|resp|participant"
        + "|person|persona|pessoa|subject|subj|student|alumno|aluno|employee|visitor|buyer|shopper|donor|guest|player|voter"
        + "|individual|contact|lead|account|household|hh|kunden?|mitglieds?|patienten|teilnehmer|nutzer|klant|socio"
        + "|клиента?|пациента?|пользовател[ья]|респондента?";

    private const string Id =
        "ids?|uid|uuid|guid|identifier|identifiant|key|number|no|nr|num|nbr|nummer|n[uú]m[eé]ro|nº|n°|номер";

    /// <summary>The words of a column's name, and those of its short name if it has one.</summary>
    public static string Of(Heading heading) =>
        string.Join(
            '\n',
            from name in (string[])[heading.Name, heading.Code ?? ""]
            where name.Length is > 0 and <= LongestName
            select string.Join(' ', Breaks().Split(name)).Trim().ToLowerInvariant()
        );

    /// <summary>Such as <c>Lead Number</c> or <c>ref no</c>, but not <c>number of rooms</c>.</summary>
    public static bool NamesNumbering(string words) => Numbering().IsMatch(words) && !Count().IsMatch(words);

    /// <summary>Such as <c>order_id</c> or <c>InvoiceNo</c>, which no amount is ever called.</summary>
    public static bool NamesId(string words) =>
        PlainId().IsMatch(words) || (NamesPersonId(words) && !NamesPersonAlone(words));

    /// <summary>Such as <c>Member_number</c>, <c>patient</c> or a bare <c>id</c>.</summary>
    public static bool NamesPersonId(string words) => PersonId().IsMatch(words);

    /// <summary>Such as <c>guest</c> or <c>household</c>, which may also head a count of them.</summary>
    public static bool NamesPersonAlone(string words) => PersonAlone().IsMatch(words);

    /// <summary>Such as <c>Last Name</c>, but not <c>first language</c> or <c>product name</c>.</summary>
    public static bool NamesPeople(string words) => PersonName().IsMatch(words);

    public static bool NamesPhone(string words) => Phone().IsMatch(words) && !Count().IsMatch(words);

    /// <summary>Such as <c>random_order</c>, <c>Q5_DO</c> or <c>split ballot</c>.</summary>
    public static bool NamesRandomising(string words) => Randomising().IsMatch(words);

    /// <summary>Such as <c>condition</c> or <c>version</c>, which may be an experiment's arm or an answer.</summary>
    public static bool MayNameArm(string words) => Arm().IsMatch(words);

    /// <summary>Such as <c>income</c> or <c>age</c>.</summary>
    public static bool NamesAmount(string words) => Amount().IsMatch(words) && !NamesId(words);

    /// <summary>Such as <c>month</c> or <c>day_of_week</c>.</summary>
    public static bool NamesPartOfDate(string words) => PartOfDate().IsMatch(words);

    /// <summary>Such as <c>date of interview</c> or <c>OrderDate</c>.</summary>
    public static bool NamesDate(string words) => Date().IsMatch(words);

    public static bool NamesAnswers(string words) => Answers().IsMatch(words);

    [GeneratedRegex(@"[^\p{L}\p{M}\p{N}°]+|(?<=\p{Ll})(?=\p{Lu})|(?<=\p{L})(?=[0-9])")]
    private static partial Regex Breaks();

    [GeneratedRegex($@"(?m)\b(?:{Id}|serial|ref|seqn|folio|matricul[ae])\b|(?:nummer|nr)$|编号|序号|学号|工号|单号|卡号|編號|番号|번호")]
    private static partial Regex Numbering();

    [GeneratedRegex(
        @"(?m)^(?:total )?(?:(?:number|no|nr|nbr) of|num|number) \w|\b(?:minutes|calls|usage|bill|price|hours)\b"
    )]
    private static partial Regex Count();

    [GeneratedRegex(
        @"(?m)\b(?:id|uid|uuid|guid)$|^id\b|\b(?:invoice|order|transaction|receipt|ticket|case|serial) ?(?:id|no|nr|num|number)$"
            + "|编号|订单号|編號"
    )]
    private static partial Regex PlainId();

    [GeneratedRegex(
        $@"(?m)^(?:(?:unique )?(?:{Person}) ?(?:{Id}|code)?|(?:{Id}|code|c[oó]d(?:igo)?) ?(?:d[eoua]l? )?(?:{Person})|[up]?id)$"
            + "|(?:用户|客户|会员|顾客|患者|顧客|会員|ユーザー|고객|회원) ?(?:id|编号|号|番号|번호)?$"
    )]
    private static partial Regex PersonId();

    [GeneratedRegex($"(?m)^(?:{Person})$")]
    private static partial Regex PersonAlone();

    [GeneratedRegex(
        $@"(?m)^(?:(?:{Person}) ?)?(?:(?:first|last|middle|full|family|given|maiden|sur|fore|nick|user|[fl]) ?names?"
            + "|(?:vor|nach|familien)name|pr[ée]nom|nom de famille|apellidos?|sobrenome|cognome|(?:achter|voor)naam|nazwisko"
            + $"|фамилия|имя|фио|姓名?|氏名|名前|성명|이름)$|^(?:{Person}) ?name$"
    )]
    private static partial Regex PersonName();

    [GeneratedRegex(@"\b(?:tele|cell)?phone|\btel\b|mobile? ?(?:no|number)|tel[eé]fon|téléphone|телефон|电话|手机号|電話|전화")]
    private static partial Regex Phone();

    [GeneratedRegex(
        @"(?m)randomi[sz]|^(?:random|rand|rnd)(?: (?:[0-9]+|group|arm|order|cond\w*|assign\w*|version|block|number))?$"
            + @"|counterbalanc|split (?:questionnaire|sample|ballot)|[0-9] do\b|zufall|al[ée]ato[ir]|随机"
            + @"|\b(?:display|presentation|question|item|block|stimulus) ?order\b|\bexp(?:eriment(?:al)?)? ?(?:condition|group|arm)$"
    )]
    private static partial Regex Randomising();

    [GeneratedRegex(
        @"(?m)^(?:\w+ )?(?:condition|cond|treatment|arm|version|variant|order|split|ballot|rotation|bedingung)(?: [0-9]+)?$"
    )]
    private static partial Regex Arm();

    [GeneratedRegex(
        @"answer|\bresp\b|respons|value|rating|score|antwort|wert|r[ée]ponse|respuesta|resposta|valor|ответ|答案|回答"
    )]
    private static partial Regex Answers();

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
