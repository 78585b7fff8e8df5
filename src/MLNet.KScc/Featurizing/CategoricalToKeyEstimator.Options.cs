namespace MLNet.KScc;

public sealed partial class CategoricalToKeyEstimator
{
    /// <summary>
    /// What <see cref="CategoricalToKeyEstimator"/> reads, and how. It is copied when the estimator is made.
    /// </summary>
    public sealed class Options
    {
        /// <summary>
        /// The name of the output column, a vector that holds the number (key) of each input's category.
        /// </summary>
        public string OutputColumnName { get; set; } = "Features";

        /// <summary>
        /// The columns and vectors to read. If the list is empty, every column of a supported type is considered,
        /// except the weights and plain ids. The log and the model's notices then name the columns that were skipped,
        /// and those that look like an id, a date, a label or the output of a clustering.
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

        /// <summary>
        /// How many ranges (grades) a numeric column is cut into. A column with many equal values may get fewer.
        /// </summary>
        public int NumberOfGrades { get; set; } = 5;

        /// <summary>Where numeric columns are cut.</summary>
        public GradeCuts GradeCuts { get; set; }

        /// <summary>
        /// By column name, the caller's own bands, in place of grades. Each number starts a band, so 30, 45 and 65 give
        /// "under 30", "30 to 44", "45 to 64" and "65 or more". The numbers must rise. A column that is named here is
        /// <see cref="ColumnRole.Numeric"/>.
        /// </summary>
        public IDictionary<string, double[]> Cuts { get; set; } = new Dictionary<string, double[]>();

        /// <summary>
        /// Whether neighbouring grades count as more alike than distant ones. The k-SCC paper treats them as unordered.
        /// </summary>
        public bool OrderedGrades { get; set; } = true;

        /// <summary>
        /// Which differences between texts, such as letter case, are ignored. It is saved with the model.
        /// </summary>
        public TextFolding TextFolding { get; set; }

        /// <summary>
        /// Texts that mean a missing cell, besides empty text, null, NaN and key 0. They are saved with the model.
        /// </summary>
        public IReadOnlyList<string> MissingValues { get; set; } = [];

        /// <summary>
        /// By column name, texts that mean a missing cell in that column, besides <see cref="MissingValues"/>.
        /// </summary>
        public IDictionary<string, string[]> ColumnMissingValues { get; set; } = new Dictionary<string, string[]>();

        /// <summary>
        /// By column name, the answers that the question offered. All other values are merged into one category,
        /// <c>(other)</c>. For a <see cref="ColumnRole.Multi"/> column that is not listed here, the offered answers are
        /// inferred from how often each occurs.
        /// </summary>
        public IDictionary<string, string[]> Answers { get; set; } = new Dictionary<string, string[]>();

        /// <summary>
        /// Columns in which answers such as <c>Other (please specify): kites</c> are pooled as <c>(other)</c>.
        /// </summary>
        public IReadOnlyList<string> WriteInColumnNames { get; set; } = [];

        /// <summary>
        /// Maps the name of each multiple-choice question to its tick boxes, which are columns for one option each. Any
        /// value in a box is a tick, except the text <c>not ticked</c>. A blank is read as <c>not ticked</c> if the row
        /// ticked another box of the question, and otherwise as missing. A box that is not among the
        /// <see cref="InputColumnNames"/> is read only to decide that, and is not clustered.
        /// </summary>
        public IDictionary<string, string[]> TickBoxes { get; set; } = new Dictionary<string, string[]>();

        /// <summary>
        /// Sets of columns to join. Each set is clustered as a single column whose categories are the combinations of
        /// their answers, so a latent class model need not assume that they are independent within a class. The
        /// descriptions of the clusters still show the columns separately.
        /// </summary>
        public IReadOnlyList<string[]> Joins { get; set; } = [];

        /// <summary>
        /// Conditions that a row must all meet. Other rows take no part in the fit, and a model gives them the label 0
        /// and NaN for the scores and the silhouette. They are saved with the model.
        /// </summary>
        public IReadOnlyList<RowCondition> Where { get; set; } = [];

        /// <summary>
        /// The wording of the columns' questions and answers, which the trained model keeps for display. For a column
        /// without an entry, the wording is derived from its name.
        /// </summary>
        public IReadOnlyList<KSccQuestion> Questions { get; set; } = [];

        /// <summary>
        /// If the table was made by combining ("folding") each person's several rows into one, a record of how that was
        /// done. It is saved with the model.
        /// </summary>
        [System.ComponentModel.EditorBrowsable(System.ComponentModel.EditorBrowsableState.Never)]
        public RowFold? Fold { get; set; }

        /// <summary>
        /// A column of row weights, which affect where numeric columns are cut. Give the trainer the same column.
        /// </summary>
        public string? ExampleWeightColumnName { get; set; }

        /// <summary>Stops <see cref="Fit"/> with an <see cref="OperationCanceledException"/>.</summary>
        public CancellationToken CancellationToken { get; set; }

        /// <summary>
        /// The groups of columns that share a rating scale, if the code that read the file has already found them. A
        /// <see cref="ColumnRole.Relative"/> rating is compared with the person's mean over its group.
        /// </summary>
        internal RatingBlock[] Blocks { get; set; } = [];

        /// <summary>The variable names and codes of the file that the rows were read from.</summary>
        internal Featurizing.SourceVariable[] Variables { get; set; } = [];
    }
}
