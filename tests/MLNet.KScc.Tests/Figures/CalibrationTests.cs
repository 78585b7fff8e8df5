using System.Text.Json.Nodes;
using Xunit.Abstractions;
using static System.FormattableString;

namespace MLNet.KScc.Tests;

/// <summary>The p-values of described columns that have nothing to do with the groups.</summary>
public class CalibrationTests(ITestOutputHelper output) : Scratch
{
    private const int Columns = 2_000;

    /// <param name="rows">The number of rows.</param>
    /// <param name="spread">The standard deviation of the logarithm of the survey weights, or 0 for no weights.</param>
    /// <param name="method">The flags that choose the method.</param>
    [Theory]
    [InlineData(150, 0, "--auto")]
    [InlineData(500, 0, "--criterion bic")]
    [InlineData(150, 0.5, "--method kscc")]
    [InlineData(500, 1, "--auto")]
    [InlineData(500, 1.5, "--criterion bic")]
    public void Noise_is_significant_no_more_often_than_its_p_value_says(int rows, double spread, string method)
    {
        var random = new Random(rows + (int)(10 * spread));
        double Normal() => Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());
        object Noise(int j) =>
            (j % 5) switch
            {
                0 => random.NextDouble() < 0.02 + (0.01 * (j % 11)) ? "u" : "v",
                1 or 2 => $"v{(int)((2 + (j % 9)) * Math.Pow(random.NextDouble(), 1 + (j % 4)))}",
                3 => Math.Round(Math.Exp((0.3 + (0.5 * (j % 3))) * Normal()), 3),
                _ => 1 + (int)(5 * Math.Pow(random.NextDouble(), 1 + (j % 3))),
            };
        object[] Row(int i)
        {
            // The groups hold 50, 30, 13 and 7% of the rows.
            int group = (i % 30) switch
            {
                < 15 => 0,
                < 24 => 1,
                < 28 => 2,
                _ => 3,
            };
            return
            [
                .. Enumerable.Range(0, 6).Select(_ => $"a{(random.NextDouble() < 0.7 ? group : random.Next(4))}"),
                Invariant($"{Math.Exp(spread * Normal()):0.0000}"),
                .. Enumerable.Range(0, Columns).Select(Noise),
            ];
        }

        string header = "a,b,c,d,e,f,w," + string.Join(',', Enumerable.Range(0, Columns).Select(j => $"n{j}"));
        string flags = $"{method} --k 4 --describe n* --quick --json {(spread > 0 ? "--weight" : "--ignore")} w";
        var described = Kscc(["fit", Write(header, rows, Row), .. flags.Split(' ')]).Json["described"].AsArray();

        double[] Of(Func<JsonNode, JsonNode> test) =>
            [.. described.Select(test).OfType<JsonNode>().Select(p => (double)p)];
        double[] printed = Of(column => column["pValue"]);
        Assert.InRange(printed.Length, Columns / 2, Columns);
        foreach (double[] values in new[] { printed, Of(column => column["waldOfMeans"]?["pValue"]) })
        {
            output.WriteLine($"{values.Length}: {values.Count(p => p < 0.05)}, {values.Count(p => p < 0.001)}");
            Assert.InRange(values.Count(p => p < 0.05), 0, 0.07 * values.Length);
            Assert.InRange(values.Count(p => p < 0.001), 0, 0.004 * values.Length);
        }
    }
}
