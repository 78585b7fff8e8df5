namespace MLNet.KScc.Featurizing;

/// <summary>Which of a column's values go to its last category, the pool of write-ins. The values are saved.</summary>
internal enum Pooling
{
    None = 0,

    /// <summary>Those that start like <c>Other:</c>.</summary>
    Marked = 1,

    /// <summary>All that are no other category.</summary>
    Unlisted = 2,
}

/// <summary>How one column's cells are read, beyond what holds for all columns.</summary>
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

    /// <summary>The categories of a tick box, in the order that its text and a blank have as plain categories.</summary>
    public static string[] Ticks => [ResultNames.Ticked, ResultNames.NotTicked];

    public bool IsTickBox => Question is not null;

    /// <summary>The block that a relative rating belongs to.</summary>
    public BlockPlace? Block { get; init; }
}

/// <summary>Where a relative rating belongs.</summary>
/// <param name="Number">Columns with the same number share a mean.</param>
/// <param name="Points">
/// How many of the column's categories, from the first, are the points of the block's scale.
/// </param>
internal sealed record BlockPlace(int Number, int Points);

/// <summary>The vector that a column was a slot of in training.</summary>
internal sealed record SlotOrigin(string Vector, int Slot, int Size);
