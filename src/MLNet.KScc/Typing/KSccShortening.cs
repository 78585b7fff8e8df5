using Microsoft.ML;

namespace MLNet.KScc;

/// <summary>
/// The result of making a short model, which reproduces the clusters of a full model from only a few questions. All
/// agreement figures are measured on held-out rows, which were used neither to choose the questions nor to fit the
/// model.
/// </summary>
public sealed class KSccShortening
{
    internal KSccShortening() { }

    /// <summary>
    /// The short model with its featurizer. It is an ordinary model, with the full model's cluster numbers and names.
    /// </summary>
    public ITransformer Transformer { get; internal init; } = null!;

    /// <summary>The columns that the short model reads. Save it with this schema.</summary>
    public DataViewSchema InputSchema { get; internal init; } = null!;

    /// <summary>
    /// The short model's questions, in the order in which they were added. The last step has the figures of the
    /// finished model.
    /// </summary>
    public IReadOnlyList<KSccShorteningStep> Steps { get; internal init; } = [];

    /// <summary>The share of rows that would get the right cluster if all were assigned to the largest one.</summary>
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

/// <summary>
/// One step in building a <see cref="KSccShortening"/>: the question that was added, and how well the short model then
/// does.
/// </summary>
public sealed class KSccShorteningStep
{
    internal KSccShorteningStep() { }

    /// <summary>The name of the added column, or for a set of tick boxes, the name of their question.</summary>
    public string Added { get; internal init; } = "";

    /// <summary>The input columns that this question needs.</summary>
    public IReadOnlyList<string> Columns { get; internal init; } = [];

    /// <summary>The question's wording, for display.</summary>
    public KSccQuestion Question { get; internal init; } = null!;

    /// <summary>
    /// With the questions so far, the share of rows that get the same cluster as under the full model.
    /// </summary>
    public double Agreement { get; internal init; }

    /// <summary>The <see cref="Agreement"/> among the rows of the cluster for which it is lowest.</summary>
    public double Worst { get; internal init; }

    /// <summary>The number of the cluster that has the <see cref="Worst"/> agreement, from 1.</summary>
    public int WorstCluster { get; internal init; }
}
