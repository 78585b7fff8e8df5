using System.Text.RegularExpressions;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Profiles;

/// <summary>Gives each cluster a short heading of its own, from the items and answers of its first traits.</summary>
internal sealed partial class Titles(NamedColumn[] columns, Questionnaire questions)
{
    private const int Longest = 80;
    private const int LongestAnswer = 40;

    /// <summary>One of this many first traits leads a title: the first that fits whole, if any does.</summary>
    private const int Leaders = 3;

    private const int ShortItem = 24;
    private const int LeastStem = 30;
    private const int MostParts = 2;
    private const string Joint = "; ";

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

    private static bool IsNoneOrOther(KSccTrait trait) => NoneOrOther().IsMatch($"{trait.Question}");

    /// <summary>
    /// A long item loses its asides first. A question then keeps its start and its end, where the topic usually is,
    /// unless another item has both too.
    /// </summary>
    private static string Briefly(string item, string[] items, int room)
    {
        static string Plain(string text) => Aside().Replace(text, "");
        string[] others = [.. items.Where(other => other != item).Select(Plain)];
        string plain = Plain(item);
        if (others.Contains(plain) || plain == "")
            return new ShortNames(items, room)[item];
        if (plain is [.., '?'] && plain.Length > room && plain.LastIndexOf(' ', room / 2) is > 0 and int head)
        {
            int tail = plain.IndexOf(' ', plain.Length - (room - head - ShortNames.Gap.Length));
            string ends = plain[..head].TrimEnd(',', '.') + ShortNames.Gap + plain[Math.Max(tail, 0)..];
            if (tail > head && !others.Any(other => ShortNames.Matches(ends, other)))
                return ends;
        }

        return new ShortNames([.. others, plain], room)[plain];
    }

    /// <summary>An example in brackets, or a phrase that only softens a question.</summary>
    [GeneratedRegex(@" \((e\.g\.|i\.e\.|for example|such as|like |or )[^()]*\)|, if (at all|any|ever),|^(In your opinion|In general|Generally speaking|Overall), |(?<=^Which) of (the following|these)")]
    private static partial Regex Aside();

    [GeneratedRegex(@"^(none( of .*)?|other( \(.*)?|not applicable.*)$", RegexOptions.IgnoreCase)]
    private static partial Regex NoneOrOther();

    private static string Phrase(string item, KSccTrait trait, string? answer = null) =>
        $"{ShortNames.Lead(item)} {ShortNames.OneLine(answer ?? trait.Answer)}{(IsTypical(trait) ? "" : $" ({Wording.Percent(trait.Share)})")}";

    /// <summary>A cluster's possible titles, the best first.</summary>
    private IEnumerable<string> Choices(KSccTrait[] own, KSccTrait[][] all)
    {
        // A trait that another cluster leads with too does not tell the two apart.
        bool IsShared(KSccTrait trait) =>
            all.Any(other => other != own && other.Take(Leaders).Any(its => Whole(its) == Whole(trait)));
        var leaders = own.Take(Leaders)
            .OrderBy(IsNoneOrOther)
            .ThenBy(trait => !IsTypical(trait))
            .ThenBy(trait => !Fits(Whole(trait)))
            .ThenBy(trait => IsBare(trait) && !columns[trait.Slot].IsChoice);
        foreach (var lead in leaders.Concat(own.Skip(Leaders)))
        {
            string title = Fits(Whole(lead)) ? Whole(lead) : Shortened(lead);
            bool HasSameStem(KSccTrait trait) => lead.Question.Stem is { } stem && trait.Question.Stem == stem;

            // Another question says more than a second item of the same one, unless both would be bare.
            var seconds = own.Take(MostParts * Leaders)
                .Where(trait => trait != lead && !IsNoneOrOther(trait) && (IsTypical(trait) || !IsTypical(lead)))
                .Where(trait => !IsBare(lead) || !IsBare(trait) || HasSameStem(trait))
                .OrderBy(IsShared)
                .ThenBy(lead.Repeats)
                .ThenBy(HasSameStem);
            bool mayStandAlone = !IsShared(lead) || own.Take(Leaders).All(IsShared);
            foreach (var second in seconds)
                yield return IsBare(lead) && IsBare(second) ? UnderStem(lead, title + Joint + Whole(second)) : title + Joint + Whole(second);
            if (mayStandAlone && IsBare(lead))
                yield return UnderStem(lead, title);
            foreach (var second in seconds)
                yield return title + Joint + Whole(second);
            if (mayStandAlone)
                yield return title;
        }
    }

    /// <summary>
    /// Whether it says little without its stem: a number for an item, or a tick of an item that is only a word or two,
    /// or that another question has too.
    /// </summary>
    private bool IsBare(KSccTrait trait) =>
        trait.Question.Stem is { } stem
        && (
            columns[trait.Slot].IsChoice
                ? ShortNames.Width(Item(trait.Slot)) <= ShortItem
                    || columns.Where((_, j) => questions[j].Item == trait.Question.Item && questions[j].Stem != stem).Any()
                : char.IsDigit(trait.Answer.FirstOrDefault())
        );

    /// <summary>A title after as much of a trait's stem as there is room for. It may then be too long.</summary>
    private string UnderStem(KSccTrait trait, string title)
    {
        static string Stem(KSccQuestion question) => QuestionStems.WithoutInstructions(question.Stem ?? "");
        int room = Longest - 2 - ShortNames.Width(title);
        string stem = Stem(trait.Question),
            lead = ShortNames.Lead(Briefly(stem, [.. columns.Select((_, j) => Stem(questions[j])).Distinct()], Math.Max(room, LeastStem)));
        return $"{lead} {title}";
    }

    private string Whole(KSccTrait trait) => Phrase(Item(trait.Slot), trait);

    /// <summary>A column's item, without a start such as "Brand: " that all items under its stem have.</summary>
    private string Item(int slot)
    {
        var question = questions[slot];
        string item = $"{question}";
        if (question.Stem is null || item.IndexOf(": ", StringComparison.Ordinal) is not (> 0 and int colon))
            return item;
        var siblings = Enumerable.Range(0, columns.Length).Where(j => questions[j].Stem == question.Stem);
        return siblings.Count() > 1 && siblings.All(j => $"{questions[j]}".AsSpan().StartsWith(item.AsSpan(0, colon + 2)))
            ? item[(colon + 2)..]
            : item;
    }

    /// <summary>A trait that is too long, with the words that tell its item and its answer from the others.</summary>
    private string Shortened(KSccTrait trait)
    {
        string item = Item(trait.Slot),
            title = "";
        var answers = columns[trait.Slot].Categories.Select((_, code) => questions.Answer(trait.Slot, code));
        string answer = new ShortNames(answers, Math.Max(LongestAnswer, Longest - 2 - ShortNames.Width(item)))[trait.Answer];
        string[] items = [.. Enumerable.Range(0, columns.Length).Select(Item)];
        for (int room = Longest - 2 - ShortNames.Width(answer); room > 12 && (title == "" || !Fits(title)); room -= 4)
            title = Phrase(Briefly(item, items, room), trait, answer);
        return title == "" ? Whole(trait) : title;
    }
}
