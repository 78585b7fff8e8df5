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

    /// <summary>It just holds, but a k below it does not, so that may be luck.</summary>
    Isolated = 5,
}

/// <summary>What several splits of the rows into halves say of one k.</summary>
/// <param name="Clusters">The k.</param>
/// <param name="Agreement">The mean of <see cref="SplitResult.Agreement"/>: the replicability.</param>
/// <param name="Gain">The mean of <see cref="SplitResult.Gain"/>.</param>
/// <param name="Weakest">The least of the clusters' mean <see cref="SplitResult.Matches"/>.</param>
internal sealed record Replication(int Clusters, double Agreement, double Gain, double Weakest)
{
    /// <summary>About two standard errors of the agreement.</summary>
    public double Margin { get; init; }

    public bool IsTooSmall { get; init; }

    /// <summary>The same figures, moved by a part of their margin: to its upper end for 1, and to its lower for -1.</summary>
    public Replication Shifted(double side) => this with { Agreement = Agreement + (side * Margin), Weakest = Weakest + (side * Margin) };
}
