using MLNet.KScc.Engine;
using MLNet.KScc.Engine.Assigning;

namespace MLNet.KScc.Tests;

/// <summary>Latent classes by maximum likelihood, in the library and the tool.</summary>
public class MixtureTests : Scratch
{
    /// <summary>Eight answer patterns, too few for many classes.</summary>
    internal static string[][] Crowded =>
        [
            .. ((int[])[300, 60, 40, 9, 50, 8, 7, 6]).SelectMany(
                (count, i) => Enumerable.Repeat<string[]>([$"v{i & 1}", $"v{(i >> 1) & 1}", $"v{i >> 2}"], count)
            ),
        ];

    internal static KSccTrainer.Options Bic(int? k = null) =>
        new()
        {
            Method = Method.LatentClass,
            Criterion = Criterion.Bic,
            MinClusters = k ?? 2,
            MaxClusters = k ?? 6,
        };

    internal static Fitted WithAClassWithoutRows() => new(Table.Frame(Crowded), Bic(6));

    [DatasetTheory]
    [InlineData("carcinoma", 3, 697.1357, -317.2568, -293.705, -289.2858)]
    [InlineData("values", 2, 1057.31, -504.4677, -503.3011)]
    [InlineData("gss82", 3, 5650.93, -2783.268, -2754.545, -2746.621)]
    [InlineData("cheating", 2, 931.94, -440.0271)]
    [InlineData("dentistry", 3, 14962.89)]
    public void The_published_fits_come_out(string name, int k, double bic, params double[] fromTwoClasses)
    {
        var json = Kscc("fit", Datasets.PathOf($"../latent/{name}"), "--criterion", "bic", "--quick", "--json").Json;
        Assert.Equal(k, (int)json["k"]);
        Assert.Equal(bic, (double)json["candidates"][k - 1]["bic"], 0.01);
        foreach (var (i, published) in fromTwoClasses.Index())
            Assert.Equal(published, (double)json["candidates"][i + 1]["logLikelihood"], 0.01);
    }

    [Theory]
    [InlineData(Criterion.Bic)]
    [InlineData(Criterion.Aic)]
    public void The_lowest_value_of_the_criterion_wins(Criterion criterion)
    {
        var options = Bic();
        options.Criterion = criterion;
        var model = new Fitted(Table.Frame(Table.Clear()), options).Model;
        Assert.Equal(Enumerable.Range(1, 6), model.Candidates.Select(candidate => candidate.NumberOfClusters));
        Assert.Equal(
            model.Candidates.MinBy(c => criterion == Criterion.Aic ? c.Fit.Aic : c.Fit.Bic).NumberOfClusters,
            model.NumberOfClusters
        );
        Assert.True(criterion == Criterion.Aic || model.NumberOfClusters == 4);
        Assert.Equal(1, model.Clusters.Sum(cluster => cluster.EstimatedShare.Value), 1e-8);
    }

    [Theory]
    [InlineData(500)]
    [InlineData(30_000)]
    public void One_seed_gives_one_result_for_any_threads_kernel_and_row_order(int count)
    {
        string[][] rows = Table.Planted(count, [3, 4, 5, 6, 7, 8, 3, 4, 5, 6], 3, 0.4, seed: 1).Rows;
        Fitted Fit(int threads, Kernel kernel, string[][] table)
        {
            var options = Bic();
            (options.NumberOfThreads, options.MaxClusters, options.Restarts) = (threads, 4, 3);
            return new Fitted(Table.Frame(table), options, kernel: kernel);
        }

        var first = Fit(1, Kernel.Portable, rows);
        Assert.Equal(first.Figures, Fit(2, Kernels.Fastest, Table.Shuffled(rows, 1)).Figures);
        Assert.Equal((3, true), (first.Model.NumberOfClusters, first.Model.Candidates[2].Fit.Converged));
    }

    [Fact]
    public void The_width_of_vectors_changes_nothing()
    {
        string Output(string bits)
        {
            var start = new System.Diagnostics.ProcessStartInfo(
                "dotnet",
                [
                    Path.Combine(AppContext.BaseDirectory, "kscc.dll"),
                    "fit",
                    Customers,
                    "--criterion",
                    "bic",
                    "--quick",
                    "--json",
                ]
            )
            {
                RedirectStandardOutput = true,
                Environment = { ["DOTNET_MaxVectorTBitWidth"] = bits },
            };
            using var process = System.Diagnostics.Process.Start(start);
            return process.StandardOutput.ReadToEnd();
        }

        string narrow = Output("80");
        Assert.Contains("logLikelihood", narrow);
        Assert.Equal(narrow, Output("200"));
    }

