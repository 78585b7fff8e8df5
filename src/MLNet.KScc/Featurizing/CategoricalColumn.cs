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

    /// <summary>The input column's name, or that of a vector's slot.</summary>
    public string Name { get; }

    /// <summary>How its values become categories.</summary>
    public ColumnRole Role { get; internal set; }

    /// <summary>
    /// The categories or grades, whose keys count from 1. Key 0 is a missing cell, and the key after the last is any
    /// value that training did not see. Of several spellings of a category, this has the commonest. For
    /// <see cref="ColumnRole.Multi"/> these are the options, each of which has a slot with 1 for no and 2 for yes.
    /// </summary>
    public IReadOnlyList<string> Categories { get; internal set; }

    /// <summary>
    /// Its slots of the key vector, by the names that the model knows them by: its own name, or for
    /// <see cref="ColumnRole.Multi"/> one for each option. A <see cref="ColumnRole.Relative"/> column has a second, for
    /// its grade against the person's mean.
    /// </summary>
    public IReadOnlyList<string> SlotNames { get; internal set; } = [];

    /// <summary>For a numeric column, the greatest value of each grade but the last.</summary>
    public IReadOnlyList<double> Cuts { get; internal init; } = [];

    /// <summary>
    /// For a numeric column, its least and greatest finite value in training. Null if it had none, or was fitted under
    /// format version 1.
    /// </summary>
    public (double Least, double Greatest)? Range { get; internal set; }

    /// <summary>How many texts <see cref="TextFolding"/> merged into another.</summary>
    public int MergedSpellings { get; internal init; }

    /// <summary>How many training rows had no value, by weight.</summary>
    public double MissingCount { get; internal init; }

    internal bool IsOrdered { get; init; }

    internal CellRules Rules { get; set; } = new([]);

    /// <summary>What kind of column it is. For a list of answers, this is the format of each option.</summary>
    internal AnswerFormat Format { get; set; } = AnswerFormat.Categories;

    /// <inheritdoc cref="Data.SlotUse.Sibling"/>
    internal bool IsSibling { get; set; }

    internal SlotOrigin? Origin { get; set; }

    /// <summary>
    /// How the training file wrote a numeric column. Null for other data, and before format version 3.
    /// </summary>
    internal NumberStyle? Style { get; set; }

    internal CategoricalColumn Copy() => (CategoricalColumn)MemberwiseClone();

    /// <summary>The format that follows from how the column is read, or null if its answers must show it.</summary>
    internal AnswerFormat? DeclaredFormat() =>
        this switch
        {
            { Role: ColumnRole.Numeric } => AnswerFormat.Grades,
            { Role: ColumnRole.Multi } => AnswerFormat.Option,
            { Rules.IsTickBox: true } => AnswerFormat.TickBox,
            { IsOrdered: true } => AnswerFormat.Ordered(Categories),
            _ => null,
        };
}
