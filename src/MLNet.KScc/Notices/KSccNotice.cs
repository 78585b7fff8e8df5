using System.ComponentModel;

namespace MLNet.KScc;

/// <summary>
/// One thing that a user should hear about a file, a fit or new rows. Every note, warning and finding is one of these.
/// </summary>
/// <remarks>
/// A program should decide by <see cref="Kind"/>. The wording of a message may change in any release.
/// </remarks>
public sealed class KSccNotice
{
    /// <summary>
    /// Makes a notice whose <see cref="Remedy"/>, the suggested command-line flags, is given as ready-made text.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public KSccNotice(string kind, string message, IEnumerable<string>? columns = null, string? remedy = null)
    {
        Kind = kind;
        Message = message;
        Columns = [.. (columns ?? []).Distinct()];
        Remedy = remedy;
    }

    internal KSccNotice(string kind, string message, IEnumerable<string>? columns, Remedy? remedy)
        : this(kind, message, columns) => RemedyFlags = remedy;

    internal KSccNotice(string kind, string message, Remedy? remedy)
        : this(kind, message, null, remedy) { }

    /// <summary>
    /// What it is about, such as <c>left-out</c> or <c>unseen</c>. The manual's page on notices lists the kinds. Later
    /// releases may add more.
    /// </summary>
    public string Kind { get; }

    /// <summary>The fact in plain words, and any advice.</summary>
    public string Message { get; }

    /// <summary>The full names of the input columns that it concerns, if it concerns any.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>
    /// The flags of <c>kscc</c> that carry out its advice, such as <c>--survey-weights</c>, or null. Their values are
    /// quoted so that they can be pasted into bash or PowerShell.
    /// </summary>
    public string? Remedy => field ?? RemedyFlags?.ToString();

    /// <summary>The flags and values that <see cref="Remedy"/> spells out.</summary>
    internal Remedy? RemedyFlags { get; }

    /// <summary>
    /// A cap on the overall rating of the clusters: a clustering that has this notice is given at most this level of
    /// <see cref="Trust"/>.
    /// </summary>
    internal Trust Ceiling { get; init; } = Trust.Firm;

    /// <summary>Two notices are equal if they have the same kind and message.</summary>
    public override bool Equals(object? obj) =>
        obj is KSccNotice other && (Kind, Message) == (other.Kind, other.Message);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(Kind, Message);

    /// <summary>The message, with the remedy in brackets at its end.</summary>
    public override string ToString() => Remedies.Append(Message, Remedy);
}
