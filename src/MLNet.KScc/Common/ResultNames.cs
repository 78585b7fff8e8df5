namespace MLNet.KScc;

/// <summary>
/// The names of output columns, annotations and generated categories that more than one of our packages relies on.
/// </summary>
internal static class ResultNames
{
    public const string RunnerUp = "RunnerUp";
    public const string Parts = "LeadParts";
    public const string Reasons = "Reasons";
    public const string KnownShare = "KnownShare";
    public const string Probabilities = "Probabilities";
    public const string Dimensions = "Dimensions";
    public const string IsFlat = "IsFlat";
    public const string ClusterName = "ClusterName";

    /// <summary>An internal column that says whether a row counts in the figures of the fit.</summary>
    public const string Counted = "KScc.Counted";

    /// <summary>
    /// An annotation on a model's label and silhouette, by which they are found under any name, or when a later step
    /// has hidden them. Its value is the same for both, and is greater for a later model of the pipeline.
    /// </summary>
    public const string ModelNumber = "KScc.ModelNumber";

    /// <summary>
    /// An annotation that marks the output columns which explain a row's cluster, such as <see cref="Reasons"/>, so
    /// that they are not confused with a user's columns of the same names.
    /// </summary>
    public const string ExplanationMark = "KScc.Explanation";

    /// <summary>
    /// An annotation on a column of a table that we read from a file, which gives the number of rows in each category.
    /// With it, the featurizer need not read the column to count them. Its presence also tells the trainer that the
    /// table is in memory and can be read on several threads.
    /// </summary>
    public const string KeyCounts = "KScc.KeyCounts";

    /// <summary>
    /// An annotation on the features column of a table in which each person's several rows were combined ("folded")
    /// into one row. It holds the instructions for combining the rows of a new file in the same way.
    /// </summary>
    public const string FoldRecipe = "KScc.FoldRecipe";

    /// <summary>An annotation on the predicted label: each cluster's name, if the user gave any.</summary>
    public const string ClusterNames = "KScc.ClusterNames";

    /// <summary>
    /// A multiple-answer column, with cells such as <c>tea;coffee</c>, becomes one yes/no column for each possible
    /// answer. This is the category of the rows that chose that answer.
    /// </summary>
    public const string Chosen = "yes";

    /// <summary>The two categories of a tick box.</summary>
    public const string Ticked = "ticked",
        NotTicked = "not ticked";

    /// <summary>The middle grade of a relative rating.</summary>
    public const string AtOwnMean = "at own mean";

    /// <summary>The column that a fold adds, with each person's number of rows.</summary>
    public const string FoldCount = "rows";

    /// <summary>
    /// The columns that may be added to a file's rows, in order. Probabilities and dimensions have a number after
    /// their name, and so has any whose name the file already had.
    /// </summary>
    public static readonly string[] Written =
    [
        WrittenCluster,
        WrittenSilhouette,
        WrittenName,
        WrittenRunnerUp,
        WrittenKnown,
        WrittenReasons,
        WrittenProbability,
        WrittenDimension,
        WrittenFlat,
        WrittenCounted,
    ];

    public const string WrittenCluster = "cluster",
        WrittenSilhouette = "silhouette",
        WrittenName = "name",
        WrittenRunnerUp = "runner_up",
        WrittenKnown = "known",
        WrittenReasons = "reasons",
        WrittenProbability = "probability",
        WrittenDimension = "dimension",
        WrittenFlat = "flat",
        WrittenCounted = "counted";

    public static string WithoutNumber(string name) => name.TrimEnd("_0123456789".ToCharArray());
}
