namespace MLNet.KScc.Engine.Methods;

/// <summary>
/// The k-SCC method (Dinh, Fujinami and Huynh, 2019). A cluster's centre is a kernel-smoothed distribution over each
/// column's categories, and a row's distance from it is measured with Lin's information-theoretic dissimilarity.
/// </summary>
internal class KSccMethod : ClusteringMethod
{
    public override string Name => "k-SCC";

    public override string Id => "kscc";

    public override double[] Bandwidths(ClusterTable counts) => KernelCentres.Bandwidths(counts);

    public override void Describe(ClusterTable counts, ClusterTable centres, DistanceTable distances)
    {
        KernelCentres.Estimate(counts, Bandwidths(counts), centres);
        MeasureFromCentres(centres, Dissimilarity.Lin, distances);
    }
}
