namespace MLNet.KScc.Engine.Runs;

/// <summary>The clusters that a run ended with.</summary>
/// <param name="Basis">The counts that the centres are made from.</param>
/// <param name="Members">
/// The counts of the rows that are nearest to each centre. They equal the basis if the run converged, and differ if it
/// cycled, reached the most iterations allowed, or shares rows among clusters.
/// </param>
/// <param name="Cost">Eq. 16: the summed distance of the rows from their centres.</param>
internal sealed record Partition(ClusterTable Basis, ClusterTable Members, double Cost)
{
    public int Clusters => Basis.Clusters;

    /// <summary>The likelihood figures, if the clusters were fitted by maximum likelihood.</summary>
    public MixtureFit? Fit { get; init; }
}
