namespace MLNet.KScc.Engine.Agreement;

/// <summary>
/// The adjusted Rand index (Hubert and Arabie, 1985): how far two labellings of the same rows agree on which pairs of
/// rows belong together. It is 1 if they agree fully, and near 0 for unrelated ones.
/// </summary>
internal static class RandIndex
{
    /// <param name="cells">How many rows have each pair of labels.</param>
    /// <param name="firsts">How many rows have each label of the first labelling.</param>
    /// <param name="seconds">How many rows have each label of the second labelling.</param>
    public static double Adjusted(double[] cells, double[] firsts, double[] seconds)
    {
        static double Pairs(double[] sizes) => sizes.Sum(size => size * (size - 1) / 2);
        static int Used(double[] sizes) => sizes.Count(size => size > 0);
        double expected = Pairs(firsts) * Pairs(seconds) / Pairs([cells.Sum()]),
            best = (Pairs(firsts) + Pairs(seconds)) / 2;
        return Used(cells) == Used(firsts) && Used(cells) == Used(seconds)
            ? 1
            : (Pairs(cells) - expected) / (best - expected);
    }

    /// <summary>
    /// The index from a cross table, in which <c>overlap[a][b]</c> rows have label a in the first labelling and b in
    /// the second.
    /// </summary>
    public static double Adjusted(double[][] overlap) =>
        Adjusted(
            [.. overlap.SelectMany(row => row)],
            Array.ConvertAll(overlap, row => row.Sum()),
            Arrays.ColumnSums(overlap)
        );
}
