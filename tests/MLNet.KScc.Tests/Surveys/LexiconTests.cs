namespace MLNet.KScc.Tests;

/// <summary>The lexicon of answers, and the formats that are recognised with it. A bar separates two answers.</summary>
public class LexiconTests
{
    [Theory]
    [InlineData("Yes", "Yes|YES| yes |Yes.|Ja|Sí|Oui|Sim|Да|是|1 - Yes|1. Yes")]
    [InlineData("No", "No|NO|No.|Nein|Non|Não|Nee|Нет|否|2 = No")]
    [InlineData("Marked", "1|1.0|TRUE|Y|x|Checked|ticked")]
    [InlineData("Unmarked", "0|0.0|False|N|Unchecked|Not selected|not ticked")]
    [InlineData("NoExperience", "Unfamiliar|Never used|Never heard of it|I have never used it|Haven't tried it")]
    [InlineData("Other", "Other|Other (please specify)|Other: kites|Sonstiges|(other)|NA|IAP")]
    [InlineData(
        "DontKnow",
        "Don't know|Don’t know|Dont know|I don't know|I do not know.|DK|Not sure|I'm not sure|Unsure|No opinion"
            + "|Can't say|Cannot choose|(Don't know)|Don't know / no opinion|Don't know/haven't heard enough|DK/NA"
            + "|DK/Refused|Not sure, no opinion|Don't know (vol.)|Don't know or can't recall|8 - Don't know|Weiß nicht"
            + "|Je ne sais pas|No sé|NS/NC|Não sei|Non so|Weet ik niet|Не знаю|不知道|わからない|모름"
    )]
    [InlineData(
        "NotGiven",
        "N/A|n/a|Not applicable|Does not apply|Doesn't apply to me|Prefer not to say|I prefer not to answer"
            + "|I'd rather not say|Would rather not say|N/A - I have no car|Not applicable (I work alone)|6 = N/A"
            + "|Not applicable to my job|Unfamiliar (N/A)|Never been there (n/a)|Not applicable / don't know"
    )]
    [InlineData("MissingCode", "-99|-999")]
    [InlineData("PerhapsBlank", "Select|Choose|Skipped|Missing|Refused|No answer|No response|Blank|.|-|--")]
    [InlineData(
        "Blank",
        "(blank)|[Empty]|<null>|(not set)|(no answer)|(Skipped)|Not answered|Not asked|#NULL!|-- Select --|Select..."
            + "|Please select|- Please choose one -|--None--|Keine Angabe|Sans réponse|Sin respuesta|(跳过)|（空）|未回答|请选择"
    )]
    public void An_answer_that_means_the_same_under_any_question_is_known(string meaning, string answers) =>
        Assert.All(answers.Split('|'), answer => Assert.Equal(meaning, $"{AnswerWords.MeaningOf(answer)}"));

    // Many of these contain a word or some letters of an entry.
    [Theory]
    [InlineData(
        "Very unfamiliar|Slightly unfamiliar|Somewhat unfamiliar|Unfamiliar places scare me|Familiar|Often/always"
            + "|Seldom/never|Urban/Agricultural|Asian/Asian American|Latin/African|Tuition/accommodation|Vegan/allergic"
            + "|Design/Art|Admin/Accounts|Neutral/Don't know|Italian/American|Train/air|Salon/at home|Man/Agender"
    )]
    [InlineData(
        "Not sure, but probably yes|Not sure of myself|I am not sure I can trust them|Don't know anyone there"
            + "|I don't know my neighbours|People I don't know|Unsure footing|No opinion polls|Can't say no|DK/SE|DKK"
            + "|Know a little|Know it well|Sure|Not surely|Never sure enough|No sé nadar|不知道怎么用"
    )]
    [InlineData(
        "I prefer not to drive|Prefer not to cook|I'd rather not travel|Rather not eat out|Would rather stay in"
            + "|Does not apply sunscreen|Doesn't apply for jobs|Applicable|Applicable to my job"
            + "|Never used drugs|Never tried hard|Never heard back|Used it once|Tried it and liked it|Heard of it"
    )]
    [InlineData(
        "Missing teeth|Missing a parent|Skipped breakfast|Refused entry|Blank paper|Selected|Selective|Select few"
            + "|Choose wisely|Empty|Empty nester|Null|Not set|Skip|No value|Leer|Vide|Answered|Asked|Not asked back"
            + "|No answer from staff|Response was slow|Please wait|Seleccionado|(none)|None|None of these|Nothing"
    )]
    [InlineData(
        "Yes, daily|Yes, but rarely|No, never|No children|No change|No preference|Not at all|Not really|Nope|Never"
            + "|Yesterday|Nobody|Norway|Nine|Simple|Japan|Javanese|Non-binary|Non-smoker|Nonetheless|I no|True north"
            + "|False alarm|Mostly true|Checked bag|X-large|Y chromosome|Ticked off"
    )]
    [InlineData(
        "Other people|Other side|Others' advice|Otherwise|Another town|Mother|Brother|Andere Länder|Otra vez"
            + "|Napping|Nap daily|Namibia|Nashville|NA/EU|Na-K pump|Iapetus|Denmark|Canada|Ghana|Fauna"
    )]
    [InlineData(
        "Strongly agree|Agree|Neither agree nor disagree|Disagree|Very satisfied|Dissatisfied|Extremely likely"
            + "|Not very likely|Rarely|Sometimes|Always|Once a week|A great deal|Excellent|Fair|Poor|Too much"
            + "|About right|Too little|Undecided|Neutral|It depends|Maybe|Probably not|Both|Neither|Stimme zu"
            + "|De acuerdo|Plutôt d'accord|Concordo|非常同意|一般"
    )]
    [InlineData(
        "Female|Male|Married|Widowed|Retired|Self-employed|Student|Homemaker|Renting|Own outright|North East|Rural"
            + "|Bachelor's degree|Some college|Under 18|18-24|65 or older|$25,000 to $49,999|Less than $10,000|3+"
            + "|Bus|Bicycle|Tea|Basic plan|Android|Word of mouth|Price|Customer service|O-|AB+|+|++|-1|(1)|1.5|10|99|2"
    )]
    public void An_ordinary_answer_is_left_alone(string answers) =>
        Assert.All(answers.Split('|'), answer => Assert.Equal(AnswerMeaning.Ordinary, AnswerWords.MeaningOf(answer)));

