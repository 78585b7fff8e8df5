using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;
using MLNet.KScc.Interop;
using MLNet.KScc.Profiles;
using MLNet.KScc.Training;

namespace MLNet.KScc;

/// <summary>
/// The clusters that <see cref="KSccTrainer"/> found. As a transformer it adds <c>PredictedLabel</c> (a key from 1 to
/// k), <c>Score</c> (k distances, of which the label's is the least) and <c>Silhouette</c> (from -1 to 1).
/// </summary>
/// <remarks>A loaded model has everything that a freshly fitted one has. It is safe to use from many threads.</remarks>
public sealed class KSccModel : ITransformer
{
    private readonly Mapping _mapping;
    private readonly Lazy<IReadOnlyList<KSccCluster>> _clusters;
    private readonly Lazy<IReadOnlyList<KSccColumn>> _columns;

    internal KSccModel(IHostEnvironment environment, ModelState state)
    {
        State = state;
        _mapping = new Mapping(environment, this, schema => new ScoreMapper(state, schema));
        _clusters = new(() => ClusterProfiles.Of(state).AsReadOnly());
        _columns = new(() => ColumnProfiles.Of(state).AsReadOnly());
    }

    /// <summary>The chosen k.</summary>
    public int NumberOfClusters => State.Fitted.Clusters;

    /// <summary>The mean silhouette of the training rows.</summary>
    public double Silhouette =>
        State.Candidates.First(candidate => candidate.NumberOfClusters == NumberOfClusters).Silhouette;

    /// <summary>The figures of every k that the search could form, in order of k.</summary>
    public IReadOnlyList<KSccCandidate> Candidates => State.Candidates.AsReadOnly();

    /// <summary>The k of the range that have no candidate, mostly because the data has too few distinct rows.</summary>
    public IReadOnlyList<int> SkippedClusterCounts => SearchNotices.Skipped(State);

    /// <summary>The clusters, from the largest to the smallest.</summary>
    public IReadOnlyList<KSccCluster> Clusters => _clusters.Value;

    /// <summary>
    /// The clustered columns, from the one that separates the clusters most to the one that does so least.
    /// </summary>
    public IReadOnlyList<KSccColumn> Columns => _columns.Value;

    /// <summary>
    /// Sentences on what to be wary of, which a fit also logs as warnings: clusters that are one column or blanks, rows
    /// and columns that were set aside, a k at the end of the range, a close runner-up, a tiny cluster, a skipped k.
    /// </summary>
    public IReadOnlyList<string> Notices =>
        [
            .. Artefacts.Of(State).Select(found => found.Message),
            .. IntakeNotices.Of(State),
            .. SearchNotices.Of(State),
            .. MixtureNotices.Of(State),
        ];

    bool ITransformer.IsRowToRowMapper => true;

    internal ModelState State { get; }

    /// <summary>A new copy of the options that repeat this fit, its seed included.</summary>
    public KSccTrainer.Options GetOptions() => State.Plan.ToOptions();

    /// <summary>Turns a row's <c>Score</c> into the probability that it belongs to each cluster.</summary>
    /// <exception cref="InvalidOperationException">
    /// The method is not <see cref="Method.LatentClass"/>, so scores are not likelihoods.
    /// </exception>
    public float[] GetMembershipProbabilities(ReadOnlySpan<float> score)
    {
        if (State.Plan.Search is { Algorithm.HasLikelihood: false, Method: var method })
            throw new InvalidOperationException(
                $"Only a LatentClass model has membership probabilities; this one's method is {method}."
            );
        if (score.Length != NumberOfClusters)
            throw new ArgumentException(
                $"The score has {score.Length} values, but the model has {NumberOfClusters} clusters.",
                nameof(score)
            );

        float[] scores = score.ToArray();
        double least = scores.Min(),
            sum = scores.Sum(value => Math.Exp(least - value));
        return Array.ConvertAll(scores, value => (float)(Math.Exp(least - value) / sum));
    }

    /// <inheritdoc/>
    public IDataView Transform(IDataView input) => _mapping.Transform(input);

    /// <inheritdoc/>
    public DataViewSchema GetOutputSchema(DataViewSchema inputSchema) => _mapping.RowMapper(inputSchema).OutputSchema;

    IRowToRowMapper ITransformer.GetRowToRowMapper(DataViewSchema inputSchema) => _mapping.RowMapper(inputSchema);

    void ICanSaveModel.Save(ModelSaveContext ctx) => ModelFiles.SaveModel(ctx, ModelFormat.Write(State));

    internal static KSccModel Load(IHostEnvironment environment, byte[] payload) =>
        new(environment, ModelFormat.Read(payload));
}
