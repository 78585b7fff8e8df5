using Microsoft.ML;
using MLNet.KScc.Analysis;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>Counts scored rows by columns that the model need not have, such as the wave or the market.</summary>
internal static class SizeColumns
{
    /// <summary>
    /// Numbers with at most this many different values are taken one by one, as the numbers of waves and markets must
    /// be. More are cut into ranges.
    /// </summary>
    private const int MaxSingleValues = 40;

    /// <param name="file">The table.</param>
    /// <param name="selections">The columns, as the user named them.</param>
    /// <param name="model">The model.</param>
    /// <param name="keyed">The table's rows as they reach the model.</param>
    public static KSccDescription[] Describe(
        TableSource file,
        IEnumerable<string> selections,
        KSccModel model,
        IDataView keyed
    )
    {
        string[] names =
        [
            .. selections
                .SelectMany(text =>
                    file.Finder.Select(text) is [_, ..] found ? found.Select(one => one.Name) : [file.Finder.One(text)]
                )
                .Distinct(),
        ];
        if (names is [])
            return [];
        var options = new ColumnOptions { Include = names, SkipsChecks = true };
        var table = Preparation.ForTraining(file, options);
        var few = table.Columns.Where(column =>
            column.Role == ColumnRole.Numeric && table.Texts(column.Name) <= MaxSingleValues
        );
        options.Roles = few.ToDictionary(column => column.Name, _ => ColumnRole.Categorical);
        if (options.Roles.Count > 0)
            table = Preparation.ForTraining(file, options);

        var features = table.GetFeaturizerOptions();
        var keys = new MLContext().Transforms.Categorical.CategoricalToKey(features).Fit(table).Transform(table);
        var counted = Descriptions.Measure(
            model.State,
            keyed,
            keys,
            [features.OutputColumnName],
            file.Options.CancellationToken
        );
        return [.. counted.OrderBy(column => Array.IndexOf(names, column.Column))];
    }
}
