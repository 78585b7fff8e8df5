namespace MLNet.KScc.Engine.Counts;

/// <summary>One column of the training data: how often each category occurs, and how its cells are compared.</summary>
internal sealed class Column
{
    private readonly Lazy<Measure> _lin;

    public Column(ReadOnlySpan<double> totals, int orderedCategories, bool ignoresBlanks, double weight)
    {
        Shares = totals.ToArray();
        double sum = Lanes.Sum(Shares);
        for (int v = 0; v < Shares.Length; v++)
            Shares[v] /= sum;
        OrderedCategories = orderedCategories;
        IgnoresBlanks = ignoresBlanks;
        Weight = weight;
        _lin = new(() => Lin.For(Shares, orderedCategories));
    }

    /// <summary>
    /// Each category's share of the column's cells, not counting ignored blanks (Eq. 4 of the k-SCC paper). No share is
    /// zero.
    /// </summary>
    public double[] Shares { get; }

    public int Categories => Shares.Length;

    /// <summary>
    /// How many of the categories, from the first, lie in order on one scale, such as small, medium, large.
    /// </summary>
    public int OrderedCategories { get; }

    /// <summary>
    /// The column's name. Like <see cref="Scale"/>, it is set for a search, but is not restored here when a model is
    /// loaded.
    /// </summary>
    public string Name { get; init; } = "";

    /// <summary>
    /// The categories that run from low to high, if the column is a rating or a number that was cut into ranges.
    /// </summary>
    public Scale Scale { get; set; } = Scale.None;

    /// <summary>
    /// Whether a blank cell is an unknown value, which adds to no distance. Otherwise it is a category.
    /// </summary>
    public bool IgnoresBlanks { get; }

    /// <summary>
    /// How many different codes a cell can have. A code is the number that a cell is stored as: the index of its
    /// category from 0, or one past the last category for an ignored blank.
    /// </summary>
    public int Codes => Categories + (IgnoresBlanks ? 1 : 0);

    /// <summary>What the column's dissimilarities are multiplied by.</summary>
    public double Weight { get; }

    public Measure MeasureFor(Dissimilarity dissimilarity) =>
        dissimilarity == Dissimilarity.Lin ? _lin.Value : MatchingMeasure.Instance;
}
