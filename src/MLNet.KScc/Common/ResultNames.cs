namespace MLNet.KScc;

/// <summary>
/// The names of the columns and annotations that the core package and the Tables package both rely on.
/// </summary>
internal static class ResultNames
{
    public const string RunnerUp = "RunnerUp";
    public const string Parts = "LeadParts";
    public const string Reasons = "Reasons";
    public const string KnownShare = "KnownShare";
    public const string Probabilities = "Probabilities";
    public const string ClusterName = "ClusterName";

    /// <summary>An annotation that tells our explanation columns from a user's columns of the same names.</summary>
    public const string ExplanationMark = "KScc.Explanation";

    /// <summary>
    /// An annotation on a key column of a prepared table: how many rows have each key. It saves the featurizer a pass,
    /// and shows the trainer that the table is in memory and can be read on several threads.
    /// </summary>
    public const string KeyCounts = "KScc.KeyCounts";

    /// <summary>An annotation on the key vector of a folded table: the recipe that folds its file again.</summary>
    public const string FoldRecipe = "KScc.FoldRecipe";

    /// <summary>An annotation on the predicted label: each cluster's name, if the user gave any.</summary>
    public const string ClusterNames = "KScc.ClusterNames";

    /// <summary>The category that an option of a list of answers has in the rows that chose the option.</summary>
    public const string Chosen = "yes";

    /// <summary>The two categories of a tick box.</summary>
    public const string Ticked = "ticked",
        NotTicked = "not ticked";
}
