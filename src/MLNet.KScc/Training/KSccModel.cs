using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;
using MLNet.KScc.Interop;
using MLNet.KScc.ModelData;
using MLNet.KScc.Monitoring;
using MLNet.KScc.Profiles;
using MLNet.KScc.Scoring;
using MLNet.KScc.Training;

namespace MLNet.KScc;

/// <summary>
/// The clusters that <see cref="KSccTrainer"/> found. As a transformer it adds <c>PredictedLabel</c> (a key from 1 to
/// k), <c>Score</c> (k distances, of which the label's is the least) and <c>Silhouette</c> (from -1 to 1), and before
/// them <c>ClusterName</c> unless the input has such a column.
/// </summary>
/// <remarks>
/// A model that was saved and loaded behaves like a freshly fitted one, except that <see cref="GetAlternatives"/>
/// returns nothing. A model is safe to use from many threads.
/// </remarks>
public sealed class KSccModel : ITransformer, ISaved<KSccModel>
{
    private readonly Mapping _mapping;
    private readonly Lazy<KSccNotice?> _artefact;

    internal KSccModel(IHostEnvironment environment, ModelState state)
    {
        State = state;
        _mapping = new Mapping(environment, this, schema =>
            Mapper(schema, column => column.Name == ResultNames.ClusterName && schema.HasRoomFor(column))
        );
        _artefact = new(() => Artefacts.Of(state));
    }

    /// <summary>The chosen k.</summary>
    public int NumberOfClusters => State.Fitted.Clusters;

    /// <summary>The mean silhouette of the training rows.</summary>
    public double Silhouette => State.Chosen.Silhouette;

    /// <summary>The silhouette, cost and other figures of each k that training could fit, in order of k.</summary>
    public IReadOnlyList<KSccCandidate> Candidates => State.Candidates.AsReadOnly();

    /// <summary>
    /// Text for the user on how well random halves of the rows reproduce the chosen k, and which greater k is the next
    /// best. Null unless the criterion is <see cref="Criterion.Replicability"/>.
    /// </summary>
    public string? Choice => ChoiceOfK.Sentences(State);

    /// <summary>
    /// The values of k in the requested range that could not be fitted, usually because the data has too few distinct
    /// rows.
    /// </summary>
    public IReadOnlyList<int> SkippedClusterCounts => SearchNotices.Skipped(State);

    /// <summary>
    /// The clusters in order of their numbers. They are numbered from the largest to the smallest, unless they took
    /// their numbers from a previous model. Segments of a split are numbered from the dimensions' low ends.
    /// </summary>
    public IReadOnlyList<KSccCluster> Clusters =>
        LazyInitializer.EnsureInitialized(ref field, () => ClusterProfiles.Of(State).AsReadOnly());

    /// <summary>
    /// The clustered columns, from the one that separates the clusters most to the one that does so least.
    /// </summary>
    public IReadOnlyList<KSccColumn> Columns => field ??= ColumnProfiles.Of(State).AsReadOnly();

    /// <summary>
    /// The dimensions along which the rows differ. The checks find them, so a model has them only once they were added
    /// with <c>KSccPipeline.WithDimensions</c>, as <c>Segmentation</c> and the tool do. They are saved with it.
    /// A model that was made with <see cref="KSccTrainer.Options.Split"/> always has them.
    /// </summary>
    public IReadOnlyList<KSccDimension> Dimensions => field ??= DimensionProfiles.Of(State).AsReadOnly();

    /// <summary>
    /// Warnings about the fit, as sentences, which training also logs. Examples are clusters that only reflect one
    /// column or blank cells, rows or columns that were left out, a k at the end of the range, another k that is nearly
    /// as good, a tiny cluster, and a k that could not be fitted.
    /// </summary>
    public IReadOnlyList<string> Notices => GetNotices().Messages();

    /// <summary>
    /// If the fit had a <see cref="KSccTrainer.Options.PreviousModel"/>, a sentence for each cluster that says how its
    /// size and typical answers changed since that model, or that it is new or gone.
    /// </summary>
    public IReadOnlyList<string> Changes => State.Changes.AsReadOnly();

    bool ITransformer.IsRowToRowMapper => true;

    static (string Signature, string Name) ISaved<KSccModel>.Entry => ("KSCCMODL", ModelFiles.ModelName);

    internal ModelState State { get; }

    internal IHostEnvironment Environment => _mapping.Environment;

    internal CheckSample? Sample { get; set; }

    internal Lazy<KSccModel[]>? Others { get; set; }

    /// <summary>
    /// A notice if the clusters only reflect one column or blank cells. It is cached, since both
    /// <see cref="GetNotices"/> and the diagnostic checks need it, and computing it is slow for a table of many
    /// columns.
    /// </summary>
    internal KSccNotice? Artefact => _artefact.Value;

