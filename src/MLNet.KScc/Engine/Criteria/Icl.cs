namespace MLNet.KScc.Engine.Criteria;

/// <summary>
/// The exact integrated classification likelihood, or ICL (Biernacki, Celeux and Govaert, 2010): the log probability of
/// the rows and their labels, with every parameter integrated out under Dirichlet(1/2). The highest is best.
/// </summary>
internal static class Icl
{
    private const double Prior = LatentClassMethod.Prior;

    private static readonly double LogGammaOfPrior = LogGamma(Prior);

    public static double Of(ClusterTable members)
    {
        double sum = LogMarginal(members.Sizes);
        for (int j = 0; j < members.Domain.Columns.Length; j++)
        {
            for (int l = 0; l < members.Clusters; l++)
                sum += members.Domain.Columns[j].Weight * LogMarginal(members.Categories(j, l));
        }

        return sum;
    }

    /// <summary>The Dirichlet-multinomial log probability of one sequence with these counts.</summary>
    [MethodImpl(Hot.Loop)]
    private static double LogMarginal(ReadOnlySpan<double> counts)
    {
        double total = 0,
            sum = 0;
        foreach (double count in counts)
        {
            total += count;
            sum += count > 0 ? LogGamma(count + Prior) - LogGammaOfPrior : 0;
        }

        return total > 0 ? sum + LogGamma(counts.Length * Prior) - LogGamma(total + (counts.Length * Prior)) : 0;
    }

    /// <summary>
    /// The log of the gamma function. Stirling's series is good to 1e-12 from 10 up, so a smaller x is first raised by
    /// Gamma(x + 1) = x Gamma(x).
    /// </summary>
    private static double LogGamma(double x)
    {
        double product = 1;
        for (; x < 10; x++)
            product *= x;
        double r = 1 / (x * x);
        double series = ((1.0 / 12) - (r * ((1.0 / 360) - (r * ((1.0 / 1260) - (r / 1680)))))) / x;
        return ((x - 0.5) * Math.Log(x)) - x + (0.5 * Math.Log(2 * Math.PI)) + series - Math.Log(product);
    }
}
