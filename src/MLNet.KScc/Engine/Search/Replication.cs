namespace MLNet.KScc.Engine.Search;

/// <summary>Why a k was or was not fit to be chosen. The values are saved.</summary>
internal enum Standing
{
    /// <summary>Nothing speaks against it.</summary>
    Holds = 0,

    /// <summary>One of its clusters has too few rows.</summary>
    TooSmall = 1,

    /// <summary>It predicts unseen rows no better than a smaller k.</summary>
    NoGain = 2,

    /// <summary>Two halves of the rows agree too little on it.</summary>
    Disagrees = 3,

    /// <summary>The halves agree on the whole, but one cluster is not found again.</summary>
    LosesOne = 4,

    /// <summary>It passes so narrowly that it may be luck, and a coarser k holds.</summary>
    Unsure = 5,
}

/// <summary>What several splits of the rows into halves say of one k.</summary>
/// <param name="Clusters">The k.</param>
/// <param name="Agreement">The mean of <see cref="SplitResult.Agreement"/>: the replicability.</param>
/// <param name="Gain">The mean of <see cref="SplitResult.Gain"/>.</param>
/// <param name="Weakest">The least of the clusters' mean <see cref="SplitResult.Matches"/>.</param>
internal sealed record Replication(int Clusters, double Agreement, double Gain, double Weakest)
{
    /// <summary>The standard error of the agreement.</summary>
    public double Error { get; init; }

    public bool IsTooSmall { get; init; }

    /// <summary>The same figures, raised by some standard errors.</summary>
    public Replication Shifted(int errors) =>
        this with
        {
            Agreement = Agreement + (errors * Error),
            Weakest = Weakest + (errors * Error),
        };
}
