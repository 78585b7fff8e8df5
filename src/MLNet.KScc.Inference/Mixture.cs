using MLNet.KScc.Engine.Counts;

namespace MLNet.KScc.Inference;

/// <summary>
/// All probabilities of a latent class model in one array, in which an index is called a place. An item is one variable
/// of the model, and a code is the number of one of its answers. The array starts with the classes' shares. Then, for
/// each item and each of its answers, come that answer's probabilities in all classes. A set is a group of
/// probabilities that add up to 1: the shares, or the answers to one item in one class.
/// </summary>
internal sealed class Mixture
{
    private readonly double[] _logs;

    public Mixture(IReadOnlyList<double> shares, IReadOnlyList<(double Weight, double[][] Probabilities)> items)
    {
        Classes = shares.Count;
        Weights = [.. items.Select(item => item.Weight)];
        Codes = [.. items.Select(item => item.Probabilities[0].Length)];
        Starts = [.. Domain.Starts(Codes)[..^1].Select(answersBefore => Classes + (answersBefore * Classes))];
        Probabilities =
        [
            .. shares,
            .. from item in items
            from code in Enumerable.Range(0, item.Probabilities[0].Length)
            from ofClass in item.Probabilities
            select ofClass[code],
        ];
        _logs = Array.ConvertAll(Probabilities, Math.Log);
    }

    public int Classes { get; }

    /// <summary>
    /// Each item's weight, which is the power that its probabilities are raised to in the likelihood.
    /// </summary>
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
    /// Writes a row's posterior probability of each class, and returns the row's log-likelihood. A negative code is a
    /// missing answer.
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

        double greatest = double.MinValue,
            sum = 0;
        foreach (double log in posterior)
            greatest = Math.Max(greatest, log);
        foreach (ref double value in posterior)
            sum += value = Math.Exp(value - greatest);
        foreach (ref double value in posterior)
            value /= sum;
        return greatest + Math.Log(sum);
    }
}
