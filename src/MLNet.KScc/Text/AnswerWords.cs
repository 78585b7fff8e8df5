namespace MLNet.KScc;

/// <summary>
/// The lexicon of answers that mean the same under any question: yes, no, and the ways of giving no answer, in several
/// languages. It matches whole answers, never a word or some letters inside one.
/// </summary>
internal static class AnswerWords
{
    /// <summary>A longer text is a sentence, and is not looked up.</summary>
    private const int MaxLength = 80;

    private const string Brackets = "([<（";

    /// <summary>The characters that may surround a word, as in <c>(blank)</c> or <c>-- Select --</c>.</summary>
    private static readonly char[] Decoration = [.. Brackets, .. ")]>）-.… "];

    /// <summary>What may come between a non-answer and its explanation, as in <c>N/A - I have no car</c>.</summary>
    private static readonly string[] ExplanationMarks = ["/", "(", " - ", " – ", ":", ";", " or "];

    /// <summary>Words that mean a blank only when they are set in brackets or dashes.</summary>
    private static readonly string[] BlankIfDecorated =
        "empty|skip|not set|no value|null|leer|vide|vazio|vacío|vacio|en blanco|vuoto|leeg|пусто|空|空白|空值|跳过|跳過".Split('|');

    /// <summary>
    /// The meaning of each known answer, in lower case. In the strings below, a bar separates the answers.
    /// </summary>
    private static readonly Dictionary<string, AnswerMeaning> Meanings = Index(
        (AnswerMeaning.Yes, "yes|ja|sí|si|sim|oui|да|是"),
        (AnswerMeaning.No, "no|nein|nee|não|non|нет|否"),
        (AnswerMeaning.Marked, "1|1.0|true|y|x|ticked|checked"),
        (AnswerMeaning.Unmarked, "0|0.0|false|n|not ticked|unchecked|not selected"),
        (
            AnswerMeaning.NoExperience,
            "unfamiliar|never used|never used it|never tried|never tried it|never heard|never heard of|never heard of it"
                + "|never heard of them|have never used it|haven't used it|have not used it|haven't tried it"
                + "|have not tried it"
        ),
        // These abbreviate "no answer" and "inapplicable" in some surveys, but NA is also North America.
        (AnswerMeaning.Other, "na|nap|iap"),
        (
            AnswerMeaning.DontKnow,
            "don't know|dont know|do not know|dk|not sure|unsure|no opinion|can't say|cant say|cannot say|can't choose"
                + "|cant choose|cannot choose|weiß nicht|weiss nicht|ich weiß nicht|ich weiss nicht|weiß es nicht"
                + "|weiss es nicht|ich weiß es nicht|ich weiss es nicht|ne sais pas|ne sait pas|je ne sais pas|nsp"
                + "|no sé|no lo sé|no sabe|no lo sabe|ns/nc|não sei|não sabe|non so|non sa|weet niet|weet ik niet"
                + "|не знаю|затрудняюсь ответить|不知道|不清楚|わからない|分からない|모름"
        ),
        (
            AnswerMeaning.NotGiven,
            "n/a|not applicable|does not apply|doesn't apply|does not apply to me"
                + "|doesn't apply to me|prefer not to say|prefer not to answer|prefer not to respond"
                + "|prefer not to disclose|rather not say|rather not answer"
        ),
        (AnswerMeaning.MissingCode, "-99|-999"),
        (AnswerMeaning.PerhapsBlank, "no answer|no response|select|choose|skipped|missing|refused|refusal|blank|.|-|--|---"),
        (
            AnswerMeaning.Blank,
            "not answered|unanswered|not asked|seen but not answered|#null!|keine angabe|nicht beantwortet|sans réponse"
                + "|sans reponse|non-réponse|non réponse|non-reponse|non reponse|sin respuesta|no contesta|sem resposta"
                + "|nessuna risposta|geen antwoord|нет ответа|未回答|無回答|未填写|未作答|무응답"
                + "|please select|please choose|please select one|please choose one|please select an option"
                + "|please choose an option|select one|choose one|select an option|choose an option|bitte wählen"
                + "|bitte auswählen|veuillez choisir|veuillez sélectionner|seleccione|seleccione una opción|selecione"
                + "|seleziona|请选择|請選擇|選択してください|-none-|- none -|--none--|-- none --"
        )
    );

