
namespace MLNet.KScc;

/// <summary>How the categories of a column that need not have been clustered fall among the clusters.</summary>
public sealed class KSccDescription
{
    internal KSccDescription() { }

    /// <summary>The column's name, or <c>column [option]</c> for one option of a column that lists answers.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>The input column: the same as <see cref="Name"/>, but without an option.</summary>
    public string Column { get; internal init; } = "";

    /// <inheritdoc cref="KSccColumn.Separation"/>
    public double Separation { get; internal init; }

    /// <summary>
    /// Its categories, with a rating scale in its order. Missing cells are the last, <c>(missing)</c>, unless the model
    /// ignores them.
    /// </summary>
    public IReadOnlyList<string> Categories { get; internal init; } = [];

    /// <summary>For each cluster in order, the share of its rows in each of the <see cref="Categories"/>.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Shares { get; internal init; } = [];

    /// <summary>The share of all rows in each of the <see cref="Categories"/>.</summary>
    public IReadOnlyList<double> OverallShares { get; internal init; } = [];

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Name}: {Separation:0.00}");
}
