using MLNet.KScc.Profiles;

namespace MLNet.KScc;

/// <summary>
/// A direction along which the rows differ by degree, such as how much people value comfort. A row's score on it has a
/// mean of 0 and a standard deviation of 1.
/// </summary>
public sealed class KSccDimension
{
    internal KSccDimension() { }

    /// <summary>Its number, from 1. The first has the greatest <see cref="Share"/>.</summary>
    public int Id { get; internal init; }

    /// <summary>
    /// A heading of at most 80 characters that names its leading questions, and that no other dimension has. Its
    /// wording may change between releases.
    /// </summary>
    public string Title { get; internal init; } = "";

    /// <summary>
    /// What the rows at its low end typically answer, in at most 80 characters. It names its questions, but not a
    /// stem that the <see cref="Title"/> has.
    /// </summary>
    public string Low { get; internal init; } = "";

    /// <summary>What the rows at its high end typically answer, like <see cref="Low"/>.</summary>
    public string High { get; internal init; } = "";

    /// <summary>The share of the clustered columns' variance that lies along it.</summary>
    public double Share { get; internal init; }

    /// <summary>
    /// How well it replicates: the mean correlation of the scores that fits to two random halves of the rows give. It
    /// is at least 0.9.
    /// </summary>
    public double Replicability { get; internal init; }

    /// <summary>
    /// The columns that make it, the strongest first. A loading is the column's correlation with the dimension. It is
    /// positive if a higher rating, a greater number or "yes" goes with the high end. For answers without a known order,
    /// its sign says nothing.
    /// </summary>
    public IReadOnlyList<(string Name, double Loading)> Columns { get; internal init; } = [];

    /// <summary>Each cluster's mean score on it.</summary>
    public IReadOnlyList<double> Means { get; internal init; } = [];

    /// <summary>Its leading questions in full. The title and the ends are short forms of these.</summary>
    internal LeadingQuestion[] Questions { get; init; } = [];

    /// <inheritdoc/>
    public override string ToString() => $"{Id}: {Title}";
}
