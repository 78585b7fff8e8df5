using MLNet.KScc.Engine;
using MLNet.KScc.Training;

namespace MLNet.KScc.Profiles;

/// <summary>Describes each cluster from the model's counts alone.</summary>
internal sealed class ClusterProfiles
{
    private const int MostTraits = 5;
    private const int TraitsInAName = 2;

    /// <summary>A category must be this much commoner than overall to be worth a mention.</summary>
    private const double LeastExcess = 0.05;

    private readonly NamedColumn[] _names;
    private readonly ClusterTable _members;

    /// <summary>The columns that took part.</summary>
    private readonly int[] _columns;

    private ClusterProfiles(ModelState state)
    {
        (_names, _members) = (state.Columns, state.Fitted.Members);
        _columns = [.. Enumerable.Range(0, _names.Length).Where(j => _members.Domain.Columns[j].Weight > 0)];
    }

    public static KSccCluster[] Of(ModelState state)
    {
        var (fitted, method) = (state.Fitted, state.Plan.Search.Method);
        var profiles = new ClusterProfiles(state);
        var centres = new Lazy<ClusterTable>(() => ClusteringMethod.For(method).Describe(fitted.Basis).Centres);
        double[]? bandwidths = method is Method.KModes or Method.LatentClass
            ? null
            : KernelCentres.Bandwidths(fitted.Basis);
        KSccTrait[][] traits = [.. Enumerable.Range(0, fitted.Clusters).Select(profiles.Traits)];
        return
        [
            .. traits.Select(
                (own, l) =>
                    new KSccCluster(
                        () => profiles.ByColumn(j => centres.Value.Categories(j, l)),
                        () => profiles.ByColumn(j => profiles.Shares(j, l))
                    )
                    {
                        Id = l + 1,
                        Name = Name(own, traits),
                        Size = fitted.Members.Sizes[l],
                        Silhouette = fitted.ClusterSilhouettes[l],
                        Bandwidth = bandwidths?[l] ?? 0,
                        Traits = own.AsReadOnly(),
                        TypicalRow = profiles.TypicalRow(l),
                    }
            ),
        ];
    }

    /// <summary>The first two traits, and more only as far as another cluster would have the same name.</summary>
    private static string Name(KSccTrait[] own, KSccTrait[][] all)
    {
        static HashSet<string> First(KSccTrait[] traits, int count) =>
            [.. traits.Take(count).Select(trait => trait.ToString())];

        int count = TraitsInAName;
        while (
            count < own.Length
            && First(own, count) is var words
            && all.Any(other => other != own && words.SetEquals(First(other, count)))
        )
        {
            count++;
        }

        return own.Length > 0 ? string.Join(", ", own.Take(count))
            : all.Length == 1 ? "all rows"
            : "close to the average";
    }

    /// <summary>Shares among the cells that count, so without ignored blanks.</summary>
    private double[] Shares(int column, int cluster)
    {
        double[] counts = _members.Categories(column, cluster);
        double total = counts.Sum();
        return total > 0 ? Array.ConvertAll(counts, count => count / total) : counts;
    }

    private KSccTrait[] Traits(int cluster)
    {
        List<(KSccTrait Trait, double Strength)> found = [];
        foreach (int j in _columns)
        {
            // A category's term of the Kullback-Leibler divergence favours what is both common here and rare elsewhere.
            double[] within = Shares(j, cluster),
                overall = _members.Domain.Columns[j].Shares;
            double Strength(int v) =>
                _members[_members.Domain.Offsets[j] + v, cluster] * Math.Log(within[v] / overall[v]);
            int best = Enumerable
                .Range(0, within.Length)
                .Where(v => within[v] - overall[v] >= LeastExcess)
                .OrderByDescending(Strength)
                .FirstOrDefault(-1);
            if (best >= 0)
                found.Add(
                    (new KSccTrait(_names[j].Name, _names[j].Shown(best), within[best], overall[best]), Strength(best))
                );
        }

        return [.. found.OrderByDescending(trait => trait.Strength).Take(MostTraits).Select(trait => trait.Trait)];
    }

    private Dictionary<string, string> TypicalRow(int cluster) =>
        _columns.ToDictionary(
            j => _names[j].Name,
            j =>
            {
                double[] counts = _members.Categories(j, cluster);
                return counts.Sum() > 0 ? _names[j].Shown(Array.IndexOf(counts, counts.Max())) : "(missing)";
            }
        );

    private Dictionary<string, IReadOnlyDictionary<string, double>> ByColumn(Func<int, double[]> values) =>
        _columns.ToDictionary(
            j => _names[j].Name,
            IReadOnlyDictionary<string, double> (j) =>
                values(j)
                    .Select((value, v) => (value, v))
                    .Where(category => category.value > 0)
                    .ToDictionary(category => _names[j].Shown(category.v), category => category.value)
        );
}
