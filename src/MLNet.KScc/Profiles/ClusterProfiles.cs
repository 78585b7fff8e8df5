using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Training;

namespace MLNet.KScc.Profiles;

/// <summary>
/// Describes each cluster from the model's counts alone. A trait of a cluster is a category, or a range of a rating
/// scale, that is commoner in the cluster than overall. A code is the index of a category within its column.
/// </summary>
internal sealed class ClusterProfiles(ModelState state, Questionnaire questions)
{
    private const int MaxTraits = 5;
    private const int MinTraitsInName = 2;

    /// <summary>
    /// Summaries choose among this many of the best traits, so that they can avoid repeating one question.
    /// </summary>
    private const int MaxCandidateTraits = 12;

    /// <summary>A trait's share of the cluster must exceed its share of all rows by at least this much.</summary>
    private const double MinExcessShare = 0.05;

    /// <summary>
    /// A trait may be listed first for a cluster only if enough of the cluster's rows have it: this many or half of the
    /// cluster, whichever is less, and also at least <see cref="MinExcessShare"/> of the cluster. The check is needed
    /// because a trait's share leaves out blanks that the model ignores, so a large share can rest on very few rows.
    /// </summary>
    private const double MinLeadingRows = 5;

    private readonly NamedColumn[] _names = state.Columns;
    private readonly Questionnaire _questions = questions;
    private readonly ClusterTable _members = state.Fitted.Members;

    /// <summary>The indexes of the columns that hold people's answers and took part in the clustering.</summary>
    private readonly int[] _columns = NamedColumn.Answers(state.Columns, state.Fitted.Members.Domain);

    /// <summary>
    /// For each column, the codes of its points from low to high if it is a rating scale, and otherwise none.
    /// </summary>
    private readonly int[][] _scales =
    [
        .. state.Columns.Select((named, j) => questions.FormatOf(j).ScaleIn(named.Categories)),
    ];

    public static KSccCluster[] Of(ModelState state)
    {
        var fitted = state.Fitted;
        var method = state.Plan.Search.Algorithm;
        var profiles = new ClusterProfiles(state, new Questionnaire(state));
        var centres = new Lazy<ClusterTable>(() => method.Describe(fitted.Basis).Centres);
        double[]? bandwidths = method.Bandwidths(fitted.Basis);
        KSccTrait[][] ranked = [.. Enumerable.Range(0, fitted.Clusters).Select(profiles.Traits)],
            traits = Array.ConvertAll(ranked, own => own[..Math.Min(own.Length, MaxTraits)]);
        var titles = new Lazy<string[]>(() => new Titles(state, profiles._questions).Of(ranked));
        string? IfEmpty(int l) => fitted.Members.Sizes[l] == 0 ? $"Class {l + 1}, the likeliest for no row" : null;
        string? Given(int l) => state.Names.ElementAtOrDefault(l) is [_, ..] name ? name : null;
        return
        [
            .. traits.Select(
                (own, l) =>
                    new KSccCluster(
                        () => profiles.ByColumn(j => centres.Value.Categories(j, l), traits),
                        () => profiles.ByColumn(j => profiles.Shares(j, l), traits),
                        () => IfEmpty(l) ?? titles.Value[l],
                        () => IfEmpty(l) is null ? Summaries.Of(ranked[l], state) : ("It has no rows.", [])
                    )
                    {
                        Id = l + 1,
                        PreviousId = state.PreviousIds.ElementAtOrDefault(l) is > 0 and int id ? id : null,
                        GivenName = Given(l),
                        Name = Given(l) ?? IfEmpty(l) ?? profiles.Name(own, traits),
                        Size = fitted.Members.Sizes[l],
                        Share = fitted.Members.Sizes[l] / Lanes.Sum(fitted.Members.Sizes),
                        Unit = Bases.UnitOfSizes(state),
                        EstimatedShare = state.Chosen.Fit is not null ? centres.Value.Sizes[l] : null,
                        Silhouette = fitted.ClusterSilhouettes[l],
                        Bandwidth = bandwidths?[l] ?? 0,
                        Traits = own.AsReadOnly(),
                        TypicalRow = profiles.TypicalRow(l),
                    }
            ),
        ];
    }

    /// <summary>
    /// Names a cluster by its first two traits, and adds more only while another cluster would have the same name.
    /// </summary>
    private string Name(KSccTrait[] own, KSccTrait[][] all)
    {
        static HashSet<string> First(KSccTrait[] traits, int count) =>
            [.. traits.Take(count).Select(trait => trait.ToString())];

        string Labelled(KSccTrait trait) =>
            trait.Question.IsLabelled ? $"{_questions.Name(trait.Slot)}: {Words(trait)}" : $"{trait}";

        // Names are stored with scored rows, so a grade keeps its category's text.
        string Words(KSccTrait trait) => _names[trait.Slot].Grades is [] ? trait.Answer : trait.Category;

        int count = MinTraitsInName;
        while (
            count < own.Length
            && First(own, count) is var words
            && all.Any(other => other != own && words.SetEquals(First(other, count)))
        )
        {
            count++;
        }

        return own.Length > 0 ? string.Join(", ", own.Take(count).Select(Labelled))
            : all.Length == 1 ? "all rows"
            : "close to the average";
    }

