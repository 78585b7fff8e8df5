namespace MLNet.KScc.Featurizing;

/// <summary>What a featurizer knows about its rows, as opposed to its columns.</summary>
/// <param name="Where">The conditions that a row must meet to get a cluster.</param>
/// <param name="Fold">How the rows were made from a table with several rows for each person, if they were.</param>
internal sealed record RowRules(RowCondition[] Where, RowFold? Fold)
{
    /// <summary>What to tell someone who exports the model, and so must fold the rows themselves.</summary>
    public IEnumerable<string> ExportGaps =>
        Fold is null
            ? []
            :
            [
                $"The model expects the folded table, with one row for each {CellText.Name(Fold.By)} and the columns that "
                    + "'kscc predict' writes. The export does not fold rows.",
            ];
}
