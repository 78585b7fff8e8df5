namespace MLNet.KScc.Engine.Search;

/// <summary>
/// The paper's fit, for k-SCC and the other methods that go by distance. The restart of least cost wins for each k, and
/// the highest mean silhouette chooses k.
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
