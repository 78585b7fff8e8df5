namespace MLNet.KScc.Engine.Runs;

/// <summary>
/// The settings of a search, which clusters the rows for each number of clusters k in a range and then chooses one k.
/// Together with the rows, they decide its result.
/// </summary>
internal sealed record SearchSettings
{
    public const int DefaultRestarts = 10;

    public Method Method { get; init; }

    public Dissimilarity SilhouetteDissimilarity { get; init; }

    public int MinClusters { get; init; } = 2;

    public int MaxClusters { get; init; } = 10;

    public int Restarts { get; init; } = DefaultRestarts;

    public StartRule StartRule { get; init; }

    public int MaxIterations { get; init; } = 100;

    public int Seed { get; init; }

    /// <summary>Whether, on a large table, the best of the random restarts is chosen on a sample of the rows.</summary>
    public bool SampleLargeData { get; init; } = true;

    /// <summary>
    /// For latent classes, whether to prefer a smaller k when further clusters raise the ICL (integrated classification
    /// likelihood) only slightly. If false, the k with the highest ICL is chosen.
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
    /// Whether this search is a repeat that only tests the stability of an earlier result, so that the EM algorithm
    /// need not converge to the last digit.
    /// </summary>
    public bool IsRerun { get; init; }

    /// <summary>
    /// Whether to leave out work that seldom changes the answer. It is set for a fit that counts as having the
    /// recommended settings, since any other fit must give the same clusters in every release.
    /// </summary>
    public bool SavesEffort { get; init; }

    /// <summary>
    /// The dimensions to cut in place of a search, numbered from 1 as the user gave them. If there are any, the method
    /// and the criterion only decide how the rows are read.
    /// </summary>
    public (int Dimension, int Parts)[] Split { get; init; } = [];

    /// <summary>The class that implements the method under the criterion.</summary>
    public ClusteringMethod Algorithm =>
        Split is [] ? ClusteringMethod.For(Method).Under(Criterion) : SplitMethod.Instance;

    /// <summary>
    /// The SIMD instructions used to find each row's nearest cluster. Unlike the other settings, this changes only the
    /// speed.
    /// </summary>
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
