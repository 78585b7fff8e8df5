using MLNet.KScc.ModelData;

namespace MLNet.KScc.Profiles;

/// <summary>
/// Gives each cluster a short, unique heading, made from its traits: the answers that are commoner there than overall.
/// In a grid of questions, the stem is the wording that all share ("How much do you like...") and the item is each
/// column's own part ("pears"). A title has one or two items with their answers, after the stem if they need it.
/// </summary>
internal sealed class Titles(NamedColumn[] columns, Questionnaire questions)
{
    private const int MaxWidth = 80;

    /// <summary>
    /// The width allowed for an answer is never less than this, however long the rest of the title is.
    /// </summary>
    private const int MinAnswerRoom = 40;

    /// <summary>
    /// A title's first trait is preferably one of the cluster's best traits, and this is how many count as best. The
    /// second trait is chosen from twice as many.
    /// </summary>
    private const int MaxLeaders = 3;

    /// <summary>
    /// The item of a tick box up to this wide is only a word or two, and needs its stem to be understood.
    /// </summary>
    private const int MaxBareItemWidth = 24;

    /// <summary>The width allowed for a stem is never less than this, however long the rest of the title is.</summary>
    private const int MinStemRoom = 30;

    /// <summary>An item is never shortened to a width below this, since it would no longer be recognised.</summary>
    private const int MinItemRoom = 13;

    /// <param name="traits">Each cluster's traits, the most telling first.</param>
    public string[] Of(KSccTrait[][] traits)
    {
        HashSet<string> taken = [];
        return
        [
            .. traits.Select(
                (own, l) =>
                    (own is [] ? [traits.Length == 1 ? "All rows" : "Close to the average"] : Choices(own, traits))
                        .Concat(Enumerable.Range(l + 1, traits.Length + 1).Select(number => $"Group {number}"))
                        .First(title => Fits(title) && taken.Add(title))
            ),
        ];
    }

    private static bool Fits(string title) => ShortNames.Width(title) <= MaxWidth;

    /// <summary>
    /// Whether at least half of the cluster has the trait. Readers take a title to be true of the whole group, so other
    /// traits are tried later and are shown with their share.
    /// </summary>
    private static bool IsTypical(KSccTrait trait) => trait.Share >= 0.5;

    /// <summary>
    /// Whether the stem is negative, as "Which would you never buy?" is, so that the trait would mislead without it.
    /// </summary>
    private static bool IsNegated(KSccTrait trait) => trait.Question.Stem is { } stem && Phrases.IsNegated(stem);

    private static string Phrase(string item, KSccTrait trait, string answer) =>
        $"{ShortNames.Lead(item)} {ShortNames.OneLine(answer)}{(IsTypical(trait) ? "" : $" ({Wording.Percent(trait.Share)})")}";

    /// <summary>
    /// A cluster's possible titles, the best first. The caller skips those that are too long or already taken.
    /// </summary>
    private IEnumerable<string> Choices(KSccTrait[] own, KSccTrait[][] all)
    {
        // A trait that is also among another cluster's best does not tell the two clusters apart.
        bool IsShared(KSccTrait trait) =>
            all.Any(other => other != own && other.Take(MaxLeaders).Any(its => Whole(its) == Whole(trait)));
        var leaders = own.Take(MaxLeaders)
            .OrderBy(trait => Phrases.IsNoneOrOther($"{trait.Question}"))
            .ThenBy(trait => !IsTypical(trait))
            .ThenBy(trait => !Fits(Whole(trait)))
            .ThenBy(trait => IsBare(trait) && !trait.IsChoice);
        foreach (var lead in leaders.Concat(own.Skip(MaxLeaders)))
        {
            KSccTrait[] seconds =
            [
                .. own.Take(2 * MaxLeaders)
                    .Where(trait =>
                        trait != lead
                        && !Phrases.IsNoneOrOther($"{trait.Question}")
                        && (IsTypical(trait) || !IsTypical(lead))
                    )
                    .OrderBy(IsShared)
                    .ThenBy(lead.Repeats)
                    .ThenBy(lead.SharesStemWith),
            ];
            bool mayStandAlone = !IsShared(lead) || own.Take(MaxLeaders).All(IsShared);
            string first = Within(lead, MaxWidth);
            string With(KSccTrait second) => $"{first}; {Whole(second)}";

            // A bare trait (see IsBare) needs context, which can come from a second trait that is clear by itself, or
            // else from the stem.
            IEnumerable<string> plain = seconds.Where(second => !IsBare(second)).Select(With),
                underStem = seconds
                    .Where(lead.SharesStemWith)
                    .Select(With)
                    .Concat(mayStandAlone ? [first] : [])
                    .Select(title => UnderStem(lead, title)),
                bare = seconds
                    .Where(second => IsBare(second) && !IsNegated(second))
                    .Where(second => !IsBare(lead) || lead.SharesStemWith(second))
                    .Select(With),
                alone = mayStandAlone ? [first] : [];
            var titles =
                IsNegated(lead)
                    ? underStem.Concat(
                        Enumerable
                            .Range(0, 4)
                            .Select(less => UnderStem(lead, Within(lead, MaxWidth - MinStemRoom - 4 - (5 * less))))
                    )
                : IsBare(lead) ? plain.Concat(underStem).Concat(bare).Concat(alone)
                : plain.Concat(bare).Concat(alone);
            foreach (string title in titles)
                yield return title;
        }
    }