    [Theory]
    [InlineData("Very unfamiliar|Unfamiliar|Slightly unfamiliar|Slightly familiar|Familiar|Very familiar", "")]
    [InlineData("Unfamiliar|Somewhat familiar|Very familiar", "Don't know")]
    [InlineData("Very unfavourable|Somewhat unfavourable|Somewhat favourable|Very favourable", "Unfamiliar")]
    [InlineData("Very poor|Poor|Fair|Good|Excellent", "Never used it|N/A - I was away")]
    [InlineData("Never|Rarely|Sometimes|Often", "Don't know|Other|Prefer not to say|Refused")]
    [InlineData("Strongly disagree|Disagree|Neutral", "")]
    [InlineData("Neutral|Agree|Strongly agree", "")]
    [InlineData("Never used|Rarely|Sometimes|Often", "")]
    [InlineData("1 - Awful|2 - Meh|3 - Fine|4 - Super", "5 - Never used")]
    [InlineData("1 - Poor|2 - Fair|3 - Good|4 - Excellent", "0 - Never tried")]
    [InlineData("1 - Very familiar|2 - Somewhat familiar|3 - Somewhat unfamiliar|4 - Unfamiliar", "")]
    [InlineData("1|2|3|4|5", "99|Not applicable")]
    [InlineData("1 - Poor|2 - Fair|3 - Good|4 - Great", "5 - Don't know")]
    public void A_scale_has_its_points_in_order_and_the_rest_off_it(string points, string off)
    {
        string[] others = off.Split('|', StringSplitOptions.RemoveEmptyEntries),
            answers = [.. points.Split('|'), .. others];
        var random = new Random(1);
        for (int shuffle = 0; shuffle < 5; shuffle++)
        {
            random.Shuffle(answers);
            var format = AnswerFormat.Of(answers);
            Assert.Equal((AnswerKind.Rating, points), (format.Kind, string.Join('|', format.Points)));
            Assert.Equal(others.Order(), format.OffScale.Select(answer => answer.Text).Order());
        }
    }

    [Theory]
    [InlineData("Unfamiliar|Heard the name|Know it well", "Unfamiliar|Heard the name|Know it well")]
    [InlineData("Never used|Used once|Often/always", "Never used|Used once|Often/always")]
    [InlineData("No|Not sure|Yes", "No|Not sure|Yes")]
    [InlineData("Select|Choice|Prime", "Select|Choice|Prime")]
    [InlineData("--|-|0|+|++", "--|-|0|+|++")]
    [InlineData("++|+|0|-|--", "++|+|0|-|--")]
    [InlineData("Granted|Pending|Refused", "Granted|Pending|Refused")]
    [InlineData("Know it well|Heard the name|Unfamiliar", "Know it well|Heard the name|Unfamiliar")]
    [InlineData("Poor|Fair|Good|Never used|Refused", "Poor|Fair|Good")]
    [InlineData("Awful|2|3|4|Super|Never used", "Awful|2|3|4|Super")]
    [InlineData("N/A|nie|selten|oft|Don't know", "nie|selten|oft")]
    public void A_declared_order_loses_only_the_non_answers_at_its_ends(string order, string points) =>
        Assert.Equal(points.Split('|'), AnswerFormat.Ordered(order.Split('|')).Points);

    [Theory]
    [InlineData("No|Yes", "YesNo")]
    [InlineData("Ja|Nein|Weiß nicht", "YesNo")]
    [InlineData("Yes|No|Yes, daily", "Categories")]
    [InlineData("0|1", "Categories")]
    [InlineData("ticked|crossed|circled", "Categories")]
    [InlineData("ticked|not ticked", "Categories")]
    [InlineData("1|1.5|2|2.5|3|4", "Categories")]
    [InlineData("Bus|Car|Train|Don't know", "Categories")]
    public void Other_answers_are_no_scale_and_no_tick_box(string answers, string kind) =>
        Assert.Equal(kind, $"{AnswerFormat.Of([.. answers.Split('|').Select(answer => (answer, 10.0))]).Kind}");
}
