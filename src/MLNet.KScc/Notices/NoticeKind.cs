namespace MLNet.KScc;

/// <summary>
/// The values of <see cref="KSccNotice.Kind"/>. Programs compare them, so none may change. See
/// docs/reference/notices.md.
/// </summary>
internal static class NoticeKind
{
    // Reading a file.
    public const string Encoding = "encoding";
    public const string Sheet = "sheet";
    public const string Quotes = "quotes";
    public const string DeclaredWeight = "declared-weight";
    public const string ZeroWeights = "zero-weights";
    public const string UnreadColumns = "unread-columns";
    public const string Title = "title";
    public const string JoinedHeader = "joined-header";
    public const string NoHeader = "no-header";
    public const string SecondHeader = "second-header";
    public const string RepeatedNames = "repeated-names";
    public const string Sample = "sample";
    public const string Unicode = "unicode";
    public const string EmptyRows = "empty-rows";
    public const string MergedCells = "merged-cells";
    public const string TotalRow = "total-row";
    public const string SeveralRows = "several-rows";
    public const string FoldedRows = "folded-rows";
    public const string ExcludedRows = "excluded-rows";
    public const string AbsentValue = "absent-value";

    // Choosing and reading its columns.
    public const string Bookkeeping = "bookkeeping";
    public const string UnusedWeights = "unused-weights";
    public const string LeftOut = "left-out";
    public const string DescribedDemographics = "described-demographics";
    public const string Derived = "derived";
    public const string Frequencies = "frequencies";
    public const string RelativeBlocks = "relative-blocks";
    public const string Recoded = "recoded";
    public const string MissingCodes = "missing-codes";
    public const string NonAnswers = "non-answers";
    public const string MergedSpellings = "merged-spellings";
    public const string Lookalikes = "lookalikes";
    public const string TextAmongNumbers = "text-among-numbers";
    public const string DecimalMark = "decimal-mark";
    public const string SuspectColumn = "suspect-column";
    public const string Zeros = "zeros";
    public const string Columns = "columns";
    public const string UnusedLabels = "unused-labels";

    // Fitting.
    public const string SparseRows = "sparse-rows";
    public const string UnansweredRows = "unanswered-rows";
    public const string FlatRaters = "flat-raters";
    public const string SkippedK = "skipped-k";
    public const string EdgeOfRange = "edge-of-range";
    public const string CloseK = "close-k";
    public const string TinyCluster = "tiny-cluster";
    public const string MinSize = "min-size";
    public const string NoKHolds = "no-k-holds";
    public const string Unidentified = "unidentified";
    public const string SingleMaximum = "single-maximum";
    public const string NotConverged = "not-converged";
    public const string EmptyClass = "empty-class";
    public const string Regrouped = "regrouped";

    // Judging the clusters.
    public const string HalfAnswers = "half-answers";
    public const string Dependence = "dependence";
    public const string SkippedFigures = "skipped-figures";
    public const string Overlap = "overlap";
    public const string Uncorrected = "uncorrected";
    public const string MissingPredictors = "missing-predictors";
    public const string CodesAsNumbers = "codes-as-numbers";
    public const string Collinear = "collinear";
    public const string Separation = "separation";
    public const string NoStructure = "no-structure";
    public const string Copy = "copy";
    public const string OneHot = "one-hot";
    public const string OneColumn = "one-column";
    public const string Blanks = "blanks";
    public const string Patterns = "patterns";
    public const string OnlyLeanings = "only-leanings";
    public const string Continuum = "continuum";
    public const string Constructed = "constructed";
    public const string NoGap = "no-gap";
    public const string Level = "level";
    public const string Demographics = "demographics";
    public const string SecondOpinion = "second-opinion";
    public const string Unstable = "unstable";
    public const string Weights = "weights";

    // Making a model that needs fewer questions.
    public const string FewerQuestions = "fewer-questions";
    public const string LowAgreement = "low-agreement";
    public const string HardSegment = "hard-segment";

    // Scoring new rows, and exporting.
    public const string Unseen = "unseen";
    public const string Reworded = "reworded";
    public const string VariableNames = "variable-names";
    public const string Vanished = "vanished";
    public const string UnknownRows = "unknown-rows";
    public const string DriftedShares = "drifted-shares";
    public const string DriftedSilhouette = "drifted-silhouette";
    public const string OutOfRange = "out-of-range";
    public const string StoredCells = "stored-cells";
    public const string Export = "export";
    public const string FileName = "file-name";

    /// <summary>The notices' messages alone, for the public properties that list notices as plain text.</summary>
    public static IReadOnlyList<string> Messages(this IEnumerable<KSccNotice> notices) =>
        [.. notices.Select(notice => notice.Message)];
}
