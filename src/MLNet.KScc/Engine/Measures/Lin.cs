namespace MLNet.KScc.Engine;

/// <summary>Lin's information-theoretic dissimilarity (Definition 6).</summary>
internal static class Lin
{
    private const int MostCategoriesInAMatrix = 32;

    /// <summary>
    /// Eq. 11 and 12 for two different categories, given their shares and the share that they span together.
    /// </summary>
    public static double Between(double shareA, double shareB, double jointShare) =>
        jointShare >= 1 ? 1 : 1 - (2 * Math.Log(jointShare) / (Math.Log(shareA) + Math.Log(shareB)));

    public static Measure For(Column column)
    {
        double[] shares = column.Shares;
        int ordered = column.OrderedCategories;
        if (ordered == 0 && shares.Length > MostCategoriesInAMatrix)
            return new WideLinMeasure(shares);

        // Two grades span all the grades between them too.
        var below = new double[ordered + 1];
        for (int v = 0; v < ordered; v++)
            below[v + 1] = below[v] + shares[v];
        double Joint(int a, int b) => shares[a] + shares[b] + (b < ordered ? below[b] - below[a + 1] : 0);

        return new MatrixMeasure(shares.Length, (a, b) => a == b ? 0 : Between(shares[a], shares[b], Joint(a, b)));
    }
}
