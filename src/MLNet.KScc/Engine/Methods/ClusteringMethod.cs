namespace MLNet.KScc.Engine;

/// <summary>
/// A method is a way to turn each cluster's counts into a centre, and that into a table of distances.
/// </summary>
internal abstract class ClusteringMethod
{
    /// <summary>Whether a cluster that loses all its rows is dropped. Otherwise it is given a new row.</summary>
    public virtual bool DropsEmptyClusters => false;

    public static ClusteringMethod For(Method method) =>
        method switch
        {
            Method.KScc or Method.KSccPlus => new KSccMethod(),
            Method.KModes => new KModesMethod(),
            Method.Modified3 => new Modified3Method(),
            Method.LatentClass => new LatentClassMethod(),
            _ => throw new ArgumentOutOfRangeException(nameof(method), method, "There is no such method."),
        };

    /// <summary>The dissimilarity that a method's silhouette uses unless another is asked for.</summary>
    public static Dissimilarity SilhouetteDissimilarity(Method method) =>
        method is Method.KSccPlus or Method.KModes ? Dissimilarity.SimpleMatching : Dissimilarity.Lin;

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
