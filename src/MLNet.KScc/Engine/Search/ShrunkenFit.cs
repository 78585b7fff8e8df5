namespace MLNet.KScc.Engine.Search;

/// <summary>
/// Soft latent classes whose probabilities are shrunk towards those of the whole table. Their number is chosen by
/// fitting random halves of the rows, and seeing which k gives the same classes in both. It is the fit of auto.
/// </summary>
internal sealed class ShrunkenFit()
    : SoftClassFit(KScc.Criterion.Replicability, "replicability", ", shrunken, with k by replicability")
{
    /// <summary>No single figure ranks the k of this kind, so none is reported as a close second.</summary>
    public override double MinClearLead => 0;

    /// <summary>Fitting the halves takes about as long as the search before it.</summary>
    public override double SearchShare => 0.5;

    /// <summary>Shrinkage takes rating scales as ordered, so it must know which columns are such scales.</summary>
    public override void Prepare(RowSet rows) => RatingTest.Apply(rows);

    public override Partition[] Search(
        RowSet rows,
        int[] ks,
        ClusteringMethod method,
        SearchSettings settings,
        Workers workers,
        Action done
    ) => ShrunkenSearch.Likeliest(rows, ks, settings, workers, done);

    public override double Figure(CandidateFigures figures) => figures.Replication!.Agreement;

    /// <summary>
    /// Measures the candidates on halves of the rows. One that lost classes, and so fell below the range of k, is
    /// dropped first unless there are no others.
    /// </summary>
    public override Candidate[] Compare(
        RowSet rows,
        Candidate[] candidates,
        SearchSettings settings,
        Workers workers,
        Action<double> progress
    )
    {
        var inRange = Array.FindAll(candidates, one => one.Clusters >= LatentClassSearch.LeastClusters(settings));
        return SplitSeries.Judge(rows, inRange is [] ? candidates : inRange, settings, workers, progress);
    }

    public override Candidate Choose(Candidate[] candidates, SearchSettings settings) =>
        candidates.First(candidate => candidate.IsChosen);

    public override (CandidateFigures? Figures, string Reason) BestOfAnySize(CandidateFigures[] all, int chosenK) =>
        (
            all.LastOrDefault(other =>
                other.Clusters > chosenK
                && other.Standing == Standing.TooSmall
                && other.Replication is { Agreement: >= ReplicableK.MinReplicability, Weakest: >= ReplicableK.MinReplicability }
            ),
            "comes back"
        );

    /// <summary>
    /// Counts of whole rows would sharpen soft classes, so they stay as they are, less any empty one.
    /// </summary>
    public override ClusterTable NextBasis(ClusterTable basis, ClusterTable members) =>
        basis.Select(members.NonEmptyClusters);

    /// <summary>Shrunken estimates have no standard errors, but described columns can still be corrected.</summary>
    public override bool NeedsInference(bool hasDescribedColumns) => hasDescribedColumns;
}
