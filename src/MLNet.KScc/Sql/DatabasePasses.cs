using System.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Sql;

/// <summary>
/// The queries that assign all rows of a table to given clusters. Each also checks that the table has not changed since
/// the first query.
/// </summary>
internal sealed class DatabasePasses(
    Database database,
    Dialect sql,
    string table,
    DatabaseKeys keys,
    long tableRows,
    Intake intake
)
{
    /// <summary>
    /// Rows are also counted in this many buckets, by a hash of their categories. That detects a change to the table
    /// even if it leaves every column's category totals the same. One more bucket has the rows that get no cluster.
    /// </summary>
    private const int HashBuckets = 251;

    /// <summary>Where the counts start of each column's keys, of the rows that are not flat and flat, and of the buckets.</summary>
    private readonly int[] _starts = Domain.Starts([
        .. keys.Featurizer.Slots.Select(slot => slot.KeyNames.Length + 1),
        2,
        HashBuckets + 1,
    ]);
    private double[]? _totals;

    /// <summary>How many rows were left out for too few answers, or as flat raters.</summary>
    public long Sparse { get; private set; }

    /// <summary>The flat raters among all rows.</summary>
    public FlatRaters Flat { get; private set; } = FlatRaters.None;

    /// <summary>How many further rows were left out because they have no answer.</summary>
    public long Unanswered { get; private set; }

    /// <summary>
    /// Assigns every row to a cluster, and returns the numbers of rows, indexed by encoded column, then by category
    /// number (0 for a blank), then by cluster.
    /// </summary>
    public double[][][] Count(FittedClusters fitted, int[][] entries)
    {
        var (steps, places, _, group, bucket, flat) = Begin(fitted, entries);
        string[] values =
        [
            .. places.Select((place, j) => $"{place} + {_starts[j]} - 1"),
            $"{flat} + {_starts[^3]}",
            $"{bucket} + {_starts[^2]}",
        ];
        double[][] counts = Arrays.Matrix<double>(_starts[^1], fitted.Clusters + 1);
        foreach (
            object[] row in database.Rows("counting the clusters' rows", sql.CountEach(steps, table, group, values))
        )
            counts[DatabaseSample.Whole(row[1])][DatabaseSample.Whole(row[0])] = DatabaseSample.Whole(row[2]);

        double[] totals = Array.ConvertAll(counts, ofKey => ofKey.Sum());
        CheckSame(totals[_starts[^2]..].Sum() == tableRows && totals.SequenceEqual(_totals ??= totals));
        Sparse = (long)counts[_starts[^2]..^1].Sum(ofBucket => ofBucket[0]);
        int flatLine = _starts[^3] + 1;
        Flat = intake.Flat with
        {
            Rows = int.CreateSaturating(totals[flatLine]),
            LeftOut = int.CreateSaturating(counts[flatLine][0]),
        };
        Unanswered = (long)totals[^1];
        return [.. places.Select((_, j) => Array.ConvertAll(counts[_starts[j].._starts[j + 1]], ofKey => ofKey[1..]))];
    }

    /// <summary>
    /// Each cluster's mean silhouette. It is summed in whole numbers, so the order of the rows cannot matter.
    /// </summary>
    public double[] Silhouettes(FittedClusters fitted, int[][] entries)
    {
        var (steps, _, score, group, bucket, _) = Begin(fitted, entries);
        double scale = Math.ScaleB(1, Math.Min(40, 61 - Math.ILogB(tableRows)));
        string sum = sql.AsWhole($"sum({sql.AsWhole($"round({score.Silhouette()} * {sql.Real(scale)})")})");
        var sums = new long[fitted.Clusters + 1];
        double[] sizes = new double[fitted.Clusters + 1],
            buckets = new double[HashBuckets + 1];
        foreach (
            object[] row in database.Rows(
                "summing the silhouettes",
                sql.Select(steps, table, $"{group}, {bucket}, count(*), {sum}", $"GROUP BY {group}, {bucket}")
            )
        )
        {
            long[] cells = Array.ConvertAll(row, DatabaseSample.Whole);
            sizes[cells[0]] += cells[2];
            buckets[cells[1]] += cells[2];
            sums[cells[0]] += cells[3];
        }

        CheckSame(
            buckets.SequenceEqual(_totals.AsSpan(_starts[^2])) && fitted.Members.Sizes.SequenceEqual(sizes.AsSpan(1))
        );
        return [.. sums.Zip(sizes, (total, size) => total / scale / size).Skip(1)];
    }

    public void CheckSame(bool same)
    {
        if (!same)
            throw new DataException(
                $"The rows of {table} changed between two queries, so there is no model. Fit on a copy that nothing writes to, or inside a transaction with a snapshot."
            );
    }

    /// <returns>
    /// SQL expressions for each row. <c>Places</c> are its category numbers plus 1, one for each encoded column.
    /// <c>Group</c> is its cluster, counted from 1, or 0 if it is left out. <c>Bucket</c> is its hash bucket.
    /// <c>Flat</c> is 1 for a flat rater with enough answers, and otherwise 0.
    /// </returns>
    private (Steps Steps, string[] Places, ScoreSql Score, string Group, string Bucket, string Flat) Begin(
        FittedClusters fitted,
        int[][] entries
    )
    {
        var steps = new Steps(sql, keys.Featurizer.InputNames);
        var keySql = keys.Keys(steps);
        string[] places = keySql.Places;
        var score = new ScoreSql(steps, places, entries, fitted);
        string? isCounted = keySql.IsCounted(intake.Answers);
        string flat = sql.AsWhole("0");
        if (intake.Flat.Grids is not [])
        {
            var (isFlat, isLeftOut) = FlatSql.Of(intake.Flat, keys.Featurizer.Slots, sql, steps, places);
            flat = steps.Let(sql.If($"{isCounted ?? "1 = 1"} AND {isFlat}", sql.AsWhole("1"), flat));
            isCounted = $"{isCounted ?? "1 = 1"} AND NOT ({isLeftOut})";
        }

        string group = isCounted is not null
            ? steps.Let(sql.If(isCounted, sql.AsWhole(score.Cluster), sql.AsWhole("0")))
            : score.Cluster;
        var random = new SplitMix(0, 0);
        string hash = Dialect.Sum(places.Select(place => $"{place} * {1 + random.Next(HashBuckets - 1)}"));
        string last = sql.AsWhole($"{HashBuckets}");
        string bucket = keySql.IsWanted(intake.Answers) is { } isWanted
            ? sql.If(isWanted, $"{hash} % {last}", last)
            : $"{hash} % {last}";
        return (steps, places, score, group, steps.Let(bucket), flat);
    }
}