    [Fact]
    public void A_k_has_the_same_fit_alone_as_in_a_range()
    {
        var frame = Table.Frame(Table.Clear());
        Assert.Equal(
            new Fitted(frame, Bic()).Model.Candidates[4].Fit.LogLikelihood,
            new Fitted(frame, Bic(5)).Model.Candidates[0].Fit.LogLikelihood
        );
    }

    [Fact]
    public void Answers_that_a_class_never_gave_have_finite_scores()
    {
        var fitted = new Fitted(Table.Frame(Table.Repeat(Table.Parse("a,x,p / b,y,q"), 20)), Bic(2));
        var scores = fitted.Score(Table.Frame("a,y,p / new,new,new / a,,")).Scores;
        Assert.All(scores.SelectMany(row => row), score => Assert.InRange(score, 0, 100));
        Assert.Equal([0.5f, 0.5f], fitted.Model.GetMembershipProbabilities(scores[1]), (a, b) =>
            Math.Abs(a - b) < 1e-4
        );
    }

    [Fact]
    public void A_class_that_is_no_rows_likeliest_is_kept_saved_and_checked()
    {
        var fitted = WithAClassWithoutRows();
        var model = fitted.Model;
        Assert.True(model.Clusters[5] is { Size: 0, EstimatedShare: > 0, Silhouette: 0 });
        Assert.Contains("Class 6 is the likeliest class of no row, so it has a share but no rows.", model.Notices);
        Assert.Contains(model.Notices, notice =>
            notice.StartsWith(
                "k = 6 has 23 parameters, but the answer patterns can identify only 7.",
                StringComparison.Ordinal
            )
        );
        Assert.Equal(model.Silhouette, fitted.Training.Silhouettes.Average(), 1e-5);
        Assert.Equal(
            fitted.Ml.Clustering.Silhouette(fitted.Chain.Transform(fitted.Data)).Silhouette,
            model.Silhouette,
            1e-6
        );
        Assert.Equal(0, fitted.Ml.Clustering.Diagnose(model, fitted.Keyed).ClusterStabilities[5]);

        var loaded = (TransformerChain<ITransformer>)fitted.Reloaded();
        new Scored(loaded.Transform(fitted.Data)).AssertSameAs(fitted.Training);
        Assert.Equal(FixtureTests.Describe(new(fitted.Featurizer, model)), FixtureTests.Describe(loaded));
        Assert.Equal(model.Notices, ((KSccModel)loaded.LastTransformer).Notices);
    }

    [Fact]
    public void A_maximum_that_was_reached_once_gets_a_warning()
    {
        string[] fit = ["fit", Customers, "--criterion", "bic", "--k", "4", "--quick"];
        Assert.Contains(
            "only once in 1 start, so there may be a better one. Try more restarts (--restarts).",
            Kscc([.. fit, "--restarts", "1"]).Error
        );
        Assert.Equal("", Kscc(fit).Error);
    }

    [Fact]
    public void The_tool_shows_the_table_and_predicts_as_it_fitted()
    {
        string[] fit = ["fit", Customers, "--criterion", "bic", "--k", "2..5"];
        var json = Kscc([.. fit, "--json", "--out", PathOf("rows.csv"), "--model", PathOf("model.zip")]).Json;
        Assert.Equal(("latent-class", "bic", 4), ((string)json["method"], (string)json["criterion"], (int)json["k"]));
        Assert.Equal(
            1,
            json["clusters"][0]["probabilities"]["Plan"].AsObject().Sum(answer => (double)answer.Value),
            1e-7
        );
        Assert.Equal(File.ReadAllText(PathOf("rows.csv")), Kscc("predict", PathOf("model.zip"), Customers).Text);

        var best = json["candidates"][3];
        Assert.Matches(
            $@"\*4 +{(double)best["logLikelihood"]:0.000} +{best["parameters"]} +{(double)best["aic"]:0.00} +{(double)best["bic"]:0.00} +{(double)best["entropy"]:0.000} +{best["startsAtBest"]}/10",
            Kscc(fit).Text
        );
    }

    [Fact]
    public void A_criterion_needs_latent_classes()
    {
        Kscc("fit", Customers, "--criterion", "bic", "--method", "k-modes")
            .AssertFails(2, "--criterion is for latent classes");
        var error = Assert.Throws<ArgumentException>(() =>
            new Fitted(Table.Frame(Table.Base), new() { Criterion = Criterion.Aic })
        );
        Assert.Contains("needs Method.LatentClass", error.Message);
    }

    [Fact]
    public void The_default_criterion_is_icl()
    {
        string[] fit = ["fit", Customers, "--quick", "--json"];
        string output = Kscc([.. fit, "--method", "latent-class"]).Text;
        Assert.Equal(output, Kscc([.. fit, "--criterion", "icl"]).Text);
        Assert.DoesNotContain("logLikelihood", output);
    }
}
