namespace MLNet.KScc.Engine;

/// <summary>
/// A method is a way to turn each cluster's counts into a centre, and that into a table of distances. All else that
/// differs between methods is here too. The class for <c>Method.X</c> is called <c>XMethod</c>.
/// </summary>
internal abstract class ClusteringMethod
{
    private static readonly ClusteringMethod?[] Known = new ClusteringMethod[Enum.GetValues<Method>().Length];

    /// <summary>Its name in running text.</summary>
    public abstract string Name { get; }

    /// <summary>Its name in flags and JSON.</summary>
    public abstract string Id { get; }

    /// <summary>The dissimilarity that its silhouette uses unless another is asked for.</summary>
    public virtual Dissimilarity SilhouetteDissimilarity => Dissimilarity.Lin;

    /// <summary>Another method that finds the same clusters for each k, if there is one.</summary>
    public virtual Method? SearchesAs => null;

    /// <summary>The least k that it can answer. A silhouette needs two clusters.</summary>
    public virtual int LeastClusters => 2;

    /// <summary>Whether a cluster that loses all its rows is dropped. Otherwise it is given a new row.</summary>
    public virtual bool DropsEmptyClusters => false;

    /// <summary>Whether its distances are minus log probabilities, and <see cref="Likelihood"/> chooses its k.</summary>
    public virtual bool HasLikelihood => false;

    /// <summary>Whether each row is shared among the clusters. Its search then samples and finishes by itself.</summary>
    public virtual bool SharesRows => false;

    /// <summary>Whether it can search the rows of <see cref="WideColumn.SetApart"/>.</summary>
    public virtual bool CountsWideColumnsApart => false;

    public static ClusteringMethod For(Method method) =>
        Enum.IsDefined(method)
            ? Known[(int)method] ??= (ClusteringMethod)
                Activator.CreateInstance(Type.GetType($"MLNet.KScc.Engine.{method}Method", throwOnError: true)!)!
            : throw new ArgumentOutOfRangeException(nameof(method), method, "There is no such method.");

    /// <summary>The form of this method that a criterion calls for.</summary>
    public virtual ClusteringMethod Under(Criterion criterion) => this;

    /// <summary>The best partition for each k, in order of k. It calls <paramref name="done"/> after each run.</summary>
    public virtual Partition[] Search(RowSet rows, int[] ks, SearchSettings settings, Workers workers, Action done) =>
        Restarts.Cheapest(rows, ks, settings, workers, done);

    /// <summary>The criterion that chooses k, or null if the silhouette does.</summary>
    public virtual double? Likelihood(ClusterTable members) => null;

    /// <summary>How far each cluster's centre is smoothed, if it has a kernel.</summary>
    public virtual double[]? Bandwidths(ClusterTable counts) => null;

    /// <summary>How much each column counts in its distances.</summary>
    public virtual double[] ColumnWeights(ClusterTable counts) =>
        Array.ConvertAll(counts.Domain.Columns, column => column.Weight);

    /// <summary>Fills in each cluster's centre, and the distance of each category from it.</summary>
    public abstract void Describe(ClusterTable counts, ClusterTable centres, DistanceTable distances);

    public (ClusterTable Centres, DistanceTable Distances) Describe(ClusterTable counts)
    {
        var centres = new ClusterTable(counts.Domain, counts.Clusters);
        var distances = new DistanceTable(counts.Domain, counts.Clusters);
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
