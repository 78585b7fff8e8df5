using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Headers;

/// <summary>
/// What a file's header says about one column. Some properties apply only to a "folded" table: one made from a file
/// with several rows for each person, by merging them into one row for each.
/// </summary>
/// <param name="Typed">The header's cell as typed, or the joined name if the header has several rows.</param>
internal sealed record Heading(string Typed)
{
    /// <summary>The column's name. It is trimmed, never blank, and unique in its table.</summary>
    public string Name { get; init; } = "";

    /// <summary>
    /// The name that the column has if the header is read as one row, such as <c>Q5</c> or <c>column3</c>. Saved
    /// models and scripts find the column by this name, so the way it is made must never change.
    /// </summary>
    public string PlainName { get; init; } = "";

    /// <summary>The question that the column shares with its neighbours, if the header says so.</summary>
    public string? Question { get; init; }

    /// <summary>
    /// The survey platform's short name for the column, such as <c>Q5</c>. It tells apart two questions with the same
    /// wording.
    /// </summary>
    public string? Code { get; init; }

    /// <summary>Whether the header marks the column as free text that respondents typed.</summary>
    public bool IsOpenEnded { get; init; }

    /// <summary>What the file's format says about the column.</summary>
    public Declaration Declared { get; init; } = Declaration.None;

    /// <summary>Whether a survey platform added the column, as it adds start times and response ids.</summary>
    public bool IsBookkeeping { get; init; }

    /// <summary>
    /// In a folded table (one row for each person), the name of the original column that this one was derived from, if
    /// there is one and the column did not simply keep its name.
    /// </summary>
    public string? FoldedFrom { get; init; }

    /// <summary>
    /// Whether the column is a mean or a count computed over each person's rows. Every cell is then blank or a plain
    /// number (decimal point, no unit), and a value such as 99 is a real number, not a code for "no answer".
    /// </summary>
    public bool IsAmount { get; init; }

    /// <summary>
    /// Whether the column holds each person's mean answer to one question, from pivoting a table with one row for each
    /// answer. The column is named after the question. If the user declares a missing value such as 99 for that name,
    /// it applies to the individual answers, not to these means.
    /// </summary>
    public bool IsMeanOfAnswers { get; init; }

    /// <summary>
    /// Whether the column was computed from each person's rows to say, as yes or no, if any of them has a given value.
    /// </summary>
    public bool IsYesOrNo { get; init; }

    /// <summary>
    /// For a helper column that cannot be clustered, a short phrase that says why it is in the table, such as "folded
    /// by" for the column that identifies the person. Null for other columns.
    /// </summary>
    public string? Purpose { get; init; }

    /// <summary>Whether the cells were computed from each person's rows, rather than copied from the file.</summary>
    public bool IsComputed => IsAmount || IsYesOrNo;

    public bool IsUnnamed => string.IsNullOrWhiteSpace(Typed);
}
