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

/// <summary>
/// A suspicion about a column that is too weak to act on. The column is still used, and the user is told of it.
/// </summary>
/// <param name="What">What the column may really be, in a few words.</param>
/// <param name="Flag">The flag that takes the column's name and acts on the doubt.</param>
/// <param name="Advice">What that flag does.</param>
/// <param name="Switch">A flag without a value that must go with it, if any.</param>
internal sealed record Doubt(string What, FlagName Flag, string Advice, FlagName? Switch = null)
{
    /// <summary>A doubt that is settled by leaving the column out.</summary>
    public Doubt(string what)
        : this(what, FlagName.Ignore, "leave it out") { }

    /// <summary>The flags that act on the doubt about some columns. Only one of them can be the weight.</summary>
    public Remedy RemedyFor(IEnumerable<string> columns)
    {
        var remedy = Flag.With(Flag == FlagName.Weight ? columns.First() : string.Join(',', columns));
        return Switch is null ? remedy : Remedy.All(Switch, remedy);
    }
}

/// <summary>A rule's decision on a column: its role, whether it is left out, and how its cells are read.</summary>
/// <param name="Role">
/// The column's role if it is used. A rule that leaves a column out may give null; if the user keeps the column anyway,
/// the later rules decide its role.
/// </param>
/// <param name="Explanation">Why, in a few words.</param>
/// <param name="Omission">The reason to leave it out, if there is one.</param>
internal sealed record Decision(ColumnRole? Role, string Explanation, Omission? Omission = null)
{
    /// <inheritdoc cref="ColumnRoles.IsList"/>
    public bool IsList => ColumnRoles.IsList(Role);

    /// <summary>Whether the user gave the role, in which case there is no need to report the decision.</summary>
    public bool IsAsked { get; init; }

    /// <summary>
    /// The answers that the questionnaire offered as choices. If this is set, all other answers are pooled in one
    /// category.
    /// </summary>
    public string[]? Answers { get; init; }

    /// <summary>The categories from the lowest to the highest, if the user or the file declares an order.</summary>
    public string[]? Order { get; init; }

    /// <summary>Whether answers marked as "Other" are pooled.</summary>
    public bool PoolsMarked { get; init; }

    /// <summary>If the column is a tick box, the name of the question that it belongs to.</summary>
    public string? Question { get; init; }

    /// <summary>
    /// Whether the column's values are changed, either by pooling some in one category or by splitting cells with
    /// several answers, such as <c>tea;ale</c>, into the single answers.
    /// </summary>
    public bool Recodes => Answers is not null || PoolsMarked;

    /// <summary>
    /// The column's kind and scale under this decision. A declared order wins over what the answers suggest.
    /// </summary>
    public AnswerFormat FormatOf(ColumnFacts column) => Order is null ? column.Format : AnswerFormat.Ordered(Order);
}
