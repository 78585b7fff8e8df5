using MLNet.KScc.Inference;

namespace MLNet.KScc.Tests;

/// <summary>The intervals and p-values of a latent class analysis where large-sample formulas fail.</summary>
public class UncertaintyTests : Scratch
{
    [Theory]
    [InlineData("normal", "1.5")]
    [InlineData("skewed", "1")]
    [InlineData("binary", "1.5")]
    [InlineData("skewed", "none")]
    [InlineData("rare", "counts")]
    public void A_random_predictor_of_a_small_class_is_rarely_significant(string kind, string weights)
    {
        var effects = new RandomPredictors(rows: 150, smallest: 0.06, weights).Effects(kind, columns: 400);
        foreach (var ofClass in effects.Where(effect => effect.PValue is not null).GroupBy(effect => effect.Cluster))
        {
            Assert.InRange(ofClass.Count(), 150, 400);
            Assert.InRange(ofClass.Count(effect => effect.PValue < 0.05), 0, 0.07 * ofClass.Count());
            Assert.InRange(ofClass.Count(effect => effect.PValue < 0.001), 0, 0.004 * ofClass.Count());
            Assert.All(ofClass, effect =>
                Assert.Equal(effect.PValue < 0.05, effect.Coefficient.Interval is ( > 0, _) or (_, < 0))
            );
        }
    }

    [Theory]
    [InlineData(0.002, 0.03, false)]
    [InlineData(0.998, 0.03, false)]
    [InlineData(0.3, 0.9, false)]
    [InlineData(0.002, 0.001, true)]
    [InlineData(0.5, 0.2, true)]
    public void A_probability_within_an_error_of_the_boundary_has_no_interval(double value, double error, bool has)
    {
        var estimate = Statistics.Probability(value, error * error);
        Assert.Equal(error, estimate.Error);
        Assert.Equal(has, estimate.Interval is not null);
    }

    [Fact]
    public void Too_many_classes_show_no_interval_from_0_to_1()
    {
        string path = Write(new Pitfalls(3, 2, 300).Answers(6, 0.6).Csv);
        string report = PathOf("report.html");
        var json = Kscc("fit", path, "--criterion", "bic", "--k", "4", "--quick", "--json", "--report", report).Json;
        var estimates = (
            from own in json["clusters"].AsArray()
            from column in own["probabilityErrors"].AsObject()
            from answer in column.Value.AsObject()
            select (Error: answer.Value, Interval: own["probabilityIntervals"][column.Key][answer.Key])
        ).ToArray();
        Assert.Contains(estimates, estimate => estimate is (not null, null));
        Assert.DoesNotContain(estimates, one => one.Interval is { } ends && (double)ends[1] - (double)ends[0] > 0.97);
        string page = File.ReadAllText(report);
        Assert.Matches(@">0\.\d{3} \(0\.\d{3}\)</td>", page);
        Assert.DoesNotContain("[0.000, 1.000]", page);
    }

    [Fact]
    public void The_methods_count_the_large_residuals_of_all_pairs()
    {
        string path = Write(new Pitfalls(1, 2, 400).Answers(7, 0.8).Csv);
        var json = Kscc("fit", path, "--criterion", "bic", "--k", "1", "--quick", "--json").Json;
        Assert.Equal(10, json["residuals"].AsArray().Count);
        Assert.Contains("21 of 21 were large", (string)json["methods"]);
    }
}
