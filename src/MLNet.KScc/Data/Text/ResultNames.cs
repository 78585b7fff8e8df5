namespace MLNet.KScc.Data;

/// <summary>The columns and annotations by which a model tells the writers of files about its results.</summary>
internal static class ResultNames
{
    public const string RunnerUp = "RunnerUp";
    public const string Parts = "LeadParts";
    public const string Reasons = "Reasons";
    public const string KnownShare = "KnownShare";
    public const string Probabilities = "Probabilities";

    /// <summary>Tells our <see cref="RunnerUp"/> from a user's column of that name.</summary>
    public const string RunnerUpMark = "KScc.RunnerUp";

    /// <summary>On the label, each cluster's name, if any was given.</summary>
    public const string ClusterNames = "KScc.ClusterNames";
}
