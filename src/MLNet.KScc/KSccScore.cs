namespace MLNet.KScc;

/// <summary>
/// What a <see cref="KSccScorer"/> says of one row. It holds no NaN, so <c>System.Text.Json</c> can write it.
/// </summary>
public sealed class KSccScore
{
    internal KSccScore() { }

    /// <summary>
    /// The row's cluster, from 1. It is null if training saw none of the row's values, or if the row fails the model's
    /// conditions (<c>--where</c>). Every other property but <see cref="KnownShare"/> is then null too.
    /// </summary>
    public int? Cluster { get; internal init; }

    /// <summary>The cluster's given name, or else a name made from its typical answers.</summary>
    public string? Name { get; internal init; }

    /// <summary>From -1 to 1: how much nearer the row is to its own cluster than to the next.</summary>
    public float? Silhouette { get; internal init; }

    /// <summary>
    /// The share of the model's columns in which the row has a value that training saw. Blanks do not count as known.
    /// It is null if the row fails the model's conditions.
    /// </summary>
    public float? KnownShare { get; internal init; }

    /// <summary>The second nearest cluster, or null if the model has only one.</summary>
    public int? RunnerUp { get; internal init; }

    /// <summary>The probability of each cluster, in order. Only latent class models have probabilities.</summary>
    public IReadOnlyList<float>? Probabilities { get; internal init; }

    /// <summary>
    /// The three values that do most to put the row in its cluster and not in the runner-up, such as
    /// <c>Plan: Family; Device: TV</c>.
    /// </summary>
    public string? Reasons { get; internal init; }
}