    /// <summary>
    /// Notices on problems with the choice of k, and on clusters that mainly reflect demographics or how high people
    /// tend to rate. The diagnostic checks also count these against the clusters. Segments that the user cut from
    /// dimensions get none.
    /// </summary>
    internal KSccNotice[] Cautions =>
        field ??= State.Fitted.Grid is null ? ChoiceOfK.WithObstacle(State, Drivers.Of(State, Columns)) : [];

    /// <summary>The name of every cluster if the user named at least one, and otherwise an empty array.</summary>
    internal string[] GivenNames =>
        State.Names.All(name => name == "") ? [] : [.. Clusters.Select(cluster => cluster.Name)];

    /// <summary>
    /// A new copy of the options that reproduce this fit, including its seed but not any previous model. The column
    /// weights are only those that the user gave. Weights that training set for redundant columns are left out, so a
    /// fit on other rows detects redundant columns afresh.
    /// </summary>
    public KSccTrainer.Options GetOptions() => State.Plan.ToOptions();

    /// <summary>
    /// The models that training found for up to eight other values of k around the chosen one, in order of k. They are
    /// not saved, so a loaded model has none.
    /// </summary>
    public IReadOnlyList<KSccModel> GetAlternatives() => (Others?.Value ?? []).AsReadOnly();

    /// <summary><see cref="Notices"/>, each with its kind, its columns and its remedy.</summary>
    public IReadOnlyList<KSccNotice> GetNotices() =>
        [
            .. State.SavedNotices,
            .. Artefact is null ? [] : new[] { Artefact },
            .. Cautions,
            .. IntakeNotices.Of(State),
            .. SearchNotices.Of(State),
            .. MixtureNotices.Of(State),
        ];

    /// <summary>Turns a row's <c>Score</c> into the probability that it belongs to each cluster.</summary>
    /// <exception cref="InvalidOperationException">
    /// The method is not <see cref="Method.LatentClass"/>, so scores are not likelihoods.
    /// </exception>
    public float[] GetMembershipProbabilities(ReadOnlySpan<float> score)
    {
        if (!State.GivesProbabilities)
            throw new InvalidOperationException(
                "Only a LatentClass model has membership probabilities; this one's method is "
                    + $"{(State.Kind is SplitFit ? "a split" : State.Plan.Search.Method)}."
            );
        if (score.Length != NumberOfClusters)
            throw new ArgumentException(
                $"The score has {score.Length} values, but the model has {NumberOfClusters} clusters.",
                nameof(score)
            );

        float[] scores = score.ToArray();
        ExplanationMapper.ToProbabilities(scores);
        return scores;
    }

    /// <summary>The same model with names for its clusters, which are saved with it.</summary>
    /// <param name="names">
    /// One name for each cluster, in order. A cluster whose name is empty gets a generated name, made from its typical
    /// answers.
    /// </param>
    /// <exception cref="ArgumentException">The names are not as many as the clusters, or one occurs twice.</exception>
    public KSccModel WithNames(params string[] names)
    {
        ArgumentNullException.ThrowIfNull(names);
        string[] trimmed = Array.ConvertAll(names, name => name?.Trim() ?? "");
        if (trimmed.Length != NumberOfClusters)
            throw new ArgumentException(
                $"There are {trimmed.Length} name(s) for {NumberOfClusters} cluster(s). Give one for each, in order; it may be empty."
            );
        return trimmed.GroupBy(name => name).FirstOrDefault(same => same.Key != "" && same.Count() > 1) is { } twice
            ? throw new ArgumentException($"The name {CellText.Quote(twice.Key)} is given to more than one cluster.")
            : new(_mapping.Environment, State with { Names = trimmed }) { Sample = Sample, Others = Others };
    }

    /// <summary>
    /// Scores rows as <see cref="Transform"/> does, and adds columns that explain each row's cluster. <c>RunnerUp</c>
    /// is the second nearest cluster. <c>LeadParts</c> is how much each column contributes to the difference between
    /// the runner-up's score and that of the row's own cluster. <c>Reasons</c> names the three greatest contributions.
    /// <c>KnownShare</c> is the share of the row's cells whose value occurred in training. <c>Probabilities</c> is
    /// added for latent classes, <c>Dimensions</c> (the row's score on each) if the model has any, and
    /// <c>ClusterName</c> unless the input has such a column.
    /// </summary>
    /// <remarks>
    /// A prediction engine fills all of these but <c>LeadParts</c>, if its output class has them. Unlike this method
    /// and <see cref="Transform"/>, it gives no cluster (the label 0) to a row whose <c>KnownShare</c> is 0.
    /// </remarks>
    /// <param name="input">Rows with their key vector: the output of the pipeline will do.</param>
    public IDataView Explain(IDataView input) =>
        new Mapping(Environment, null, schema =>
            Mapper(schema, column => column.Name != ResultNames.ClusterName || schema.HasRoomFor(column))
        ).Transform(WithOwnKeys(input));

