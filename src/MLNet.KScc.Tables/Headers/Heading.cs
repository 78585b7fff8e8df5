using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Headers;

/// <summary>What a file's header says about one column.</summary>
/// <param name="Typed">Its cell as typed; of a header with several rows, its name.</param>
internal sealed record Heading(string Typed)
{
    /// <summary>Trimmed, never blank, and no other column's.</summary>
    public string Name { get; init; } = "";

    /// <summary>
    /// Its name if the header is read as one row, such as <c>Q5</c> or <c>column3</c>. Saved models and scripts know
    /// the column by it, so it must never change.
    /// </summary>
    public string PlainName { get; init; } = "";

    /// <summary>The question that it shares with its neighbours, if the header says so.</summary>
    public string? Question { get; init; }

    /// <summary>The platform's short name for the column, which tells two questions of one wording apart.</summary>
    public string? Code { get; init; }

    /// <summary>Whether the header says that respondents typed these answers.</summary>
    public bool IsOpenEnded { get; init; }

    /// <summary>What the file's format says about it.</summary>
    public Declaration Declared { get; init; } = Declaration.None;

    /// <summary>Whether the platform added the column itself.</summary>
    public bool IsBookkeeping { get; init; }

    /// <summary>In a folded table, the file's column that it was made from, if that has another name.</summary>
    public string? FoldedFrom { get; init; }

    /// <summary>In a folded table, whether it is a mean or a count.</summary>
    public bool IsAmount { get; init; }

    /// <summary>In a folded table, whether it says if a person has one value.</summary>
    public bool IsYesOrNo { get; init; }

    /// <summary>In a folded table, why it is there although it cannot be clustered, in a word or two.</summary>
    public string? Purpose { get; init; }

    public bool IsUnnamed => string.IsNullOrWhiteSpace(Typed);
}
