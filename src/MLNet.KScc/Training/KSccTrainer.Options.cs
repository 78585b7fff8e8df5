namespace MLNet.KScc;

public sealed partial class KSccTrainer
{
    /// <summary>
    /// The settings of <see cref="KSccTrainer"/>. They are validated and copied when the trainer is made.
    /// </summary>
    public sealed class Options
    {
        // The settings that Auto changes. Each is null until it is set, so that WithAuto can leave a choice alone even
        // if it is the default value.
        private Method? _method;
        private Criterion? _criterion;
        private MissingCells? _missingCells;
        private double? _minAnswers;
        private bool? _discountsRedundantColumns;
        private bool? _prefersUsableK;

        /// <summary>The key vector, or single key column, to cluster.</summary>
        public string FeatureColumnName { get; set; } = "Features";

        /// <summary>
        /// Several key columns or key vectors. If any are given, they replace <see cref="FeatureColumnName"/>.
        /// </summary>
        public IReadOnlyList<string> FeatureColumnNames { get; set; } = [];

        /// <summary>
        /// The column of row weights. A weight of 3 counts as three copies of the row, and 0 leaves the row out. If any
        /// weight is a fraction, all are first scaled to a mean of 1. If this is null, the weight column that was named
        /// to <c>TableFile.Prepare</c> is used, if there is one.
        /// </summary>
        public string? ExampleWeightColumnName { get; set; }

        /// <summary>
        /// Whether to scale the weights to a mean of 1 even if they are whole numbers. Survey weights that scale a
        /// sample up to its population may be whole, and would otherwise be taken for counts of rows.
        /// </summary>
        public bool SurveyWeights { get; set; }

        /// <summary>The output column for the cluster: a key from 1 to k.</summary>
        public string PredictedLabelColumnName { get; set; } = "PredictedLabel";

        /// <summary>
        /// The output column for a row's distances from the k cluster centres. The row belongs to the cluster with the
        /// smallest.
        /// </summary>
        public string ScoreColumnName { get; set; } = "Score";

        /// <summary>The output column for the row's silhouette.</summary>
        public string SilhouetteColumnName { get; set; } = "Silhouette";

        /// <summary>
        /// The least k to try. It may be 1 only for <see cref="Method.LatentClass"/>. That method also tries k = 1 when
        /// it is given a range that starts at 2.
        /// </summary>
        public int MinClusters { get; set; } = 2;

        /// <summary>The greatest k to try, up to 10,000.</summary>
        public int MaxClusters { get; set; } = 10;

        /// <summary>
        /// A k is skipped if it has a cluster smaller than this: a share of the rows if it is below 1, and
        /// otherwise a number of rows. If null there is no limit, except that <see cref="Criterion.Replicability"/> has
        /// a rule of its own for very small clusters.
        /// </summary>
        public double? MinClusterSize { get; set; }

        /// <summary>
        /// Dimensions to cut into segments, in place of a search for clusters. Each is given by its
        /// <see cref="KSccDimension.Id"/> in a fit with the same other options, and by the number of equal parts to cut
        /// it into: <c>[(1, 2), (2, 2)]</c> makes four segments. If <see cref="PreviousModel"/> was made this way too,
        /// the numbers are those of its dimensions. Leave the range of k, the least size and the criterion unset.
        /// </summary>
        public IReadOnlyList<(int Dimension, int Parts)> Split { get; set; } = [];

        /// <summary>The clustering method.</summary>
        public Method Method
        {
            get => _method ?? default;
            set => _method = value;
        }

        /// <summary>
        /// How <see cref="Method.LatentClass"/> chooses k. <see cref="Criterion.Bic"/> and <see cref="Criterion.Aic"/>
        /// fit by maximum likelihood, and report a <see cref="KSccCandidate.Fit"/> for each k.
        /// <see cref="Criterion.Replicability"/> compares the clusterings of random halves of the rows, and reports a
        /// <see cref="KSccCandidate.Replicability"/> for each k.
        /// </summary>
        public Criterion Criterion
        {
            get => _criterion ?? default;
            set => _criterion = value;
        }

        /// <summary>
        /// How many data sets to simulate for the bootstrap likelihood-ratio test of each k, which gives
        /// <see cref="KSccLikelihoodFit.BootstrapP"/>. It needs <see cref="Criterion.Bic"/> or
        /// <see cref="Criterion.Aic"/>. The test is only reported, and does not affect the choice of k.
        /// </summary>
        public int BootstrapDraws { get; set; }

        /// <summary>
        /// The silhouette's dissimilarity. If null, simple matching for <see cref="Method.KSccPlus"/> and
        /// <see cref="Method.KModes"/>, and Lin's for the others.
        /// </summary>
        public Dissimilarity? SilhouetteDissimilarity { get; set; }

