namespace MLNet.KScc.Tables.Roles;

/// <summary>A reason to leave a column out.</summary>
/// <param name="Word">The public <see cref="TableColumn.Reason"/>, which programs compare.</param>
internal sealed record Omission(string Word)
{
    public static readonly Omission Bookkeeping = new("bookkeeping");
    public static readonly Omission Weights = new("survey weights");
    public static readonly Omission DeclaredWeight = new("the file's weight");
    public static readonly Omission Design = new("a randomised design");
    public static readonly Omission Empty = new("empty");
    public static readonly Omission Ids = new("ids");
    public static readonly Omission Dates = new("dates");
    public static readonly Omission FreeText = new("free text");
    public static readonly Omission Listed = new("a part of a list");
    public static readonly Omission Summary = new("a summary of tick boxes");
}

/// <summary>What a column may be, although the rules were not sure enough to act on it.</summary>
/// <param name="What">What it may be, in a few words.</param>
/// <param name="Flag">The flag that takes the column's name and acts on the doubt.</param>
/// <param name="Advice">What that flag does.</param>
/// <param name="Switch">A flag without a value that must go with it, if any.</param>
internal sealed record Doubt(string What, FlagName Flag, string Advice, FlagName? Switch = null)
{
    /// <summary>A doubt that is settled by leaving the column out.</summary>
    public Doubt(string what)
        : this(what, FlagName.Ignore, "leave it out") { }

    public Remedy RemedyFor(string columns) => Switch is null ? Flag.With(columns) : Remedy.All(Switch, Flag.With(columns));
}

/// <summary>What a rule makes of a column.</summary>
/// <param name="Role">
/// Its role if it is used. Null leaves that to the later rules, should the user keep a column that this one omits.
/// </param>
/// <param name="Explanation">Why, in a few words.</param>
/// <param name="Omission">The reason to leave it out, if there is one.</param>
internal sealed record Decision(ColumnRole? Role, string Explanation, Omission? Omission = null)
{
    /// <summary>Whether the user made it, so that it needs no note.</summary>
    public bool IsAsked { get; init; }

    /// <summary>The answers on offer, if all others are pooled.</summary>
    public string[]? Answers { get; init; }

    /// <summary>The categories from the lowest to the highest, if the user or the file declares an order.</summary>
    public string[]? Order { get; init; }

    /// <summary>Whether answers marked as "Other" are pooled.</summary>
    public bool PoolsMarked { get; init; }

    /// <summary>The question that it is a tick box of.</summary>
    public string? Question { get; init; }

    /// <summary>Whether some of its values are pooled, or split.</summary>
    public bool Recodes => Answers is not null || PoolsMarked;

    /// <summary>What a column is under this decision. A declared order wins over what its answers suggest.</summary>
    public AnswerFormat FormatOf(ColumnFacts column) => Order is null ? column.Format : AnswerFormat.Ordered(Order);
}
