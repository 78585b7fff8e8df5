using System.Globalization;
using MathNet.Numerics.LinearAlgebra;
using MLNet.KScc.Inference;

namespace MLNet.KScc.Tests;

/// <summary>
/// Regresses three classes on columns that have nothing to do with them. Each column gets new people and weights, and a
/// tenth of the people are assigned to a wrong class.
/// </summary>
/// <param name="rows">The number of rows, before frequency weights.</param>
/// <param name="smallest">The share of the smallest class.</param>
/// <param name="weights">"none", "counts", or the sigma of lognormal survey weights.</param>
internal sealed class RandomPredictors(int rows, double smallest, string weights)
{
    public static readonly string[] Kinds = ["normal", "skewed", "binary", "rare", "categories"];

    private readonly Random _random = new(1);

    /// <summary>The effects of each of some random columns, without the intercepts.</summary>
    public PredictorEffect[] Effects(string kind, int columns) =>
        [.. Enumerable.Range(0, columns).SelectMany(_ => Regress(kind)).Where(effect => effect.Name != "(intercept)")];

    private PredictorEffect[] Regress(string kind)
    {
        double rareShare = 0.02 + (0.08 * _random.NextDouble());
        double Value() =>
            kind switch
            {
                "normal" => Normal(),
                "skewed" => Math.Exp(Normal()),
                "binary" => _random.Next(2),
                "rare" => _random.NextDouble() < rareShare ? 1 : 0,
                _ => Math.Floor(5 * Math.Pow(_random.NextDouble(), 2)),
            };
        string[] categories = kind is "normal" or "skewed" ? [] : ["a", "b", "c", "d", "e"];
        var design = new Design([new() { Name = "x", Categories = categories, Answers = categories }], []);
        if (weights == "counts")
        {
            // A count stands for people who each have their own class and value, and happen to agree.
            var people = Enumerable.Range(0, 2 * rows).Select(_ => (Class: Assigned(), Value: Math.Round(Value(), 1)));
            foreach (var (person, count) in people.CountBy(person => person))
                design.Add([person.Value], person.Class, count, count);
        }
        else
        {
            double sigma = weights == "none" ? 0 : double.Parse(weights, CultureInfo.InvariantCulture);
            for (int row = 0; row < rows; row++)
            {
                double weight = Math.Exp(sigma * Normal());
                design.Add([Value()], Assigned(), weight, weight * weight);
            }
        }

        var chances = Matrix<double>.Build.Dense(3, 3, (own, given) => own == given ? 0.9 : 0.05);
        return new ThreeStep(design, design.Terms([]), chances).Run([], CancellationToken.None);
    }

    private int Assigned()
    {
        int own = _random.NextDouble() < smallest ? 2 : _random.Next(2);
        return _random.NextDouble() < 0.9 ? own : (own + 1 + _random.Next(2)) % 3;
    }

    private double Normal() =>
        Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * Math.Cos(Math.Tau * _random.NextDouble());
}
