using System.Text.RegularExpressions;

namespace MLNet.KScc;

/// <summary>Knows the words, in several languages, that stand in a cell in place of an answer.</summary>
internal static partial class AnswerWords
{
    /// <summary>
    /// Whether a text is a platform's word for a blank or skipped question, or the placeholder of a form's list. Nobody
    /// would give it as an answer.
    /// </summary>
    public static bool IsSurelyBlank(string text) => text.Length <= 40 && SurelyBlank().IsMatch(text.Trim());

    /// <summary>
    /// Whether a text may mean a blank. It may also be an answer: <c>Select</c> is a grade of beef, and a person may be
    /// <c>missing</c>.
    /// </summary>
    public static bool MayBeBlank(string text) =>
        IsSurelyBlank(text) || (text.Length <= 40 && PerhapsBlank().IsMatch(text.Trim()));

    /// <summary>Whether a text says "don't know", which is a real answer, though on no scale.</summary>
    public static bool IsDontKnow(string text) => text.Length <= 60 && DontKnow().IsMatch(text.Trim());

    /// <summary>Whether an answer is plainly no point of a scale, so that a mean may pass over it.</summary>
    public static bool IsOffScale(string text) =>
        text is "" or ['\0', ..] or WriteIns.Pool
        || IsDontKnow(text)
        || MayBeBlank(text)
        || WriteIns.IsMarked(text)
        || NotApplicable().IsMatch(text);

    [GeneratedRegex(
        @"n/a|not applicable|does(n['’]t| not) apply|unfamiliar|prefer not|rather not|never (used|heard|tried)|^(dk|na|nap|iap)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex NotApplicable();

    [GeneratedRegex(
        @"^(?:[(\[<（]\s*(?:blank|empty|missing|skip(?:ped)?|not set|no value|null|leer|vide|vazio|vac[ií]o|en blanco|vuoto|leeg"
            + @"|пусто|空|空白|空值|跳过|跳過)\s*[)\]>）]"
            + @"|[(\[<]no (?:answer|response)[)\]>]|[-(\[<\s]*(?:not answered|unanswered|not asked|seen but not answered|#null!"
            + @"|keine angabe|nicht beantwortet|sans r[ée]ponse|non[- ]r[ée]ponse|sin respuesta|no contesta|sem resposta"
            + @"|nessuna risposta|geen antwoord|нет ответа|未回答|無回答|未填写|未作答|무응답"
            + @"|please (?:select|choose)(?: one| an? option)?|(?:select|choose) (?:one|an option)"
            + @"|bitte (?:aus)?wählen|veuillez (?:choisir|sélectionner)|seleccione(?: una opción)?|selecione|seleziona"
            + @"|请选择|請選擇|選択してください)[-)\]>.…\s]*"
            + @"|-+\s*(?:select|choose|none)\s*-+|(?:select|choose)\s*(?:\.\.\.|…))$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex SurelyBlank();

    [GeneratedRegex(
        @"^(?:no answer|no response|select|choose|skipped|missing|refused|refusal|blank|\.|--?-?)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex PerhapsBlank();

    [GeneratedRegex(
        @"^[(\[]?(?:(?:i )?(?:do not|don['’`]?t) know|dk|(?:i(?: am|['’]m) )?not sure|unsure|no opinion|can(?:['’]?t|not) (?:say|choose)"
            + @"|(?:ich )?wei(?:ß|ss) (?:es )?nicht|(?:je )?ne sai[st] pas|nsp|no (?:lo )?s(?:é|abe)|ns/nc|não s(?:ei|abe)|non s[ao]"
            + @"|weet (?:ik )?niet|не знаю|затрудняюсь ответить|不知道|不清楚|わからない|分からない|모름)(?:[)\].]*|\s*(?:[/,;(]|or ).*)$",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex DontKnow();
}
