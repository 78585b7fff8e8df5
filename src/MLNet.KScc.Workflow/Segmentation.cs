using System.Data.Common;
using Microsoft.ML;
using MLNet.KScc.Inference;
using MLNet.KScc.Profiles;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Workflow;

/// <summary>
/// The result of clustering a file or rows in memory: the clusters, a verdict on how far to trust them, and any
/// warnings. <c>kscc fit</c> calls this class, so the tool and the library give the same results.
/// </summary>
/// <example>
/// <code>
/// using var file = TableFile.Open("survey.xlsx");
/// var result = Segmentation.Fit(file, new(auto: true) { Columns = { Weight = "wt" } });
/// result.WriteReport("report.html");
/// </code>
/// </example>
[System.Diagnostics.CodeAnalysis.SuppressMessage(
    "ApiDesign",
    "RS0026",
    Justification = "The overloads differ in their first parameter, which is required."
)]
public sealed partial class Segmentation
{
    private readonly MLContext _ml = new(seed: 0);
    private readonly TableFile _file;
    private readonly FitObserver _observer;
    private SegmentationOptions _options;

    internal Segmentation(
        TableFile file,
        SegmentationOptions options,
        FitObserver observer,
        KSccPipeline? retrained = null
    )
    {
        ArgumentNullException.ThrowIfNull(file);
        _options = options.Copy();
        _observer = observer;
        var previous = _options.PreviousModelPath is { } path ? KSccPipeline.Load(_ml, path) : retrained;
        _file = file = observer.Fold(file, _options.Columns);
        using var sample = _options.SampleRows is { } rows
            ? observer.Run(FitStep.Sampling, _ => file.Sample(rows, _options.Search.Seed ?? 0))
            : null;
        Input = new KeyedTable(_ml, sample ?? file, _options, observer);

        var search = Input.Search;
        search.PreviousModel = previous?.ModelInWordsOf(Input.Featurizer) ?? search.PreviousModel;
        var model = observer.Run(FitStep.Searching, progress =>
        {
            search.Progress = progress ?? search.Progress;
            return UsageException.Blame(() => _ml.Clustering.Trainers.KScc(search)).Fit(Input.Keyed);
        });
        if (_options.Names.Count > 0)
            model = UsageException.Blame(() => model.WithNames([.. _options.Names]));
        Pipeline = KSccPipeline.From(Input.Featurizer.Append(model), Table.ModelInputSchema);

        (Diagnostics, Descriptions, Analysis) = observer.Run(
            _options.RunChecks ? FitStep.Checking : FitStep.Describing,
            _ => CheckAndDescribe()
        );
        if (Diagnostics is not null)
            Pipeline = Pipeline.WithDimensions(Diagnostics);
        Agreement = Input.Label is null ? null : observer.Run(FitStep.Scoring, _ => Input.Agreement(Model));
    }

    /// <summary>The fitted model: the clusters, their profiles, and the statistics of each k that was tried.</summary>
    public KSccModel Model => Pipeline.Model;

    /// <summary>The featurizer and the model, to score other rows with or to export.</summary>
    public KSccPipeline Pipeline { get; private set; }

    /// <summary>
    /// The verdict on how far to trust the clusters, and the tests behind it, such as stability. Null if
    /// <see cref="SegmentationOptions.RunChecks"/> was off.
    /// </summary>
    public KSccDiagnostics? Diagnostics { get; }

    /// <summary>The rows that were fitted, and what was decided about each column.</summary>
    public PreparedTable Table => Input.Table;

    /// <summary>
    /// The standard errors, residuals and predictor effects of a latent class model. They are computed if k was chosen by
    /// BIC or AIC, or if the fit has the recommended (auto) settings and some columns are only described. For every other
    /// fit this is null.
    /// </summary>
    public LatentClassAnalysis? Analysis { get; }

    /// <summary>
    /// The clusters' profiles on the columns of <see cref="ColumnOptions.Describe"/>. They count the rows, except under
    /// BIC and AIC, where they are corrected for rows assigned to the wrong cluster.
    /// </summary>
    public IReadOnlyList<KSccDescription> Descriptions { get; }

    /// <summary>
    /// The clusters against the known classes of <see cref="ColumnOptions.Label"/>, if that was given.
    /// </summary>
    public LabelAgreement? Agreement { get; }

    internal KeyedTable Input { get; }

    internal Bases Bases => field ??= Bases.Count(Model.State, Input.Keyed, Input.Search.CancellationToken);

    /// <summary>How many rows were left out, and get no cluster, because they have no answer.</summary>
    internal int UnansweredRows => Model.State.Intake is { SkipsUnanswered: true } intake ? intake.Unanswered : 0;

    private FitCommandLine CommandLine => new(_options, _file);

    /// <summary>Reads a file, decides what to do with each column, finds the clusters and checks them.</summary>
    /// <param name="file">The file. It must stay open and unchanged until the rows have been written.</param>
    /// <param name="options">The options, which are copied. If null, k-SCC is run on all usable columns.</param>
    /// <exception cref="ArgumentException">
    /// An option is invalid or names no column, or the rows do not allow the fit.
    /// </exception>
    /// <exception cref="InvalidDataException">The file, or the previous model, cannot be read.</exception>
    public static Segmentation Fit(TableFile file, SegmentationOptions? options = null) =>
        new(file, options ?? new(), new FitObserver());

