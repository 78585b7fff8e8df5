using Microsoft.ML;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary>A file's rows as keys, with what the flags said about comparing them.</summary>
internal sealed record KeyedTable(
    PreparedTable Table,
    CategoricalToKeyTransformer Featurizer,
    string KeyColumn,
    string? Weight
)
{
    public required string? Label { get; init; }

    public required MissingCells? Missing { get; init; }

    public required Dictionary<string, double> ColumnWeights { get; init; }

    /// <summary>How to read the columns to profile the clusters by, if there are any.</summary>
    public required CategoricalToKeyEstimator.Options? Described { get; init; }

    public IDataView Keyed { get; } = Featurizer.Transform(Table);

    /// <summary>The agreement of a model's clusters with the label, if there is one.</summary>
    public LabelAgreement? Agreement(KSccModel model) => Label is null ? null : model.AgreementWith(Keyed, Label);

    public SilhouetteOptions SilhouetteOptions(
        string labelColumn,
        Dissimilarity dissimilarity,
        CancellationToken cancellation
    ) =>
        new()
        {
            LabelColumnName = labelColumn,
            FeatureColumnName = KeyColumn,
            ExampleWeightColumnName = Weight,
            Dissimilarity = dissimilarity,
            MissingCells = Missing ?? default,
            ColumnWeights = ColumnWeights,
            CancellationToken = cancellation,
        };
}
