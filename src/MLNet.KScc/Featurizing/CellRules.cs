namespace MLNet.KScc.Featurizing;

/// <summary>
/// Which of a column's values are write-ins, the free texts that people typed under "Other". They are all pooled in the
/// column's last category. Saved models contain these numbers, so they must not change.
/// </summary>
internal enum Pooling
{
    None = 0,

    /// <summary>The values that begin with a word for "other", as <c>Other: kites</c> does.</summary>
    Marked = 1,

    /// <summary>Every value that is not one of the column's listed categories.</summary>
    Unlisted = 2,
}

/// <summary>The rules for reading one column's cells, in addition to those that apply to all columns.</summary>
/// <param name="MissingValues">Texts that mean a missing cell in this column alone.</param>
/// <param name="Pooling">Which values are write-ins.</param>
/// <param name="Question">The question that the column is a tick box of, if it is one.</param>
/// <param name="Tick">The text of a ticked box. If it is empty, any text is a tick.</param>
internal sealed record CellRules(
    string[] MissingValues,
    Pooling Pooling = Pooling.None,
    string? Question = null,
    string Tick = ""
)
{
    public const uint Ticked = 1;
    public const uint NotTicked = 2;

    /// <summary>
    /// The categories of a tick box. "Ticked" comes first because, if the column were read as an ordinary one, its tick
    /// mark would sort before its blanks. The categories thus have the same order whichever way the column is read.
    /// </summary>
    public static string[] Ticks => [ResultNames.Ticked, ResultNames.NotTicked];

    public bool IsTickBox => Question is not null;

    /// <summary>
    /// For a rating that is compared with the person's mean, the block of ratings that the mean is taken over.
    /// </summary>
    public BlockPlace? Block { get; init; }
}

/// <summary>
/// Identifies a block: a set of ratings on one scale, each of which is compared with the person's mean of them all.
/// </summary>
/// <param name="Number">The block's number. All columns of a block have the same one.</param>
/// <param name="Points">
/// The number of points on the block's scale, such as 5 for ratings from 1 to 5. The points are the column's first
/// categories, and any answers such as "Don't know" follow them.
/// </param>
internal sealed record BlockPlace(int Number, int Points);

/// <summary>Where a column came from if, in training, it was one position (slot) of an input vector.</summary>
internal sealed record SlotOrigin(string Vector, int Slot, int Size);
