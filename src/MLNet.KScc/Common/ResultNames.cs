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
    public const string ClusterName = "ClusterName";

    /// <summary>An annotation that tells our explanation columns from a user's columns of the same names.</summary>
    public const string ExplanationMark = "KScc.Explanation";

    /// <summary>
    /// An annotation on a column of a table that we read from a file: how many rows have each category. It saves the
    /// featurizer a pass, and shows the trainer that the table is in memory and can be read on several threads.
    /// </summary>
    public const string KeyCounts = "KScc.KeyCounts";

    /// <summary>
    /// An annotation on the features of a table in which each person's several rows were folded into one. It holds the
    /// recipe by which a new file can be folded in the same way.
    /// </summary>
    public const string FoldRecipe = "KScc.FoldRecipe";

    /// <summary>An annotation on the predicted label: each cluster's name, if the user gave any.</summary>
    public const string ClusterNames = "KScc.ClusterNames";

    /// <summary>
    /// A column whose cells list several answers becomes one column for each option. This is the category of the rows
    /// that chose the option.
    /// </summary>
    public const string Chosen = "yes";

    /// <summary>The two categories of a tick box.</summary>
    public const string Ticked = "ticked",
        NotTicked = "not ticked";
}
