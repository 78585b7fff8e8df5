using Microsoft.Data.Analysis;
using MLNet.KScc.Inference;

namespace MLNet.KScc.Tests;

/// <summary>How often 95% intervals hold the truth, in samples from two known classes.</summary>
/// <param name="Rows">The size of a sample.</param>
/// <param name="Clarity">The chance that an answer is its class's usual one.</param>
/// <param name="IsWeighted">
/// Whether people of the second class, and high spenders, are drawn less often and weighted up.
/// </param>
internal sealed record Coverage(int Rows, double Clarity, bool IsWeighted)
{
    private const int Items = 6;
    private const double SecondShare = 0.4;

    public static string[] Figures { get; } =
    ["share", "probability", "mean", "corrected share", "slope", "mean by its error alone"];

    /// <summary>The coverage of each of the <see cref="Figures"/>.</summary>
    public double[] Run(int samples)
    {
        double[][] hits = [.. Enumerable.Range(0, samples).AsParallel().AsOrdered().Select(Sample)];
        return [.. Figures.Select((_, figure) => hits.Average(sample => sample[figure]))];
    }

    private double[] Sample(int seed)
    {
        var (ml, frame) = (new MLContext(seed), Draw(new Random(seed)));
        var keyed = ml
            .Transforms.Categorical.CategoricalToKey("Features", [.. Enumerable.Range(0, Items).Select(j => $"q{j}")])
            .Fit(frame)
            .Transform(frame);
        var model = ml
            .Clustering.Trainers.KScc(
                new KSccTrainer.Options
                {
                    Method = Method.LatentClass,
                    Criterion = Criterion.Bic,
                    MaxClusters = 2,
                    Restarts = 2,
                    NumberOfThreads = 1,
                    ExampleWeightColumnName = IsWeighted ? "w" : null,
                }
            )
            .Fit(keyed);
        var analysis = LatentClassAnalysis.Run(
            model,
            keyed,
            new() { Outcomes = ml.Clustering.Describe(model, keyed, "spend", "left"), Predictors = ["spend"] }
        );

        // The classes are numbered by size, which chance may turn around.
        int[] order =
        [
            .. Enumerable
                .Range(0, 2)
                .OrderBy(l => model.Clusters[l].Centre.Sum(column => column.Value.GetValueOrDefault("yes"))),
        ];
        static double Holds(KSccEstimate estimate, double truth) =>
            estimate?.Interval is var (lower, upper) && lower <= truth && truth <= upper ? 1 : 0;
        double Both(Func<int, KSccEstimate> estimate, double first, double second) =>
            (Holds(estimate(order[0]), first) + Holds(estimate(order[1]), second)) / 2;
        KSccEstimate Mean(int l) => analysis.Outcomes[0].Correction?.Means[l];
        KSccEstimate Plain(int l) =>
            Mean(l) is { Error: { } error, Value: var value }
                ? new() { Value = value, Interval = (value - (1.96 * error), value + (1.96 * error)) }
                : null;

        // Two normal curves of one spread make the logit a line, whose slope is their distance over the variance.
        return
        [
            Both(l => analysis.Classes[l].Share, 1 - SecondShare, SecondShare),
            Both(l => analysis.Classes[l].Probabilities["q0"]["yes"], 1 - Clarity, Clarity),
            Both(Mean, 100, 130),
            Both(l => analysis.Outcomes[1].Correction?.Shares[l][1], 0.2, 0.6),
            Holds(analysis.Predictors.ElementAtOrDefault(1)?.Coefficient, (order[0] == 0 ? 30 : -30) / 900.0),
            Both(Plain, 100, 130),
        ];
    }

    private DataFrame Draw(Random random)
    {
        List<(bool Second, double Spend, double Weight)> people = [];
        while (people.Count < Rows)
        {
            bool second = random.NextDouble() < SecondShare;
            double spend =
                    (second ? 130 : 100)
                    + (
                        30
                        * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()))
                        * Math.Cos(Math.Tau * random.NextDouble())
                    ),
                chance = IsWeighted ? (second ? 0.55 : 1) * (spend > 120 ? 0.45 : 1) : 1;
            if (random.NextDouble() < chance)
                people.Add((second, spend, 1 / chance));
        }

        StringDataFrameColumn Answers(string name, double first, double second) =>
            new(
                name,
                people.ConvertAll(person => random.NextDouble() < (person.Second ? second : first) ? "yes" : "no")
            );
        return new([
            .. Enumerable.Range(0, Items).Select(j => Answers($"q{j}", 1 - Clarity, Clarity)),
            Answers("left", 0.2, 0.6),
            new DoubleDataFrameColumn("spend", people.Select(person => person.Spend)),
            new DoubleDataFrameColumn("w", people.Select(person => person.Weight)),
        ]);
    }
}
