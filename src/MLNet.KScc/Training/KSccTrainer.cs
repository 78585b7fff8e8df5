using Microsoft.ML;
using Microsoft.ML.Runtime;
using MLNet.KScc.Data;
using MLNet.KScc.Interop;
using MLNet.KScc.ModelData;
using MLNet.KScc.Monitoring;
using MLNet.KScc.Scoring;
using MLNet.KScc.Training;

namespace MLNet.KScc;

/// <summary>
/// Clusters categorical data with k-SCC (Dinh, Fujinami and Huynh, 2019), and chooses the number of clusters k by the
/// highest mean silhouette, <c>(b - a) / max(a, b)</c>. Here a is a row's mean dissimilarity from the other rows of
/// its cluster, and b is that from the rows of the nearest other cluster.
/// </summary>
/// <remarks>
/// It reads keys, from <c>CategoricalToKey</c> or <c>MapValueToKey</c>. It reads the data once and needs no cache.
/// Time is linear in rows, columns and k, and the silhouette is exact.
/// </remarks>
public sealed partial class KSccTrainer : IEstimator<KSccModel>
{
    private const int MaxAlternatives = 8;

    private readonly IHostEnvironment _environment;
    private readonly Workers _workers;
    private readonly IProgress<KSccProgress>? _progress;
    private readonly ModelState? _previous;

    internal KSccTrainer(IHostEnvironment environment, Options options, Kernel? kernel = null)
    {
        ArgumentNullException.ThrowIfNull(options);
        _environment = environment;
        var plan = Plans.From(options, () => Internals.Seed(environment) ?? Random.Shared.Next());
        Plan = plan with { Search = plan.Search with { Kernel = kernel ?? Kernels.Fastest } };
        _workers = Workers.Create(Require.Threads(options.NumberOfThreads), options.CancellationToken);
        _progress = options.Progress;
        _previous = options.PreviousModel?.State;
    }

    internal TrainingPlan Plan { get; }

    internal CancellationToken Cancellation => _workers.Cancellation;

    /// <summary>Searches every k of the range, and returns the best.</summary>
    /// <exception cref="ArgumentException">
    /// A column is missing or has the wrong type, a weight is invalid, or the data has too few distinct rows.
    /// </exception>
    public KSccModel Fit(IDataView input)
    {
        var table = Read(input);
        var candidates = Plan.Kind is SplitFit ? [] : SearchAndTest(table);
        var state = Plan.Kind is SplitFit ? Split(table) : State(table, Plan.Search, candidates);
        var model = Finish(state);
        model.Sample = CheckSample.Keep(model.State, input, table.Rows, _workers);
        model.Others = Others(state, candidates);
        return model;
    }

    /// <summary>
    /// Runs the same search as <see cref="Fit"/>, but returns a model for every candidate, in order of k.
    /// </summary>
    /// <inheritdoc cref="Fit" path="/exception"/>
    public IReadOnlyList<KSccModel> FitAll(IDataView input)
    {
        if (Plan.Kind is SplitFit)
            return [Fit(input)];
        var table = Read(input);
        var candidates = SearchAndTest(table);
        return [.. candidates.Select(candidate => Model(State(table, Plan.Search, candidates, candidate)))];
    }