    public static AnswerMeaning MeaningOf(string answer)
    {
        if (WriteIns.IsMarked(answer) || answer == WriteIns.Pool)
            return AnswerMeaning.Other;
        if (answer.Length > MaxLength)
            return AnswerMeaning.Ordinary;
        string text = WithoutCode(answer.Trim().ToLowerInvariant().Replace('’', '\'').Replace('`', '\''));
        if (Meanings.TryGetValue(text, out var meaning))
            return meaning;

        // A number with a sign or in brackets, such as -1, is another number and not a decorated 1.
        string bare = text.Trim(Decoration);
        if (!bare.Any(char.IsLetter))
            return AnswerMeaning.Ordinary;
        meaning = LookUp(bare);
        bool isDecorated = text[0] == '-' || Brackets.Contains(text[0]) || text is [.., '…'] or [.., '.', '.'];
        if (isDecorated && (meaning == AnswerMeaning.PerhapsBlank || BlankIfDecorated.Contains(bare)))
            return AnswerMeaning.Blank;
        return meaning == AnswerMeaning.Ordinary ? MeaningOfCompound(bare) : meaning;
    }

    /// <summary>
    /// Whether a number looks like a survey's code for a missing value. Those are -7, -8 and -9, and two patterns with
    /// either sign: nines followed by a last digit from 6 to 9 (98, 999), and a repeated 6, 7 or 8 (77, 888).
    /// </summary>
    public static bool IsMissingCode(double number)
    {
        if (!double.IsInteger(number) || Math.Abs(number) > 1e10)
            return false;
        string digits = CellText.Of((long)Math.Abs(number));
        return digits.Length == 1
            ? number <= -7
            : digits[^1] >= '6' && (digits[..^1].All(digit => digit == '9') || digits.All(digit => digit == digits[0]));
    }

    /// <summary>
    /// The meaning of an answer in two parts. It is a non-answer if it starts with one and then explains it, as
    /// <c>Don't know / haven't heard enough</c> does, or if it ends in the remark <c>(N/A)</c>.
    /// </summary>
    private static AnswerMeaning MeaningOfCompound(string text)
    {
        if (text.EndsWith("(n/a", StringComparison.Ordinal) || text.StartsWith("not applicable ", StringComparison.Ordinal))
            return AnswerMeaning.NotGiven;
        string[] parts = text.Replace("n/a", "not applicable")
            .Split([.. ExplanationMarks, ","], 2, StringSplitOptions.TrimEntries);
        if (parts is not [var head, var tail] || LookUp(head) is not (AnswerMeaning.DontKnow or AnswerMeaning.NotGiven))
            return AnswerMeaning.Ordinary;

        // If the first part ends in a comma or is an abbreviation, the whole may still be a real answer, as "Not sure,
        // but probably" and "DK/SE" (Denmark/Sweden) are. In those cases the second part must be a non-answer too.
        bool needsProof = head.Length <= 3 || text.StartsWith(head + ",", StringComparison.Ordinal);
        return !needsProof || MeaningOf(tail).MayBeOffScale() ? LookUp(head) : AnswerMeaning.Ordinary;
    }

    /// <summary>Looks up a phrase, which may be said in the first person: "I'd rather not say".</summary>
    private static AnswerMeaning LookUp(string phrase)
    {
        string? subject = Array.Find(["i would ", "i'd ", "i am ", "i'm ", "i ", "would "], start =>
            phrase.StartsWith(start, StringComparison.Ordinal)
        );
        var meaning = Meanings.GetValueOrDefault(phrase[(subject?.Length ?? 0)..]);
        return subject is null || meaning.MayBeOffScale() ? meaning : AnswerMeaning.Ordinary;
    }

    /// <summary>
    /// Removes a leading numeric code from an answer, so that <c>8 - don't know</c> becomes <c>don't know</c>. Other
    /// texts are returned unchanged.
    /// </summary>
    public static string WithoutCode(string text) =>
        text is [>= '0' and <= '9', ..]
        && text.AsSpan().TrimStart("0123456789").TrimStart() is ['-' or '=' or ':' or '.' or ')', .. var rest]
        && rest.TrimStart() is [var first, ..] words
        && char.IsLetter(first)
            ? words.ToString()
            : text;

    private static Dictionary<string, AnswerMeaning> Index(params (AnswerMeaning Meaning, string Entries)[] lists)
    {
        Dictionary<string, AnswerMeaning> meanings = [];
        foreach (var (meaning, entries) in lists)
        {
            foreach (string entry in entries.Split('|'))
                meanings.Add(entry, meaning);
        }

        return meanings;
    }
}
