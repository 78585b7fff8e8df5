using Microsoft.ML;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Preparing;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables;

/// <summary>A file's rows under a fitted pipeline, and what to be wary of.</summary>
public sealed class ScoredTable
{
    /// <summary>
    /// The most rows and cells of the sample from which the rules for reading a long file are decided.
    /// </summary>
    private const int SampleRows = 50_000,
        SampleCells = 2_000_000;

    /// <summary>
    /// Scoring in memory is faster. A file is streamed only if it has more cells than the first limit, or its sample
    /// has more distinct texts than the second.
    /// </summary>
    private const int MostCells = 50_000_000,
        MostTexts = 10_000;

    private readonly KSccNotice[] _notices;

    internal ScoredTable(TableSource file, KSccPipeline pipeline, bool details)
    {
        var (model, names) = (pipeline.Model, pipeline.Model.GetOptions());
        var (data, rows, notices) = Streamed(file, pipeline) ?? InMemory(file, pipeline);

        // A model that was fitted from code may have other names for its outputs, so copy them to the usual ones.
        var (copies, scored) = (new MLContext().Transforms, details ? model.Explain(data) : model.Transform(data));
        Rows = copies
            .CopyColumns("PredictedLabel", names.PredictedLabelColumnName)
            .Append(copies.CopyColumns("Silhouette", names.SilhouetteColumnName))
            .Fit(scored)
            .Transform(scored);
        (RowCount, _notices) = (rows, notices);
    }

    /// <summary>
    /// The rows in order, with <c>PredictedLabel</c> and <c>Silhouette</c>, for <see cref="TableFile.WriteClusters"/>.
    /// </summary>
    public IDataView Rows { get; }

    /// <summary>The number of rows.</summary>
    public long RowCount { get; }

    /// <summary>Sentences on how the file was read, on values that training did not see, and on drift.</summary>
    public IReadOnlyList<string> Notes => _notices.Messages();

    /// <summary><see cref="Notes"/>, each with its kind, its columns and its remedy.</summary>
    public IReadOnlyList<KSccNotice> GetNotices() => _notices.AsReadOnly();

    /// <summary>
    /// Prepares a large file for scoring without holding it in memory. Returns null if the file is small enough to
    /// hold, or if the pipeline needs whole columns to decide how they are read.
    /// </summary>
    private static Keyed? Streamed(TableSource file, KSccPipeline pipeline)
    {
        if (
            pipeline.Preparation is not [CategoricalToKeyTransformer featurizer]
            || featurizer.FormatVersion < file.Source.CellsSince
        )
            return null;
        string? weight = pipeline.Model.GetOptions().ExampleWeightColumnName;
        HashSet<string?> needed =
        [
            .. ScoringColumns.Find(file, featurizer).Values,
            weight is null ? null : file.Finder.NamedOrNull(weight),
        ];
        var sample = file.Sample(needed, Math.Min(SampleRows, SampleCells / needed.Count));
        if (sample.SampledFrom is not { } rows)
            return null;

        var decided = new ScoringColumns(sample, featurizer, weight);
        if (rows * needed.Count <= MostCells && decided.Stored.Sum(column => column.Raw.Texts.Count) <= MostTexts)
            return null;

        var whole = new StreamedColumns(file, decided.Stored, weight);
        var drift = pipeline.GetDriftNotices(whole, file.Options.CancellationToken);
        decided.NoteFaults(whole);
        return new(featurizer.Transform(whole), rows, [.. decided.Notes.ToArray(), .. drift]);
    }

    private static Keyed InMemory(TableSource file, KSccPipeline pipeline)
    {
        var (table, data, lacking) = pipeline.Preparation is [CategoricalToKeyTransformer only]
            ? Itself(Preparation.ForScoring(file, only, pipeline.Model.GetOptions().ExampleWeightColumnName))
            : TypedColumns.Read(
                file,
                pipeline.InputSchema
                    ?? throw new InvalidDataException(
                        "The model has further steps before its clusters, and was saved without the schema that says what they read."
                    )
            );
        IDataView keyed;
        try
        {
            keyed = pipeline.Preparation.Aggregate(data, (rows, step) => step.Transform(rows));
        }
        catch (ArgumentException error) when (lacking.Length > 0)
        {
            throw new InvalidDataException(
                $"The model needs a column that is missing. It was saved with {new NameList(lacking).Of(lacking)}, which the file lacks.",
                error
            );
        }

        var drift = pipeline.GetDriftNotices(data, file.Options.CancellationToken);
        return new(keyed, table.RowCount, [.. table.GetNotices(), .. drift]);
    }

    private static (PreparedTable, IDataView, string[]) Itself(PreparedTable table) => (table, table, []);

    private sealed record Keyed(IDataView Data, long Rows, KSccNotice[] Notices);
}
