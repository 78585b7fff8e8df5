using MLNet.KScc.ModelData;

namespace MLNet.KScc.Profiles;

/// <summary>Gives each cluster a short heading of its own, from the items and answers of its first traits.</summary>
internal sealed class Titles(NamedColumn[] columns, Questionnaire questions)
{
    private const int Longest = 80;
    private const int LongestAnswer = 40;

    /// <summary>One of this many first traits leads a title, and one of twice as many may follow.</summary>
    private const int Leaders = 3;

    private const int ShortItem = 24;
    private const int LeastStem = 30;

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

    private static bool Fits(string title) => ShortNames.Width(title) <= Longest;

    /// <summary>A title is read as true of the group, so a minority's trait comes last, and with its share.</summary>
    private static bool IsTypical(KSccTrait trait) => trait.Share >= 0.5;

    /// <summary>Whether it would say the opposite without its stem.</summary>
    private static bool IsNegated(KSccTrait trait) => trait.Question.Stem is { } stem && Phrases.IsNegated(stem);

    private static string Phrase(string item, KSccTrait trait, string answer) =>
        $"{ShortNames.Lead(item)} {ShortNames.OneLine(answer)}{(IsTypical(trait) ? "" : $" ({Wording.Percent(trait.Share)})")}";

    /// <summary>A cluster's possible titles, the best first. Some are too long.</summary>
    private IEnumerable<string> Choices(KSccTrait[] own, KSccTrait[][] all)
    {
        // A trait that another cluster leads with too does not tell the two apart.
        bool IsShared(KSccTrait trait) =>
            all.Any(other => other != own && other.Take(Leaders).Any(its => Whole(its) == Whole(trait)));
        var leaders = own.Take(Leaders)
            .OrderBy(trait => Phrases.IsNoneOrOther($"{trait.Question}"))
            .ThenBy(trait => !IsTypical(trait))
            .ThenBy(trait => !Fits(Whole(trait)))
            .ThenBy(trait => IsBare(trait) && !columns[trait.Slot].Format.IsChoice);
        foreach (var lead in leaders.Concat(own.Skip(Leaders)))
        {
            bool HasSameStem(KSccTrait trait) => lead.Question.Stem is { } stem && trait.Question.Stem == stem;
            KSccTrait[] seconds =
            [
                .. own.Take(2 * Leaders)
                    .Where(trait =>
                        trait != lead
                        && !Phrases.IsNoneOrOther($"{trait.Question}")
                        && (IsTypical(trait) || !IsTypical(lead))
                    )
                    .OrderBy(IsShared)
                    .ThenBy(lead.Repeats)
                    .ThenBy(HasSameStem),
            ];
            bool mayStandAlone = !IsShared(lead) || own.Take(Leaders).All(IsShared);
            string first = Within(lead, Longest);
            string With(KSccTrait second) => $"{first}; {Whole(second)}";

            // A bare trait is made plain by a second one that is not bare, or else by its stem.
            IEnumerable<string> plain = seconds.Where(second => !IsBare(second)).Select(With),
                underStem = seconds
                    .Where(HasSameStem)
                    .Select(With)
                    .Concat(mayStandAlone ? [first] : [])
                    .Select(title => UnderStem(lead, title)),
                bare = seconds
                    .Where(second => IsBare(second) && !IsNegated(second) && (!IsBare(lead) || HasSameStem(second)))
                    .Select(With),
                alone = mayStandAlone ? [first] : [];
            var titles =
                IsNegated(lead)
                    ? underStem.Concat(
                        Enumerable
                            .Range(0, 4)
                            .Select(less => UnderStem(lead, Within(lead, Longest - LeastStem - 4 - (5 * less))))
                    )
                : IsBare(lead) ? plain.Concat(underStem).Concat(bare).Concat(alone)
                : plain.Concat(bare).Concat(alone);
            foreach (string title in titles)
                yield return title;
        }
    }

    /// <summary>
    /// Whether it says little without its stem: an answer such as "4" or "a lot", or a tick of an item that is only a
    /// word or two, or that another question has too.
    /// </summary>
    private bool IsBare(KSccTrait trait) =>
        trait.Question.Stem is { } stem
        && (
            IsNegated(trait)
            || (
                columns[trait.Slot].Format.IsChoice
                    ? ShortNames.Width(Item(trait.Slot)) <= ShortItem
                        || columns
                            .Where((_, j) => questions[j].Item == trait.Question.Item && questions[j].Stem != stem)
                            .Any()
                    : !Phrases.NamesItsScale(trait.Answer)
            )
        );

    /// <summary>A title after as much of a trait's stem as there is room for.</summary>
    private string UnderStem(KSccTrait trait, string title)
    {
        static string Stem(KSccQuestion question) => QuestionStems.WithoutInstructions(question.Stem ?? "");
        string[] stems = [.. columns.Select((_, j) => questions[j]).DistinctBy(question => question.Stem).Select(Stem)];
        int room = Math.Max(LeastStem, Longest - 2 - ShortNames.Width(title));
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
    /// A trait within a width if that can be done, with the words that tell its item and answer from others.
    /// </summary>
    private string Within(KSccTrait trait, int width)
    {
        var (item, title) = (Item(trait.Slot), Whole(trait));
        if (ShortNames.Width(title) <= width)
            return title;
        string[] items = [.. Enumerable.Range(0, columns.Length).Select(Item)],
            answers = [.. columns[trait.Slot].Categories.Select((_, code) => questions.Answer(trait.Slot, code))];
        string answer = Phrases.Abridged(
            trait.Answer,
            answers,
            Math.Max(LongestAnswer, width - 2 - ShortNames.Width(item))
        );
        for (int room = width - 2 - ShortNames.Width(answer); room > 12 && ShortNames.Width(title) > width; room -= 4)
            title = Phrase(Phrases.Abridged(item, items, room), trait, answer);
        return title;
    }
}
