namespace MLNet.KScc.Engine.Methods;

/// <summary>k-SCC (Dinh, Fujinami and Huynh, 2019): kernel centres, and Lin's dissimilarity from them.</summary>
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
