namespace MLNet.KScc.Engine.Runs;

/// <summary>Everything that decides a search's result, besides the rows.</summary>
internal sealed record SearchSettings
{
    public Method Method { get; init; }

    public Dissimilarity SilhouetteDissimilarity { get; init; }

    public int MinClusters { get; init; } = 2;

    public int MaxClusters { get; init; } = 10;

    public int Restarts { get; init; } = 10;

    public StartRule StartRule { get; init; }

    public int MaxIterations { get; init; } = 100;

    public int Seed { get; init; }

    /// <summary>Whether the restarts on a large table compete on a sample of its rows.</summary>
    public bool SampleLargeData { get; init; } = true;

    /// <summary>
    /// Whether latent classes stop at the k where more clusters add little, rather than at the highest ICL.
    /// </summary>
    public bool PrefersUsableK { get; init; }

    /// <summary>What chooses k for latent classes. Other methods ignore it.</summary>
    public Criterion Criterion { get; init; }

    /// <summary>
    /// The least size that the user asked for a cluster to have: a share of the rows if it is below 1, and otherwise a
    /// number of rows.
    /// </summary>
    public double? LeastSize { get; init; }

    /// <summary>
    /// Whether this search only checks the result of another, so that EM need not converge to the last digit.
    /// </summary>
    public bool IsRerun { get; init; }

    /// <summary>The class that implements the method under the criterion.</summary>
    public ClusteringMethod Algorithm => ClusteringMethod.For(Method).Under(Criterion);

    /// <summary>The kernel that assigns rows. It is the one setting that changes only the speed.</summary>
    public Kernel Kernel { get; init; } = Kernels.Fastest;

    /// <summary><see cref="LeastSize"/> as a number of rows, or 0 if there is none.</summary>
    public double LeastRows(double rows) => LeastSize < 1 ? LeastSize.Value * rows : LeastSize ?? 0;

    /// <summary>
    /// The settings for searching a sample of a table that has the given number of rows. A least cluster size in rows
    /// is turned into a share, so that it means the same in the sample.
    /// </summary>
    public SearchSettings ForSampleOf(double rows) =>
        LeastSize >= 1 ? this with { LeastSize = Math.Min(0.999, LeastSize.Value / rows) } : this;
}
