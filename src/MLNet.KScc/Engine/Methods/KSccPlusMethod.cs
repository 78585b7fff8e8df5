namespace MLNet.KScc.Engine.Methods;

/// <summary>k-SCC+: the clusters of k-SCC, with the silhouette under simple matching.</summary>
internal sealed class KSccPlusMethod : KSccMethod
{
    public override string Name => "k-SCC+";

    public override string Id => "kscc-plus";

    public override Method? SearchesAs => Method.KScc;

    public override Dissimilarity SilhouetteDissimilarity => Dissimilarity.SimpleMatching;
}
