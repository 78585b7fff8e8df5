namespace MLNet.KScc;

/// <summary>
/// The wordings of common rating scales. Each string lists a scale's levels (steps) from low to high. A bar separates
/// two steps, and a comma separates alternative wordings of the same step.
/// </summary>
internal static class ScaleWords
{
    private const string CompleteScales = """
        never,never used,never used it,never tried,never tried it|almost never,hardly ever,very rarely|rarely,seldom|occasionally,once in a while|sometimes,some of the time|about half the time|often,frequently,regularly|very often,very frequently|usually,most of the time|almost always|always,all the time,all of the time
        never|less often,rarely|yearly,once a year,once a year or less|a few times a year,a few times per year|monthly,once a month,once a month or less|a few times a month,a few times per month|weekly,once a week|a few times a week,a few times per week,several times a week|daily,every day,once a day|several times a day
        none,nothing,not at all,none at all|very little,not much,not very|a little,slightly,a little bit|some,somewhat|moderately,a moderate amount,a fair amount|quite a bit,quite a lot|a lot,much,very|very much,a great deal,extremely
        terrible,very poor,very bad|poor,bad|below average|fair,average,ok,okay,neutral,acceptable,satisfactory|above average|good|very good|excellent
        definitely not,definitely no|probably not,probably no|might or might not,maybe,possibly|probably,probably yes|definitely,definitely yes
        stimme überhaupt nicht zu,stimme gar nicht zu,trifft überhaupt nicht zu,trifft gar nicht zu|stimme nicht zu,trifft nicht zu|stimme eher nicht zu,trifft eher nicht zu|teils/teils,teils-teils,teils teils,weder noch,neutral|stimme eher zu,trifft eher zu|stimme zu,trifft zu|stimme voll zu,stimme voll und ganz zu,stimme völlig zu,trifft voll zu,trifft voll und ganz zu,trifft völlig zu
        totalmente en desacuerdo,completamente en desacuerdo|muy en desacuerdo|en desacuerdo|ni de acuerdo ni en desacuerdo,ni en acuerdo ni en desacuerdo,neutral,neutro,indiferente|de acuerdo|muy de acuerdo|totalmente de acuerdo,completamente de acuerdo
        pas du tout d'accord|pas d'accord|plutôt pas d'accord|ni d'accord ni pas d'accord,ni en désaccord ni d'accord,neutre|plutôt d'accord|d'accord|tout à fait d'accord
        discordo totalmente|discordo|discordo parcialmente|nem concordo nem discordo,não concordo nem discordo,neutro,indiferente|concordo parcialmente|concordo|concordo totalmente
        """;

    /// <summary>For each scale that has fixed wordings, a map from every wording to its step, counted from 0.</summary>
    public static readonly Dictionary<string, int>[] Ladders = Array.ConvertAll(CompleteScales.Split('\n'), Steps);

    /// <summary>
    /// The qualifiers of a word such as "agree" or "important", each with its strength. The empty qualifier gives the
    /// strength of the word alone.
    /// </summary>
    public static readonly Dictionary<string, int> Degrees = Steps(
        "not at all|not|not very,not so,not too,not that|slightly,a little,a bit,mildly|somewhat,partly,tend to|moderately|fairly,rather,mostly||quite|very,much,highly|strongly,extremely|completely,totally"
    );

    /// <summary>
    /// The Chinese qualifiers with their strengths. A 不 after the qualifier puts the answer on the negative side.
    /// </summary>
    public static readonly Dictionary<string, int> ChineseDegrees = Steps("有点,有些,比较,较,基本,不太||很|非常,十分,极其|完全");

    /// <summary>
    /// Pairs of opposite words, the lower first. Opposites that are made by a prefix such as "dis" need no entry.
    /// </summary>
    public static readonly string[] Opposites =
        "low high,bad good,poor good,worse better,less more,difficult easy,hard easy,oppose support,oppose favor,oppose favour,negative positive,false true".Split(
            ','
        );

    private static Dictionary<string, int> Steps(string list)
    {
        Dictionary<string, int> steps = [];
        string[] wordings = list.Split('|');
        for (int step = 0; step < wordings.Length; step++)
        {
            foreach (string words in wordings[step].Split(','))
                steps.TryAdd(words, step);
        }

        return steps;
    }
}
