using MLNet.KScc.Featurizing;

namespace MLNet.KScc;

/// <summary>What <see cref="CategoricalToKeyEstimator"/> learned about one column.</summary>
public sealed class CategoricalColumn
{
    internal CategoricalColumn(
        string name,
        ColumnRole role,
        bool isOrdered,
        string[] categories,
        double[] cuts,
        int mergedSpellings,
        double missing,
        CellRules rules
    )
    {
        (Name, Role, IsOrdered, MergedSpellings, MissingCount) = (name, role, isOrdered, mergedSpellings, missing);
        (Categories, Cuts, Rules) = (categories.AsReadOnly(), cuts.AsReadOnly(), rules);
        SlotNames = [name];
    }

    /// <summary>The input column's name, or that of a vector's slot.</summary>
    public string Name { get; }

    /// <summary>How its values become categories.</summary>
    public ColumnRole Role { get; }

    /// <summary>
    /// The categories or grades, whose keys count from 1. Key 0 is a missing cell, and the key after the last is any
    /// value that training did not see. Of several spellings of a category, this has the commonest. For
    /// <see cref="ColumnRole.Multi"/> these are the options, each of which has a slot with 1 for no and 2 for yes.
    /// </summary>
    public IReadOnlyList<string> Categories { get; }

    /// <summary>
    /// Its slots of the key vector, by the names that the model knows them by: its own name, or for
    /// <see cref="ColumnRole.Multi"/> one for each option. A <see cref="ColumnRole.Relative"/> column has a second, for
    /// its grade against the person's mean.
    /// </summary>
    public IReadOnlyList<string> SlotNames { get; internal set; }

    /// <summary>For a numeric column, the greatest value of each grade but the last.</summary>
    public IReadOnlyList<double> Cuts { get; }

    /// <summary>
    /// For a numeric column, its least and greatest finite value in training. Null if it had none, or was fitted under
    /// format version 1.
    /// </summary>
    public (double Least, double Greatest)? Range { get; internal set; }

    /// <summary>How many texts <see cref="TextFolding"/> merged into another.</summary>
    public int MergedSpellings { get; }

    /// <summary>How many training rows had no value, by weight.</summary>
    public double MissingCount { get; }

    internal bool IsOrdered { get; }

    internal CellRules Rules { get; }

    internal SlotOrigin? Origin { get; set; }

    /// <summary>
    /// How the training file wrote a numeric column. Null for other data, and before format version 3.
    /// </summary>
    internal NumberStyle? Style { get; set; }
}
