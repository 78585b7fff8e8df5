namespace MLNet.KScc;

/// <summary>The columns and annotations by which the core and the Tables package tell each other things.</summary>
internal static class ResultNames
{
    public const string RunnerUp = "RunnerUp";
    public const string Parts = "LeadParts";
    public const string Reasons = "Reasons";
    public const string KnownShare = "KnownShare";
    public const string Probabilities = "Probabilities";

    /// <summary>Tells our <see cref="RunnerUp"/> from a user's column of that name.</summary>
    public const string RunnerUpMark = "KScc.RunnerUp";

    /// <summary>On a key column of a table in memory, the rows of each key. Such a table gives several cursors at no cost.</summary>
    public const string KeyCounts = "KScc.KeyCounts";

    /// <summary>On the label, each cluster's name, if any was given.</summary>
    public const string ClusterNames = "KScc.ClusterNames";
}