    /// <summary>Does for objects or dictionaries all that is done for a file.</summary>
    /// <param name="rows">
    /// The rows, as <see cref="TableFile.FromObjects"/> takes them. They are enumerated once.
    /// </param>
    /// <param name="options">The options, which are copied. If null, k-SCC is run on all usable columns.</param>
    /// <exception cref="ArgumentException">
    /// An option is invalid or names no column, a column's type cannot be a cell, or the rows do not allow the fit.
    /// </exception>
    public static Segmentation Fit<T>(IEnumerable<T> rows, SegmentationOptions? options = null) =>
        Fit(TableFile.FromObjects(rows, Reading(options)), options);

    /// <summary>Does for a <c>DataFrame</c> or any other data view all that is done for a file.</summary>
    /// <param name="rows">The rows, as <see cref="TableFile.FromDataView"/> takes them. They are read once.</param>
    /// <param name="options">The options, which are copied. If null, k-SCC is run on all usable columns.</param>
    /// <inheritdoc cref="Fit{T}" path="/exception"/>
    public static Segmentation Fit(IDataView rows, SegmentationOptions? options = null) =>
        Fit(TableFile.FromDataView(rows, Reading(options)), options);

    /// <summary>Does for the result of a database query all that is done for a file.</summary>
    /// <param name="rows">The reader. It is read to the end of its current result, and left open.</param>
    /// <param name="options">The options, which are copied. If null, k-SCC is run on all usable columns.</param>
    /// <inheritdoc cref="Fit{T}" path="/exception"/>
    public static Segmentation Fit(DbDataReader rows, SegmentationOptions? options = null) =>
        Fit(TableFile.FromReader(rows, Reading(options)), options);

    /// <summary>The same result with names for its clusters, to save or to report. Nothing is fitted again.</summary>
    /// <inheritdoc cref="KSccModel.WithNames"/>
    public Segmentation WithNames(params string[] names)
    {
        var named = (Segmentation)MemberwiseClone();
        named.Pipeline = Pipeline.WithNames(names);
        named._options = _options.Copy();
        named._options.Names = [.. names];
        return named;
    }

    /// <summary>
    /// Fits another file with the same options. Clusters that resemble these keep their numbers and names, and
    /// <see cref="KSccModel.Changes"/> says how they moved.
    /// </summary>
    /// <param name="file">
    /// The new rows: a file, or rows in memory such as <see cref="TableFile.FromObjects"/> gives.
    /// </param>
    /// <param name="cancellationToken">
    /// Cancels the clustering and the diagnostics. Reading is cancelled by the token that the file was opened with.
    /// </param>
    /// <inheritdoc cref="Fit(TableFile, SegmentationOptions)" path="/exception"/>
    public Segmentation Retrain(TableFile file, CancellationToken cancellationToken = default)
    {
        var options = _options.Copy();
        options.Names = [];
        options.PreviousModelPath = null;
        options.Search.PreviousModel = Model;
        options.Search.CancellationToken = cancellationToken;
        return new(file, options, new FitObserver(), Pipeline);
    }

    /// <summary>Rows in memory are read with the search's threads and cancellation.</summary>
    private static TableOptions Reading(SegmentationOptions? options)
    {
        // Copying checks the options, so that a fault in them is found before a reader is used up.
        var search = options?.Copy().Search ?? new();
        return new() { NumberOfThreads = search.NumberOfThreads, CancellationToken = search.CancellationToken };
    }

    /// <summary>
    /// Describing reads the rows on one thread and needs nothing from the checks, so it runs beside them.
    /// </summary>
    private (KSccDiagnostics?, IReadOnlyList<KSccDescription>, LatentClassAnalysis?) CheckAndDescribe()
    {
        var search = Input.Search;
        KSccDiagnostics? diagnostics = null;
        IReadOnlyList<KSccDescription> profiles = [];
        LatentClassAnalysis? analysis = null;
        void Check() =>
            diagnostics = _ml.Clustering.Diagnose(Model, Input.Keyed, search.NumberOfThreads, search.CancellationToken);
        void Describe()
        {
            var columns = Table.GetDescribedOptions();
            columns?.CancellationToken = search.CancellationToken;
            profiles = columns is null ? [] : _ml.Clustering.Describe(Model, Input.Keyed, columns);
            analysis = Model.State.Kind.NeedsInference(profiles.Count > 0) ? Analyse(profiles, columns) : null;
        }

        Action[] jobs = _options.RunChecks ? [Check, Describe] : [Describe];
        Workers.Create(search.NumberOfThreads, search.CancellationToken).For(jobs.Length, (_, job) => jobs[job]());
        return (diagnostics, analysis?.Outcomes ?? profiles, analysis);
    }

    /// <param name="profiles">The clusters' profiles by the described columns.</param>
    /// <param name="columns">How the described columns are read. The predictors are among them.</param>
    private LatentClassAnalysis Analyse(
        IReadOnlyList<KSccDescription> profiles,
        CategoricalToKeyEstimator.Options? columns
    )
    {
        var codes = _options.Columns.Roles.Where(role => role.Value == ColumnRole.Categorical).Select(role => role.Key);
        var options = new InferenceOptions
        {
            Outcomes = profiles,
            Predictors =
            [
                .. _options.Predictors.SelectMany(_file.FindColumns).Intersect(columns?.InputColumnNames ?? []),
            ],
            Categorical = [.. codes.SelectMany(_file.FindColumns)],
            PredictorColumns = columns,
            CancellationToken = Input.Search.CancellationToken,
        };
        return LatentClassAnalysis.Run(Model, Input.Keyed, options);
    }
}
