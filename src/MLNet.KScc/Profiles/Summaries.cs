using MLNet.KScc.ModelData;

namespace MLNet.KScc.Profiles;

/// <summary>Says in one sentence what sets a cluster apart. Nothing in it is shortened.</summary>
internal static class Summaries
{
    private const int MostTraits = 3;
    private const int MostOfAKind = 2;

    /// <summary>No further trait is added to a sentence of this width.</summary>
    private const int Enough = 210;

    /// <summary>
    /// An item this wide is a statement, which an answer such as "agree" makes sense of without the stem.
    /// </summary>
    private const int Statement = 36;

    /// <summary>A column with a name up to this wide is a field such as "Plan", unless it asks a question.</summary>
    private const int Field = 28;

    /// <param name="traits">The cluster's traits, the most telling first.</param>
    /// <param name="model">Its model.</param>
    public static string Of(KSccTrait[] traits, ModelState model)
    {
        if (traits is [])
            return model.Fitted.Clusters == 1 ? "No groups were told apart." : "No answer sets it apart from all rows.";
        List<KSccTrait> chosen = [];
        string sentence = "";
        bool IsUnticked(KSccTrait trait) => trait.Answer == "no" && model.Columns[trait.Slot].Format.IsChoice;

        // A trait waits if it repeats an earlier one, or if enough of its stem or enough things not chosen came before.
        bool Waits(KSccTrait trait, int place) =>
            traits.Take(place).Any(trait.Repeats)
            || traits.Take(place).Count(SameStem(trait)) >= MostOfAKind
            || (IsUnticked(trait) && traits.Take(place).Count(IsUnticked) >= MostOfAKind);
        foreach (var trait in traits.OrderBy(trait => Waits(trait, Array.IndexOf(traits, trait))))
        {
            if (chosen.Count == MostTraits || ShortNames.Width(sentence) >= Enough)
                break;
            chosen.Add(trait);
            sentence = string.Join(
                "; ",
                chosen
                    .GroupBy(one => one.Question.Stem ?? one.Column)
                    .Select(same => Clause([.. same], model, same.Contains(chosen[0])))
            );
        }

        return ShortNames.OneLine(sentence) + ".";
    }

    private static Func<KSccTrait, bool> SameStem(KSccTrait trait) =>
        other => trait.Question.Stem is { } stem && other.Question.Stem == stem;

    /// <summary>Some traits of one question, after its stem if they need it.</summary>
    private static string Clause(KSccTrait[] traits, ModelState model, bool isFirst)
    {
        bool StandsAlone(KSccTrait trait) =>
            !model.Columns[trait.Slot].Format.IsChoice
            && ShortNames.Width($"{trait.Question}") >= Statement
            && Phrases.NamesItsScale(trait.Answer)
            && !Phrases.IsNegated(trait.Question.Stem!)
            && model.Columns.Count(column => column.Name.EndsWith(trait.Question.Item, StringComparison.Ordinal)) <= 1;
        string facts = Wording.List(traits.Select(trait => Fact(trait, model.Columns[trait.Slot])));
        return traits[0].Question.Stem is { } stem && !traits.All(StandsAlone)
            ? $"{(isFirst ? "Asked" : "asked")} {Quoted(QuestionStems.WithoutInstructions(stem))}, {facts}"
            : facts;
    }

    private static string Fact(KSccTrait trait, NamedColumn column)
    {
        string item = $"{trait.Question}",
            share = Wording.Percent(trait.Share),
            overall = $"({Wording.Percent(trait.OverallShare)} overall)";
        bool isField = trait.Question.Stem is null && ShortNames.Width(item) <= Field && !item.Contains('?');
        return trait.Answer switch
        {
            "(missing)" => $"{share} left {Quoted(item)} blank {overall}",
            "yes" when column.Format.IsChoice => $"{share} chose {Quoted(item)} {overall}",
            "no" when column.Format.IsChoice => $"{share} did not choose {Quoted(item)} {overall}",
            _ when isField => $"{item} is {Quoted(trait.Answer)} for {share} {overall}",
            _ => $"{share} say {Quoted(trait.Answer)} to {Quoted(item)} {overall}",
        };
    }

    private static string Quoted(string text) =>
        $"“{(text is [.., not '.', '.' or ':' or '：' or '。'] ? text[..^1] : text)}”";
}
