using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>Keeps the options that a fold has carried out from being applied to its result a second time.</summary>
internal static class FoldedOptions
{
    /// <summary>
    /// The options without the conditions that dropped rows, and with missing values only for the columns that hold
    /// typed cells. If 3 means "no answer", a mean of 3 and a count of 3 are still numbers.
    /// </summary>
    public static ColumnOptions For(TableSource table, ColumnOptions options)
    {
        if (table.Fold is null)
            return options;
        var rest = new ColumnOptions();
        foreach (var property in typeof(ColumnOptions).GetProperties())
            property.SetValue(rest, property.GetValue(options));
        rest.Where = [.. options.Where.Except(table.Conditions.Keys)];
        string[] likeComputed = [.. options.MissingValues.Where(MayBeComputed)];
        if (likeComputed is [] && options.ColumnMissingValues.Count == 0)
            return rest;

        // The user may still name a missing value for a column that exists only after the fold, such as "rows".
        var rules = FoldPlan.Parse(table.Fold.Recipe).Steps.ToDictionary(step => step.Name, step => step.Rule);
        bool Applies(string column, bool byName) =>
            rules.GetValueOrDefault(column) switch
            {
                FoldRule.Mean or FoldRule.Count or FoldRule.Has => byName,
                var rule => rule != FoldRule.Amount,
            };
        rest.MissingValues = [.. options.MissingValues.Except(likeComputed)];
        rest.ColumnMissingValues = (
            from list in options.ColumnMissingValues.Append(new("*", likeComputed))
            where list.Value.Length > 0
            from column in table.Finder.Select(list.Key)
            where Applies(column.Name, column.ByName)
            from text in list.Value
            group text by column.Name
        ).ToDictionary(column => column.Key, column => column.ToArray());
        return rest;
    }

    /// <summary>Whether a text could be the cell of a mean, a count or a yes/no column.</summary>
    private static bool MayBeComputed(string text) =>
        (CellText.TryParse(text, out double number) && double.IsFinite(number))
        || TextFolding.All.Normalise(text) is ResultNames.Chosen or "no";
}
