namespace MLNet.KScc;

/// <summary>The part that one column plays in a clustering.</summary>
public sealed class KSccColumn
{
    internal KSccColumn() { }

    /// <summary>The column's name.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The wording of the column's question and of its answers, for display.</summary>
    public KSccQuestion Question { get; internal init; } = null!;

    /// <summary>
    /// How much the column separates the clusters, from 0 to 1. It is Cramér's V between the column and the clusters,
    /// corrected for the association that chance alone would give.
    /// </summary>
    public double Separation { get; internal init; }

    /// <summary>
    /// For <see cref="Method.Modified3"/>, the weight that was learned for the column; those of all columns add up to
    /// 1. For other methods, the weight that the column was given.
    /// </summary>
    public double Weight { get; internal init; }

    /// <summary>
    /// The column's answers from low to high if it is a rating scale or was given an order, and otherwise empty. A
    /// scale that was recognised from the answers, rather than declared, is used for display and does not affect
    /// distances.
    /// </summary>
    public IReadOnlyList<string> Scale { get; internal init; } = [];

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Name}: {Separation:0.00}");
}
