namespace MLNet.KScc.Engine;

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

    public bool SampleLargeData { get; init; } = true;

    /// <summary>Whether a method with a likelihood chooses its k by <see cref="UsableK"/>.</summary>
    public bool PrefersUsableK { get; init; }

    /// <summary>It counts only for a method with a likelihood.</summary>
    public Criterion Criterion { get; init; }

    /// <summary>Whether this search only checks another, so that EM need not converge to the last digit.</summary>
    public bool IsRerun { get; init; }

    public ClusteringMethod Algorithm => ClusteringMethod.For(Method).Under(Criterion);

    /// <summary>The one setting that changes only the speed.</summary>
    public Kernel Kernel { get; init; } = Kernels.Fastest;

    /// <summary>
    /// The most codes of a fused field. Larger fields make rows shorter and tables longer, which pays for many rows. EM
    /// multiplies by field, so its fields must not depend on the processor.
    /// </summary>
    public int FusedCodes(int rows) =>
        Kernel == Kernel.Shuffle512 && Criterion == Criterion.Icl && rows >= 16_384
            ? RowLayout.WordCodes
            : RowLayout.FusedCodes;
}
