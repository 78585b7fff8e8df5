namespace MLNet.KScc.Engine.Search;

/// <summary>
/// Fits latent classes that share each row by probability, and whose category probabilities are shrunk towards those of
/// the whole table. The number of classes k is chosen by fitting random halves of the rows, and seeing which k gives
/// the same classes in both. The <c>auto</c> method uses this fit.
/// </summary>
internal sealed class ShrunkenFit()
    : SoftClassFit(KScc.Criterion.Replicability, "replicability", ", shrunken, with k by replicability")
{
    /// <summary>
    /// Zero, so that no other k is reported as nearly as good as the chosen one. This fit chooses k by several tests,
    /// and has no single score to compare.
    /// </summary>
    public override double MinClearLead => 0;

    /// <summary>
    /// The fit to all rows takes about half of the running time, and the fits to random halves take the rest.
    /// </summary>
    public override double SearchShare => 0.5;

    /// <summary>
    /// Shrinkage treats a rating column as an ordered scale, so first test which columns really are ratings.
    /// </summary>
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

    public override ReplicabilitySearch Comparison(RowSet rows, int[] ks, SearchSettings settings, Workers workers) =>
        new(rows, ks, settings, workers);

    public override Candidate Choose(Candidate[] candidates, SearchSettings settings) =>
        candidates.First(candidate => candidate.IsChosen);

    public override (CandidateFigures? Figures, string Reason) BestOfAnySize(CandidateFigures[] all, int chosenK) =>
        (
            all.LastOrDefault(other =>
                other.Clusters > chosenK
                && other.Standing == Standing.TooSmall
                && other.Replication
                    is { Agreement: >= ReplicableK.MinReplicability, Weakest: >= ReplicableK.MinReplicability }
            ),
            "is replicable"
        );

    /// <summary>
    /// Keeps the classes unchanged between the passes of a fit in a database, except that a class with no rows is
    /// dropped. A database counts each row wholly in one class, and updating from such counts would make the classes
    /// look more distinct than they are.
    /// </summary>
    public override ClusterTable NextBasis(ClusterTable basis, ClusterTable members) =>
        basis.Select(members.NonEmptyClusters);

    /// <summary>
    /// True only if some columns are described by class without having been clustered, because those descriptions can
    /// be corrected for rows that are put into the wrong class. The shrunken estimates themselves have no standard
    /// errors to compute.
    /// </summary>
    public override bool NeedsInference(bool hasDescribedColumns) => hasDescribedColumns;
}
