using ByColumn = System.Collections.Generic.IReadOnlyDictionary<
    string,
    System.Collections.Generic.IReadOnlyDictionary<string, double>
>;

namespace MLNet.KScc;

/// <summary>
/// One cluster, in the user's own column and category names. A missing cell is called <c>(missing)</c>.
/// </summary>
public sealed class KSccCluster
{
    private readonly Lazy<ByColumn> _centre;
    private readonly Lazy<ByColumn> _shares;
    private readonly Lazy<string> _title;
    private readonly Lazy<(string Sentence, KSccTrait[] Traits)> _summary;

    internal KSccCluster(
        Func<ByColumn> centre,
        Func<ByColumn> shares,
        Func<string> title,
        Func<(string, KSccTrait[])> summary
    )
    {
        _centre = new(centre);
        _shares = new(shares);
        _title = new(title);
        _summary = new(summary);
    }

    /// <summary>Its <c>PredictedLabel</c>, from 1.</summary>
    public int Id { get; internal init; }

    /// <summary>
    /// The id of the matching cluster in the previous model that the fit was given. Null if there is no match, or no
    /// such model.
    /// </summary>
    public int? PreviousId { get; internal init; }

    /// <summary>The name from <see cref="KSccModel.WithNames"/> or from a previous model, if any.</summary>
    public string? GivenName { get; internal init; }

    /// <summary>Its <see cref="GivenName"/>, or a short one made of the categories that set it apart most.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>
    /// Its <see cref="GivenName"/>, or else a generated heading that no other cluster has. It has at most 80
    /// characters, or that many for each dimension that the cluster was cut from. Unlike <see cref="Name"/>, it holds
    /// only answers that tell the cluster from the others, and shortens long questions. Its wording may change between
    /// releases.
    /// </summary>
    public string Title => GivenName ?? _title.Value;

    /// <summary>A plain sentence on what sets it apart.</summary>
    public string Summary => _summary.Value.Sentence;

    /// <summary>The total weight of its training rows. Without weights, it is their number.</summary>
    public double Size { get; internal init; }

    /// <summary>
    /// For a latent class that was fitted by maximum likelihood, its estimated share of the population.
    /// <see cref="Size"/> counts only the rows for which this class is the most probable, so where classes overlap it
    /// may imply another share, and may even be 0.
    /// </summary>
    public double? EstimatedShare { get; internal init; }

    /// <summary>The mean silhouette of its rows.</summary>
    public double Silhouette { get; internal init; }

    /// <summary>
    /// How far its centre is smoothed towards equal probabilities, from 0 to 1 (Eq. 7 of the k-SCC paper). It is 0 for
    /// methods that do not smooth.
    /// </summary>
    public double Bandwidth { get; internal init; }

    /// <summary>
    /// The centre's probability by column and category (Eq. 10 of the k-SCC paper). For a latent class, these are its
    /// estimated answer probabilities. Categories with probability 0 are left out.
    /// </summary>
    public ByColumn Centre => _centre.Value;

    /// <summary>
    /// The share of its rows by column and category (Eq. 3 of the k-SCC paper). A rating scale's categories are in
    /// order, and categories with a share of 0 are left out. A range such as <c>4 or 5</c> can also be used as a key if
    /// it is among any cluster's <see cref="Traits"/>, but ranges do not appear when the dictionary is enumerated.
    /// </summary>
    public ByColumn Shares => _shares.Value;

    /// <summary>
    /// Up to five categories or ranges that are more common here than overall, each from a different column. The one
    /// that sets the cluster apart most comes first.
    /// </summary>
    public IReadOnlyList<KSccTrait> Traits { get; internal init; } = [];

    /// <summary>Its commonest category in each column. No training row need be exactly this one.</summary>
    public IReadOnlyDictionary<string, string> TypicalRow { get; internal init; } = new Dictionary<string, string>();

    /// <summary>Its share of the training rows, by weight.</summary>
    internal double Share { get; init; }

    /// <summary>The traits whose shares the <see cref="Summary"/> gives, in its order.</summary>
    internal KSccTrait[] SummaryTraits => _summary.Value.Traits;

    /// <summary>What the <see cref="Size"/> counts, such as "rows".</summary>
    internal string Unit { get; init; } = "";

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Id}: {Name} ({Size:0.#} {Unit})");
}
