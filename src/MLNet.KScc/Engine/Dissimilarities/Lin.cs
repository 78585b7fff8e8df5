namespace MLNet.KScc.Engine.Dissimilarities;

/// <summary>
/// Lin's information-theoretic dissimilarity (Definition 6 of the k-SCC paper). It depends on the categories' shares,
/// that is, on the fraction of a column's cells that each one has.
/// </summary>
internal static class Lin
{
    private const int MaxMatrixCategories = 32;

    /// <summary>
    /// Eq. 11 and 12: the dissimilarity of two different categories. Their joint share is the sum of their shares, and
    /// in an ordered column also of the shares of the categories between them.
    /// </summary>
    public static double Between(double shareA, double shareB, double jointShare) =>
        jointShare >= 1 ? 1 : 1 - (2 * Math.Log(jointShare) / (Math.Log(shareA) + Math.Log(shareB)));

    /// <summary>The measure for a column whose first <paramref name="ordered"/> categories lie on one scale.</summary>
    public static Measure For(double[] shares, int ordered)
    {
        if (ordered == 0 && shares.Length > MaxMatrixCategories)
            return new PooledLinMeasure(shares);

        // below[v] is the summed share of the ordered categories before v.
        var below = new double[ordered + 1];
        for (int v = 0; v < ordered; v++)
            below[v + 1] = below[v] + shares[v];
        double Joint(int a, int b) => shares[a] + shares[b] + (b < ordered ? below[b] - below[a + 1] : 0);

        return new MatrixMeasure(shares.Length, (a, b) => a == b ? 0 : Between(shares[a], shares[b], Joint(a, b)));
    }
}
