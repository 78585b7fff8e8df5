using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Training;

namespace MLNet.KScc.Profiles;

/// <summary>Puts a model's columns and clusters into words, for notices and the verdict.</summary>
internal sealed class Wording(ModelState model)
{
    private const int MostNames = 3;
    private const int LongestName = 110;
    private const int LongestStem = 48;

    private readonly NamedColumn[] _columns = model.Columns;

    public static string Percent(double share) => FormattableString.Invariant($"{100 * share:0}%");

    /// <summary>"a, b and c", or "a, b, c and 4 more".</summary>
    public static string List(IEnumerable<string> items, int most = MostNames)
    {
        string[] all = [.. items];
        string[] shown = all.Length > most + 1 ? [.. all[..most], $"{all.Length - most} more"] : all;
        return shown.Length == 1 ? shown[0] : $"{string.Join(", ", shown[..^1])} and {shown[^1]}";
    }

    /// <summary>"Group 2 is" or "Groups 2 and 3 are", from clusters counted from 0.</summary>
    public static string GroupsAre(IReadOnlyCollection<int> clusters) =>
        clusters.Count == 1
            ? $"Group {clusters.First() + 1} is"
            : $"Groups {List(clusters.Select(l => $"{l + 1}"), 8)} are";

    /// <summary>Some columns as a list in a sentence, each by its item unless another column has the same.</summary>
    public string Columns(IEnumerable<int> slots)
    {
        var questions = new Questionnaire(model);
        int[] all = [.. Enumerable.Range(0, _columns.Length)];
        var byItem = all.Where(j => _columns[j].Use != SlotUse.Relative).ToLookup(j => $"{questions[j]}");
        var stems = new ShortNames(all.Select(j => questions[j].Stem ?? ""), LongestStem);
        Dictionary<string, string> shortStems = [];
        string Stem(string stem) => shortStems.GetValueOrDefault(stem) ?? (shortStems[stem] = stems[stem]);
        string Name(int j) =>
            _columns[j].Use == SlotUse.Relative ? questions.Name(j)
            : !_columns[j].Format.IsChoice && byItem[$"{questions[j]}"].Count() == 1 ? $"{questions[j]}"
            : questions[j].Stem is { } stem ? $"{Stem(stem)} [{questions[j]}]"
            : _columns[j].Name;
        var names = new ShortNames(all.Select(Name), LongestName);
        return List(slots.Select(j => $"'{names[Name(j)]}'"));
    }

    /// <summary>
    /// The input columns that some slots came from, under their full names, for <see cref="KSccNotice.Columns"/>.
    /// </summary>
    public IEnumerable<string> Sources(IEnumerable<int> slots) => slots.Select(j => _columns[j].Source);

    /// <summary>A flag with the input columns of some slots, under names that are short but still find them.</summary>
    public Remedy Flag(FlagName flag, IEnumerable<int> slots)
    {
        var names = new ShortNames(_columns.Select(column => column.Source).Distinct(), 44);
        return flag.With(string.Join(',', Sources(slots).Distinct().Select(name => names[name])));
    }

    /// <summary>One notice for all copies, and one for all one-hot blocks.</summary>
    public IEnumerable<KSccNotice> Redundant(IEnumerable<Redundant> found, bool discounted) =>
        found
            .GroupBy(group => group.Kind, group => group.Slots)
            .Select(kind =>
            {
                int[] first = kind.First();
                bool copies = kind.Key == RedundantKind.Copies;
                string fact = copies
                    ? $"{Columns(first[1..])} {(first.Length == 2 ? "is a copy" : "are copies")} of {Columns(first[..1])}, or largely {(first.Length == 2 ? "follows" : "follow")} from it."
                    : $"{Columns(first)} are one question in one-hot columns.";
                string more =
                    kind.Count() == 1
                        ? ""
                        : $" Likewise{(copies ? "" : " the blocks of")} {Columns(kind.Skip(1).Select(slots => slots[copies ? 1 : 0]))}.";
                string effect = discounted
                    ? "Each was counted once."
                    : "That is no structure, but it counts more than once in the clusters.";
                return new KSccNotice(
                    copies ? NoticeKind.Copy : NoticeKind.OneHot,
                    $"{fact}{more} {effect}",
                    Sources(kind.SelectMany(slots => slots))
                );
            });
}
