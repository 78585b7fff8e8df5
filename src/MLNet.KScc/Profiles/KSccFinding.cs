namespace MLNet.KScc;

/// <summary>One thing that a check found.</summary>
public sealed class KSccFinding
{
    internal const string NoStructure = "no-structure";
    internal const string Copy = "copy";
    internal const string OneHot = "one-hot";
    internal const string OneColumn = "one-column";
    internal const string Blanks = "blanks";
    internal const string Patterns = "patterns";
    internal const string SecondOpinion = "second-opinion";
    internal const string Unstable = "unstable";
    internal const string Weights = "weights";

    internal KSccFinding(string kind, string message, Trust ceiling) =>
        (Kind, Message, Ceiling) = (kind, message, ceiling);

    /// <summary>
    /// <c>no-structure</c>, <c>copy</c>, <c>one-hot</c>, <c>one-column</c>, <c>blanks</c>, <c>patterns</c>,
    /// <c>second-opinion</c>, <c>unstable</c> or <c>weights</c>. Later releases may add kinds.
    /// </summary>
    public string Kind { get; }

    /// <summary>What it is in plain words, with the columns and clusters concerned.</summary>
    public string Message { get; }

    /// <summary>The most that a result with this finding can be trusted.</summary>
    internal Trust Ceiling { get; }

    /// <inheritdoc/>
    public override string ToString() => Message;
}
