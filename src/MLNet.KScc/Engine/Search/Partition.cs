namespace MLNet.KScc.Engine;

/// <summary>Where a run ended.</summary>
/// <param name="Basis">The counts that the centres are made from.</param>
/// <param name="Members">
/// The counts of the rows nearest each centre: the basis itself, unless the run cycled or hit the cap.
/// </param>
/// <param name="Cost">Eq. 16.</param>
internal sealed record Partition(ClusterTable Basis, ClusterTable Members, double Cost)
{
    public int Clusters => Basis.Clusters;

    /// <summary>Its figures, if it was fitted by maximum likelihood.</summary>
    public MixtureFit? Fit { get; init; }
}
