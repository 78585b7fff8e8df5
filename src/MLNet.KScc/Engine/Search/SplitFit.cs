namespace MLNet.KScc.Engine.Search;

/// <summary>The kind of a model whose segments are cut from dimensions. Its k follows from the cuts.</summary>
internal sealed class SplitFit() : FitKind(criterion: null, "silhouette")
{
    public override string FigureFormat => "0.0000";

    public override double MinClearLead => 0;

    public override Partition[] Search(
        RowSet rows,
        int[] ks,
        ClusteringMethod method,
        SearchSettings settings,
        Workers workers,
        Action done
    ) => throw new InvalidOperationException("Segments that are cut from dimensions are not searched for.");

    public override double Merit(CandidateFigures figures) => figures.Silhouette;
}
