namespace MLNet.KScc.Engine.Rows;

/// <summary>Rounds row weights so that their sums are exact, and so the same in any order.</summary>
internal static class RowWeights
{
    private const double Resolution = 1 << 20;

    /// <summary>
    /// Leaves the weights alone if all are whole numbers, unless <paramref name="evenIfWhole"/> is set. Otherwise
    /// scales them to a mean of 1, and rounds each to a positive multiple of 2^-20.
    /// </summary>
    public static void Normalise(KeyRows rows, bool evenIfWhole = false)
    {
        if (!rows.Weighted || rows.Chunks.Count == 0)
            return;

        var weights = rows.Weights;
        if (!evenIfWhole && weights.All(double.IsInteger))
        {
            double total = weights.Sum();
            if (total > Limits.TotalWeight)
            {
                throw new ArgumentException(
                    FormattableString.Invariant(
                        $"The row weights add up to {total}; the limit is {Limits.TotalWeight}."
                    )
                );
            }

            return;
        }

        // The mean is summed in whole numbers, since a sum of doubles depends on the order of the rows.
        const double Steps = 1L << 52;
        double greatest = weights.Max();
        var sum = weights.Aggregate(Int128.Zero, (total, weight) => total + (long)(weight / greatest * Steps));
        double relativeMean = (double)sum / Steps / rows.Count;
        foreach (var chunk in rows.Chunks)
        {
            foreach (ref double weight in chunk.Weights.AsSpan(0, chunk.Count))
                weight = Math.Max(1, Math.Round(weight / greatest / relativeMean * Resolution)) / Resolution;
        }
    }
}
