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
    private readonly Lazy<string> _summary;

    internal KSccCluster(Func<ByColumn> centre, Func<ByColumn> shares, Func<string> title, Func<string> summary) =>
        (_centre, _shares, _title, _summary) = (new(centre), new(shares), new(title), new(summary));

    /// <summary>Its <c>PredictedLabel</c>, from 1.</summary>
    public int Id { get; internal init; }

    /// <summary>Its number in the fit's previous model. Null if it is new, or there was none.</summary>
    public int? PreviousId { get; internal init; }

    /// <summary>The name from <see cref="KSccModel.WithNames"/> or from a previous model, if any.</summary>
    public string? GivenName { get; internal init; }

    /// <summary>Its <see cref="GivenName"/>, or a short one made of the categories that set it apart most.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>
    /// Its <see cref="GivenName"/>, or a heading of at most 80 characters that no other cluster has. Unlike
    /// <see cref="Name"/>, that has items without their stems, and its wording may improve between releases.
    /// </summary>
    public string Title => GivenName ?? _title.Value;

    /// <summary>A plain sentence on what sets it apart.</summary>
    public string Summary => _summary.Value;

    /// <summary>Its number of training rows, by weight.</summary>
    public double Size { get; internal init; }

    /// <summary>
    /// For a class fitted by maximum likelihood, its estimated share of the population. Where classes overlap,
    /// <see cref="Size"/> differs from that, and may even be 0.
    /// </summary>
    public double? EstimatedShare { get; internal init; }

    /// <summary>The mean silhouette of its rows.</summary>
    public double Silhouette { get; internal init; }

    /// <summary>
    /// How far its kernel centre is smoothed, from 0 to 1 (the paper's Eq. 7). It is 0 for methods without one.
    /// </summary>
    public double Bandwidth { get; internal init; }

    /// <summary>
    /// The centre's probability by column and category (Eq. 10): for a latent class, its estimated answer probabilities.
    /// Categories at 0 are left out.
    /// </summary>
    public ByColumn Centre => _centre.Value;

    /// <summary>
    /// The share of its rows by column and category (Eq. 3), with a rating scale in its order. Categories at 0 are
    /// left out. The range of any cluster's trait can be looked up too, but is not listed.
    /// </summary>
    public ByColumn Shares => _shares.Value;

    /// <summary>
    /// Up to five categories or ranges that are commoner here than overall, each of another column, the most telling
    /// first.
    /// </summary>
    public IReadOnlyList<KSccTrait> Traits { get; internal init; } = [];

    /// <summary>Its commonest category in each column. No training row need be exactly this one.</summary>
    public IReadOnlyDictionary<string, string> TypicalRow { get; internal init; } = new Dictionary<string, string>();

    /// <inheritdoc/>
    public override string ToString() => FormattableString.Invariant($"{Id}: {Name} ({Size:0.#} rows)");
}
