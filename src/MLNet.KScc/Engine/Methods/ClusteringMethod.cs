namespace MLNet.KScc.Engine.Methods;

/// <summary>
/// A method is a way to turn each cluster's counts of the categories into a centre, and the centres into a table of
/// distances. The class for <c>Method.X</c> is called <c>XMethod</c>.
/// </summary>
internal abstract class ClusteringMethod
{
    private static readonly ClusteringMethod?[] Known = new ClusteringMethod[Enum.GetValues<Method>().Length];

    /// <summary>The method's name in running text.</summary>
    public abstract string Name { get; }

    /// <summary>The method's name in flags and JSON.</summary>
    public abstract string Id { get; }

    /// <summary>The dissimilarity that the silhouette uses unless the user asks for another.</summary>
    public virtual Dissimilarity SilhouetteDissimilarity => Dissimilarity.Lin;

    /// <summary>
    /// Another method that finds the same clusters for each k, so that a comparison need search only once.
    /// </summary>
    public virtual Method? SearchesAs => null;

    /// <summary>The least k that the method can answer with. A silhouette needs two clusters.</summary>
    public virtual int LeastClusters => 2;

    /// <summary>Whether a cluster that loses all its rows is dropped. Otherwise it is given a new row.</summary>
    public virtual bool DropsEmptyClusters => false;

    /// <summary>The class for a method, which is found by its name.</summary>
    public static ClusteringMethod For(Method method) =>
        Enum.IsDefined(method)
            ? Known[(int)method] ??= (ClusteringMethod)
                Activator.CreateInstance(Type.GetType($"{typeof(ClusteringMethod).Namespace}.{method}Method", true)!)!
            : throw new ArgumentOutOfRangeException(nameof(method), method, "There is no such method.");

    /// <summary>
    /// The variant of this method that a criterion calls for. Only latent classes have two: one for hard classes, and
    /// one for the soft classes of EM.
    /// </summary>
    public virtual ClusteringMethod Under(Criterion criterion) => this;

    /// <summary>Eq. 7: how far each cluster's centre is smoothed, or null if the method does not smooth.</summary>
    public virtual double[]? Bandwidths(ClusterTable counts) => null;

    /// <summary>How much each column counts in the distances.</summary>
    public virtual double[] ColumnWeights(ClusterTable counts) =>
        Array.ConvertAll(counts.Domain.Columns, column => column.Weight);

    /// <summary>An empty table for the method to write its distances to.</summary>
    public virtual DistanceTable NewDistances(Domain domain, int clusters) => new(domain, clusters);

    /// <summary>Fills in each cluster's centre, and the distance of each category from it.</summary>
    public abstract void Describe(ClusterTable counts, ClusterTable centres, DistanceTable distances);

    /// <summary>The centres and distances of the given counts, in new tables.</summary>
    public (ClusterTable Centres, DistanceTable Distances) Describe(ClusterTable counts)
    {
        var centres = new ClusterTable(counts.Domain, counts.Clusters);
        var distances = NewDistances(counts.Domain, counts.Clusters);
        Describe(counts, centres, distances);
        return (centres, distances);
    }

    /// <summary>Eq. 14: each category's expected dissimilarity from the centres, times its column's weight.</summary>
    public static void MeasureFromCentres(ClusterTable centres, Dissimilarity dissimilarity, DistanceTable distances)
    {
        var columns = centres.Domain.Columns;
        distances.Bound = 0;
        for (int j = 0; j < columns.Length; j++)
        {
            double weight = columns[j].Weight;
            columns[j]
                .MeasureFor(dissimilarity)
                .Apply(centres.Categories(j), distances.Categories(j), centres.Stride, weight);
            distances.Unseen[j] = weight;
            distances.Bound += weight;
        }
    }
}
