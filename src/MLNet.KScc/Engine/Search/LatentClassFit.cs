namespace MLNet.KScc.Engine.Search;

/// <summary>
/// What all fits of latent classes share. A row's distance from a class is minus a log probability, so its scores can
/// be turned into probabilities of membership, and every candidate has an integrated classification likelihood (ICL).
/// </summary>
internal abstract class LatentClassFit(Criterion criterion, string figureName, string qualifier = "")
    : FitKind(criterion, figureName, qualifier)
{
    /// <summary>
    /// Another k counts as nearly as good if its log-likelihood is within 3, which means odds of about 20 to 1.
    /// </summary>
    public override double MinClearLead => 3;

    public override double? IclOf(ClusterTable members) => Icl.Of(members);

    public override double Merit(CandidateFigures figures) => figures.Icl!.Value;
}

/// <summary>Latent classes in which each row belongs to exactly one class. The ICL chooses their number.</summary>
internal sealed class HardClassFit() : LatentClassFit(KScc.Criterion.Icl, "ICL")
{
    public override Partition[] Search(
        RowSet rows,
        int[] ks,
        ClusteringMethod method,
        SearchSettings settings,
        Workers workers,
        Action done
    ) => new LatentClassSearch(rows, settings, workers, ks[^1]).Likeliest(ks, done);

    protected override Candidate Best(Candidate[] allowed, SearchSettings settings) =>
        settings.PrefersUsableK ? UsableK.Choose(allowed, settings.MaxClusters) : Candidate.Best(allowed);
}

/// <summary>Latent classes that are fitted by the EM algorithm, which shares each row among all classes.</summary>
internal abstract class SoftClassFit(Criterion criterion, string figureName, string qualifier)
    : LatentClassFit(criterion, figureName, qualifier)
{
    public override int PassesPerIteration => EmRun.PassesPerIteration;

    /// <summary>
    /// Packs the same columns together in a stored row on every processor, because the packing affects how the sums of
    /// EM are rounded.
    /// </summary>
    public override int FusedCodes(Kernel kernel, int rows) => RowLayout.FusedCodes;

    /// <summary>
    /// Returns all rows, because the searches that use EM draw their own smaller sample, and then finish on all rows.
    /// </summary>
    public override RowSet Sample(RowSet rows, int greatestK, SearchSettings settings, Workers workers) => rows;
}
