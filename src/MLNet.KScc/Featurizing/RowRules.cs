namespace MLNet.KScc.Featurizing;

/// <summary>The settings of a featurizer that concern whole rows rather than single columns.</summary>
/// <param name="Where">The conditions that a row must meet to get a cluster.</param>
/// <param name="Fold">
/// How a table with several rows for each person was combined ("folded") into one row for each, or null if it was not.
/// </param>
internal sealed record RowRules(RowCondition[] Where, RowFold? Fold)
{
    /// <summary>The variables behind the columns that test, weight or fold the rows.</summary>
    public SourceVariable[] Variables { get; init; } = [];

    /// <summary>
    /// If the rows were folded, a warning that an exported model does not fold them, so the user must do that first.
    /// Otherwise empty.
    /// </summary>
    public IEnumerable<string> ExportGaps =>
        Fold is null
            ? []
            :
            [
                $"The model expects the folded table, with one row for each {CellText.Name(Fold.By)} and the columns that "
                    + "'kscc predict' writes. The export does not fold rows.",
            ];
}
