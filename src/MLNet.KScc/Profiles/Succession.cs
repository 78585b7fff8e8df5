using MLNet.KScc.Engine;
using MLNet.KScc.Featurizing;
using MLNet.KScc.Training;
using static System.FormattableString;

namespace MLNet.KScc.Profiles;

/// <summary>Numbers and names a model's clusters after those of an earlier model that they resemble.</summary>
internal sealed class Succession
{
    /// <summary>Twins have 1, the halves of a cluster about 0.7 with it, and unrelated clusters 0 or less.</summary>
    private const double LeastLikeness = 0.4;

    /// <summary>A share must move by this much to be worth a mention.</summary>
    private const double LeastMove = 0.1;
    private const int MostMoves = 3;

    private readonly ModelState _old;
    private readonly ModelState _new;

    /// <summary>The categories of the columns that both have, with each cluster's share. Where one lacks it, that is 0.</summary>
    private readonly List<(int Column, string Words, double[] Old, double[] New)> _shares = [];

    private Succession(ModelState previous, ModelState fresh)
    {
        (_old, _new) = (previous, fresh);
        var places = previous.Columns.Select((column, j) => (column.Name, j)).ToDictionary();
        for (int j = 0; j < fresh.Columns.Length; j++)
        {
            if (!places.TryGetValue(fresh.Columns[j].Name, out int was) || fresh.Fitted.Domain.Columns[j].Weight == 0)
                continue;
            var (before, after) = (Shares(previous, was), Shares(fresh, j));
            foreach (string key in after.Keys.Union(before.Keys))
            {
                var (old, now) = (before.GetValueOrDefault(key), after.GetValueOrDefault(key));
                _shares.Add(
                    (
                        j,
                        $"{fresh.Columns[j].Name}: {now.Shown ?? old.Shown}",
                        old.Shares ?? new double[previous.Fitted.Clusters],
                        now.Shares ?? new double[fresh.Fitted.Clusters]
                    )
                );
            }
        }

        if (_shares.Count == 0)
            throw NothingInCommon();
    }

    public static ArgumentException NothingInCommon() =>
        new("The previous model has no column in common with this one, so their clusters cannot be matched.");

    public static ModelState Follow(ModelState previous, ModelState fresh) =>
        new Succession(previous, fresh).Renumbered();

    /// <summary>Grades go by their rank, since every fit cuts anew, and words whatever their case.</summary>
    private static Dictionary<string, (string Shown, double[] Shares)> Shares(ModelState model, int j)
    {
        var (named, counts) = (model.Columns[j], model.Fitted.Profile);
        bool graded = named.Categories.Any(Grades.IsLowest);
        double[] totals =
        [
            .. Enumerable
                .Range(0, counts.Clusters)
                .Select(l => Math.Max(double.Epsilon, counts.Categories(j, l).Sum())),
        ];
        Dictionary<string, (string, double[])> shares = [];
        for (int v = 0; v < named.Categories.Length; v++)
        {
            string text = named.Categories[v];
            string key = graded && text.EndsWith(')') ? Grades.Rank(text) : text.ToUpperInvariant();
            shares[shares.ContainsKey(key) ? "\0" + text : key] = (
                named.Shown(v),
                [.. totals.Select((total, l) => counts[counts.Domain.Offsets[j] + v, l] / total)]
            );
        }

        return shares;
    }

    /// <summary>How alike two clusters are in the way that they differ from the mean of all clusters, from -1 to 1.</summary>
    private double[][] Likeness()
    {
        var (olds, news) = (_old.Fitted.Clusters, _new.Fitted.Clusters);
        double[][] products = [.. Enumerable.Range(0, news).Select(_ => new double[olds])];
        var (oldSquares, newSquares) = (new double[olds], new double[news]);
        foreach (var (_, _, old, now) in _shares)
        {
            double mean = (old.Average() + now.Average()) / 2;
            for (int a = 0; a < olds; a++)
                oldSquares[a] += (old[a] - mean) * (old[a] - mean);
            for (int b = 0; b < news; b++)
            {
                newSquares[b] += (now[b] - mean) * (now[b] - mean);
                for (int a = 0; a < olds; a++)
                    products[b][a] += (old[a] - mean) * (now[b] - mean);
            }
        }

        return
        [
            .. products.Select(
                (row, b) =>
                    row.Select(
                            (product, a) =>
                                olds + news == 2 ? 1
                                : product == 0 ? 0
                                : 2 * product / (oldSquares[a] + newSquares[b])
                        )
                        .ToArray()
            ),
        ];
    }

    private ModelState Renumbered()
    {
        // A class without rows stays at the end, where everything expects it.
        int k = _new.Fitted.Clusters,
            filled = k - _new.Fitted.Members.Sizes.Count(0);
        int[] was = HungarianMethod.Match([
            .. Likeness()
                .Select((row, l) => Array.ConvertAll(row, likeness => l < filled ? likeness - LeastLikeness : 0)),
        ]);

        // Numbers stay from 1 to k. Those that nobody keeps go to the other clusters, the largest first.
        var rest = new Queue<int>(Enumerable.Range(0, k).Where(l => was[l] < 0 || was[l] >= filled));
        int[] order =
        [
            .. Enumerable
                .Range(0, k)
                .Select(number => number < filled && Array.IndexOf(was, number) is >= 0 and int l ? l : rest.Dequeue()),
        ];
        KSccCluster[] before = ClusterProfiles.Of(_old),
            after = ClusterProfiles.Of(_new);
        return _new with
        {
            Fitted = _new.Fitted.Renumbered(order),
            Names = _old.Names is [] ? [] : Array.ConvertAll(order, l => was[l] < 0 ? "" : _old.Names[was[l]]),
            PreviousIds = Array.ConvertAll(order, l => was[l] + 1),
            Changes =
            [
                .. order.Select(
                    (l, number) =>
                        was[l] < 0
                            ? $"Cluster {number + 1} is new, with {Share(after, l)} of the rows: {after[l].Name}."
                            : $"Cluster {number + 1}{Called(before[was[l]])} {(was[l] == number ? "went" : $"was number {was[l] + 1}, and went")} from {Share(before, was[l])} to {Share(after, l)} of the rows. {Moves(was[l], l)}"
                ),
                .. before
                    .Where(cluster => !was.Contains(cluster.Id - 1))
                    .Select(cluster =>
                        Invariant(
                            $"The former cluster {cluster.Id} ({cluster.Name}) is gone. It had {Share(before, cluster.Id - 1)} of the rows."
                        )
                    ),
            ],
        };
    }

    private static string Called(KSccCluster cluster) => cluster.GivenName is { } name ? $" ({name})" : "";

    private static string Share(KSccCluster[] all, int l) =>
        Wording.Percent(all[l].Size / all.Sum(cluster => cluster.Size));

    private string Moves(int was, int now)
    {
        string[] moves =
        [
            .. _shares
                .Where(category => Math.Abs(category.New[now] - category.Old[was]) >= LeastMove)
                .OrderByDescending(category => Math.Round(Math.Abs(category.New[now] - category.Old[was]), 9))
                .DistinctBy(category => category.Column)
                .Take(MostMoves)
                .Select(category =>
                    $"'{category.Words}' from {Wording.Percent(category.Old[was])} to {Wording.Percent(category.New[now])}"
                ),
        ];
        return moves is [] ? "No trait moved by 10 points." : $"Moved most: {Wording.List(moves)}.";
    }
}
