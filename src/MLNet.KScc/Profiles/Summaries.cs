using MLNet.KScc.ModelData;

namespace MLNet.KScc.Profiles;

/// <summary>
/// Says in one sentence what sets a cluster apart, from its traits: the answers that are more common there than
/// overall. In a grid of questions, the stem is the wording that all share and the item is each column's own part. Both
/// are quoted in full.
/// </summary>
internal static class Summaries
{
    private const int MaxTraits = 3;

    /// <summary>
    /// Once the sentence has this many traits from one grid, or this many about boxes that were not ticked, traits of
    /// other kinds are preferred.
    /// </summary>
    private const int MaxTraitsOfAKind = 2;

    /// <summary>No further trait is added once the sentence is this many characters wide.</summary>
    private const int MaxWidthToExtend = 210;

    /// <summary>
    /// An item at least this wide is taken for a full statement, so an answer such as "agree" is clear without the
    /// stem.
    /// </summary>
    private const int MinStatementWidth = 36;

    /// <summary>
    /// A column name up to this wide, without a question mark, is taken for a database field, and is written as "Plan
    /// is X" rather than as something that people said.
    /// </summary>
    private const int MaxFieldWidth = 28;

    /// <param name="traits">The cluster's traits, the most distinctive first.</param>
    /// <param name="model">Its model.</param>
    /// <returns>The sentence, and its traits in the order in which it has them.</returns>
    public static (string Sentence, KSccTrait[] Traits) Of(KSccTrait[] traits, ModelState model)
    {
        if (model.Fitted.Clusters == 1)
            return ("No groups were told apart.", []);
        if (traits is [])
            return ("No answer sets it apart from all rows.", []);
        List<KSccTrait> chosen = [];
        var byQuestion = chosen.GroupBy(one => one.Question.Stem ?? one.Column);
        string sentence = "";
        bool IsUnticked(KSccTrait trait) => trait.Answer == "no" && trait.IsChoice;

        // For variety, a trait moves to the back if it repeats an earlier one, or if enough traits of the same question
        // or enough unticked boxes come before it.
        bool Waits(KSccTrait trait, int place) =>
            traits.Take(place).Any(trait.Repeats)
            || traits.Take(place).Count(trait.SharesStemWith) >= MaxTraitsOfAKind
            || (IsUnticked(trait) && traits.Take(place).Count(IsUnticked) >= MaxTraitsOfAKind);
        foreach (var trait in traits.OrderBy(trait => Waits(trait, Array.IndexOf(traits, trait))))
        {
            if (chosen.Count == MaxTraits || ShortNames.Width(sentence) >= MaxWidthToExtend)
                break;
            chosen.Add(trait);
            sentence = string.Join("; ", byQuestion.Select(same => Clause([.. same], model, same.Contains(chosen[0]))));
        }

        return (ShortNames.OneLine(sentence) + ".", [.. byQuestion.SelectMany(same => same)]);
    }

    /// <summary>
    /// Puts the traits of one question into a clause, which begins with the stem unless they are clear without it.
    /// </summary>
    private static string Clause(KSccTrait[] traits, ModelState model, bool isFirst)
    {
        bool StandsAlone(KSccTrait trait) =>
            !trait.IsChoice
            && ShortNames.Width($"{trait.Question}") >= MinStatementWidth
            && Phrases.NamesItsScale(trait.Answer)
            && !Phrases.IsNegated(trait.Question.Stem!)
            && model.Columns.Count(column => column.Name.EndsWith(trait.Question.Item, StringComparison.Ordinal)) <= 1;
        string facts = Wording.List(traits.Select(Fact));
        return traits[0].Question.Stem is { } stem && !traits.All(StandsAlone)
            ? $"{(isFirst ? "Asked" : "asked")} {Quoted(QuestionStems.WithoutInstructions(stem))}, {facts}"
            : facts;
    }

    private static string Fact(KSccTrait trait)
    {
        string item = $"{trait.Question}",
            share = Wording.Percent(trait.Share),
            overall = $"({Wording.Percent(trait.OverallShare)} overall)";
        bool isField = trait.Question.Stem is null && ShortNames.Width(item) <= MaxFieldWidth && !item.Contains('?');
        return trait.Answer switch
        {
            "(missing)" => $"{share} left {Quoted(item)} blank {overall}",
            "yes" when trait.IsChoice => $"{share} chose {Quoted(item)} {overall}",
            "no" when trait.IsChoice => $"{share} did not choose {Quoted(item)} {overall}",
            _ when isField => $"{item} is {Quoted(trait.Answer)} for {share} {overall}",
            _ => $"{share} say {Quoted(trait.Answer)} to {Quoted(item)} {overall}",
        };
    }

    private static string Quoted(string text) =>
        $"“{(text is [.., not '.', '.' or ':' or '：' or '。'] ? text[..^1] : text)}”";
}
