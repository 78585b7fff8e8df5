
namespace MLNet.KScc;

/// <summary>A category, or a range of a rating scale, that sets a cluster apart.</summary>
public sealed class KSccTrait
{
    private readonly Func<string> _answer;

    internal KSccTrait(string column, string[] categories, double share, double overallShare, Func<string> answer) =>
        (Column, Categories, Share, OverallShare, _answer) = (
            column,
            categories.AsReadOnly(),
            share,
            overallShare,
            answer
        );

    /// <summary>The column's name.</summary>
    public string Column { get; }

    /// <summary>The category's text, or a range such as <c>4 or 5</c> or <c>7 to 10</c>.</summary>
    public string Category =>
        Categories.Count == 1
            ? Categories[0]
            : $"{Categories[0]} {(Categories.Count == 2 ? "or" : "to")} {Categories[^1]}";

    /// <summary>The one category, or those of the range from low to high.</summary>
    public IReadOnlyList<string> Categories { get; }

    /// <summary>How the column reads to people.</summary>
    public KSccQuestion Question { get; internal init; } = null!;

    /// <summary>
    /// <see cref="Category"/> as people say it: in the words for a code, <c>yes</c> for a tick, <c>agree</c> for that
    /// side of a scale.
    /// </summary>
    public string Answer => field ??= _answer();

    /// <summary>The share of the cluster's rows that have it.</summary>
    public double Share { get; }

    /// <summary>The share of all rows that have it.</summary>
    public double OverallShare { get; }

    /// <summary>Its column's place in the model.</summary>
    internal int Slot { get; init; }

    /// <summary>Whether another trait has the very same shares, so that it is likely to be the same fact.</summary>
    internal bool Repeats(KSccTrait other) => Share == other.Share && OverallShare == other.OverallShare;

    /// <inheritdoc/>
    public override string ToString() => $"{Column}: {Category}";
}
