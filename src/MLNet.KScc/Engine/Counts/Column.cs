namespace MLNet.KScc.Engine.Counts;

/// <summary>One column of the training data: how often each category occurs, and how its cells are compared.</summary>
internal sealed class Column(double[] shares, int orderedCategories, bool ignoresBlanks, double weight)
{
    private readonly Lazy<Measure> _lin = new(() => Lin.For(shares, orderedCategories));

    /// <summary>
    /// Each category's share of the column's cells, not counting ignored blanks (Eq. 4 of the k-SCC paper). No share is
    /// zero.
    /// </summary>
    public double[] Shares { get; } = shares;

    public int Categories => Shares.Length;

    /// <summary>
    /// How many of the categories, from the first, lie in order on one scale, such as small, medium, large.
    /// </summary>
    public int OrderedCategories { get; } = orderedCategories;

    /// <summary>
    /// The column's name. Like <see cref="Scale"/>, it is set during training, but keeps its default in a loaded model.
    /// </summary>
    public string Name { get; init; } = "";

    /// <summary>
    /// The categories that run from low to high, if the column is a rating or a number that was cut into ranges.
    /// </summary>
    public Scale Scale { get; set; } = Scale.None;

    /// <summary>
    /// Whether a blank cell is an unknown value, which adds to no distance. Otherwise it is a category.
    /// </summary>
    public bool IgnoresBlanks { get; } = ignoresBlanks;

    /// <summary>
    /// How many different codes a cell can have. A code is the number that a cell is stored as: the index of its
    /// category from 0, or one past the last category for an ignored blank.
    /// </summary>
    public int Codes => Categories + (IgnoresBlanks ? 1 : 0);

    /// <summary>What the column's dissimilarities are multiplied by.</summary>
    public double Weight { get; } = weight;

    public Measure MeasureFor(Dissimilarity dissimilarity) =>
        dissimilarity == Dissimilarity.Lin ? _lin.Value : MatchingMeasure.Instance;
}
