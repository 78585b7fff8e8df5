using Microsoft.ML;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Preparing;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables;

/// <summary>A file's rows as a fitted pipeline scores them, with notices on what may be wrong.</summary>
public sealed class ScoredTable
{
    /// <summary>
    /// How to read a long file's columns, such as their decimal mark, is decided from a sample of at most this many
    /// rows and cells.
    /// </summary>
    private const int MaxSampleRows = 50_000,
        MaxSampleCells = 2_000_000;

    /// <summary>
    /// Scoring in memory is faster, so a file is streamed only if it has more than <c>MaxCellsInMemory</c> cells to
    /// read, or its sample has more than <c>MaxSampleTexts</c> distinct values.
    /// </summary>
    private const int MaxCellsInMemory = 50_000_000,
        MaxSampleTexts = 10_000;

    private readonly KSccNotice[] _notices;

    internal ScoredTable(TableSource file, KSccPipeline pipeline, bool details)
    {
        (var data, RowCount, _notices) = Streamed(file, pipeline) ?? InMemory(file, pipeline);
        var scored = details ? pipeline.Model.Explain(data) : pipeline.Model.Transform(data);

        // A model that was fitted from code may have other names for its outputs, so copy them to the usual ones.
        var names = pipeline.Model.State.Plan.Names;
        var copies = new MLContext().Transforms;
        Rows = copies
            .CopyColumns("PredictedLabel", names.Label)
            .Append(copies.CopyColumns("Silhouette", names.Silhouette))
            .Fit(scored)
            .Transform(scored);
    }

    /// <summary>
    /// The rows in order, with <c>PredictedLabel</c> and <c>Silhouette</c>, for <see cref="TableFile.WriteClusters"/>.
    /// </summary>
    public IDataView Rows { get; }

    /// <summary>The number of rows.</summary>
    public long RowCount { get; }

    /// <summary>
    /// Messages on how the file was read, on values that training did not see, and on drift (ways in which the file
    /// differs from the training data).
    /// </summary>
    public IReadOnlyList<string> Notes => _notices.Messages();

    /// <summary>
    /// The <see cref="Notes"/> as objects, each with its kind, the columns concerned and a suggested fix.
    /// </summary>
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
        string? weight = pipeline.Model.State.Plan.Names.Weight;
        HashSet<string?> needed =
        [
            .. ScoringColumns.Find(file, featurizer).Values,
            weight is null ? null : file.Finder.NamedOrNull(weight),
        ];
        var sample = file.Draw(needed.Contains, Math.Min(MaxSampleRows, MaxSampleCells / needed.Count), seed: 0);
        if (sample.SampledFrom is not { } rows)
            return null;

        var decided = new ScoringColumns(sample, featurizer, weight);
        if (
            rows * needed.Count <= MaxCellsInMemory
            && decided.Stored.Sum(column => column.Raw.Texts.Count) <= MaxSampleTexts
        )
            return null;

        var whole = new StreamedColumns(file, decided.Stored, weight);
        var drift = pipeline.GetDriftNotices(whole, file.Options.CancellationToken);
        decided.NoteFaults(whole);
        return new(featurizer.Transform(whole), rows, [.. decided.Loaded.Notes.ToArray(), .. drift]);
    }

    private static Keyed InMemory(TableSource file, KSccPipeline pipeline)
    {
        var (table, data, lacking) = pipeline.Preparation is [CategoricalToKeyTransformer only]
            ? Itself(Preparation.ForScoring(file, only, pipeline.Model.State.Plan.Names.Weight))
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
