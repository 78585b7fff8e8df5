using MLNet.KScc.Featurizing;

namespace MLNet.KScc;

/// <summary>What <see cref="CategoricalToKeyEstimator"/> learned about one column.</summary>
public sealed class CategoricalColumn
{
    internal CategoricalColumn(string name, ColumnRole role, string[] categories)
    {
        Name = name;
        Role = role;
        Categories = categories.AsReadOnly();
    }

    /// <summary>
    /// The input column's name. If it was one element (slot) of an input vector, this is the slot's name.
    /// </summary>
    public string Name { get; }

    /// <summary>How its values become categories.</summary>
    public ColumnRole Role { get; internal set; }

    /// <summary>
    /// The categories, or for a numeric column the names of its grades (the ranges that it was cut into). The output
    /// numbers them with keys from 1. Key 0 is a missing cell, and the key after the last category is any value that
    /// training did not see. A category with several spellings is listed under the commonest. For a multiple-answer
    /// column (<see cref="ColumnRole.Multi"/>) these are the possible answers (options). Each option has its own
    /// position in the output vector, with key 1 for no and 2 for yes. A <see cref="ColumnRole.Ranking"/> also lists
    /// its options here, and the key of each is its place.
    /// </summary>
    public IReadOnlyList<string> Categories { get; internal set; }

    /// <summary>
    /// The names of the positions (slots) that the column fills in the key vector. Most columns have one, under their
    /// own name. A <see cref="ColumnRole.Multi"/> or <see cref="ColumnRole.Ranking"/> column has one for each option,
    /// and a <see cref="ColumnRole.Relative"/> column has a second one for the rating compared with the person's mean.
    /// </summary>
    public IReadOnlyList<string> SlotNames { get; internal set; } = [];

    /// <summary>
    /// For a numeric column, the greatest value of each grade but the last. With the caller's own bands
    /// (<see cref="CategoricalToKeyEstimator.Options.Cuts"/>), each is just below the start of the next band.
    /// </summary>
    public IReadOnlyList<double> Cuts { get; internal init; } = [];

    /// <summary>
    /// For a numeric column, its least and greatest finite value in training. Null if it had no finite value, or if the
    /// model was fitted by an early release, with version 1 of the saved model format.
    /// </summary>
    public (double Least, double Greatest)? Range { get; internal set; }

    /// <summary>
    /// How many distinct cell values were merged into another category because they differ from it only in ways that
    /// <see cref="TextFolding"/> ignores, such as letter case.
    /// </summary>
    public int MergedSpellings { get; internal init; }

    /// <summary>The total weight of the training rows that had no value. Without weights, it is their number.</summary>
    public double MissingCount { get; internal init; }

    internal bool IsOrdered { get; init; }

    /// <inheritdoc cref="ColumnRoles.IsList"/>
    internal bool IsList => ColumnRoles.IsList(Role);

    /// <summary>The categories of each of its slots. For a list, they are what is recorded of each option.</summary>
    internal IReadOnlyList<string> SlotCategories =>
        Role switch
        {
            ColumnRole.Multi => ListEncoder.Categories,
            ColumnRole.Ranking => Format.Points,
            _ => Categories,
        };

    internal CellRules Rules { get; set; } = new([]);

    /// <summary>
    /// The kind of the column's answers, such as a rating or yes/no. For a multiple-answer column, it describes each
    /// option's yes/no column.
    /// </summary>
    internal AnswerFormat Format { get; set; } = AnswerFormat.Categories;

    /// <inheritdoc cref="Data.SlotUse.Sibling"/>
    internal bool IsSibling { get; set; }

    internal Data.Selection Selection { get; set; }

    internal SlotOrigin? Origin { get; set; }

    /// <summary>The column's variable name and codes in the training file, if that had any.</summary>
    internal SourceVariable? Variable { get; set; }

    /// <summary>
    /// How the training file wrote this column's numbers, such as with a decimal comma or a currency sign. It is null
    /// if the data came from no file, and in models saved before format version 3.
    /// </summary>
    internal NumberStyle? Style { get; set; }

    internal CategoricalColumn Copy() => (CategoricalColumn)MemberwiseClone();

    /// <summary>
    /// The format that follows from the column's role and options. It is null if they leave that open, so that the
    /// format must be recognised from the answers.
    /// </summary>
    internal AnswerFormat? DeclaredFormat() =>
        this switch
        {
            { Format.Bands: not null } => Format,
            { Role: ColumnRole.Numeric } => AnswerFormat.Grades,
            { Role: ColumnRole.Multi } => AnswerFormat.Option,
            { Role: ColumnRole.Ranking } => AnswerFormat.Places(Categories.Count),
            { Rules.IsTickBox: true } => AnswerFormat.TickBox,
            { IsOrdered: true } => AnswerFormat.Ordered(Categories),
            _ => null,
        };
}
