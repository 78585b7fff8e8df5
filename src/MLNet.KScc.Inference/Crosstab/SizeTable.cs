using Cell = (double Weight, double Squares);

namespace MLNet.KScc.Inference;

/// <summary>
/// The clusters' shares within each value of a column, such as the wave or the market, and tests of whether they differ.
/// It is the column's crosstab, read the other way round. Rows without a value are left out.
/// </summary>
public sealed class SizeTable
{
    /// <summary>Makes the table from a column's counts by cluster.</summary>
    internal SizeTable(KSccDescription column)
    {
        Column = column;
        int[] values = [.. Enumerable.Range(0, column.Categories.Count).Where(v => v != column.MissingCategory)];
        var table = new CrossTable([.. column.Cells.Select(cluster => Array.ConvertAll(values, v => cluster[v]))]);
        double people = values.Sum(v => column.AnswerBases[v]);
        IndependenceTest? TestOf(CrossTable cells) => column.IsClustered ? null : IndependenceTest.Of(cells, people);
        Test = TestOf(table);
        PValues = [.. table.Cells.Select(cluster => TestOf(new([cluster, Others(table, cluster)]))?.PValue)];

        // No share is marked unless the test of the whole table finds a difference.
        int[][]? marks =
            PValue < Significance.SignificanceLevel
                ? Significance.Marks(table, Significance.Tests(table.Cells.Count, values.Length))
                : null;
        Values =
        [
            .. values.Select(
                (v, i) =>
                    new ClusterShares(
                        column.Answers[v],
                        [.. table.Cells.Select(cluster => cluster[i])],
                        column.AnswerBases[v],
                        people
                    )
                    {
                        Marks = [.. table.Cells.Select((_, l) => marks?[l][i] ?? 0)],
                    }
            ),
        ];
    }

    /// <summary>The counts that the table was made from.</summary>
    public KSccDescription Column { get; }

    /// <summary>The shares within each value, in the column's order.</summary>
    public IReadOnlyList<ClusterShares> Values { get; }

    /// <summary>
    /// The p-value of the test that the shares are the same within all values: Pearson's test, and under survey weights
    /// Rao and Scott's. It is null if there are too few rows or values, or if the column was clustered.
    /// </summary>
    public double? PValue => Test?.PValue;

    /// <summary>For each cluster, the p-value of the same test for its share alone.</summary>
    public IReadOnlyList<double?> PValues { get; }

    internal IndependenceTest? Test { get; }

    /// <summary>The column's question, with the wording that it shares with others.</summary>
    internal string Heading => $"{Column.Question.Stem} {Column.Question}".Trim();

    /// <summary>What the test found, in words. If the sizes differ, it names the cluster whose share varies most.</summary>
    /// <param name="model">The model.</param>
    /// <param name="all">The shares among all rows, including those without a value.</param>
    internal string Summary(KSccModel model, ClusterShares all) =>
        all.Base - Values.Sum(value => value.Base) is >= 0.5 and var blank
            ? FormattableString.Invariant($"{Finding(model)} {blank:N0} without a value are left out.")
            : Finding(model);

    private string Finding(KSccModel model)
    {
        if (PValue is not { } p)
        {
            return Column.IsClustered ? "This column made the segments, so it is not tested."
                : Values.Count < 2 ? "It has fewer than two values, so there is nothing to compare."
                : "There are too few rows for a test.";
        }

        if (p >= Significance.SignificanceLevel)
            return $"The sizes differ no more than chance would give ({ShareText.Test(p)}).";
        string differ = $"The sizes differ by more than chance would give ({ShareText.Test(p)}).";
        var reliable = Values.Where(value => !Profiles.Bases.IsSmall(value.Base)).ToArray();
        if (reliable.Length < 2)
            return differ;
        double[] SharesOf(KSccCluster cluster) =>
            Array.ConvertAll(reliable, value => value.Shares[cluster.Id - 1].Value);
        var most = model.Clusters.MaxBy(cluster => SharesOf(cluster).Max() - SharesOf(cluster).Min())!;
        double[] shares = SharesOf(most);
        var ends = ((double[])[shares.Min(), shares.Max()]).Select(share => Array.IndexOf(shares, share)).Order();
        var places = ends.Select(v =>
            FormattableString.Invariant($"{shares[v]:0%} for {CellText.Quote(reliable[v].Value)}")
        );
        string name = most.GivenName is [_, ..] given ? $" ({given})" : "";
        return $"{differ} Segment {most.Id}{name} varies most: {string.Join(" and ", places)}.";
    }

    private static Cell[] Others(CrossTable table, IReadOnlyList<Cell> cluster) =>
        [.. cluster.Select((_, v) => table.Cells.Where(other => other != cluster).Select(other => other[v]).Total())];
}
