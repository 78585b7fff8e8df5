namespace MLNet.KScc.Engine.Dimensions;

/// <summary>One direction along which the rows differ.</summary>
/// <param name="Coefficients">For each column, the factor by which the value of a row's answer adds to its place.</param>
/// <param name="Loadings">For each column, the correlation of its values with the rows' places.</param>
/// <param name="Share">The share of the columns' total variance that lies along it.</param>
/// <param name="Replicability">The mean correlation of the scores that fits to two halves of the rows give.</param>
internal sealed record Dimension(double[] Coefficients, double[] Loadings, double Share, double Replicability);

/// <summary>
/// The dimensions of a table. A row's place on one is a sum over its answers, with a mean of 0 and a standard deviation
/// of 1. A blank or an unseen answer adds 0, and so counts as an average answer.
/// </summary>
/// <param name="Values">The number that stands for each entry (category) of the <see cref="Domain"/>.</param>
/// <param name="All">The dimensions, by falling share unless they follow an earlier model's.</param>
internal sealed record DimensionSet(double[] Values, Dimension[] All)
{
    public static DimensionSet None { get; } = new([], []);

    /// <summary>A row's score on a dimension, given the entry of each of its columns.</summary>
    [MethodImpl(Hot.Loop)]
    public double Place(int dimension, ReadOnlySpan<int> entries)
    {
        double[] coefficients = All[dimension].Coefficients;
        double place = 0;
        for (int j = 0; j < entries.Length; j++)
            place += entries[j] < Values.Length ? coefficients[j] * Values[entries[j]] : 0;
        return place;
    }

    /// <summary>
    /// Each cluster's mean score on a dimension, from its counts. It is 0 for a cluster without rows.
    /// </summary>
    public double[] Means(int dimension, ClusterTable members)
    {
        var offsets = members.Domain.Offsets;
        var means = new double[members.Clusters];
        for (int j = 0; j < offsets.Length - 1; j++)
        {
            for (int entry = offsets[j]; entry < offsets[j + 1]; entry++)
            {
                for (int l = 0; l < means.Length; l++)
                    means[l] += All[dimension].Coefficients[j] * Values[entry] * members[entry, l];
            }
        }

        for (int l = 0; l < means.Length; l++)
            means[l] = members.Sizes[l] > 0 ? means[l] / members.Sizes[l] : 0;
        return means;
    }
}
