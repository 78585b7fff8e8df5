using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

/// <summary>A plain ML.NET pipeline on a prepared table does what <c>Prepare</c> was asked.</summary>
public class PreparedPipelineTests : Scratch
{
    private readonly MLContext _ml = new(seed: 0);

    [Theory]
    [InlineData("shop")]
    [InlineData("spend")]
    [InlineData("wt")]
    [InlineData("kind")]
    [InlineData("none")]
    public void The_recipe_has_the_weights_and_all_columns_whichever_is_called_Features(string renamed)
    {
        string Name(string column) => column == renamed ? "Features" : column;
        string path = Write(
            Shoppers.Csv().Replace(Shoppers.Header, string.Join(',', Shoppers.Header.Split(',').Select(Name)))
        );
        using var file = TableFile.Open(path);
        var table = file.Prepare(new() { Weight = Name("wt"), Label = Name("kind") });
        var chain = _ml
            .Transforms.Categorical.CategoricalToKey(table.GetFeaturizerOptions())
            .Append(_ml.Transforms.Categorical.CategoricalToKey("Extra", "day"))
            .Append(_ml.Clustering.Trainers.KSccAuto())
            .Fit(table);
        var model = chain.LastTransformer;

        var tool = Kscc(
            "fit",
            path,
            "--auto",
            "--quick",
            "--json",
            "--weight",
            Name("wt"),
            "--label",
            Name("kind")
        ).Json;
        Assert.Equal(
            tool["clusters"].AsArray().Select(cluster => (double)cluster["size"]),
            model.Clusters.Select(cluster => cluster.Size)
        );
        Assert.Equal((double)tool["silhouette"], model.Silhouette);
        Assert.Equal(Name("wt"), model.GetOptions().ExampleWeightColumnName);

        var scored = chain.Transform(table);
        var spelledOut = new SilhouetteOptions
        {
            FeatureColumnName = table.GetFeaturizerOptions().OutputColumnName,
            ExampleWeightColumnName = Name("wt"),
        };
        Assert.Equal(
            _ml.Clustering.Silhouette(scored, spelledOut).Silhouette,
            _ml.Clustering.Silhouette(scored).Silhouette
        );
    }

    [Fact]
    public void The_weight_outlives_other_steps_or_its_loss_is_told()
    {
        using var file = TableFile.Open(Write(Shoppers.Csv()));
        var table = file.Prepare(new() { Weight = "wt" });
        var featurizer = _ml.Transforms.Categorical.CategoricalToKey("Features", "shop", "pays", "spend");
        Assert.Equal(
            _ml.Transforms.Categorical.CategoricalToKey(table.GetFeaturizerOptions())
                .Fit(table)
                .Columns.Single(column => column.Name == "spend")
                .Cuts,
            featurizer.Fit(table).Columns[2].Cuts
        );

        KSccModel Fit(IEstimator<ITransformer> between) =>
            featurizer.Append(between).Append(_ml.Clustering.Trainers.KScc()).Fit(table).LastTransformer;
        Assert.Equal("wt", Fit(_ml.Transforms.ReplaceMissingValues("wt")).GetOptions().ExampleWeightColumnName);
        Assert.Equal("unused-weights", Fit(_ml.Transforms.SelectColumns("Features")).GetNotices()[0].Kind);
    }

    [Fact]
    public void A_model_of_decimal_commas_still_takes_plain_numbers()
    {
        using var file = TableFile.Open(Write("kind,amount", 90, i => [$"k{i % 3}", $"{1 + (i / 10)},{i % 10}5"]));
        var featurizer = new Fitted(file.Prepare()).Featurizer;
        var rows = Table.Frame(Table.Parse("k1,1.25 / k1,1.250 / k1,9.500"), ["kind", "amount"]);
        Assert.Equal([1u, 1u, 5u], featurizer.Transform(rows).GetColumn<uint[]>("Features").Select(keys => keys[1]));
    }

