
namespace MLNet.KScc;

public sealed partial class KSccTrainer
{
    /// <summary>How <see cref="KSccTrainer"/> searches. It is checked and copied when the trainer is made.</summary>
    public sealed class Options
    {
        /// <summary>The key vector, or single key column, to cluster.</summary>
        public string FeatureColumnName { get; set; } = "Features";

        /// <summary>
        /// Several key columns or key vectors. If any are given, they replace <see cref="FeatureColumnName"/>.
        /// </summary>
        public IReadOnlyList<string> FeatureColumnNames { get; set; } = [];

        /// <summary>
        /// A column of row weights. Weight 3 is three copies of a row, and 0 is no row. If any weight is a fraction,
        /// all are first scaled to a mean of 1. If null, it is the weight that <c>TableFile.Prepare</c> was given, if
        /// any.
        /// </summary>
        public string? ExampleWeightColumnName { get; set; }

        /// <summary>
        /// Whether to scale the weights to a mean of 1 even if they are whole numbers. Survey weights that scale a
        /// sample up to its population may be whole, and would otherwise be taken for counts of rows.
        /// </summary>
        public bool SurveyWeights { get; set; }

        /// <summary>The output column for the cluster: a key from 1 to k.</summary>
        public string PredictedLabelColumnName { get; set; } = "PredictedLabel";

        /// <summary>The output column for the k distances from the centres. The least is the cluster's.</summary>
        public string ScoreColumnName { get; set; } = "Score";

        /// <summary>The output column for the row's silhouette.</summary>
        public string SilhouetteColumnName { get; set; } = "Silhouette";

        /// <summary>
        /// The least k to try. It may be 1 only for <see cref="Method.LatentClass"/>, which also tries 1 if a range
        /// starts at 2.
        /// </summary>
        public int MinClusters { get; set; } = 2;

        /// <summary>The greatest k to try, up to 10,000.</summary>
        public int MaxClusters { get; set; } = 10;

        /// <summary>
        /// A k is passed over if it has a cluster smaller than this: a share of the rows if it is below 1, and
        /// otherwise a number of rows. If null there is no limit, except that <see cref="Criterion.Replicability"/> has
        /// a rule of its own for very small clusters.
        /// </summary>
        public double? MinClusterSize { get; set; }

        /// <summary>The clustering method.</summary>
        public Method Method { get; set; }

        /// <summary>
        /// For <see cref="Method.LatentClass"/>: <see cref="Criterion.Bic"/> and <see cref="Criterion.Aic"/> fit by
        /// maximum likelihood, and give each candidate a <see cref="KSccCandidate.Fit"/>.
        /// <see cref="Criterion.Replicability"/> gives each a <see cref="KSccCandidate.Replicability"/>.
        /// </summary>
        public Criterion Criterion { get; set; }

        /// <summary>
        /// Under <see cref="Criterion.Bic"/> or <see cref="Criterion.Aic"/>, how many tables to draw for each k's
        /// <see cref="KSccLikelihoodFit.BootstrapP"/>. The test does not choose k.
        /// </summary>
        public int BootstrapDraws { get; set; }

        /// <summary>
        /// The silhouette's dissimilarity. If null, simple matching for <see cref="Method.KSccPlus"/> and
        /// <see cref="Method.KModes"/>, and Lin's for the others.
        /// </summary>
        public Dissimilarity? SilhouetteDissimilarity { get; set; }

        /// <summary>How many runs compete for each k. The lowest cost wins.</summary>
        public int Restarts { get; set; } = 10;

        /// <summary>How each run starts.</summary>
        public StartRule StartRule { get; set; }

        /// <summary>
        /// The most passes that a run may take. EM, whose steps are small, may take a hundred times as many.
        /// </summary>
        public int MaxIterations { get; set; } = 100;

        /// <summary>
        /// Whether, above 100,000 distinct rows, the restarts compete on a sample of that size. Each winner is still
        /// finished on all rows, and the silhouette is never sampled. A fit by EM samples 10,000 rows
        /// if there are over 20,000.
        /// </summary>
        public bool SampleRestarts { get; set; } = true;

        /// <summary>What a missing cell (key 0) means.</summary>
        public MissingCells MissingCells { get; set; }

        /// <summary>
        /// Factors for the dissimilarity of the original columns, by name. The default is 1; 0 leaves a column out.
        /// The factor of a column that lists answers goes to each of its options.
        /// </summary>
        public IDictionary<string, double> ColumnWeights { get; set; } = new Dictionary<string, double>();

        /// <summary>
        /// Rows with under this share of the median row's answers are left out of the fit. They can still be scored.
        /// </summary>
        public double MinAnswers { get; set; }

        /// <summary>
        /// Whether a column and its copies, or a block of one-hot columns, count as one column. It is done by column
        /// weights, and those given in <see cref="ColumnWeights"/> win.
        /// </summary>
        public bool FoldRedundantColumns { get; set; }

        /// <summary>
        /// Whether <see cref="Method.LatentClass"/> stops at the k beyond which clusters add little, where the
        /// likelihood alone would go on. It applies under <see cref="Criterion.Icl"/> only.
        /// </summary>
        public bool PreferUsableK { get; set; }

        /// <summary>
        /// One seed gives one result, for any number of threads and any order of the rows. If null it is the
        /// context's seed, or, if that has none, one drawn when the trainer is made.
        /// </summary>
        public int? Seed { get; set; }

        /// <summary>
        /// An earlier model whose numbers and names the new clusters take, where they resemble its clusters. It changes
        /// no cluster. Without it, clusters are numbered from the largest down.
        /// </summary>
        public KSccModel? PreviousModel { get; set; }

        /// <summary>The most threads to search with. If null, one for each processor.</summary>
        public int? NumberOfThreads { get; set; }

        /// <summary>Stops a fit with an <see cref="OperationCanceledException"/>.</summary>
        public CancellationToken CancellationToken { get; set; }

        /// <summary>Receives the progress of a fit. Calls may come from any thread, one at a time.</summary>
        public IProgress<KSccProgress>? Progress { get; set; }

        /// <summary>
        /// Whether these options came from <see cref="Auto"/>, whatever was changed afterwards. A program that spells
        /// those settings out by hand is recognised by the two that nothing else turns on.
        /// </summary>
        internal bool IsAuto
        {
            get => field || (FoldRedundantColumns && PreferUsableK);
            set;
        }

        /// <summary>
        /// New options with the settings that we recommend for surveys and other tables about people. Any of them may
        /// be changed afterwards. The settings, and so the clusters that they give, may change from release to release.
        /// </summary>
        public static Options Auto() =>
            new()
            {
                IsAuto = true,
                Method = Method.LatentClass,
                Criterion = Criterion.Replicability,
                MissingCells = MissingCells.Ignore,
                MinAnswers = 0.5,
                FoldRedundantColumns = true,
                PreferUsableK = true,
            };
    }
}
