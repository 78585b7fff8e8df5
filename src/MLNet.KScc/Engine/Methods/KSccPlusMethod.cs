namespace MLNet.KScc.Engine.Methods;

/// <summary>
/// The k-SCC+ method. It finds the same clusters as k-SCC, but the silhouette that chooses their number uses simple
/// matching (0 for equal categories, 1 for different ones).
/// </summary>
internal sealed class KSccPlusMethod : KSccMethod
{
    public override string Name => "k-SCC+";

    public override string Id => "kscc-plus";

    public override Method? SearchesAs => Method.KScc;

    public override Dissimilarity SilhouetteDissimilarity => Dissimilarity.SimpleMatching;
}
