using System.ComponentModel;

namespace MLNet.KScc;

/// <summary>One problem or observation from the diagnostic checks of a clustering.</summary>
public sealed class KSccFinding
{
    internal KSccFinding() { }

    /// <summary>
    /// A short code for the check that made this finding, such as <c>one-column</c> for clusters that only mirror one
    /// column. The manual's page on notices explains every code. Later releases may add more.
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
