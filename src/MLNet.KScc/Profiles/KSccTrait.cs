namespace MLNet.KScc;

/// <summary>A category that sets a cluster apart.</summary>
public sealed class KSccTrait
{
    internal KSccTrait(string column, string category, double share, double overallShare) =>
        (Column, Category, Share, OverallShare) = (column, category, share, overallShare);

    /// <summary>The column's name.</summary>
    public string Column { get; }

    /// <summary>The category's text.</summary>
    public string Category { get; }

    /// <summary>The share of the cluster's rows that have it.</summary>
    public double Share { get; }

    /// <summary>The share of all rows that have it.</summary>
    public double OverallShare { get; }

    /// <inheritdoc/>
    public override string ToString() => $"{Column}: {Category}";
}
