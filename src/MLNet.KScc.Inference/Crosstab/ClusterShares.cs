using MathNet.Numerics;
using MathNet.Numerics.Distributions;
using Cell = (double Weight, double Squares);

namespace MLNet.KScc.Inference;

/// <summary>How some people divide into the clusters: all of a file, or those of one wave or market.</summary>
public sealed class ClusterShares
{
    /// <summary>The chance that the true share lies beyond one end of its interval.</summary>
    private const double Tail = 0.025;

    /// <param name="value">What the people have in common.</param>
    /// <param name="cells">Their weights in each cluster.</param>
    /// <param name="people">How many they are.</param>
    /// <param name="sampled">How many people the whole sample has.</param>
    internal ClusterShares(string value, Cell[] cells, double people, double sampled)
    {
        Value = value;
        Base = people;
        var all = cells.Total();
        Shares = people > 0 ? [.. cells.Select(cell => Share(cell, all, people, sampled))] : [];
    }

    /// <summary>The value that these people have, such as "Wave 2". It is empty for all of a file.</summary>
    public string Value { get; }

    /// <summary>How many people the shares rest on. Survey weights are not applied to this number.</summary>
    public double Base { get; }

    /// <summary>
    /// Each cluster's weighted share, with its standard error and 95% interval. They treat each row's cluster as known.
    /// The list is empty if there are no people.
    /// </summary>
    public IReadOnlyList<KSccEstimate> Shares { get; }

    /// <summary>For each cluster, 1 or -1 if its share is significantly higher or lower than in the other rows.</summary>
    internal int[] Marks { get; init; } = [];

    /// <summary>
    /// The share's variance is that of a ratio of weighted sums, by linearisation. Its interval is symmetric on the
    /// logit scale, with Student's t. Both are what svyciprop of R's survey package gives.
    /// </summary>
    private static KSccEstimate Share(Cell cell, Cell all, double people, double sampled)
    {
        double share = cell.Weight / all.Weight;
        if (people < 2)
            return new() { Value = share };

        // A share of 0 or 1 has no logit. It gets the exact binomial limit, for the effective number of people.
        double limit = Math.Pow(Tail, all.Squares / (all.Weight * all.Weight));
        if (share is 0 or 1)
            return share == 0 ? Statistics.Estimate(0, 0, 0, 1 - limit) : Statistics.Estimate(1, 0, limit, 1);

        double squares = (cell.Squares * Math.Pow(1 - share, 2)) + ((all.Squares - cell.Squares) * share * share);
        double error = Math.Sqrt(squares * sampled / (sampled - 1)) / all.Weight;
        double half = Quantile(people - 1) * error / (share * (1 - share));
        double logit = SpecialFunctions.Logit(share);
        return Statistics.Estimate(
            share,
            error,
            SpecialFunctions.Logistic(logit - half),
            SpecialFunctions.Logistic(logit + half)
        );
    }

    /// <summary>MathNet's search for the quantile loses precision with very many degrees of freedom, where t is normal.</summary>
    private static double Quantile(double freedom) =>
        freedom > 1e6 ? Statistics.Z95 : StudentT.InvCDF(0, 1, freedom, 1 - Tail);
}
