
namespace MLNet.KScc.ModelData;

/// <summary>What became of the training rows and columns before the search. A model keeps it for its notices.</summary>
/// <param name="Rows">How many rows had a weight above 0.</param>
/// <param name="Sparse">How many of those rows were left out because they had too few answers.</param>
/// <param name="Unanswered">If blanks are ignored, how many of the fitted rows had no answer at all.</param>
/// <param name="Discounted">
/// The groups of columns that were discounted: given weights under which each group counts once.
/// </param>
internal sealed record Intake(int Rows, int Sparse, int Unanswered, Redundant[] Discounted)
{
    /// <summary>
    /// The screening question, if there is one: most rows with too few answers gave the same answer to it.
    /// </summary>
    public Screener? Screener { get; init; }

    /// <summary>How many answers a row needed. Null if no row had a blank, and before format version 3.</summary>
    public AnswerRule? Answers { get; init; }

    /// <summary>What the weights of the fitted rows meant.</summary>
    public WeightKind Weights { get; init; }

    /// <summary>Stands in where the figures are not known, as for a model of format version 1.</summary>
    public static Intake Unknown { get; } = new(0, 0, 0, []);
}

/// <summary>A group of columns that together carry the information of only one.</summary>
/// <param name="Kind">How the columns repeat each other.</param>
/// <param name="Slots">The indexes of the columns. Among copies, the original comes first.</param>
internal sealed record Redundant(RedundantKind Kind, int[] Slots)
{
    /// <summary>
    /// The columns whose weights discounting changes: the copies but not their original, or all columns of a one-hot
    /// block.
    /// </summary>
    public int[] Reweighted => Kind == RedundantKind.Copies ? Slots[1..] : Slots;
}

/// <summary>The ways in which columns repeat each other. The values are saved in models.</summary>
internal enum RedundantKind
{
    Copies = 0,
    OneHot = 1,
}
