namespace MLNet.KScc.Engine;

/// <summary>Sizes beyond which the engine refuses at once, rather than run out of memory or precision later.</summary>
internal static class Limits
{
    public const int Clusters = 10_000;

    public const int Columns = 50_000;

    public const int Restarts = 100_000;

    public const int Iterations = 1_000_000;

    /// <summary>
    /// The most categories of an ordered column, which needs a square table of their dissimilarities.
    /// </summary>
    public const int OrderedLevels = 1_000;

    /// <summary>
    /// The most counts that the search for the best number of clusters may hold in memory. It holds the number of
    /// categories of all columns, times the sum of all the numbers of clusters that it tries.
    /// </summary>
    public const long TableCells = 250_000_000;

    public const int Rows = 2_000_000_000;

    /// <summary>The largest sum of the row weights. Integers up to this size add exactly in a double.</summary>
    public const double TotalWeight = 9e15;

    public const double ColumnWeight = 1e6;

    public const double LeastColumnWeight = 1e-12;
}