    [Fact]
    public void A_featurizer_without_names_passes_over_the_weight_the_label_and_what_is_described_and_says_so()
    {
        using var file = TableFile.Open(Write(Shoppers.Csv()));
        var table = file.Prepare(new() { Weight = "wt", Label = "kind", Describe = ["region"] });
        var fitted = new Fitted(table);
        Assert.Equal(
            ["shop", "pays", "day", "rating", "buys", "spend", "store"],
            fitted.Featurizer.Columns.Select(column => column.Name)
        );
        var notice = KSccPipeline.From(fitted.Reloaded()).Model.GetNotices()[0];
        Assert.Equal(("left-out", "region kind wt"), (notice.Kind, string.Join(' ', notice.Columns)));
    }

    [Fact]
    public void A_column_of_other_keys_called_Features_is_still_the_one_that_is_clustered()
    {
        var frame = Table.Frame(Table.Clear(100));
        var model = _ml
            .Transforms.Conversion.MapValueToKey("Features", "c2")
            .Append(_ml.Transforms.Categorical.CategoricalToKey("Keys", "c1", "c3"))
            .Append(_ml.Clustering.Trainers.KScc(maxClusters: 3))
            .Fit(frame);
        Assert.Equal("Features", Assert.Single(model.LastTransformer.Columns).Name);
    }

    [Theory]
    [InlineData("${0:#,0.00}", "en-US", "$1,204.50")]
    [InlineData("{0:#,0.00} €", "de-DE", "1.204,50 €")]
    [InlineData("{0:#,0.00}", "de-DE", "1.204")]
    [InlineData("{0:0.0} kg", "en-US", "1204 kg")]
    [InlineData("{0:0.0}%", "de-DE", "1204,5%")]
    public void A_model_scores_numbers_as_its_file_wrote_them(string format, string culture, string high)
    {
        var style = new System.Globalization.CultureInfo(culture);
        string path = Write("kind,amount", 90, i =>
            [$"k{i % 3}", string.Format(style, format, (i % 3 * 600) + (i * 1.25))]
        );
        using var file = TableFile.Open(path);
        var table = file.Prepare();
        var fitted = new Fitted(table, new() { MaxClusters = 3 }, table.GetFeaturizerOptions());
        Assert.Equal(ColumnRole.Numeric, fitted.Featurizer.Columns[1].Role);
        var reloaded = fitted.Reloaded();
        fitted.Training.AssertSameAs(new Scored(reloaded.Transform(file)));

        uint Grade(string text) =>
            reloaded
                .Transform(
                    Table.Frame(
                        [
                            ["k2", text],
                        ],
                        ["kind", "amount"]
                    )
                )
                .GetColumn<uint[]>("Features")
                .Single()[1];
        Assert.Equal(4u, Grade(high));
        Assert.Contains(
            "must hold numbers",
            Assert.ThrowsAny<Exception>(() => Grade("12 lb")).GetBaseException().Message
        );
    }

    [Fact]
    public void Text_among_numbers_is_missing_in_scoring_if_it_was_in_training()
    {
        using var file = TableFile.Open(Write("kind,amount", 90, i => [$"k{i % 3}", i == 7 ? "no idea" : $"${i}.50"]));
        var table = file.Prepare();
        var fitted = new Fitted(table, new() { MaxClusters = 3 }, table.GetFeaturizerOptions());
        fitted.Training.AssertSameAs(new Scored(fitted.Reloaded().Transform(file)));
    }

    [Theory]
    [InlineData("$50.25", 5u)]
    [InlineData("8,25 €", 1u)]
    [InlineData("1,234", null)]
    [InlineData("5k", null)]
    public void A_model_of_format_2_reads_only_amounts_that_have_one_meaning(string text, uint? grade)
    {
        string folder = Path.Combine(FixtureTests.Folder, "v2");
        string[] names = File.ReadLines(Path.Combine(folder, "rows.csv")).First().Split(',');
        var row = Table.Frame(
            [
                [.. names.Select(name => name == "amount" ? text : "")],
            ],
            names
        );
        var keys = FixtureTests
            .Load(Path.Combine(folder, "kscc.zip"))
            .Chain.Transform(row)
            .GetColumn<uint[]>("Features");
        if (grade is null)
            Assert.Contains(
                "must hold numbers",
                Assert.ThrowsAny<Exception>(() => keys.Single()).GetBaseException().Message
            );
        else
            Assert.Equal(grade, keys.Single()[2]);
    }
}
