namespace MLNet.KScc.Engine;

/// <summary>k-SCC (Dinh, Fujinami and Huynh, 2019): kernel centres, and Lin's dissimilarity from them.</summary>
internal class KSccMethod : ClusteringMethod
{
    public override string Name => "k-SCC";

    public override string Id => "kscc";

    public override bool CountsWideColumnsApart => true;

    public override double[] Bandwidths(ClusterTable counts) => KernelCentres.Bandwidths(counts);

    public override void Describe(ClusterTable counts, ClusterTable centres, DistanceTable distances)
    {
        KernelCentres.Estimate(counts, centres);
        MeasureFromCentres(centres, Dissimilarity.Lin, distances);
        distances.WideCentres = centres.WideCentres;
    }
}
