namespace MLNet.KScc.Engine.Methods;

/// <summary>
/// Stands for the method of a model whose segments are cut from dimensions. A centre is the plain shares of the
/// segment's answers. It only describes the segment: the distances come from the cuts, and not from the counts.
/// </summary>
internal sealed class SplitMethod : ClusteringMethod
{
    public static SplitMethod Instance { get; } = new();

    public override string Name => "segments cut from dimensions";

    public override string Id => "split";

    public override void Describe(ClusterTable counts, ClusterTable centres, DistanceTable distances) =>
        KernelCentres.Estimate(counts, new double[counts.Stride], centres);
}
