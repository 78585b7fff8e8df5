using Microsoft.ML;
using MLNet.KScc.Engine.Rows;
using MLNet.KScc.Profiles;
using MLNet.KScc.Scoring;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Headers;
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

    private readonly TableSource _file;
    private readonly bool _needsWeight;
    private readonly IDataView _keyed;
    private readonly KSccNotice[] _notices;

    /// <param name="file">The table.</param>
    /// <param name="pipeline">The pipeline.</param>
    /// <param name="details">Whether to add the columns of <see cref="KSccModel.Explain"/>.</param>
    /// <param name="weight">The column of weights that the user named, if any.</param>
    /// <param name="areSurveyWeights">Whether the user said that those are not counts.</param>
    internal ScoredTable(TableSource file, KSccPipeline pipeline, bool details, string? weight, bool areSurveyWeights)
    {
        _file = file;
        _needsWeight = weight is not null;
        pipeline = WithWeight(pipeline, weight, areSurveyWeights);
        Model = pipeline.Model;
        (var data, RowCount, _notices, Sizes) = Streamed(pipeline) ?? InMemory(pipeline);
        _keyed = data;
        WeightedBy = Model.State.WeightsIn(data).Exists ? Model.State.RowWeight.Name : null;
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

    /// <summary>The model, which knows by which column these rows are weighted.</summary>
    internal KSccModel Model { get; }

    internal ClusterSizes Sizes { get; }

    internal string? WeightedBy { get; }

    /// <summary>A sentence on whether the sizes are weighted, or null if no weight is in sight.</summary>
    internal string? OnWeights =>
        (WeightedBy, Model.State.Plan.Names.Weight, DeclaredWeight) switch
        {
            ({ } name, _, _) => Bases.Weighting(
                name,
                Sizes.SurveyScale is null ? WeightKind.Counts : WeightKind.Survey
            ),
            (_, { } name, _) =>
                $"The fit was weighted by {name}. This file lacks valid weights of that name, so its sizes are not ({FlagName.Weight}).",
            (_, _, { } declared) =>
                $"Like the fit, the sizes are not weighted. The file declares the weight {declared.PlainName} ({FlagName.Weight}).",
            _ => null,
        };

    /// <summary>The reasons for which a row with a cluster may not count, to follow "rows that".</summary>
    internal string WhyUncounted
    {
        get
        {
            string?[] reasons =
            [
                Model.State.CountedAnswers.Least > 0 ? "have too few answers" : null,
                Model.State.Intake.Flat.LeftOut > 0 ? "give one answer to a whole grid" : null,
                WeightedBy is not null ? "have no weight" : null,
            ];
            return string.Join(" or ", reasons.OfType<string>());
        }
    }

    private Heading? DeclaredWeight => Array.Find(_file.Headings, heading => heading.Declared.IsWeight);

    /// <summary>
    /// The <see cref="Notes"/> as objects, each with its kind, the columns concerned and a suggested fix.
    /// </summary>
    public IReadOnlyList<KSccNotice> GetNotices() => _notices.AsReadOnly();

    /// <inheritdoc cref="SizeColumns"/>
    internal KSccDescription[] Describe(IEnumerable<string> columns) =>
        SizeColumns.Describe(_file, columns, Model, _keyed);

    /// <summary>
    /// Sets the weight that the user named. If the file lacks a weighted model's own column, the weight that the file
    /// declares takes its place.
    /// </summary>
    private KSccPipeline WithWeight(KSccPipeline pipeline, string? named, bool areSurveyWeights)
    {
        var (own, kind) = pipeline.Model.State.RowWeight;
        if (named is null)
        {
            return own is not null && _file.Finder.NamedOrNull(own) is null && DeclaredWeight is { } declared
                ? pipeline.WeightedBy(declared.Name, WeightKind.Survey)
                : pipeline;
        }

        if (pipeline.Preparation is not [CategoricalToKeyTransformer])
            throw new ArgumentException(
                "The model has other steps than CategoricalToKey, so it can use only its own weight."
            );
        string name = _file.Finder.One(named);
        bool isSurvey = areSurveyWeights || kind == WeightKind.Survey || name == DeclaredWeight?.Name;
        return pipeline.WeightedBy(name, isSurvey ? WeightKind.Survey : WeightKind.Counts);
    }

    /// <summary>
    /// Prepares a large file for scoring without holding it in memory. Returns null if the file is small enough to
    /// hold, or if the pipeline needs whole columns to decide how they are read.
    /// </summary>
    private Keyed? Streamed(KSccPipeline pipeline)
    {
        if (
            pipeline.Preparation is not [CategoricalToKeyTransformer featurizer]
            || featurizer.FormatVersion < _file.Source.CellsSince
        )
            return null;
        string? weight = pipeline.Model.State.RowWeight.Name;
        HashSet<string?> needed =
        [
            .. ScoringColumns.Find(_file, featurizer).Values,
            weight is null ? null : _file.Finder.NamedOrNull(weight),
        ];
        var sample = _file.Draw(needed.Contains, Math.Min(MaxSampleRows, MaxSampleCells / needed.Count), seed: 0);
        if (sample.SampledFrom is not { } rows)
            return null;

        var decided = new ScoringColumns(sample, featurizer, weight, _needsWeight);
        if (
            rows * needed.Count <= MaxCellsInMemory
            && decided.Stored.Sum(column => column.Raw.Texts.Count) <= MaxSampleTexts
        )
            return null;

        var whole = new StreamedColumns(_file, decided.Stored, weight);
        var (drift, sizes) = pipeline.Survey(whole, _file.Options.CancellationToken);
        decided.NoteFaults(whole);
        return new(featurizer.Transform(whole), rows, [.. decided.Loaded.Notes.ToArray(), .. drift], sizes);
    }

    private Keyed InMemory(KSccPipeline pipeline)
    {
        var (table, data, lacking) = pipeline.Preparation is [CategoricalToKeyTransformer only]
            ? Itself(Preparation.ForScoring(_file, only, pipeline.Model.State.RowWeight.Name, _needsWeight))
            : TypedColumns.Read(
                _file,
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

        var (drift, sizes) = pipeline.Survey(data, _file.Options.CancellationToken);
        return new(keyed, table.RowCount, [.. table.GetNotices(), .. drift], sizes);
    }

    private static (PreparedTable, IDataView, string[]) Itself(PreparedTable table) => (table, table, []);

    private sealed record Keyed(IDataView Data, long Rows, KSccNotice[] Notices, ClusterSizes Sizes);
}
