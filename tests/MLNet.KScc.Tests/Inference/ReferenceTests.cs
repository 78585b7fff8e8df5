using System.Globalization;
using System.Text.Json.Nodes;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

/// <summary>The classic tables of latent class analysis, against the figures of R and Mplus.</summary>
public class ReferenceTests : Scratch
{
    [DatasetFact]
    public void Standard_errors_are_the_sandwichs_and_the_boundary_has_none()
    {
        foreach (var lines in Reference("standard-errors").GroupBy(line => (line["data"], line["k"])))
        {
            var classes = Fit(lines.Key.Item1, "--k", lines.Key.Item2)["clusters"]
                .AsArray()
                .OrderByDescending(own => (double)own["estimatedShare"])
                .ToArray();
            Assert.All(lines, line =>
            {
                var own = classes[(int)Number(line["class"]) - 1];
                var error =
                    line["what"] == "share" ? own["shareError"] : own["probabilityErrors"][line["what"][2..^3]]["2"];
                Assert.Equal(line["sandwich"] == "", error is null);
                if (error is not null)
                    Assert.InRange((double)error / Number(line["sandwich"]), 0.98, 1.02);
            });
        }
    }

    [DatasetFact]
    public void Residuals_agree()
    {
        foreach (var lines in Reference("bivariate-residuals").GroupBy(line => (line["data"], line["k"])))
        {
            var residuals = Fit(lines.Key.Item1, "--k", lines.Key.Item2)["residuals"]
                .AsArray()
                .ToDictionary(one => $"{one["columns"][0]} {one["columns"][1]}");
            Assert.All(lines, line =>
                Assert.Equal(Number(line["bvr"]), (double)residuals[$"{line["a"]} {line["b"]}"]["value"], 0.01)
            );
        }
    }

    [DatasetFact]
    public void Fit_figures_agree_also_with_a_joined_pair()
    {
        foreach (var line in Reference("direct-effects"))
        {
            string[] words = line["model"].Split(' ');
            var fit = Fit(
                line["data"],
                ["--k", words[0], .. words.Length > 2 ? ["--join", $"{words[2]},{words[4]}"] : (string[])[]]
            )["candidates"][0];
            foreach (
                var (ours, theirs) in new[]
                {
                    ("logLikelihood", "loglik"),
                    ("parameters", "parameters"),
                    ("g2", "G2"),
                    ("df", "df"),
                    ("bic", "bic"),
                }
            )
                Assert.Equal(Number(line[theirs]), (double)fit[ours], 0.01);
        }

        var cheating = Fit("cheating", "--k", "2");
        Assert.Equal(903.395, (double)cheating["candidates"][0]["adjustedBic"], 0.01);
        Seeded.Near([0.965, 0.775], cheating["clusters"].AsArray().Select(own => (double)own["meanPosterior"]), 0.001);
        var election = Fit("election-with-missing", "--k", "3", "--missing", "ignore", "--columns", "MORALB..INTELB")[
            "candidates"
        ][0];
        Assert.Equal(1766, (double)election["n"]);
        Assert.Equal(20788.461, (double)election["bic"], 0.01);
        Assert.Equal(0.791, (double)election["entropy"], 0.001);
    }

    [DatasetFact]
    public void The_three_step_slope_and_the_corrected_means_agree()
    {
        var json = Fit("cheating-with-gpa", "--k", "2", "--predictors", "GPA");
        var expected = Reference("three-step")
            .ToLookup(line => line["method"], line => (Number(line["estimate"]), line["se"]));
        Assert.Equal(2, json["predictors"].AsArray().Count);
        foreach (
            var ((estimate, error), ours) in expected["covariate, ML (Mplus R3STEP)"].Zip(json["predictors"].AsArray())
        )
            Seeded.Near([estimate, Number(error)], [(double)ours["coefficient"], (double)ours["error"]], 0.005);
        var (gpa, bch) = (json["described"][0], expected["outcome, BCH"].ToArray());
        for (int l = 0; l < 2; l++)
            Seeded.Near(
                [bch[l].Item1, Number(bch[l].Item2)],
                [(double)gpa["means"][l], (double)gpa["meanErrors"][l]],
                0.001
            );
        Assert.Equal(bch[2].Item1, (double)gpa["waldOfMeans"]["statistic"], 0.01);
    }

    [DatasetFact]
    public void Bootstrap_p_values_agree() =>
        Assert.All(Reference("blrt"), line =>
            Assert.Equal(
                Number(line["p"]),
                (double)
                    Fit(line["data"], "--k", line["test"][^1..], "--bootstrap", "500")["candidates"][0]["bootstrapP"],
                0.05
            )
        );

    [DatasetFact]
    public void Three_classes_of_four_yes_or_no_items_are_not_identified()
    {
        var json = Fit("cheating", "--k", "3");
        Assert.Contains("not identified", json["warnings"].ToJsonString());
        Assert.Null(json["clusters"][0]["shareError"]);
    }

    private static string Latent(string name) => Path.Combine(Datasets.Folder, "..", "latent", name + ".csv");

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static JsonNode Fit(string table, params string[] flags) =>
        Kscc(["fit", Latent(table), "--criterion", "bic", "--quick", "--json", .. flags]).Json;

    private static Dictionary<string, string>[] Reference(string name)
    {
        using var file = TableFile.Open(Latent("reference/" + name));
        var columns = file.Schema.ToDictionary(
            column => column.Name,
            column => file.GetColumn<string>(column).ToArray()
        );
        return
        [
            .. columns["data"].Select((_, i) => columns.ToDictionary(column => column.Key, column => column.Value[i])),
        ];
    }
}
