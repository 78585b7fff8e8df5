namespace MLNet.KScc.Engine;

/// <summary>The adjusted Rand index (Hubert and Arabie, 1985).</summary>
internal static class RandIndex
{
    /// <param name="cells">The rows that have each pair of labels.</param>
    /// <param name="firsts">The rows that have each label of the first labelling.</param>
    /// <param name="seconds">The same for the second.</param>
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

    public static double Adjusted(double[][] overlap) =>
        Adjusted(
            [.. overlap.SelectMany(row => row)],
            Array.ConvertAll(overlap, row => row.Sum()),
            [.. overlap[0].Select((_, l) => overlap.Sum(row => row[l]))]
        );
}
