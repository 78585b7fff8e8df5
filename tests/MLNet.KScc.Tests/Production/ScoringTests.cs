namespace MLNet.KScc.Tests;

public class ScoringTests : Scratch
{
    public static TheoryData<Method> Methods => [.. Enum.GetValues<Method>()];

    [Theory]
    [MemberData(nameof(Methods))]
    public void The_parts_add_up_to_the_lead_over_the_runner_up(Method method) =>
        Seeded
            .Tables(blanks: true)
            .Check(20, rows =>
            {
                var fitted = new Fitted(
                    Table.Frame(rows),
                    new()
                    {
                        Method = method,
                        MaxClusters = 3,
                        MissingCells = (MissingCells)(rows.Length % 2),
                    }
                );
                string[][] others = [.. rows, [.. rows[0].SkipLast(1), "unseen"]];
                var explained = fitted.Model.Explain(fitted.Featurizer.Transform(Table.Frame(others)));
                var scored = new Scored(explained);
                var (seconds, parts) = (
                    explained.GetColumn<uint>("RunnerUp").ToArray(),
                    explained.GetColumn<float[]>("LeadParts").ToArray()
                );
                foreach (var (i, scores) in scored.Scores.Index())
                {
                    double lead = scores.Length == 1 ? 0 : scores.Order().ElementAt(1) - scores.Min();
                    Assert.Equal(lead, parts[i].Sum(), 1e-4);
                    Assert.Equal(lead, seconds[i] == 0 ? 0 : scores[seconds[i] - 1] - scores.Min(), 1e-9);
                    Assert.NotEqual(scored.Labels[i] + 1, (int)seconds[i]);
                }

                Assert.Equal(
                    others.Select(row => row.Count(cell => cell is not ("" or "unseen")) / (float)row.Length),
                    explained.GetColumn<float>("KnownShare")
                );
            });

    [Fact]
    public void Details_name_the_reasons_and_count_rows_of_which_nothing_is_known()
    {
        string model = PathOf("m.zip"),
            path = Write("a,b,known", 40, i => [$"a{i % 2}", $"b{i % 2}", "same"]);
        _ = Kscc(
            "fit",
            path,
            "--method",
            "latent-class",
            "--model",
            model,
            "--out",
            PathOf("rows.csv"),
            "--details"
        ).Text;
        Assert.Equal(File.ReadAllLines(PathOf("rows.csv")), Kscc("predict", model, path, "--details").Lines);

        var result = Kscc("predict", model, Write("a,b,known\na0,new,same\nx,,y\n"), "--details");
        Assert.Equal(
            "a,b,known,cluster,silhouette,runner_up,known_2,reasons,probability_1,probability_2",
            result.Lines[0]
        );
        // Under the prior, the odds from one cell are 20.5 to 0.5.
        Assert.Matches(@",2,0.666667,a: a0,0.97619\d?,0.02381$", result.Lines[1]);
        Assert.EndsWith(",0,,0.5,0.5", result.Lines[2]);
        Assert.Contains("1 of 2 rows have no value that the model knows", result.Error);
        Kscc("fit", path, "--details").AssertFails(2, "there is no --out");
    }

    [Fact]
    public void Drift_is_told_from_chance()
    {
        var (rows, truth) = Table.Planted(6000, [3, 4, 5, 6, 7, 8, 3, 4], 4, 0.7, seed: 1);
        var fitted = new Fitted(Table.Frame(rows[..500]));
        string Check(IEnumerable<string[]> batch) =>
            string.Join("\n", fitted.Model.CheckDrift(fitted.Featurizer.Transform(Table.Frame([.. batch]))));
        Assert.All([5, 40, 200, 5500], size =>
            Assert.All(rows[500..].Chunk(size).Take(50), batch => Assert.Equal("", Check(batch)))
        );
        Assert.Contains("shares are far", Check(rows.Where((_, i) => truth[i] != 0 || i % 4 == 0)));
        Assert.Contains(
            "mean silhouette is",
            Check(Table.Planted(500, [3, 4, 5, 6, 7, 8, 3, 4], 4, 0.4, seed: 1).Rows)
        );
    }

    [Theory]
    [InlineData("--weight w")]
    [InlineData("--auto --ignore w")]
    public void A_models_own_file_has_not_drifted_for_its_weights_or_its_drop_outs(string flags)
    {
        var (rows, truth) = Table.Planted(600, [3, 4, 5, 6, 7, 8], 3, 0.8, seed: 1);
        string path = Write("a,b,c,d,e,f,w", rows.Length, i =>
            [.. rows[i].Select((cell, j) => i % 3 == 0 && j > 0 ? "" : cell), truth[i] == 0 ? 9 : 1]
        );
        _ = Kscc(["fit", path, "--model", PathOf("m.zip"), .. flags.Split(' ')]).Text;
        Assert.Equal("", Kscc("predict", PathOf("m.zip"), path).Warnings);
    }

    [Fact]
    public void Predict_runs_the_steps_before_the_model_and_passes_over_those_after()
    {
        var ml = new MLContext(seed: 1);
        string path = Write("word,n,m,flag", 90, i =>
            [i % 2 == 0 ? $"W{i % 3}" : $"w{i % 3}", i % 3, (i % 3 * 100) + i, i % 3 == 0]
        );
        var frame = DataFrame.LoadCsv(path, dataTypes: [typeof(string), typeof(int), typeof(float), typeof(bool)]);
        var chain = ml
            .Transforms.Text.NormalizeText("lower", "word")
            .Append(ml.Transforms.Concatenate("amounts", "m"))
            .Append(ml.Transforms.Categorical.CategoricalToKey("Features", "lower", "n", "amounts", "flag"))
            .Append(ml.Clustering.Trainers.KScc(numberOfClusters: 3))
            .Append(ml.Transforms.Conversion.MapKeyToValue("Segment", "PredictedLabel"))
            .Fit(frame);
        ml.Model.Save(chain, ((IDataView)frame).Schema, PathOf("m.zip"));
        _ = Kscc("rename", PathOf("m.zip"), "--names", "1,2,3").Text;
        var segments = KSccPipeline.Load(ml, PathOf("m.zip")).Transformer.Transform(frame).GetColumn<uint>("Segment");
        Assert.Equal(
            segments.Select(id => $"{id}"),
            Kscc("predict", PathOf("m.zip"), path).Lines[1..].Select(line => line.Split(',')[4])
        );
        Kscc("predict", PathOf("m.zip"), Write("n,m,flag\n1,2,true\n"))
            .AssertFails(1, "saved with 'word', which the file lacks");
    }

    [Fact]
    public void A_comparison_has_the_models_of_ten_separate_fits()
    {
        var frame = Table.Frame(Table.Clear(200));
        var any = new Fitted(frame);
        var compared = any.Ml.Clustering.Trainers.KScc().CompareMethods(any.Keyed);
        Assert.Equal(Enum.GetValues<Method>(), compared.Select(method => method.Method));
        static string Figures(KSccModel model) =>
            string.Join(
                ' ',
                model.Candidates.Select(c => $"{c.Silhouette:R} {c.Cost:R}").Concat(model.Clusters.Select(c => $"{c}"))
            );
        foreach (var method in compared)
        {
            string Alone(Dissimilarity? kind) =>
                Figures(new Fitted(frame, new() { Method = method.Method, SilhouetteDissimilarity = kind }).Model);
            Assert.Equal(
                [Alone(null), Alone(Dissimilarity.Lin), Alone(Dissimilarity.SimpleMatching)],
                new[] { method.Model, method.UnderLin, method.UnderMatching }.Select(Figures)
            );
        }
    }
}
