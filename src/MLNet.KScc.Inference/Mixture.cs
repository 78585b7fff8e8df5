namespace MLNet.KScc.Inference;

/// <summary>
/// The probabilities of a latent class model in one array. They come in sets that add up to 1: first the classes'
/// shares, and then a set for each item and class. The classes of one answer lie side by side.
/// </summary>
internal sealed class Mixture
{
    private readonly double[] _logs;

    public Mixture(IReadOnlyList<double> shares, IReadOnlyList<(double Weight, double[][] Probabilities)> items)
    {
        (Classes, Weights) = (shares.Count, [.. items.Select(item => item.Weight)]);
        Codes = [.. items.Select(item => item.Probabilities[0].Length)];
        List<double> all = [.. shares];
        Starts = new int[items.Count];
        for (int item = 0; item < items.Count; item++)
        {
            Starts[item] = all.Count;
            for (int code = 0; code < Codes[item]; code++)
                all.AddRange(items[item].Probabilities.Select(ofClass => ofClass[code]));
        }

        Probabilities = [.. all];
        _logs = Array.ConvertAll(Probabilities, Math.Log);
    }

    public int Classes { get; }

    /// <summary>Each item's exponent.</summary>
    public double[] Weights { get; }

    /// <summary>How many answers each item has.</summary>
    public int[] Codes { get; }

    public double[] Probabilities { get; }

    /// <summary>The place of each item's first answer in the first class.</summary>
    public int[] Starts { get; }

    /// <summary>The places of each set's probabilities.</summary>
    public IEnumerable<int[]> Sets =>
        (
            from item in Enumerable.Range(0, Codes.Length)
            from l in Enumerable.Range(0, Classes)
            select Set(item, l)
        ).Prepend(SetOfShares);

    public int[] SetOfShares => [.. Enumerable.Range(0, Classes)];

    public int[] Set(int item, int cluster) =>
        [.. Enumerable.Range(0, Codes[item]).Select(code => Starts[item] + (code * Classes) + cluster)];

    /// <summary>
    /// Writes a row's probability of each class, and returns the logarithm of the row's own probability.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Posterior(ReadOnlySpan<int> codes, Span<double> posterior)
    {
        _logs.AsSpan(0, Classes).CopyTo(posterior);
        for (int item = 0; item < codes.Length; item++)
        {
            for (int l = 0; codes[item] >= 0 && l < Classes; l++)
                posterior[l] += Weights[item] * _logs[Starts[item] + (codes[item] * Classes) + l];
        }

        (double greatest, double sum) = (double.MinValue, 0);
        foreach (double log in posterior)
            greatest = Math.Max(greatest, log);
        foreach (ref double value in posterior)
            sum += value = Math.Exp(value - greatest);
        foreach (ref double value in posterior)
            value /= sum;
        return greatest + Math.Log(sum);
    }
}
