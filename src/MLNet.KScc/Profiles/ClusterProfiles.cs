using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Training;

namespace MLNet.KScc.Profiles;

/// <summary>Describes each cluster from the model's counts alone.</summary>
internal sealed class ClusterProfiles
{
    private const int MostTraits = 5;
    private const int TraitsInAName = 2;

    /// <summary>A title or a summary may look this far down the traits for one of another question.</summary>
    private const int TraitsToChooseFrom = 12;

    /// <summary>A category must be this much commoner than overall to be worth a mention.</summary>
    private const double LeastExcess = 0.05;

    /// <summary>
    /// A trait may lead only if this many of the cluster's rows have it, or half of a smaller cluster. They must also
    /// be <see cref="LeastExcess"/> of the cluster, which they need not be if a column is mostly ignored blanks.
    /// </summary>
    private const double LeastRows = 5;

    private readonly NamedColumn[] _names;
    private readonly Questionnaire _questions;
    private readonly ClusterTable _members;

    /// <summary>The indexes of the columns that have a weight above 0.</summary>
    private readonly int[] _columns;

    /// <summary>
    /// For each column, the codes of its points from low to high if it is a rating scale, and otherwise none.
    /// </summary>
    private readonly int[][] _scales;

    private ClusterProfiles(ModelState state)
    {
        (_names, _questions, _members) = (state.Columns, new(state), state.Fitted.Profile);
        _columns = NamedColumn.Answers(_names, _members.Domain);
        _scales = [.. _names.Select((named, j) => _questions.FormatOf(j).ScaleIn(named.Categories))];
    }

    public static KSccCluster[] Of(ModelState state)
    {
        var (fitted, method) = (state.Fitted, state.Plan.Search.Algorithm);
        var profiles = new ClusterProfiles(state);
        var centres = new Lazy<ClusterTable>(() => method.Describe(fitted.Basis).Centres);
        double[]? bandwidths = method.Bandwidths(fitted.Basis);
        KSccTrait[][] ranked = [.. Enumerable.Range(0, fitted.Clusters).Select(profiles.Traits)],
            traits = Array.ConvertAll(ranked, own => own[..Math.Min(own.Length, MostTraits)]);
        var titles = new Lazy<string[]>(() => new Titles(state.Columns, profiles._questions).Of(ranked));
        string? Given(int l) => state.Names.ElementAtOrDefault(l) is [_, ..] name ? name : null;
        return
        [
            .. traits.Select(
                (own, l) =>
                    new KSccCluster(
                        () => profiles.ByColumn(j => centres.Value.Categories(j, l), traits),
                        () => profiles.ByColumn(j => profiles.Shares(j, l), traits),
                        () => titles.Value[l],
                        () => Summaries.Of(ranked[l], state)
                    )
                    {
                        Id = l + 1,
                        PreviousId = state.PreviousIds.ElementAtOrDefault(l) is > 0 and int id ? id : null,
                        GivenName = Given(l),
                        Name = Given(l) ?? profiles.Name(own, traits),
                        Size = fitted.Members.Sizes[l],
                        EstimatedShare = fitted.Settings.IsMaximumLikelihood ? centres.Value.Sizes[l] : null,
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
            trait.Question.IsLabelled ? $"{_questions.Name(trait.Slot)}: {trait.Answer}" : $"{trait}";

        int count = TraitsInAName;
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
    /// The candidates for a trait, as sets of codes: each category that is commoner in the cluster than overall, and
    /// each run of such neighbours on a rating scale, up to half of the scale.
    /// </summary>
    private static IEnumerable<int[]> Choices(int[] scale, double[] within, double[] overall)
    {
        for (int v = 0; v < within.Length; v++)
        {
            if (within[v] - overall[v] >= LeastExcess)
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

    private KSccTrait[] Traits(int cluster)
    {
        double size = _members.Sizes[cluster],
            enough = Math.Max(Math.Min(LeastRows, size / 2), LeastExcess * size);
        List<RankedTrait> found = [];
        foreach (int j in _columns)
        {
            double[] within = Shares(j, cluster),
                overall = _members.Domain.Columns[j].Shares;
            RankedTrait? best = null;
            foreach (int[] codes in Choices(_scales[j], within, overall))
            {
                // A term of the Kullback-Leibler divergence favours what is both common here and rare elsewhere.
                double here = codes.Sum(v => within[v]),
                    all = codes.Sum(v => overall[v]),
                    rows = codes.Sum(v => _members[_members.Domain.Offsets[j] + v, cluster]);
                var (mayLead, strength) = (rows >= enough, rows * Math.Log(here / all));
                bool isBetter = best is null || (mayLead == best.MayLead ? strength > best.Strength : mayLead);
                if (here - all >= LeastExcess && isBetter)
                    best = new(j, codes, here, all, mayLead, strength);
            }

            if (best is not null)
                found.Add(best);
        }

        var ranked = found.OrderByDescending(trait => trait.MayLead).ThenByDescending(trait => trait.Strength);
        return found.Exists(trait => trait.MayLead) ? [.. ranked.Take(TraitsToChooseFrom).Select(InWords)] : [];
    }

    private KSccTrait InWords(RankedTrait trait)
    {
        int j = trait.Slot;
        string[] Answers(int[] codes) => Array.ConvertAll(codes, code => _questions.Answer(j, code));
        string Answer() =>
            trait.Codes is [var only]
                ? _questions.Answer(j, only)
                : RatingScale.Say(Answers(trait.Codes), Answers(_scales[j]));
        return new(
            _names[j].Name,
            Array.ConvertAll(trait.Codes, _names[j].Shown),
            trait.Share,
            trait.OverallShare,
            Answer
        )
        {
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
                int commonest = 0;
                for (int v = 1; v < counts.Length; v++)
                    commonest = counts[v] > counts[commonest] ? v : commonest;
                return Lanes.Sum(counts) > 0 ? _names[j].Shown(commonest) : "(missing)";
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
