namespace MLNet.KScc.Engine.Search;

/// <summary>
/// The way of fitting in the k-SCC paper, which the other distance-based methods use too. For each number of clusters
/// k, the restart with the lowest total distance is kept. The k with the highest mean silhouette is then chosen.
/// </summary>
internal sealed class SilhouetteFit() : FitKind(criterion: null, "silhouette")
{
    public override string FigureFormat => "0.0000";

    public override double MinClearLead => 0.01;

    public override Partition[] Search(
        RowSet rows,
        int[] ks,
        ClusteringMethod method,
        SearchSettings settings,
        Workers workers,
        Action done
    ) => Restarts.Cheapest(rows, ks, method, settings, workers, done);

    public override double Merit(CandidateFigures figures) => figures.Silhouette;
}
