namespace MLNet.KScc.ModelData;

/// <summary>
/// A record of how the training data was prepared for clustering: which rows were left out, and which columns were
/// redundant. A model keeps it in order to report these things to the user.
/// </summary>
/// <param name="Rows">How many rows had a weight above 0, apart from those that get no cluster.</param>
/// <param name="Sparse">How many of those rows were left out, for too few answers or as flat raters.</param>
/// <param name="Unanswered">
/// How many rows had no answer at all. They are among the <c>Rows</c> unless <see cref="SkipsUnanswered"/>.
/// </param>
/// <param name="Discounted">
/// The groups of columns that were discounted: given weights under which each group counts once.
/// </param>
internal sealed record Intake(int Rows, int Sparse, int Unanswered, Redundant[] Discounted)
{
    /// <summary>
    /// The survey question that seems to have screened people out, if there is one: most of the rows with too few
    /// answers gave the same answer to it.
    /// </summary>
    public Screener? Screener { get; init; }

    /// <summary>
    /// The answers that a row needed in order to be fitted. A model that was saved before format version 3 admits any
    /// row, and one from before version 4 gives every row a cluster.
    /// </summary>
    public AnswerRule Answers { get; init; } = new([]);

    public FlatRaters Flat { get; init; } = FlatRaters.None;

    /// <summary>Whether a row without any answer is neither fitted nor scored.</summary>
    public bool SkipsUnanswered => Answers.Items.Length > 0;

    /// <summary>Whether the rows were unweighted, weighted by counts, or weighted by survey weights.</summary>
    public WeightKind Weights { get; init; }

    /// <summary>Stands in where the figures are not known, as for a model of format version 1.</summary>
    public static Intake Unknown { get; } = new(0, 0, 0, []);
}

/// <summary>A group of columns that together carry the information of only one.</summary>
/// <param name="Kind">How the columns repeat each other.</param>
/// <param name="Slots">The indexes of the columns. Among copies the original comes first, and a derived
/// column comes before its sources.</param>
internal sealed record Redundant(RedundantKind Kind, int[] Slots)
{
    /// <summary>
    /// The columns whose weights discounting changes: the copies but not their original, the derived column, or all
    /// columns of a one-hot block.
    /// </summary>
    public int[] Reweighted =>
        Kind switch
        {
            RedundantKind.Copies => Slots[1..],
            RedundantKind.Derived => Slots[..1],
            _ => Slots,
        };
}

/// <summary>The ways in which columns repeat each other. The values are saved in models.</summary>
internal enum RedundantKind
{
    Copies = 0,
    OneHot = 1,
    Derived = 2,
}