    /// <summary>
    /// Fits every <see cref="Method"/> with this trainer's other options, and measures each one's silhouettes under
    /// both Lin's dissimilarity and simple matching. It reads the data once. Methods that always find the same clusters
    /// are run only once.
    /// </summary>
    /// <inheritdoc cref="Fit" path="/exception"/>
    public IReadOnlyList<MethodComparison> CompareMethods(IDataView input)
    {
        if (Plan.Kind is SplitFit)
            throw new ArgumentException("Split uses no clustering method, so there are none to compare.");
        var table = Read(input);
        var methods = Enum.GetValues<Method>();
        Method[] searched = [.. methods.Select(method => ClusteringMethod.For(method).SearchesAs ?? method).Distinct()];
        SearchSettings Settings(Method method, Dissimilarity dissimilarity) =>
            Plan.Search with
            {
                Method = method,
                SilhouetteDissimilarity = dissimilarity,
                MinClusters = Math.Max(Plan.Search.MinClusters, ClusteringMethod.For(method).LeastClusters),
                Criterion = FitKind.Of(method, Plan.Search.Criterion).Criterion.GetValueOrDefault(),
            };
        (Candidate[] Lin, Candidate[] Matching) Judged(Method method, int done)
        {
            var found = Search(table, Settings(method, Dissimilarity.Lin), done, searched.Length);
            var other = Settings(method, Dissimilarity.SimpleMatching);
            return (
                found,
                Array.ConvertAll(found, candidate =>
                    ClusterSearch.Judge(table.Rows.Rows, candidate.Partition, other, _workers) with
                    {
                        Replication = candidate.Replication,
                        Standing = candidate.Standing,
                        IsChosen = candidate.IsChosen,
                    }
                )
            );
        }

        var results = searched.Select(Judged).ToArray();
        return
        [
            .. from method in methods
            let result = results[Array.IndexOf(searched, ClusteringMethod.For(method).SearchesAs ?? method)]
            select new MethodComparison
            {
                UnderLin = Model(State(table, Settings(method, Dissimilarity.Lin), result.Lin)),
                UnderMatching = Model(State(table, Settings(method, Dissimilarity.SimpleMatching), result.Matching)),
            },
        ];
    }

