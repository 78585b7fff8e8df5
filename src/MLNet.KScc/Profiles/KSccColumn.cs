namespace MLNet.KScc;

/// <summary>The part that one column plays in a clustering.</summary>
public sealed class KSccColumn
{
    internal KSccColumn(string name, double separation, double weight, string[] scale) =>
        (Name, Separation, Weight, Scale) = (name, separation, weight, scale.AsReadOnly());

    /// <summary>The column's name.</summary>
    public string Name { get; }

    /// <summary>How it reads to people.</summary>
    public KSccQuestion Question { get; internal init; } = null!;

    /// <summary>
    /// How much it separates the clusters, from 0 to 1: Cramér's V of column and cluster, less what chance would give.
    /// </summary>
    public double Separation { get; }

    /// <summary>
    /// For <see cref="Method.Modified3"/> its learned weight; these add up to 1. Otherwise the weight that it was
    /// given.
    /// </summary>
    public double Weight { get; }

    /// <summary>
    /// If it is a rating scale, or was given an order, its points from low to high; otherwise empty. An order that was
    /// only recognised changes no distance.
    /// </summary>
    public IReadOnlyList<string> Scale { get; }

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Name}: {Separation:0.00}");
}
