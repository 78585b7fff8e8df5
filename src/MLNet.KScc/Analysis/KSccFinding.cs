using System.ComponentModel;

namespace MLNet.KScc;

/// <summary>One problem or observation from the diagnostic checks of a clustering.</summary>
public sealed class KSccFinding
{
    internal KSccFinding() { }

    /// <summary>
    /// The kind of finding: <c>no-structure</c>, <c>copy</c>, <c>one-hot</c>, <c>one-column</c>, <c>blanks</c>,
    /// <c>patterns</c>, <c>continuum</c>, <c>level</c>, <c>demographics</c>, <c>no-k-holds</c>, <c>second-opinion</c>,
    /// <c>unstable</c> or <c>weights</c>. Later releases may add kinds.
    /// </summary>
    public string Kind => Notice.Kind;

    /// <summary>The finding in plain words, with the columns and clusters concerned.</summary>
    public string Message => Notice.Message;

    /// <summary>The finding as a notice, which also has the columns concerned and any suggested remedy.</summary>
    public KSccNotice Notice { get; internal init; } = null!;

    /// <summary>
    /// Whether <see cref="KSccDiagnostics.Verdict"/> quotes the message, so that it need not be shown again.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool IsInVerdict { get; internal init; }

    /// <inheritdoc/>
    public override string ToString() => Message;
}