    /// <summary>
    /// Whether a trait is bare, which means unclear without its stem. That holds for an answer such as "4" or "a lot",
    /// for a ticked item that is very short or also occurs in another question, and for any trait with a negative stem.
    /// </summary>
    private bool IsBare(KSccTrait trait) =>
        trait.Question.Stem is { } stem
        && (
            IsNegated(trait)
            || (
                trait.IsChoice
                    ? ShortNames.Width(Item(trait.Slot)) <= MaxBareItemWidth
                        || columns
                            .Where((_, j) => questions[j].Item == trait.Question.Item && questions[j].Stem != stem)
                            .Any()
                    : !Phrases.NamesItsScale(trait.Answer)
            )
        );

    /// <summary>Puts a trait's stem before a title, shortening the stem to the room that is left.</summary>
    private string UnderStem(KSccTrait trait, string title)
    {
        static string Stem(KSccQuestion question) => QuestionStems.WithoutInstructions(question.Stem ?? "");
        string[] stems = [.. columns.Select((_, j) => questions[j]).DistinctBy(question => question.Stem).Select(Stem)];
        int room = Math.Max(MinStemRoom, MaxWidth - 2 - ShortNames.Width(title));
        return $"{ShortNames.Lead(Phrases.Abridged(Stem(trait.Question), stems, room))} {title}";
    }

    private string Whole(KSccTrait trait) => Phrase(Item(trait.Slot), trait, trait.Answer);

    /// <summary>A column's item, without a start such as "Brand: " that all items under its stem have.</summary>
    private string Item(int slot)
    {
        var question = questions[slot];
        string item = $"{question}";
        if (question.Stem is null || item.IndexOf(": ", StringComparison.Ordinal) is not (> 0 and int colon))
            return item;
        var siblings = Enumerable.Range(0, columns.Length).Where(j => questions[j].Stem == question.Stem);
        return
            siblings.Count() > 1 && siblings.All(j => $"{questions[j]}".AsSpan().StartsWith(item.AsSpan(0, colon + 2)))
            ? item[(colon + 2)..]
            : item;
    }

    /// <summary>
    /// Writes a trait's item and answer within a width, if possible. Shortening keeps the words that distinguish them
    /// from the other items and answers.
    /// </summary>
    private string Within(KSccTrait trait, int width)
    {
        string item = Item(trait.Slot),
            title = Whole(trait);
        if (ShortNames.Width(title) <= width)
            return title;
        string[] items = [.. Enumerable.Range(0, columns.Length).Select(Item)],
            answers = [.. columns[trait.Slot].Categories.Select((_, code) => questions.Answer(trait.Slot, code))];
        string answer = Phrases.Abridged(
            trait.Answer,
            answers,
            Math.Max(MinAnswerRoom, width - 2 - ShortNames.Width(item))
        );
        for (
            int room = width - 2 - ShortNames.Width(answer);
            room >= MinItemRoom && ShortNames.Width(title) > width;
            room -= 4
        )
            title = Phrase(Phrases.Abridged(item, items, room), trait, answer);
        return title;
    }
}