    /// <summary>
    /// The candidates for a trait, as sets of codes. They are each category that is more common in the cluster than
    /// overall and, on a rating scale, each range of adjacent points that are all more common. A range covers at most
    /// half of the scale.
    /// </summary>
    private static IEnumerable<int[]> Choices(int[] scale, double[] within, double[] overall)
    {
        for (int v = 0; v < within.Length; v++)
        {
            if (within[v] - overall[v] >= MinExcessShare)
                yield return [v];
        }

        for (int first = 0; first < scale.Length; first++)
        {
            int end = Math.Min(scale.Length, first + (scale.Length / 2));
            for (int last = first; last < end && within[scale[last]] > overall[scale[last]]; last++)
            {
                if (last > first)
                    yield return scale[first..(last + 1)];
            }
        }
    }

    /// <summary>A cluster's share of each category of a column. Blanks that are ignored are not in the total.</summary>
    private double[] Shares(int column, int cluster)
    {
        double[] counts = _members.Categories(column, cluster);
        double total = Lanes.Sum(counts);
        return total > 0 ? Array.ConvertAll(counts, count => count / total) : counts;
    }

    /// <summary>
    /// The cluster's best trait in each column, the strongest first. Empty if no trait is based on enough rows (see
    /// <see cref="MinLeadingRows"/>).
    /// </summary>
    private KSccTrait[] Traits(int cluster)
    {
        double size = _members.Sizes[cluster],
            enough = Math.Max(Math.Min(MinLeadingRows, size / 2), MinExcessShare * size);
        List<RankedTrait> found = [];
        foreach (int j in _columns)
        {
            double[] within = Shares(j, cluster),
                overall = _members.Domain.Columns[j].Shares;
            RankedTrait? best = null;
            foreach (int[] codes in Choices(_scales[j], within, overall))
            {
                // The strength, rows × log(share here / share overall), is a term of the Kullback-Leibler divergence.
                // It favours answers that are both common in this cluster and rare elsewhere.
                double here = codes.Sum(v => within[v]),
                    all = codes.Sum(v => overall[v]),
                    rows = codes.Sum(v => _members[_members.Domain.Offsets[j] + v, cluster]);
                RankedTrait trait = new(j, codes, here, all, MayLead: rows >= enough, rows * Math.Log(here / all));
                bool isBetter =
                    best is null || (trait.MayLead == best.MayLead ? trait.Strength > best.Strength : trait.MayLead);
                if (here - all >= MinExcessShare && isBetter)
                    best = trait;
            }

            if (best is not null)
                found.Add(best);
        }

        var ranked = found.OrderByDescending(trait => trait.MayLead).ThenByDescending(trait => trait.Strength);
        return found.Exists(trait => trait.MayLead) ? [.. ranked.Take(MaxCandidateTraits).Select(InWords)] : [];
    }

    private KSccTrait InWords(RankedTrait trait)
    {
        int j = trait.Slot;
        string Answer() => trait.Codes is [var only] ? _questions.Answer(j, only) : _questions.Answer(j, trait.Codes);
        return new(Answer)
        {
            Column = _names[j].Name,
            Categories = Array.ConvertAll(trait.Codes, _names[j].Shown).AsReadOnly(),
            Share = trait.Share,
            OverallShare = trait.OverallShare,
            IsChoice = _names[j].Format.IsChoice,
            Slot = j,
            Question = _questions[j],
        };
    }

    private Dictionary<string, string> TypicalRow(int cluster) =>
        _columns.ToDictionary(
            j => _names[j].Name,
            j =>
            {
                double[] counts = _members.Categories(j, cluster);
                return Lanes.Sum(counts) > 0 ? _names[j].Shown(Array.IndexOf(counts, counts.Max())) : "(missing)";
            }
        );

    private Dictionary<string, IReadOnlyDictionary<string, double>> ByColumn(
        Func<int, double[]> valuesOf,
        KSccTrait[][] traits
    )
    {
        var ranges = traits.SelectMany(own => own).Where(trait => trait.Categories.Count > 1).ToLookup(t => t.Column);
        return _columns.ToDictionary(
            j => _names[j].Name,
            IReadOnlyDictionary<string, double> (j) =>
            {
                double[] values = valuesOf(j);
                var byCategory = _scales[j]
                    .Union(Enumerable.Range(0, values.Length))
                    .Where(v => values[v] > 0)
                    .ToDictionary(_names[j].Shown, v => values[v]);
                return ranges.Contains(_names[j].Name)
                    ? new WithRanges(byCategory, ranges[_names[j].Name])
                    : byCategory;
            }
        );
    }

    private sealed record RankedTrait(
        int Slot,
        int[] Codes,
        double Share,
        double OverallShare,
        bool MayLead,
        double Strength
    );
}
