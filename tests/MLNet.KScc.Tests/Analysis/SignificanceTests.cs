using System.Globalization;
using System.Text.RegularExpressions;

namespace MLNet.KScc.Tests;

public class SignificanceTests : Scratch
{
    // The expected figures are R's: chisq.test(correct = FALSE), and svychisq and svymean of survey 4.1.
    [Theory]
    [InlineData("--ignore", 0.989123894694, 0.000336559358036, 39.77)]
    [InlineData("--weight", 0.957260584914, 0.0165414970438, 40.4452941176)]
    public void P_values_and_means_are_those_of_R(string flag, double colour, double size, double youngest)
    {
        string path = Write("a,b,colour,size,age,w", 300, i =>
            [
                i % 3,
                i % 3,
                $"c{((i * i / 7) + (i % 15 == 0 ? 1 : 0)) % 4}",
                i % 7 < 2 + (i % 3) ? "big" : "small",
                20 + (i * 37 % 41) + (2 * (i % 3)),
                Math.Round(0.5 + (i % 4 * 0.6) + (i % 7 == 0 ? 2 : 0), 1),
            ]
        );
        var described = Kscc(
            "fit",
            path,
            "--k",
            "3",
            "--describe",
            "colour,size,age",
            flag,
            "w",
            "--quick",
            "--json"
        ).Json["described"];
        Assert.Equal(colour, (double)described[0]["pValue"], 1e-9);
        Assert.Equal(size, (double)described[1]["pValue"], 1e-9);
        Assert.Null(described[1]["means"]);
        Assert.Equal(youngest, described[2]["means"].AsArray().Min(mean => (double)mean), 1e-9);
        Assert.Equal([100.0, 100, 100], described[2]["bases"].AsArray().Select(rows => (double)rows));
        if (flag == "--ignore")
            Assert.Equal([40, 42.5, 44], described[2]["medians"].AsArray().Select(median => (double)median).Order());
    }

    [Fact]
    public void Whole_weights_count_as_so_many_rows()
    {
        static object[] Row(int i) => [i % 2, i % 2, i % 5 < 2 + (i % 2), 20 + i];
        string Described(string path, params string[] flags) =>
            Kscc(["fit", path, "--k", "2", "--describe", "c,d", "--numeric", "d", "--quick", "--json", .. flags])
                .Json["described"]
                .ToJsonString();
        Assert.Equal(
            Described(Write("a,b,c,d", 120, i => Row(i % 40), "long.csv")),
            Described(Write("a,b,c,d,w", 40, i => [.. Row(i), 3]), "--weight", "w")
        );
    }

    [Theory]
    [InlineData(150, 4, 0)]
    [InlineData(150, 4, 2)]
    [InlineData(900, 6, 0)]
    [InlineData(900, 2, 3)]
    public void At_most_one_question_of_noise_in_twenty_gets_a_mark(int rows, int k, double spreadOfWeights)
    {
        const int Questions = 400;
        var random = new Random(rows + k);
        string path = Write(
            "a,b,w,real," + string.Join(',', Enumerable.Range(0, Questions).Select(j => $"n{j}")),
            rows,
            i =>
                [
                    i % k,
                    i % k,
                    Math.Exp(spreadOfWeights * random.NextDouble()).ToString("0.000", CultureInfo.InvariantCulture),
                    random.Next(10) < (i % k == 0 ? 9 : 2),
                    .. Enumerable
                        .Range(0, Questions)
                        .Select(object (j) => $"v{(int)((2 + (j % 9)) * Math.Pow(random.NextDouble(), 1 + (j % 4)))}"),
                ]
        );
        string text = Kscc("fit", path, "--k", $"{k}", "--weight", "w", "--describe", "real,n*", "--quick").Text;
        bool[] marked =
        [
            .. Regex.Split(text, @"\n(?:real|n\d+)\n").Skip(1).Select(lines => Regex.IsMatch(lines, "%[+-]")),
        ];
        Assert.Equal((Questions + 1, true), (marked.Length, marked[0]));
        Assert.InRange(marked.Skip(1).Count(one => one), 0, 0.05 * Questions);
    }

    [Fact]
    public void Rows_that_said_too_little_to_be_fitted_are_in_no_base()
    {
        var json = Kscc("fit", Write("a,b,c,d,e,sex", 200, i =>
            [.. Enumerable.Range(0, 5).Select(object (j) => i >= 160 && j > 0 ? "" : i % 2), i >= 160 ? "x" : "y"]
        ), "--k", "2", "--min-answers", "0.5", "--describe", "sex", "--quick", "--json").Json;
        Assert.Equal("[80,80]", json["described"][0]["bases"].ToJsonString());
        Assert.Null(json["described"][0]["pValue"]);
    }
}
