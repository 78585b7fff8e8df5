namespace MLNet.KScc;

public sealed partial class CategoricalToKeyEstimator
{
    /// <summary>
    /// What <see cref="CategoricalToKeyEstimator"/> reads, and how. It is copied when the estimator is made.
    /// </summary>
    public sealed class Options
    {
        /// <summary>The name of the key vector.</summary>
        public string OutputColumnName { get; set; } = "Features";

        /// <summary>
        /// The columns and vectors to read. If empty: all that can be read, but for the weights. The log and the model's
        /// notices then name what was passed over, and what looks like an id, a date, a label or a clustering's output.
        /// </summary>
        public IReadOnlyList<string> InputColumnNames { get; set; } = [];

        /// <summary>
        /// Roles by column name. Otherwise a column of a number type with more than 12 distinct values is
        /// <see cref="ColumnRole.Numeric"/>, and any other is <see cref="ColumnRole.Categorical"/>. An
        /// <see cref="ColumnRole.Ordered"/> column without an entry in <see cref="Orders"/> must hold numbers.
        /// </summary>
        public IDictionary<string, ColumnRole> Roles { get; set; } = new Dictionary<string, ColumnRole>();

        /// <summary>By column name, all of a column's categories from the lowest to the highest.</summary>
        public IDictionary<string, string[]> Orders { get; set; } = new Dictionary<string, string[]>();

        /// <summary>How many grades a numeric column is cut into. Many equal values can leave fewer.</summary>
        public int NumberOfGrades { get; set; } = 5;

        /// <summary>Where numeric columns are cut.</summary>
        public GradeCuts GradeCuts { get; set; }

        /// <summary>Whether neighbouring grades are more alike than distant ones. In the paper they are not.</summary>
        public bool OrderedGrades { get; set; } = true;

        /// <summary>Which differences between texts to pass over. It is saved with the model.</summary>
        public TextFolding TextFolding { get; set; }

        /// <summary>
        /// Texts that mean a missing cell, besides empty text, null, NaN and key 0. They are saved with the model.
        /// </summary>
        public IReadOnlyList<string> MissingValues { get; set; } = [];

        /// <summary>By column name, texts that mean a missing cell there, besides <see cref="MissingValues"/>.</summary>
        public IDictionary<string, string[]> ColumnMissingValues { get; set; } = new Dictionary<string, string[]>();

        /// <summary>
        /// By column name, the answers that were on offer. All others are pooled as <c>(other)</c>. A
        /// <see cref="ColumnRole.Multi"/> column without an entry takes the answers that recur.
        /// </summary>
        public IDictionary<string, string[]> Answers { get; set; } = new Dictionary<string, string[]>();

        /// <summary>
        /// Columns in which answers such as <c>Other (please specify): kites</c> are pooled as <c>(other)</c>.
        /// </summary>
        public IReadOnlyList<string> WriteInColumnNames { get; set; } = [];

        /// <summary>
        /// By question, its columns of one option each, in which any value is a tick. A blank is <c>not ticked</c> if
        /// the row ticked another of them, and missing if not. A cell may also say <c>not ticked</c> itself. A box
        /// that is not among the <see cref="InputColumnNames"/> is read for that purpose alone, and is not clustered.
        /// </summary>
        public IDictionary<string, string[]> TickBoxes { get; set; } = new Dictionary<string, string[]>();

        /// <summary>
        /// Sets of columns that are each clustered as one column of their combinations. That lets them depend on each
        /// other within a latent class. Profiles still show them apart.
        /// </summary>
        public IReadOnlyList<string[]> Joins { get; set; } = [];

        /// <summary>
        /// Conditions that a row must all meet. Other rows take no part in the fit, and a model gives them the label 0
        /// and NaN for the scores and the silhouette. They are saved with the model.
        /// </summary>
        public IReadOnlyList<RowCondition> Where { get; set; } = [];

        /// <summary>
        /// How columns read to people. The trainer's model keeps them. For a column that has none, the stem and the
        /// item are taken from its name.
        /// </summary>
        public IReadOnlyList<KSccQuestion> Questions { get; set; } = [];

        /// <summary>How the rows were folded, if they were. It is saved with the model.</summary>
        [System.ComponentModel.EditorBrowsable(System.ComponentModel.EditorBrowsableState.Never)]
        public RowFold? Fold { get; set; }

        /// <summary>A column of row weights, for the cuts to follow. Give the trainer the same one.</summary>
        public string? ExampleWeightColumnName { get; set; }

        /// <summary>Stops <see cref="Fit"/> with an <see cref="OperationCanceledException"/>.</summary>
        public CancellationToken CancellationToken { get; set; }

        /// <summary>The blocks of the relative ratings, if they were already found when a file was prepared.</summary>
        internal RatingBlock[] Blocks { get; set; } = [];
    }
}
