namespace MLNet.KScc.Engine.Search;

/// <summary>
/// A strategy for fitting: how the clusters are found for each number of clusters k, which statistics (figures) they
/// get, and how k is chosen from those. The method and the criterion together select the kind. The defaults here suit
/// methods that put each row into exactly one cluster.
/// </summary>
/// <param name="criterion">The criterion that chooses k, or null if the silhouette does.</param>
/// <param name="figureName">The name of <see cref="Figure"/> in running text, such as "BIC".</param>
/// <param name="qualifier">What follows the method's name when a fit of this kind is described.</param>
internal abstract class FitKind(Criterion? criterion, string figureName, string qualifier = "")
{
    /// <summary>
    /// Small columns are packed together into one stored number, called a fused field. Fields of 32 possible values
    /// instead of 16 take longer to set up in each pass, so they are used only from this many rows.
    /// </summary>
    private const int MinRowsForWordFields = 16_384;

    public Criterion? Criterion { get; } = criterion;

    public string FigureName { get; } = figureName;

    public string Qualifier { get; } = qualifier;

    /// <summary>The number format that shows a meaningful difference in <see cref="Figure"/>.</summary>
    public virtual string FigureFormat => "0.0";

    /// <summary>
    /// Another k is reported as nearly as good as the chosen one if their <see cref="Merit"/> differs by less than
    /// this.
    /// </summary>
    public abstract double MinClearLead { get; }

    /// <summary>The share of the running time that <see cref="Search"/> takes, for the progress bar.</summary>
    public virtual double SearchShare => 1;

    /// <summary>How many passes over the rows a run may take for each iteration that the user allows.</summary>
    public virtual int PassesPerIteration => 1;

    /// <summary>
    /// Selects the kind of fit. The criterion matters only for latent classes. Any criterion other than ICL and
    /// replicability is a penalised likelihood, such as BIC.
    /// </summary>
    public static FitKind Of(Method method, Criterion criterion) =>
        (method, criterion) switch
        {
            (not Method.LatentClass, _) => new SilhouetteFit(),
            (_, KScc.Criterion.Icl) => new HardClassFit(),
            (_, KScc.Criterion.Replicability) => new ShrunkenFit(),
            _ => new MaximumLikelihoodFit(criterion),
        };

    public static FitKind Of(SearchSettings settings) =>
        settings.Split is [] ? Of(settings.Method, settings.Criterion) : new SplitFit();

    /// <summary>
    /// The most possible values of a fused field, which is one stored number that packs several small columns (see
    /// <see cref="RowLayout"/>).
    /// </summary>
    public virtual int FusedCodes(Kernel kernel, int rows) =>
        kernel == Kernel.Shuffle512 && rows >= MinRowsForWordFields ? RowLayout.WordCodes : RowLayout.FusedCodes;

    /// <summary>Learns what the search needs to know about the columns, once the rows have been read.</summary>
    public virtual void Prepare(RowSet rows) { }

    /// <summary>The rows to give to <see cref="Search"/>: all of them, or a sample of a large table.</summary>
    public virtual RowSet Sample(RowSet rows, int greatestK, SearchSettings settings, Workers workers) =>
        Restarts.Sample(rows, greatestK, settings, workers, Restarts.SampleRows, above: Restarts.SampleRows);

    /// <summary>Finds the best partition for each k. It calls <paramref name="done"/> after each restart.</summary>
    public abstract Partition[] Search(
        RowSet rows,
        int[] ks,
        ClusteringMethod method,
        SearchSettings settings,
        Workers workers,
        Action done
    );

    /// <summary>The integrated classification likelihood of some clusters, if this kind reports one.</summary>
    public virtual double? IclOf(ClusterTable members) => null;

    /// <summary>
    /// A score for comparing candidates, computed from one candidate's figures alone. Higher is better.
    /// </summary>
    public abstract double Merit(CandidateFigures figures);

    /// <summary>The figure that chooses k, on the scale on which it is reported.</summary>
    public virtual double Figure(CandidateFigures figures) => Merit(figures);

    /// <summary>
    /// Prepares to measure any figures that compare the candidates of all k. Null if each candidate's own figures are
    /// enough.
    /// </summary>
    public virtual ReplicabilitySearch? Comparison(RowSet rows, int[] ks, SearchSettings settings, Workers workers) =>
        null;

    /// <summary>
    /// Adds any goodness-of-fit tests. They play no part in choosing k, so the refits that test a result's stability
    /// skip them.
    /// </summary>
    public virtual Candidate[] Test(
        RowSet rows,
        Candidate[] candidates,
        SearchSettings settings,
        int bootstrapDraws,
        Workers workers,
        Action<double> progress
    ) => candidates;

    /// <summary>
    /// Chooses k. A candidate with too small a cluster is skipped. If all have one, the candidate whose smallest
    /// cluster is largest wins.
    /// </summary>
    public virtual Candidate Choose(Candidate[] candidates, SearchSettings settings)
    {
        var allowed = Array.FindAll(candidates, candidate => candidate.Standing != Standing.TooSmall);
        return allowed is [] ? candidates.MaxBy(candidate => candidate.SmallestSize)! : Best(allowed, settings);
    }

    /// <summary>
    /// The candidate that might have been chosen if there were no minimum cluster size, and a phrase for messages that
    /// says why, such as "scored best".
    /// </summary>
    public virtual (CandidateFigures? Figures, string Reason) BestOfAnySize(CandidateFigures[] all, int chosenK) =>
        (all.MaxBy(Merit), "scored best");

    /// <summary>
    /// Chooses the category counts by which to measure how far a column separates the clusters: either
    /// <paramref name="basis"/>, from which the centres were computed, or <paramref name="members"/>, the counts of the
    /// rows nearest to each centre.
    /// </summary>
    public virtual ClusterTable Profile(ClusterTable basis, ClusterTable members) => members;

    /// <summary>
    /// For a fit that runs in a database, which can only count each row wholly in one cluster: the category counts from
    /// which to compute the next pass's centres. <paramref name="basis"/> gave the last pass's centres, and
    /// <paramref name="members"/> counts the rows as that pass assigned them.
    /// </summary>
    public virtual ClusterTable NextBasis(ClusterTable basis, ClusterTable members) => members;

    /// <summary>
    /// The most restarts for each refit that tests a result's stability, given the usual limit for such refits.
    /// </summary>
    public virtual int RerunRestarts(int usual) => usual;

    /// <summary>
    /// Whether the MLNet.KScc.Inference package has anything to add to a result of this kind, such as standard errors.
    /// </summary>
    public virtual bool NeedsInference(bool hasDescribedColumns) => false;

    /// <summary>Chooses among candidates whose clusters are all large enough.</summary>
    protected virtual Candidate Best(Candidate[] allowed, SearchSettings settings) => Candidate.Best(allowed);
}
