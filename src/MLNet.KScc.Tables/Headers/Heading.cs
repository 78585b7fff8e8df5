using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Headers;

/// <summary>What a file's header says about one column.</summary>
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

    /// <summary>The survey platform's short name for the column. Two questions of one wording differ in it.</summary>
    public string? Code { get; init; }

    /// <summary>Whether the header says that respondents typed these answers.</summary>
    public bool IsOpenEnded { get; init; }

    /// <summary>What the file's format says about the column.</summary>
    public Declaration Declared { get; init; } = Declaration.None;

    /// <summary>Whether a survey platform added the column, as it adds start times and response ids.</summary>
    public bool IsBookkeeping { get; init; }

    /// <summary>In a folded table, the file's column that this one was made from, unless it kept its name.</summary>
    public string? FoldedFrom { get; init; }

    /// <summary>
    /// Whether folding computed the column as a mean or a count. Every cell is then blank or a number with a decimal
    /// point and no unit, and none is a code for "no answer".
    /// </summary>
    public bool IsAmount { get; init; }

    /// <summary>
    /// Whether the column is an amount that a pivot made of one question. It has the question's name, so a missing
    /// value that is given for that name is meant for the single answers, and not for their means.
    /// </summary>
    public bool IsMeanOfAnswers { get; init; }

    /// <summary>Whether folding computed the column to say if a person has a given value, as yes or no.</summary>
    public bool IsYesOrNo { get; init; }

    /// <summary>
    /// For a column of a folded table that cannot be clustered, what it is there for, in a word or two.
    /// </summary>
    public string? Purpose { get; init; }

    /// <summary>Whether folding computed the column's cells, rather than handing on typed ones.</summary>
    public bool IsComputed => IsAmount || IsYesOrNo;

    public bool IsUnnamed => string.IsNullOrWhiteSpace(Typed);
}
