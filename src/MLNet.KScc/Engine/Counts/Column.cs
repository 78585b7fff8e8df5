namespace MLNet.KScc.Engine;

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
        _lin = new(() => Lin.For(this));
    }

    /// <summary>Eq. 4: each category's share of the cells that count. None is zero.</summary>
    public double[] Shares { get; }

    public int Categories => Shares.Length;

    /// <summary>How many leading categories are grades of one scale.</summary>
    public int OrderedCategories { get; }

    /// <summary>Whether the code after the last category stands for an unknown value.</summary>
    public bool IgnoresBlanks { get; }

    public int Codes => Categories + (IgnoresBlanks ? 1 : 0);

    public double Weight { get; }

    public Measure MeasureFor(Dissimilarity dissimilarity) =>
        dissimilarity == Dissimilarity.Lin ? _lin.Value : MatchingMeasure.Instance;
}
