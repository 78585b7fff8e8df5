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
    /// Another method that finds the same clusters for each k, if there is one. A comparison of methods can then
    /// cluster the data once for both.
    /// </summary>
    public virtual Method? SearchesAs => null;

    /// <summary>
    /// The smallest number of clusters that the method can return. The default is 2, because the silhouette, which
    /// chooses that number, needs two clusters.
    /// </summary>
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
    /// The variant of this method to use with the given criterion for choosing k. Only the latent class method has two
    /// variants: one puts each row wholly into one class, and the other shares each row among the classes by the EM
    /// algorithm.
    /// </summary>
    public virtual ClusteringMethod Under(Criterion criterion) => this;

    /// <summary>
    /// How strongly each cluster's centre is smoothed (Eq. 7 of the k-SCC paper), or null if the method does not
    /// smooth.
    /// </summary>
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

    /// <summary>
    /// Computes each category's expected dissimilarity from each centre (Eq. 14 of the k-SCC paper), times its column's
    /// weight.
    /// </summary>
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
