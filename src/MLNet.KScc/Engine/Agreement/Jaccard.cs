namespace MLNet.KScc.Engine.Agreement;

/// <summary>
/// The Jaccard overlap of two clusters: the number of rows in both, divided by the number of rows in either.
/// </summary>
internal static class Jaccard
{
    /// <summary>For each cluster of one labelling, its overlap with the most similar cluster of another.</summary>
    /// <param name="overlap">
    /// The cross table of the two labellings: <c>overlap[a][b]</c> rows have label a in the first and b in the second.
    /// </param>
    public static double[] BestMatches(double[][] overlap)
    {
        double[] otherSizes = Arrays.ColumnSums(overlap);
        return Array.ConvertAll(overlap, shared =>
        {
            double size = shared.Sum();
            return shared.Select((both, other) => both > 0 ? both / (size + otherSizes[other] - both) : 0).Max();
        });
    }
}
