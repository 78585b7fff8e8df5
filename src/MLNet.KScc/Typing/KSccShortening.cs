using Microsoft.ML;

namespace MLNet.KScc;

/// <summary>
/// A model of few questions that repeats the clusters of a full one. Every share here is measured on rows that neither
/// chose the questions nor fitted their scores.
/// </summary>
public sealed class KSccShortening
{
    internal KSccShortening() { }

    /// <summary>The short model with its featurizer. It is an ordinary one, with the same numbers and names.</summary>
    public ITransformer Transformer { get; internal init; } = null!;

    /// <summary>The columns that it reads: the schema to save it with.</summary>
    public DataViewSchema InputSchema { get; internal init; } = null!;

    /// <summary>Its questions in the order in which they were added. The last step has its figures.</summary>
    public IReadOnlyList<KSccShorteningStep> Steps { get; internal init; } = [];

    /// <summary>The agreement of always guessing the largest cluster.</summary>
    public double Baseline { get; internal init; }

    /// <summary>
    /// For each cluster of the full model, the share of its rows that the short one puts into each cluster.
    /// </summary>
    public IReadOnlyList<IReadOnlyList<double>> Confusion { get; internal init; } = [];

    /// <summary>How many rows were used.</summary>
    public long RowCount { get; internal init; }

    /// <summary>What to be wary of, such as a cluster that these questions do not find.</summary>
    public IReadOnlyList<KSccNotice> Notices { get; internal init; } = [];
}

/// <summary>One more question of a <see cref="KSccShortening"/>.</summary>
public sealed class KSccShorteningStep
{
    internal KSccShorteningStep() { }

    /// <summary>The column's name, or the question of a set of tick boxes.</summary>
    public string Added { get; internal init; } = "";

    /// <summary>The input columns that it needs.</summary>
    public IReadOnlyList<string> Columns { get; internal init; } = [];

    /// <summary>How it reads to people.</summary>
    public KSccQuestion Question { get; internal init; } = null!;

    /// <summary>
    /// With the questions so far, the share of rows that get the same cluster as under the full model.
    /// </summary>
    public double Agreement { get; internal init; }

    /// <summary>The same share among the rows of the cluster that is served worst.</summary>
    public double Worst { get; internal init; }

    /// <summary>That cluster's number.</summary>
    public int WorstCluster { get; internal init; }
}
