using CsCheck;

namespace MLNet.KScc.Tests;

/// <summary>EM against <see cref="LiteralMixture"/>.</summary>
public class LiteralMixtureTests
{
    [Fact]
    public void A_fit_has_the_literal_figures_and_the_literal_step_cannot_better_it() =>
        (
            from rows in Seeded.Tables(blanks: true)
            from weights in Gen.OneOf(
                Gen.Const(1.0).Array[rows.Length],
                Gen.Int[1, 5].Select(weight => (double)weight).Array[rows.Length],
                Gen.Double[0.2, 3].Array[rows.Length]
            )
            from columnWeights in Gen.Int[0, 4]
                .Select(i =>
                    i == 0 ? 0.5
                    : i == 1 ? 2
                    : 1
                )
                .Array[rows[0].Length]
            from missing in Gen.Enum<MissingCells>()
            from k in Gen.Int[2, 9]
            from seed in Gen.Int
            select (rows, weights, columnWeights, missing, k, seed)
        ).Check(60, drawn =>
        {
            var options = MixtureTests.Bic(Math.Min(drawn.k, drawn.rows.DistinctBy(string.Concat).Count() / 2 + 1));
            (options.MissingCells, options.Seed, options.Restarts) = (drawn.missing, drawn.seed, 2);
            AssertAgrees(drawn.rows, drawn.weights, drawn.columnWeights, options);
        });

    [Theory]
    [InlineData(700, 4)]
    [InlineData(3, 400)]
    public void Rows_too_unlikely_for_a_product_and_wide_columns_agree(int columns, int categories)
    {
        int count = categories > 256 ? 700 : 30;
        string[][] rows = Table.Planted(count, [.. Enumerable.Repeat(categories, columns)], 2, 0.2, seed: 1).Rows;
        AssertAgrees(rows, [.. rows.Select(_ => 1.0)], [.. rows[0].Select(_ => 1.0)], MixtureTests.Bic(2));
    }

    // These have enough fields and classes for the 512-bit kernel, where the processor has one, and several runs of fields.
    [Theory]
    [InlineData(1000, 60, 12, 5)]
    [InlineData(1000, 60, 12, 9)]
    [InlineData(200, 600, 12, 5)]
    public void Large_tables_with_many_classes_agree(int count, int columns, int categories, int k)
    {
        string[][] rows = Table.Planted(count, [.. Enumerable.Repeat(categories, columns)], k, 0.4, seed: 1).Rows;
        AssertAgrees(rows, [.. rows.Select(_ => 1.0)], [.. rows[0].Select(_ => 1.0)], MixtureTests.Bic(k));
    }

    [Fact]
    public void The_literal_method_climbs_to_the_same_maximum_from_a_start_of_its_own()
    {
        var random = new Random(3);
        string[][] rows = Table.Planted(200, [3, 3, 4, 4, 2, 5], 2, 0.5, seed: 2).Rows;
        foreach (string[] row in rows.Where(_ => random.Next(3) == 0))
            row[random.Next(row.Length)] = "";
        var options = MixtureTests.Bic(2);
        options.MissingCells = MissingCells.Ignore;
        var found = AssertAgrees(rows, [.. rows.Select(_ => 1.0 + random.Next(3))], [1, 1, 1, 1, 1, 1], options);

        Dictionary<string, double> Random(Dictionary<string, double> answers) =>
            answers.ToDictionary(answer => answer.Key, _ => 0.1 + random.NextDouble());
        var slow = found with { Answers = [.. found.Answers.Select(own => own.Select(Random).ToArray())] };
        for (int step = 0; step < 200; step++)
            slow = slow.Step();
        Assert.Equal(slow.LogLikelihood, found.LogLikelihood, 1e-5);
        Seeded.Close(slow.Shares.Order(), found.Shares.Order().Select(share => (float)share), 1e-4);
    }

    private static LiteralMixture AssertAgrees(
        string[][] rows,
        double[] weights,
        double[] columnWeights,
        KSccTrainer.Options options
    )
    {
        string[] names = Table.Names(rows);
        options.ExampleWeightColumnName = "w";
        options.ColumnWeights = names.Zip(columnWeights).ToDictionary();
        var fitted = new Fitted(Table.Frame(rows).With("w", weights), options);
        var (model, fit) = (fitted.Model, fitted.Model.Candidates.Single().Fit);
        int[] labels = fitted.Training.Labels;
        Assert.All(rows.Where((_, i) => labels[i] < 0), row => Assert.Equal("", string.Concat(row)));
        rows = [.. rows.Where((_, i) => labels[i] >= 0)];
        weights = [.. weights.Where((_, i) => labels[i] >= 0)];
        string blank = options.MissingCells == MissingCells.Ignore ? null : "(missing)";
        double scale = weights.All(double.IsInteger) ? 1 : weights.Average();
        var literal = new LiteralMixture(
            [.. model.Clusters.Select(cluster => cluster.EstimatedShare.Value)],
            [.. model.Clusters.Select(cluster => Array.ConvertAll(names, name => cluster.Centre[name].ToDictionary()))]
        )
        {
            Rows = [.. rows.Select(row => Array.ConvertAll(row, cell => cell == "" ? blank : cell))],
            Weights = Array.ConvertAll(weights, weight => weight / scale),
            ColumnWeights = columnWeights,
        };

        int k = model.NumberOfClusters,
            free = names
                .Select((_, j) => literal.Rows.Select(row => row[j]).OfType<string>().Distinct().Count() - 1)
                .Sum();
        double logLikelihood = literal.LogLikelihood;
        Assert.Equal(k - 1 + (k * free), fit.Parameters);
        Seeded.Close(logLikelihood, fit.LogLikelihood, 1e-6);
        Seeded.Close((-2 * logLikelihood) + (2 * fit.Parameters), fit.Aic, 1e-6);
        var kept = literal.Rows.Zip(literal.Weights).Where(row => row.First.Any(cell => cell is not null)).ToArray();
        var answered = literal with
        {
            Rows = [.. kept.Select(row => row.First)],
            Weights = [.. kept.Select(row => row.Second)],
        };
        Seeded.Close((-2 * logLikelihood) + (fit.Parameters * Math.Log(answered.Weights.Sum())), fit.Bic, 1e-6);
        Seeded.Close(answered.Entropy, fit.Entropy, 1e-5);
        Seeded.Close(logLikelihood, literal.Step().LogLikelihood, 1e-6);
        foreach (var (row, score) in literal.Rows.Zip(fitted.Training.Scores.Where((_, i) => labels[i] >= 0)))
            Seeded.Close(literal.Posterior(row), model.GetMembershipProbabilities(score), 1e-3);
        return literal;
    }
}
