using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Training;

namespace MLNet.KScc.Profiles;

/// <summary>
/// Puts a model's columns and clusters into words, for messages to the user. A slot is the index of one of the model's
/// columns. Several slots may come from one input column: a multiple-answer column, with cells such as
/// <c>tea;coffee</c>, has a slot for each possible answer.
/// </summary>
internal sealed class Wording(ModelState model)
{
    private const int MaxListedNames = 3;
    private const int MaxNameWidth = 110;
    private const int MaxStemWidth = 48;

    /// <summary>A list of group numbers is cut short after this many.</summary>
    private const int MaxListedGroups = 8;

    /// <summary>A column's name in a suggested flag is shortened to this width.</summary>
    private const int MaxWidthInFlag = 44;

    private readonly NamedColumn[] _columns = model.Columns;

    public static string Percent(double share) => FormattableString.Invariant($"{100 * share:0}%");

    /// <summary>Joins items as "a, b and c", or as "a, b, c and 4 more" if there are too many.</summary>
    public static string List(IEnumerable<string> items, int most = MaxListedNames)
    {
        string[] all = [.. items];
        string[] shown = all.Length > most + 1 ? [.. all[..most], $"{all.Length - most} more"] : all;
        return shown.Length == 1 ? shown[0] : $"{string.Join(", ", shown[..^1])} and {shown[^1]}";
    }

    /// <summary>"Group 2 is" or "Groups 2 and 3 are", from clusters counted from 0.</summary>
    public static string GroupsAre(IReadOnlyCollection<int> clusters) =>
        clusters.Count == 1
            ? $"Group {clusters.First() + 1} is"
            : $"Groups {List(clusters.Select(l => $"{l + 1}"), MaxListedGroups)} are";

    /// <summary>
    /// Lists columns for use in a sentence. Each is normally named by its own part of the question ("Tea"). For a tick
    /// box, or if that name would be ambiguous, the wording that it shares with its neighbours (the stem) is put in
    /// front, as in "What do you drink? [Tea]".
    /// </summary>
    public string Columns(IEnumerable<int> slots)
    {
        var questions = new Questionnaire(model);
        int[] all = [.. Enumerable.Range(0, _columns.Length)];
        var byItem = all.Where(j => _columns[j].Use != SlotUse.Relative).ToLookup(j => $"{questions[j]}");
        var stems = new ShortNames(all.Select(j => questions[j].Stem ?? ""), MaxStemWidth);
        Dictionary<string, string> shortStems = [];
        string Stem(string stem) => shortStems.GetValueOrDefault(stem) ?? (shortStems[stem] = stems[stem]);
        string Name(int j) =>
            _columns[j] switch
            {
                { Use: SlotUse.Relative } => questions.Name(j),
                { Format.IsChoice: false } when byItem[$"{questions[j]}"].Count() == 1 => $"{questions[j]}",
                var column => questions[j].Stem is { } stem ? $"{Stem(stem)} [{questions[j]}]" : column.Name,
            };
        var names = new ShortNames(all.Select(Name), MaxNameWidth);
        return List(slots.Select(j => $"'{names[Name(j)]}'"));
    }

    /// <summary>
    /// The input columns that some slots came from, under their full names, for <see cref="KSccNotice.Columns"/>.
    /// </summary>
    public IEnumerable<string> Sources(IEnumerable<int> slots) => slots.Select(j => _columns[j].Source);

    /// <summary>
    /// Makes a suggested command-line flag whose value lists the slots' input columns. Long names are shortened, but
    /// only so far that each still identifies its column.
    /// </summary>
    public Remedy Flag(FlagName flag, IEnumerable<int> slots)
    {
        var names = new ShortNames(_columns.Select(column => column.Source).Distinct(), MaxWidthInFlag);
        return flag.With(string.Join(',', Sources(slots).Distinct().Select(name => names[name])));
    }

    /// <summary>Reports redundant columns, in one notice for each way of being so.</summary>
    public IEnumerable<KSccNotice> Redundant(IEnumerable<Redundant> found, bool discounted) =>
        found
            .GroupBy(group => group.Kind)
            .Select(kind =>
            {
                int[] first = kind.First().Slots;
                var (name, fact) = kind.Key switch
                {
                    RedundantKind.Copies when first.Length == 2 => (
                        NoticeKind.Copy,
                        $"{Columns(first[1..])} is a copy of {Columns(first[..1])}, or largely follows from it."
                    ),
                    RedundantKind.Copies => (
                        NoticeKind.Copy,
                        $"{Columns(first[1..])} are copies of {Columns(first[..1])}, or largely follow from it."
                    ),
                    RedundantKind.Derived => (
                        NoticeKind.Derived,
                        $"{Columns(first[..1])} follows from {Columns(first[1..])}."
                    ),
                    _ => (NoticeKind.OneHot, $"{Columns(first)} are one question in one-hot columns."),
                };
                string blocks = kind.Key == RedundantKind.OneHot ? " the blocks of" : "";
                string more =
                    kind.Count() == 1
                        ? ""
                        : $" Likewise{blocks} {Columns(kind.Skip(1).Select(group => group.Reweighted[0]))}.";
                string effect = discounted
                    ? "Each was counted once."
                    : "That is no structure, but it counts more than once in the clusters.";
                var concerned = kind.SelectMany(group =>
                    kind.Key == RedundantKind.Derived ? group.Reweighted : group.Slots
                );
                return new KSccNotice(name, $"{fact}{more} {effect}", Sources(concerned));
            });
}
