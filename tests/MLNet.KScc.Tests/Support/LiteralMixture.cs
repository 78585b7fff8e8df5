namespace MLNet.KScc.Tests;

/// <summary>The latent class model and its EM step as a textbook has them: row by row, on text.</summary>
internal sealed record LiteralMixture(double[] Shares, Dictionary<string, double>[][] Answers)
{
    public string[][] Rows { get; init; }

    public double[] Weights { get; init; }

    public double[] ColumnWeights { get; init; }

    /// <summary>A cell that is null is ignored.</summary>
    private double[] LogJoint(string[] row) =>
        [
            .. Shares.Select(
                (share, l) =>
                    Math.Log(share)
                    + row.Select((cell, j) => cell is null ? 0 : ColumnWeights[j] * Math.Log(Answers[l][j][cell])).Sum()
            ),
        ];

    public double LogLikelihood => Rows.Zip(Weights, (row, weight) => weight * LogSum(LogJoint(row))).Sum();

    public double Entropy =>
        1
        + (
            Rows.Zip(Weights, (row, weight) => weight * Posterior(row).Sum(p => p > 0 ? p * Math.Log(p) : 0)).Sum()
            / (Weights.Sum() * Math.Log(Shares.Length))
        );

    public double[] Posterior(string[] row)
    {
        double[] joint = LogJoint(row);
        double total = LogSum(joint);
        return [.. joint.Select(value => Math.Exp(value - total))];
    }

    public LiteralMixture Step()
    {
        double[][] posteriors = [.. Rows.Select(Posterior)];
        double Count(int l, Func<string[], bool> has) =>
            Enumerable.Range(0, Rows.Length).Where(i => has(Rows[i])).Sum(i => Weights[i] * posteriors[i][l]);
        Dictionary<string, double> Column(int l, int j) =>
            Count(l, row => row[j] is not null) is var answered and > 1e-9
                ? Answers[l][j].Keys.ToDictionary(v => v, v => Math.Max(1e-9, Count(l, row => row[j] == v) / answered))
                : Answers[l][j];
        return this with
        {
            Shares = [.. Shares.Select((_, l) => Count(l, _ => true) / Weights.Sum())],
            Answers = [.. Answers.Select((own, l) => own.Select((_, j) => Column(l, j)).ToArray())],
        };
    }

    private static double LogSum(double[] logs) =>
        logs.Max() is var greatest ? greatest + Math.Log(logs.Sum(value => Math.Exp(value - greatest))) : 0;
}
