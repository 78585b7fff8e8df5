namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// One line of a codebook or column sheet. It is about a whole column, or about one of its values if
/// <see cref="Value"/> is filled. An empty cell is "".
/// </summary>
/// <param name="Column">A column's name, or any other selection of columns.</param>
/// <param name="Value">One of the column's values.</param>
internal sealed record CodebookLine(string Column, string Value)
{
    /// <summary>The header that we write. The first four fields are those of a plain codebook.</summary>
    public static readonly string[] Header =
    [
        "column",
        "value",
        "label",
        "question",
        "role",
        "kind",
        "place",
        "guess",
        "reason",
    ];

    /// <summary>The line's number in the file that it was read from.</summary>
    public long Number { get; init; }

    public string Label { get; init; } = "";

    public string Question { get; init; } = "";

    public string Role { get; init; } = "";

    public string Kind { get; init; } = "";

    public string Place { get; init; } = "";

    /// <summary>
    /// What the rules put in the cells <see cref="Role"/>, <see cref="Kind"/> and <see cref="Place"/> when the sheet
    /// was written. A cell that still holds that is no correction. Without this record, an untouched sheet would force
    /// its guesses on a fit in which the rules decide otherwise, as they may for a sample or a subset of the rows.
    /// </summary>
    public string[] Guesses { get; init; } = [];

    public string Reason { get; init; } = "";

    /// <summary>The role, unless it is our own guess.</summary>
    public string GivenRole => Guesses.Contains(Role) ? "" : Role;

    /// <summary>The kind, unless it is our own guess or the line leaves the column out.</summary>
    public string GivenKind => Guesses.Contains(Kind) || Role == SheetWords.Ignore ? "" : Kind;

    /// <summary>Whether a value's place was filled in, changed or cleared.</summary>
    public bool HasGivenPlace => Value != "" && Place != Guesses.FirstOrDefault("");

    /// <summary>The cells in the order of <see cref="Header"/>.</summary>
    public string[] Cells => [Column, Value, Label, Question, Role, Kind, Place, string.Join(", ", Guesses), Reason];
}
