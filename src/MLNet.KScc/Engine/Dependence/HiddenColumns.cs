namespace MLNet.KScc.Engine.Dependence;

/// <summary>
/// Tests whether the clusters depend on a single column. Each column in turn is hidden, and every row is assigned again
/// to the cluster under which its other columns are most likely. Blanks are ignored. A row is left out of its own
/// cluster's counts, since it would otherwise pull itself back into that cluster.
/// </summary>
internal static class HiddenColumns
{
    private const double Prior = LatentClassMethod.Prior;

    /// <returns>
    /// For each column, the adjusted Rand index between the given labels and those found without the column.
    /// </returns>
    [MethodImpl(Hot.Loop)]
    public static double[] Agreements(CodedColumn[] columns, int[] labels, int k, CancellationToken cancellation)
    {
        var sizes = new int[k];
        foreach (int label in labels)
            sizes[label]++;
        var tables = Array.ConvertAll(columns, column => LogShares(column, labels, k));
        var overlaps = Array.ConvertAll(columns, _ => new Dictionary<int, double>());
        double[] totals = new double[k],
            terms = new double[columns.Length * k];
        for (int row = 0; row < labels.Length; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            int own = labels[row];
            for (int l = 0; l < k; l++)
                totals[l] = Math.Log(sizes[l] - (l == own ? 1 : 0) + Prior);
            for (int j = 0; j < columns.Length; j++)
            {
                int code = columns[j].Codes[row];
                for (int l = 0; l < k; l++)
                    totals[l] += terms[(j * k) + l] =
                        code < 0 ? 0 : tables[j][(2 * ((code * k) + l)) + (l == own ? 1 : 0)];
            }

            for (int j = 0; j < columns.Length; j++)
            {
                int best = 0;
                for (int l = 1; l < k; l++)
                    best = totals[l] - terms[(j * k) + l] > totals[best] - terms[(j * k) + best] ? l : best;
                System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(
                    overlaps[j],
                    (own * k) + best,
                    out _
                )++;
            }
        }

        return Array.ConvertAll(overlaps, cells =>
            Agreement.RandIndex.Adjusted(
                [.. cells.Values],
                Array.ConvertAll(sizes, size => (double)size),
                [.. cells.GroupBy(cell => cell.Key % k).Select(found => found.Sum(cell => cell.Value))]
            )
        );
    }

    /// <summary>
    /// Two numbers for each category and cluster: the log of the category's smoothed share in the cluster, and that log
    /// with one row of the category left out.
    /// </summary>
    private static double[] LogShares(CodedColumn column, int[] labels, int k)
    {
        int categories = column.Counts.Length;
        double[] counts = new double[categories * k],
            filled = new double[k];
        for (int row = 0; row < labels.Length; row++)
        {
            if (column.Codes[row] is not CodedColumn.Blank and int code)
            {
                counts[(code * k) + labels[row]]++;
                filled[labels[row]]++;
            }
        }

        var table = new double[2 * counts.Length];
        for (int i = 0; i < table.Length; i++)
            table[i] = Math.Log(
                (Math.Max(0, counts[i / 2] - (i % 2)) + Prior)
                    / (Math.Max(0, filled[i / 2 % k] - (i % 2)) + (categories * Prior))
            );
        return table;
    }
}
