using Microsoft.ML;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Workflow;

/// <summary>
/// A file that has been read and featurized, so that each category is a key (a number). Fitting, comparing and
/// evaluating all start from it.
/// </summary>
internal sealed class KeyedTable
{
    /// <summary>Reads the file, decides its columns' roles and fits the featurizer.</summary>
    public KeyedTable(MLContext ml, TableFile file, SegmentationOptions options, FitObserver observer)
    {
        options = options.Copy();
        Search = options.Search;
        file = observer.Fold(file, options.Columns);
        (Table, var features, Featurizer) = observer.Run(FitStep.Reading, _ =>
        {
            var table = UsageException.Blame(() => file.Prepare(options.Columns));
            var features = table.GetFeaturizerOptions();
            features.CancellationToken = Search.CancellationToken;
            features.Joins = UsageException.Blame(() =>
                options.Joins.Select(join => file.FindColumns(join).ToArray()).ToArray()
            );
            return (table, features, ml.Transforms.Categorical.CategoricalToKey(features).Fit(table));
        });
        observer.Read(Table);
        Keyed = Featurizer.Transform(Table);
        Label = options.Columns.Label is { } label ? file.FindColumn(label) : null;

        Search.FeatureColumnName = features.OutputColumnName;
        Search.FeatureColumnNames = [];
        Search.ExampleWeightColumnName = features.ExampleWeightColumnName;
        Search.SurveyWeights |= options.Columns.Weight is null && features.ExampleWeightColumnName is not null;
        Search.Seed ??= 0;
        Search.ColumnWeights = UsageException.Blame(() => FindWeighted(file));
    }

    public PreparedTable Table { get; }

    /// <summary>
    /// The number of rows that pass the user's row filters (<c>--where</c>), or all rows if there is no filter.
    /// </summary>
    public long Rows => Table.RowCount - Table.ExcludedRowCount;

    public CategoricalToKeyTransformer Featurizer { get; }

    /// <summary>The table with an added feature column: a vector of each row's category keys.</summary>
    public IDataView Keyed { get; }

    /// <summary>
    /// A copy of the user's trainer options, in which the feature column, the row weight column and the column weights
    /// refer to this table's actual column names.
    /// </summary>
    public KSccTrainer.Options Search { get; }

    /// <summary>The column of known classes, if there is one.</summary>
    public string? Label { get; }

    /// <summary>The agreement of a model's clusters with the label, if there is one.</summary>
    public LabelAgreement? Agreement(KSccModel model) =>
        Label is null ? null : LabelAgreement.Measure(model.State, Keyed, Label);

    /// <summary>
    /// Resolves the user's column weights to a weight for each column name. The user may give a name, a pattern
    /// (<c>Q5*</c>), a range (<c>Q1..Q9</c>), or one answer of a multiple-answer column. If several match a column, a
    /// single name wins over a pattern or range, and otherwise the later one wins.
    /// </summary>
    private Dictionary<string, double> FindWeighted(TableFile file)
    {
        HashSet<string> clustered =
        [
            .. Featurizer
                .Columns.Where(column => !column.IsSibling)
                .SelectMany(column => column.SlotNames.Append(column.Name)),
        ];
        Dictionary<string, double> weights = [];
        var selections =
            from given in Search.ColumnWeights?.ToArray() ?? []
            let names = clustered.Contains(given.Key) ? [given.Key] : file.FindColumns(given.Key)
            orderby names.Count == 1
            select (names, given.Value);
        foreach (var (names, weight) in selections)
        {
            // A pattern may also match columns that are not clustered, and those are skipped. Naming such a column
            // exactly is a mistake, so it is passed on for the trainer to report.
            foreach (string name in names.Where(name => names.Count == 1 || clustered.Contains(name)))
                weights[name] = weight;
        }

        return weights;
    }
}
