namespace MLNet.KScc.Engine.Search;

/// <summary>
/// Whether a number of clusters k may be chosen, and if not, why. Saved models store these numbers, so they must never
/// change.
/// </summary>
internal enum Standing
{
    /// <summary>The k passes every test.</summary>
    Holds = 0,

    /// <summary>One of its clusters has too few rows.</summary>
    TooSmall = 1,

    /// <summary>It predicts unseen rows no better than a smaller k.</summary>
    NoGain = 2,

    /// <summary>Fits to two random halves of the rows give clusters that differ too much.</summary>
    Disagrees = 3,

    /// <summary>The two halves agree on the whole, but one of the clusters is not found again in them.</summary>
    LosesOne = 4,

    /// <summary>
    /// A smaller k passes every test, and this k may have passed only by luck. Either it passes narrowly, or it is
    /// clearly less replicable than the smaller k and predicts little better.
    /// </summary>
    Unsure = 5,
}

/// <summary>How well one k does when it is fitted to random halves of the rows, averaged over several splits.</summary>
/// <param name="Clusters">The number of clusters, k.</param>
/// <param name="Agreement">The replicability: the adjusted Rand index between the clusters of the two halves.</param>
/// <param name="Gain">
/// How much the clusters of one half raise the log-likelihood of a row of the other half, compared with one cluster.
/// </param>
/// <param name="Weakest">
/// How well the least stable cluster is found again. Each cluster of the fit to all rows is scored by its Jaccard
/// overlap with the most similar cluster of a half, and this is the lowest of those scores.
/// </param>
internal sealed record Replication(int Clusters, double Agreement, double Gain, double Weakest)
{
    /// <summary>The standard error of <see cref="Agreement"/> over the splits. It is not saved with a model.</summary>
    public double Error { get; init; }

    /// <summary>Whether the fit to all rows has a cluster with too few rows. It is not saved with a model.</summary>
    public bool IsTooSmall { get; init; }

    /// <summary>
    /// A copy with the replicability and the weakest match raised by a number of standard errors, or lowered if that
    /// number is negative. It shows whether further splits could still change the choice of k.
    /// </summary>
    public Replication Shifted(int errors) =>
        this with
        {
            Agreement = Agreement + (errors * Error),
            Weakest = Weakest + (errors * Error),
        };
}
