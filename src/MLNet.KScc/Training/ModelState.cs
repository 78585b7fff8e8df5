using MLNet.KScc.Data;
using MLNet.KScc.Engine;

namespace MLNet.KScc.Training;

/// <summary>Everything that a <see cref="KSccModel"/> knows, and all that it saves.</summary>
/// <param name="Plan">The options of the fit.</param>
/// <param name="Columns">The user's words for the engine's columns and codes.</param>
/// <param name="Fitted">The clusters.</param>
/// <param name="Candidates">The figures of every k.</param>
/// <param name="MostClusters">The greatest k that the training data allowed.</param>
/// <param name="Intake">What became of the rows and columns before the search.</param>
internal sealed record ModelState(
    TrainingPlan Plan,
    NamedColumn[] Columns,
    FittedClusters Fitted,
    KSccCandidate[] Candidates,
    int MostClusters,
    Intake Intake
)
{
    /// <summary>What the featurizer had to say about the columns.</summary>
    public string[] ColumnNotices { get; init; } = [];

    /// <summary>Each cluster's given name, which may be empty; or none at all.</summary>
    public string[] Names { get; init; } = [];

    /// <summary>Each cluster's number in the previous model, or 0; or none if there was no such model.</summary>
    public int[] PreviousIds { get; init; } = [];

    /// <summary>How the clusters differ from the previous model's.</summary>
    public string[] Changes { get; init; } = [];
}

/// <summary>A column's name, and the text of each of its codes.</summary>
internal sealed record NamedColumn(string Name, string[] Categories)
{
    public static NamedColumn[] Of(KeySlot[] slots, int[][] categoryKeys) =>
        [.. slots.Select((slot, j) => new NamedColumn(slot.Name, [.. categoryKeys[j].Select(slot.NameOfKey)]))];

    /// <summary>A category as it is shown. The two that are no value get a name in brackets.</summary>
    public string Shown(int code) =>
        Categories[code] switch
        {
            KeySlot.Missing => CellText.FreeName("(missing)", Categories.Contains),
            KeySlot.Other => CellText.FreeName("(other)", Categories.Contains),
            var text => text,
        };
}