    /// <summary>Checks the input columns, and describes the output without reading data.</summary>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        foreach (string name in TableHints.Features(Plan.Names.Features, inputSchema))
            KeyFeatures.Check(inputSchema, name);
        WeightSource.Check(inputSchema, Plan.Names.Weight);
        return ScoreColumns.After(inputSchema, Plan.Names);
    }

    /// <summary>
    /// Reads the rows and clusters them for each k, without making the final model. Progress is reported as the first
    /// of <paramref name="parts"/> equal parts of the whole job. If the rows are a sample, <paramref name="tableRows"/>
    /// is the number of rows in the full table.
    /// </summary>
    internal (ModelState State, TrainingRows Rows) Start(IDataView input, int parts, long? tableRows = null)
    {
        var table = Read(input);
        var candidates = Search(table, tableRows is { } all ? Plan.Search.ForSampleOf(all) : Plan.Search, 0, parts);
        return (State(table, Plan.Search, candidates), table.Rows);
    }

    /// <summary>
    /// Makes the model, and logs its notices as warnings. Notices about the input columns are skipped, since they were
    /// logged when those columns were read.
    /// </summary>
    internal KSccModel Finish(ModelState state)
    {
        var model = Model(state);
        foreach (string notice in model.Notices.Skip(state.SavedNotices.Length))
            Internals.Warn(_environment, notice);
        return model;
    }

    internal void Report(long rows, double? searched) =>
        _progress?.Report(new KSccProgress { RowsRead = rows, Searched = searched });

    /// <summary>
    /// Clusters the rows for every k, and adds the goodness-of-fit tests of a maximum-likelihood fit. A bootstrap test
    /// takes far longer than the clustering, and so gets most of the progress bar.
    /// </summary>
    private Candidate[] SearchAndTest(Table table)
    {
        if (Plan.BootstrapDraws > 0)
            Bootstrap.Check(new AnswerPatterns(table.Rows.Rows));
        int parts = Plan.BootstrapDraws > 0 ? 20 : 1;
        var candidates = Search(table, Plan.Search, 0, parts);
        return Plan.Kind.Test(table.Rows.Rows, candidates, Plan.Search, Plan.BootstrapDraws, _workers, part =>
            Report(table.Rows.Intake.Rows, (1 + (part * (parts - 1))) / parts)
        );
    }

    /// <summary>
    /// Runs one search. For the progress bar, it is one of <paramref name="searches"/> equal parts, of which
    /// <paramref name="done"/> are finished.
    /// </summary>
    private Candidate[] Search(Table table, SearchSettings settings, int done, int searches)
    {
        int count = table.Rows.Intake.Rows;
        var candidates = ClusterSearch.Search(
            table.Rows.Rows,
            settings,
            _workers,
            _progress is null ? null : part => Report(count, (done + Math.Min(part, 0.999)) / searches)
        );
        Report(count, (done + 1.0) / searches);
        foreach (var candidate in candidates)
            Internals.Log(_environment, new KSccCandidate(candidate.Figures).ToString());
        return candidates;
    }

    /// <summary>
    /// Alternative models for the values of k nearest to the chosen one. They are built only when first asked for.
    /// </summary>
    private Lazy<KSccModel[]> Others(ModelState chosen, Candidate[] candidates)
    {
        int k = chosen.Fitted.Clusters;

        // A single cluster is not worth showing as an alternative.
        Candidate[] nearest =
        [
            .. candidates
                .Where(other => other.Clusters != k && other.Clusters > 1)
                .OrderBy(other => Math.Abs(other.Clusters - k))
                .Take(MaxAlternatives)
                .OrderBy(other => other.Clusters),
        ];
        return new(() =>
            Array.ConvertAll(nearest, other => Model(chosen with { Fitted = FittedClusters.From(other, Plan.Search) }))
        );
    }

    private KSccModel Model(ModelState state) =>
        new(_environment, _previous is null ? state : Succession.Follow(_previous, state));

    /// <summary>
    /// The model's state for one candidate clustering: <paramref name="chosen"/> if it is given, and otherwise the best
    /// candidate by the method's own criterion.
    /// </summary>
    private ModelState State(Table table, SearchSettings settings, Candidate[] candidates, Candidate? chosen = null) =>
        State(
            table,
            FittedClusters.From(chosen ?? FitKind.Of(settings).Choose(candidates, settings), settings),
            candidates
        );

    private ModelState Split(Table table)
    {
        var (fitted, candidate) = Splitting.Fit(table.Rows, table.Slots, Plan, _previous, _workers);
        Report(table.Rows.Intake.Rows, 1);
        return State(table, fitted, [candidate]) with { Dimensions = fitted.Grid!.Dimensions };
    }

    private ModelState State(Table table, FittedClusters fitted, Candidate[] candidates) =>
        new(
            Plan with { Names = table.Names, Search = fitted.Settings },
            table.Columns,
            fitted,
            Array.ConvertAll(candidates, candidate => new KSccCandidate(candidate.Figures)),
            ClusterSearch.MostClusters(table.Rows.Rows),
            table.Rows.Intake
        )
        {
            SavedNotices = table.Notices,
            Questions = table.Questions,
        };

    // This method is never inlined, so that the unmerged rows go out of scope and can be garbage collected before the
    // search.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private Table Read(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        var names = Plan.Names.In(input.Schema);
        var features = new KeyFeatures(input.Schema, names.Features, (Plan with { Names = names }).Skips);
        if (
            _previous is not null
            && !_previous
                .Columns.Select(column => column.Name)
                .Intersect(features.Slots.Select(slot => slot.Name))
                .Any()
        )
            throw Succession.NothingInCommon();
        var columns = Plan.KeyColumns(features.Slots);
        bool isFolded = features.Columns.Any(column => column.HasAnnotation(ResultNames.FoldRecipe));
        var answers = Plan.AnyAnswer(features.Slots, columns, rule =>
            features.WithoutUnasked(input, rule, isFolded, _workers.Cancellation)
        );
        var keys = features.ReadAll(input, columns, names.Weight, _workers, answers, read => Report(read, null));
        Report(keys.Count, 0);
        var rows = TrainingRows.From(keys, features.Slots, Plan, _workers, answers);
        var review = new ColumnReview(features, rows);
        KSccNotice[] own = [.. review.OfWeight(names.Weight, input.Schema), .. review.OfCategories()];
        foreach (var notice in own)
            Internals.Warn(_environment, notice.Message);
        return new(rows, names, review.Columns, [.. review.OfFeaturizer(own), .. own])
        {
            Questions = QuestionNotes.Of(features.Columns),
            Slots = features.Slots,
        };
    }

    /// <summary>
    /// The training rows, with the names of their columns and the notices on those columns.
    /// </summary>
    private sealed record Table(TrainingRows Rows, ColumnNames Names, NamedColumn[] Columns, KSccNotice[] Notices)
    {
        public required KSccQuestion[] Questions { get; init; }

        public required KeySlot[] Slots { get; init; }
    }
}