        /// <summary>
        /// How many times the clustering is run for each k, from different starting points. The run with the lowest
        /// cost is kept. If this is left at 10, a fit with the <see cref="Auto"/> settings runs only three on a table
        /// of 500 or more distinct rows.
        /// </summary>
        public int Restarts { get; set; } = SearchSettings.DefaultRestarts;

        /// <summary>How each run chooses its initial clusters.</summary>
        public StartRule StartRule { get; set; }

        /// <summary>
        /// The most iterations that one run may take. The EM algorithm for latent classes, which converges slowly, may
        /// take a hundred times as many.
        /// </summary>
        public int MaxIterations { get; set; } = 100;

        /// <summary>
        /// Whether to run the restarts on a sample when the data is large. Above 100,000 distinct rows, the sample has
        /// 100,000. For a fit by the EM algorithm, it has 10,000 rows if the data has over 20,000. The best restart for
        /// each k is then continued on all rows, and the silhouette always uses all rows.
        /// </summary>
        public bool SampleRestarts { get; set; } = true;

        /// <summary>What a missing cell (key 0) means.</summary>
        public MissingCells MissingCells
        {
            get => _missingCells ?? default;
            set => _missingCells = value;
        }

        /// <summary>
        /// A weight for each input column, by name, which multiplies that column's part of the dissimilarity. The
        /// default is 1, and 0 leaves a column out. For a multiple-answer column (with cells such as <c>tea;ale</c>),
        /// the weight applies to each of its possible answers.
        /// </summary>
        public IDictionary<string, double> ColumnWeights { get; set; } = new Dictionary<string, double>();

        /// <summary>
        /// A row is left out of the fit if its number of non-blank answers is below this fraction of the median row's.
        /// Such a row can still be scored.
        /// </summary>
        public double MinAnswers
        {
            get => _minAnswers ?? default;
            set => _minAnswers = value;
        }

        /// <summary>
        /// Whether the settings of <see cref="Auto"/> fit flat raters too: people who give one answer to a whole grid of
        /// eight or more ratings. Otherwise they are left out where they would make a group of their own, and can still
        /// be scored. Other settings always fit them.
        /// </summary>
        public bool KeepFlatRaters { get; set; }

        /// <summary>
        /// Whether to detect redundant columns, and lower their weights so that each set counts as one column. A set is
        /// either a column and its duplicates, or the one-hot columns of one question. Weights given in
        /// <see cref="ColumnWeights"/> are never changed.
        /// </summary>
        public bool FoldRedundantColumns
        {
            get => _discountsRedundantColumns ?? default;
            set => _discountsRedundantColumns = value;
        }

        /// <summary>
        /// Whether <see cref="Method.LatentClass"/> prefers a smaller k when further clusters raise the ICL (integrated
        /// classification likelihood) only slightly. It applies only under <see cref="Criterion.Icl"/>.
        /// </summary>
        public bool PreferUsableK
        {
            get => _prefersUsableK ?? default;
            set => _prefersUsableK = value;
        }

        /// <summary>
        /// The random seed. The same seed gives the same result, for any number of threads and any order of the rows.
        /// If null, the seed of the <c>MLContext</c> is used. If that has none, a random seed is drawn when the trainer
        /// is made.
        /// </summary>
        public int? Seed { get; set; }

        /// <summary>
        /// An earlier model to take cluster numbers and names from. Each new cluster that resembles one of that model's
        /// gets its number and name. This does not affect which rows are grouped together. If null, clusters are
        /// numbered from the largest down.
        /// </summary>
        public KSccModel? PreviousModel { get; set; }

        /// <summary>The most threads to search with. If null, one for each processor.</summary>
        public int? NumberOfThreads { get; set; }

        /// <summary>Stops a fit with an <see cref="OperationCanceledException"/>.</summary>
        public CancellationToken CancellationToken { get; set; }

        /// <summary>Receives the progress of a fit. Calls may come from any thread, one at a time.</summary>
        public IProgress<KSccProgress>? Progress { get; set; }

        /// <summary>
        /// Whether these options came from <see cref="Auto"/>, even if some were changed afterwards. It is also true if
        /// <see cref="FoldRedundantColumns"/> and <see cref="PreferUsableK"/> are both on, which suggests that a
        /// program set the same options by hand.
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
        public static Options Auto() => new Options().WithAuto();

        /// <summary>A shallow copy that has the settings of <see cref="Auto"/> wherever none has been set.</summary>
        internal Options WithAuto()
        {
            var copy = (Options)MemberwiseClone();
            copy.IsAuto = true;
            copy._method ??= Method.LatentClass;
            copy._criterion ??= Criterion.Replicability;
            copy._missingCells ??= MissingCells.Ignore;
            copy._minAnswers ??= 0.5;
            copy._discountsRedundantColumns ??= true;
            copy._prefersUsableK ??= true;
            return copy;
        }
    }
}