    /// <summary>
    /// Reads new rows, and warns of values that training did not see, and if the clusters' shares or the mean
    /// silhouette are far from those in training.
    /// </summary>
    /// <remarks>
    /// This method sees only the encoded rows, in which a new answer in a multiple-answer cell (such as <c>tea;ale</c>)
    /// leaves no trace. <see cref="KSccPipeline.GetDriftNotices"/> reads the original cells, and counts those answers
    /// too.
    /// </remarks>
    /// <param name="input">
    /// Rows with their key vector. If they have the weight column that the model was trained with, they are weighted by
    /// it.
    /// </param>
    /// <param name="cancellationToken">Stops the reading.</param>
    /// <returns>A sentence for each kind of drift that was found.</returns>
    public IReadOnlyList<string> CheckDrift(IDataView input, CancellationToken cancellationToken = default) =>
        Drift.Check(State, WithOwnKeys(input), null, cancellationToken).Notices.Messages();

    /// <inheritdoc/>
    public IDataView Transform(IDataView input) => _mapping.Transform(input);

    /// <inheritdoc/>
    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema) => _mapping.RowMapper(inputSchema).OutputSchema;

    // A prediction engine computes only the columns that its output class has, so the others cost nothing.
    IRowToRowMapper ITransformer.GetRowToRowMapper(DataViewSchema inputSchema)
    {
        var classes = OutputClasses.Loaded();
        return RowMapper(inputSchema, column => inputSchema.HasRoomFor(column) && !IsWithheld(column, classes));
    }

    void ICanSaveModel.Save(ModelSaveContext ctx) => ModelFiles.Save<KSccModel>(ctx, ModelFormat.Write(State));

    static KSccModel ISaved<KSccModel>.FromPayload(IHostEnvironment environment, byte[] payload) =>
        Load(environment, payload);

    internal static KSccModel Load(IHostEnvironment environment, byte[] payload) =>
        new(environment, ModelFormat.Read(payload));

    /// <summary>
    /// Scores single rows as a prediction engine does, but adds every column of <see cref="Explain"/> except
    /// <c>LeadParts</c>, whatever the input has. A row with no known cell gets no cluster and a <c>KnownShare</c> of 0.
    /// </summary>
    internal IRowToRowMapper ExplainRow(DataViewSchema keyed) => RowMapper(keyed, _ => true);

    /// <summary>The same model and its alternatives, with dimensions that are expressed in this model's columns.</summary>
    internal KSccModel With(DimensionSet dimensions) =>
        new(Environment, State with { Dimensions = dimensions })
        {
            Sample = Sample,
            Others = Others is { } others
                ? new(() => Array.ConvertAll(others.Value, one => one.With(dimensions)))
                : null,
        };

    /// <inheritdoc cref="ModelInput.WithOwnKeys"/>
    internal IDataView WithOwnKeys(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        return ModelInput.WithOwnKeys(Environment, State, input);
    }

    /// <summary>Whether an engine must do without a column, since a class has such a member of another type.</summary>
    internal bool IsWithheld(DataViewSchema.DetachedColumn column, Type[] classes)
    {
        var names = State.Plan.Names;
        string[] results = [names.Label, names.Score, names.Silhouette];
        if (OutputClasses.Clash(classes, column, results) is not { } type)
            return false;
        Internals.Warn(
            Environment,
            $"No prediction engine of this program fills {column.Name}, because the class {type} has such a member "
                + $"whose type is not {column.Type}. Change the member's type or name, or mark it [NoColumn]."
        );
        return true;
    }

    private IRowToRowMapper RowMapper(DataViewSchema keyed, Predicate<DataViewSchema.DetachedColumn> adds) =>
        new Mapping(Environment, null, schema =>
            Mapper(schema, column => column.Name != ResultNames.Parts && adds(column), needsKnownCell: true)
        ).RowMapper(keyed);

    private ExplanationMapper Mapper(
        DataViewSchema schema,
        Predicate<DataViewSchema.DetachedColumn> adds,
        bool needsKnownCell = false
    ) => new(State, new(State, schema, GivenNames), NameOf, schema, adds) { NeedsKnownCell = needsKnownCell };

    private string NameOf(int cluster) => Clusters[cluster].Name;
}
