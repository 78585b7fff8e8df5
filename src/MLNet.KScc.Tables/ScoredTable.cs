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
            || (featurizer.FormatVersion == 1 && file.Source.FormatsCells)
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

        var (counted, whole) = (
            new StreamedColumns(file, decided.Stored, weight),
            featurizer.Transform(new StreamedColumns(file, decided.Stored, weight))
        );
        var found = file.Workers.Map(2, pass =>
            pass == 0
                ? Unseen(featurizer, counted)
                : pipeline.Model.GetDriftNotices(whole, file.Options.CancellationToken)
        );
        decided.NoteFaults(counted);
        return new(whole, rows, WithDrift([.. decided.Notes.ToArray(), .. found[0]], found[1]));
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
        List<KSccNotice> notes = [.. table.GetNotices()];
        foreach (var step in pipeline.Preparation)
        {
            var input = data;
            try
            {
                data = step.Transform(input);
            }
            catch (ArgumentException error) when (lacking.Length > 0)
            {
                throw new InvalidDataException(
                    $"The model needs a column that is missing. It was saved with {new NameList(lacking).Of(lacking)}, which the file lacks.",
                    error
                );
            }

            if (step is CategoricalToKeyTransformer featurizer)
                notes.AddRange(Unseen(featurizer, input));
        }

        return new(
            data,
            table.RowCount,
            WithDrift([.. notes], pipeline.Model.GetDriftNotices(data, file.Options.CancellationToken))
        );
    }

    private static (PreparedTable, IDataView, string[]) Itself(PreparedTable table) => (table, table, []);

    private static KSccNotice[] Unseen(CategoricalToKeyTransformer featurizer, IDataView data) =>
        UnseenValues.Notices(featurizer.CountUnseenValues(data), featurizer.Columns.Select(column => column.Name));

    /// <summary>
    /// The notices on the file's cells, and then those on drift. A drift notice is dropped if all its columns already
    /// have a notice on unseen or out-of-range values, which is the more exact since it comes from the cells and not
    /// from their keys.
    /// </summary>
    private static KSccNotice[] WithDrift(KSccNotice[] read, IEnumerable<KSccNotice> drift)
    {
        var told = read.Where(notice => notice.Kind is NoticeKind.Unseen or NoticeKind.OutOfRange)
            .SelectMany(notice => notice.Columns);
        return [.. read, .. drift.Where(notice => notice.Columns is [] || notice.Columns.Except(told).Any())];
    }

    private sealed record Keyed(IDataView Data, long Rows, KSccNotice[] Notices);
}
