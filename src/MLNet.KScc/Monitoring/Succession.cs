using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;
using MLNet.KScc.Training;
using static System.FormattableString;

namespace MLNet.KScc.Monitoring;

/// <summary>Numbers and names a model's clusters after those of an earlier model that they resemble.</summary>
internal sealed class Succession(ModelState previous, ModelState fresh)
{
    /// <summary>
    /// Two clusters with a lower <see cref="Likeness"/> are not paired. Equal clusters have 1, half of a cluster and
    /// the whole about 0.7, and unrelated ones 0 or less.
    /// </summary>
    private const double MinLikeness = 0.4;

    /// <summary>A category's share in a cluster must change by this much to be mentioned.</summary>
    private const double MinShareChange = 0.1;
    private const int MaxNamedMoves = 3;

    private readonly ModelState _old = previous;
    private readonly ModelState _new = fresh;

    /// <summary>
    /// The columns that both models have, with a weight above 0 and with categories that can be compared.
    /// </summary>
    private readonly ColumnShares[] _columns = SharedColumns(previous, fresh);

    public static ArgumentException NothingInCommon() =>
        new("The previous model has no column in common with this one, so their clusters cannot be matched.");

    public static ModelState Follow(ModelState previous, ModelState fresh) =>
        new Succession(
            previous,
            fresh with
            {
                Questions = Questionnaire.Inherit(previous.Questions, fresh.Questions),
            }
        ).Renumbered();

    private static ColumnShares[] SharedColumns(ModelState previous, ModelState fresh)
    {
        var places = NamedColumn
            .Answers(previous.Columns, previous.Fitted.Domain)
            .ToDictionary(j => previous.Columns[j].Name);
        ColumnShares[] columns =
        [
            .. from j in NamedColumn.Answers(fresh.Columns, fresh.Fitted.Domain)
            let was = places.GetValueOrDefault(fresh.Columns[j].Name, -1)
            where was >= 0
            let shares = new ColumnShares(previous, was, fresh, j)
            where shares.AreComparable
            select shares,
        ];
        return columns is [] ? throw NothingInCommon() : columns;
    }

    /// <summary>
    /// The similarity of every new cluster to every old one, from -1 to 1, indexed by the new cluster and then by the
    /// old. Two clusters are similar if their category shares deviate from the mean of all clusters in the same way.
    /// </summary>
    private double[][] Likeness(IEnumerable<SharePair> shares)
    {
        int olds = _old.Fitted.Clusters,
            news = _new.Fitted.Clusters;
        double[][] products = Arrays.Matrix<double>(news, olds);
        double[] oldSquares = new double[olds],
            newSquares = new double[news];
        foreach (var (_, old, now) in shares)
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
        // A latent class can end up with no rows. Such empty classes are not paired with old ones. They keep the
        // highest cluster numbers, where other code expects them.
        int k = _new.Fitted.Clusters,
            filled = _new.Fitted.FilledClusters;
        (int[] Was, double Gain, SharePair[] Shares) Pairing(SharePair[] shares)
        {
            double[][] gains =
            [
                .. Likeness(shares)
                    .Select((row, l) => Array.ConvertAll(row, likeness => l < filled ? likeness - MinLikeness : 0)),
            ];
            int[] pairs = HungarianMethod.Match(gains);
            return (pairs, pairs.Select((old, l) => old < 0 ? 0 : gains[l][old]).Sum(), shares);
        }

        // Each model cuts a numeric column into its own ranges, which can be lined up in two ways. Matching by value is
        // right if the clusters kept their values, and the cut points moved only because the clusters' sizes changed.
        // Matching by rank (lowest with lowest) is right if all values rose, as prices do. Try both, and take the one
        // that makes the clusters more alike.
        var byRank = Pairing([.. _columns.SelectMany(column => column.ByRank())]);
        var byValue = Pairing([.. _columns.SelectMany(column => column.ByValue())]);
        var (was, _, compared) = byValue.Gain > byRank.Gain ? byValue : byRank;

        // A split that is made again has followed the previous dimensions, so its cells are the same ones.
        if (_new.Kind is SplitFit && _new.Plan.Search.Split.SequenceEqual(_old.Plan.Search.Split))
            was = [.. Enumerable.Range(0, k).Select(l => _old.Fitted.Precedence[_new.Fitted.CellOf(l)])];

        // Cluster numbers must run from 1 to k. A paired cluster keeps its old number if it can, and the free numbers
        // go to the other clusters, the largest first.
        var rest = new Queue<int>(Enumerable.Range(0, k).Where(l => was[l] < 0 || was[l] >= filled));
        int[] order =
        [
            .. Enumerable
                .Range(0, k)
                .Select(number => number < filled && Array.IndexOf(was, number) is >= 0 and int l ? l : rest.Dequeue()),
        ];
        KSccCluster[] before = ClusterProfiles.Of(_old),
            after = ClusterProfiles.Of(_new);
        var renumbered = _new with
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
                .. OnlyIn(_old, _new, "previous"),
                .. OnlyIn(_new, _old, "new"),
            ],
        };
        var byNumber = Array.ConvertAll(compared, one => one with { New = Array.ConvertAll(order, l => one.New[l]) });
        return Regrouping.Notice(_old, renumbered, byNumber) is { } notice
            ? renumbered with
            {
                SavedNotices = [.. _new.SavedNotices, notice],
            }
            : renumbered;
    }

    /// <summary>
    /// A sentence that names the columns which <paramref name="model"/> has and <paramref name="other"/> lacks, or
    /// nothing if there are none. Each possible answer of a multiple-answer question counts as a column here.
    /// </summary>
    private static string[] OnlyIn(ModelState model, ModelState other, string which)
    {
        HashSet<string> shared = [.. other.Columns.Select(column => column.Name)];
        int[] own = [.. Enumerable.Range(0, model.Columns.Length).Where(j => !shared.Contains(model.Columns[j].Name))];
        return own is [] ? [] : [$"Only the {which} model has {new Wording(model).Columns(own)}."];
    }

    private static string Called(KSccCluster cluster) => cluster.GivenName is { } name ? $" ({name})" : "";

    private static string Share(KSccCluster[] all, int l) =>
        Wording.Percent(all[l].Share);

    private string Moves(int was, int now)
    {
        string[] moves =
        [
            .. _columns
                .SelectMany(column =>
                    column.Moves(was, now).Where(move => move.Size >= MinShareChange).Select(move => (column, move))
                )
                .OrderByDescending(found => Math.Round(found.move.Size, 9))
                .DistinctBy(found => found.column)
                .Take(MaxNamedMoves)
                .Select(found => found.move.Words),
        ];
        return moves is [] ? "No trait moved by 10 points." : $"Moved most: {Wording.List(moves)}.";
    }
}
