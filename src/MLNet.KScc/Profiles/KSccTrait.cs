
namespace MLNet.KScc;

/// <summary>A category, or a range of a rating scale, that sets a cluster apart.</summary>
public sealed class KSccTrait
{
    private readonly Func<string> _answer;

    internal KSccTrait(Func<string> answer) => _answer = answer;

    /// <summary>The column's name.</summary>
    public string Column { get; internal init; } = "";

    /// <summary>The category's text, or a range such as <c>4 or 5</c> or <c>7 to 10</c>.</summary>
    public string Category =>
        Categories.Count == 1
            ? Categories[0]
            : $"{Categories[0]} {(Categories.Count == 2 ? "or" : "to")} {Categories[^1]}";

    /// <summary>The one category, or those of the range from low to high.</summary>
    public IReadOnlyList<string> Categories { get; internal init; } = [];

    /// <summary>The wording of the column's question and of its answers, for display.</summary>
    public KSccQuestion Question { get; internal init; } = null!;

    /// <summary>
    /// <see cref="Category"/> in words for display. Examples are the label of a numeric code, <c>yes</c> for a ticked
    /// box, <c>18 to 31</c> for a grade, and <c>agree</c> for the range from "somewhat agree" to "strongly agree".
    /// </summary>
    public string Answer => field ??= _answer();

    /// <summary>The share of the cluster's rows that have it.</summary>
    public double Share { get; internal init; }

    /// <summary>The share of all rows that have it.</summary>
    public double OverallShare { get; internal init; }

    /// <summary>The index of the trait's column among the model's columns.</summary>
    internal int Slot { get; init; }

    /// <inheritdoc cref="AnswerFormat.IsChoice"/>
    internal bool IsChoice { get; init; }

    /// <summary>
    /// Whether the two traits' columns share the wording of a question (its stem), as two rows of a grid question do.
    /// </summary>
    internal bool SharesStemWith(KSccTrait other) => Question.Stem is { } stem && other.Question.Stem == stem;

    /// <summary>
    /// Whether another trait has exactly the same shares, in the cluster and overall. The two then probably describe
    /// the same rows, so that showing both would add nothing.
    /// </summary>
    internal bool Repeats(KSccTrait other) => Share == other.Share && OverallShare == other.OverallShare;

    /// <inheritdoc/>
    public override string ToString() => $"{Column}: {Category}";
}
