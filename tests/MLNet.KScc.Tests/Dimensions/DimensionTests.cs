using System.Runtime.Intrinsics;
using System.Text.Json.Nodes;
using MLNet.KScc.Engine.Dimensions;
using MLNet.KScc.Engine.Rows;
using MLNet.KScc.ModelData;
using MLNet.KScc.Training;

namespace MLNet.KScc.Tests;

public class DimensionTests : Scratch
{
    [Theory]
    [InlineData("rating", "rating", false)]
    [InlineData("rating", "tick", true)]
    [InlineData("code", "tick", false)]
    [InlineData("code", "code", true)]
    public void The_fast_search_gives_what_whole_matrices_give(string first, string second, bool isWeighted)
    {
        var table = new Pitfalls(1, 1, 900).Trait('a', 7, first).Trait('b', 6, second).Trait('c', 5).Answers(3, 0);
        table.Blank((i, name) => (i + name[0]) % 17 == name[^1] - '0');
        double[] given = [.. table.Truth.Select((_, i) => isWeighted ? 0.5 + (i % 4 * 0.5) : 1)];
        var (search, rows, names) = Search(table, given);

        // The literal version gets the same people and halves, as texts.
        string[][] columns =
        [
            .. names.Select(
                (named, j) =>
                    search
                        .People.Select(person => named.Categories.ElementAtOrDefault(rows.Code(person.Row, j)) ?? "")
                        .ToArray()
            ),
        ];
        double[] weights = [.. search.People.Select(person => person.Weight)];
        double[] Places(DimensionSet set, int d) =>
            [
                .. search.People.Select(person =>
                    set.Place(d, [.. names.Select((_, j) => rows.Domain.Offsets[j] + rows.Code(person.Row, j))])
                ),
            ];
        double Correlation(IList<double> x, IList<double> y) => LiteralDimensions.Correlation(x, y, weights);
        var (whole, numbers) = LiteralDimensions.Fit(columns, weights, [.. Enumerable.Range(0, weights.Length)], 3);
        var halves = search
            .HalfFits.Select(half => LiteralDimensions.Fit(columns, weights, half.People, 3).Places)
            .ToArray();

        Assert.Equal(3, search.Found.All.Length);
        foreach (var (d, dimension) in search.Found.All.Index())
        {
            double[] places = Places(search.Found, d);
            IList<double> Match(MathNet.Numerics.LinearAlgebra.Matrix<double> fit) =>
                fit.EnumerateColumns().MaxBy(column => Math.Abs(Correlation(column, places)));
            double Variance(IList<double> values) => LiteralDimensions.Covariance(values, values, weights);
            Assert.InRange(Math.Abs(Correlation(places, Match(whole))), 0.9995, 1.0001);
            Assert.Equal(1, Variance(places), 1e-3);
            Assert.Equal(Variance(Match(whole)) / numbers.EnumerateColumns().Sum(Variance), dimension.Share, 1e-3);
            Assert.Equal(
                halves.Chunk(2).Average(pair => Math.Abs(Correlation(Match(pair[0]), Match(pair[1])))),
                dimension.Replicability,
                3e-3
            );

            // The number of a column of noise is itself noise, so only the dimension's own columns are compared.
            foreach (int j in Profiles.DimensionProfiles.Leading(dimension))
                Assert.Equal(Math.Abs(Correlation(numbers.Column(j), places)), Math.Abs(dimension.Loadings[j]), 5e-3);
        }
    }

    /// <summary>There are enough patterns for several runs, and every third variable has two columns.</summary>
    [Fact]
    public void Summing_by_patterns_gives_the_product_with_the_explicit_matrix()
    {
        var table = new Pitfalls(1, 3, 200).Answers(120, 0.5).Blank((i, name) => (i + name[^1]) % 9 == 0);
        var (search, rows, names) = Search(table, [.. table.Truth.Select((_, i) => 0.5 + (i % 3))]);
        var random = new Random(1);
        Feature Drawn(int j) =>
            new(j, [.. Enumerable.Range(0, rows.Domain.Columns[j].Codes).Select(_ => random.Next(3) - 1.0)]);
        Variable[] variables =
        [
            .. Enumerable
                .Range(0, names.Length - 1)
                .Select(j => new Variable([Drawn(j), Drawn(j), Drawn(j % 3 == 0 ? j + 1 : j)], 1)),
        ];
        var features = new FeatureTable(search.Rows, search.People, variables);
        int[] people = [.. Enumerable.Range(0, search.People.Length).Where(i => i % 3 > 0).Reverse()];
        var axes = Enumerable.Range(0, features.Features).Select(_ => Vector512.Create(random.NextSingle())).ToArray();
        var product = new Vector512<float>[axes.Length];
        features.Multiply(axes, features.Among(people), features.NewWorkspace(), product);

        double[][] cells =
        [
            .. variables
                .SelectMany(variable => variable.Features)
                .Select(f => Array.ConvertAll(people, i => f.Values[search.Rows.Code(search.People[i].Row, f.Column)])),
        ];
        double[] weights = Array.ConvertAll(people, i => search.People[i].Weight);
        double Covariance(int f, int g) =>
            weights.Select((w, i) => w * cells[f][i] * cells[g][i]).Sum() / weights.Sum();
        for (int f = 0; f < cells.Length; f += 7)
        {
            double expected = axes.Select((axis, g) => g / 3 == f / 3 ? 0 : Covariance(f, g) * axis[0]).Sum();
            Assert.Equal(expected, product[f][Axes.Count - 1], 1e-4);
        }
    }

    [Theory]
    [InlineData("--auto")]
    [InlineData("--auto --weight w")]
    [InlineData("--auto --weight n")]
    [InlineData("--auto --where wave=1")]
    [InlineData("--auto --sample 700")]
    [InlineData("--missing ignore")]
    [InlineData("--method k-modes")]
    [InlineData("--method latent-class --k 3")]
    [InlineData("--criterion bic --k 2 --join b1,b2")]
    public void Each_trait_is_one_dimension_whatever_its_columns_and_the_method(string flags)
    {
        var table = new Pitfalls(1, 1, 1200)
            .Trait('a', 5)
            .Trait('b', 5, "tick")
            .Trait('c', 5, "code")
            .Trait('d', 4, "number");
        table
            .Answers(2, 0)
            .Blank((i, name) => i % 23 == name[1] - '0')
            .With("q_copy", i => table["q1"][i].ToUpperInvariant() + "x");
        table
            .With("w", i => $"{0.5 + (i % 3)}")
            .With("n", i => $"{1 + (i % 2)}")
            .With("wave", i => i % 5 == 0 ? "2" : "1");
        var json = Kscc(["fit", Write(table.Csv), "--columns", "a*,b*,c*,d*,q*", "--json", .. flags.Split(' ')]).Json;
        Assert.Equal("dimensions", (string)json["answer"]);
        Assert.Equal(["aaaaa", "bbbbb", "ccccc", "dddd"], Letters(json).Order());
        Assert.All(json["dimensions"].AsArray(), dimension =>
        {
            Assert.InRange((double)dimension["replicability"], 0.9, 1);
            Assert.True(dimension["columns"].AsArray().Sum(column => (double)column["loading"]) > 0);
            double mean = json["clusters"]
                .AsArray()
                .Zip(dimension["means"].AsArray(), (one, own) => (double)one["share"] * (double)own)
                .Sum();
            Assert.Equal(0, mean, 1e-6);
        });
    }

    [Fact]
    public void The_options_of_a_list_and_relative_ratings_make_dimensions_under_their_own_names()
    {
        var ticks = new Pitfalls(1, 1, 900).Trait('b', 6, "tick");
        var table = new Pitfalls(1, 1, 900)
            .Trait('a', 9)
            .With("likes", i =>
                string.Join(';', ticks.Columns.Where(one => one.Cells[i] == "yes").Select(one => one.Name))
            );
        var json = Kscc("fit", Write(table.Csv), "--auto", "--relative", "--multi", "likes", "--json").Json;
        string[] leaders = [.. json["dimensions"].AsArray().Select(one => (string)one["columns"][0]["name"])];
        Assert.Contains(leaders, name => name.StartsWith("likes [b", StringComparison.Ordinal));
        Assert.Contains(leaders, name => name is ['a', _]);
    }

    [Fact]
    public void One_hot_columns_give_the_dimensions_of_their_questions()
    {
        var table = new Pitfalls(1, 1, 900)
            .Trait('a', 5, "code")
            .Trait('b', 5, "code")
            .OneHot((column, answer) => $"{column}_{answer}");
        var json = Kscc("fit", Write(table.Csv), "--auto", "--json").Json;
        Assert.Equal(["a", "b"], Letters(json).Select(letters => string.Concat(letters.Distinct())).Order());
    }

    [Fact]
    public void The_threads_and_the_order_of_rows_and_columns_change_nothing()
    {
        var table = new Pitfalls(1, 1, 700).Trait('a', 5, "code").Trait('b', 5).With("w", i => $"{0.5 + (i % 3)}");
        string[] lines = table.Csv.Split('\n');
        string Dimensions(IEnumerable<string> rows, string threads) =>
            Kscc("fit", Write(string.Join('\n', rows)), "--auto", "--weight", "w", "--threads", threads, "--json")
                .Json["dimensions"]
                .ToJsonString();
        string expected = Dimensions(lines, "1");
        Assert.Contains("loading", expected);
        Assert.Equal(expected, Dimensions(Table.Shuffled(lines[1..], 1).Prepend(lines[0]), "4"));

        double[] Loadings(string json) =>
            [
                .. JsonNode
                    .Parse(json)
                    .AsArray()
                    .SelectMany(one => one["columns"].AsArray())
                    .Select(one => (double)one["loading"]),
            ];
        Assert.Equal(
            Loadings(expected),
            Loadings(Dimensions(lines.Select(line => string.Join(',', line.Split(',').Reverse())), "2"))
        );
    }

    [Fact]
    public void A_pipeline_keeps_the_dimensions_of_its_checks_through_saving()
    {
        var frame = new Pitfalls(1, 1, 600).Trait('a', 5).Trait('b', 4).Frame;
        var ml = new MLContext(seed: 1);
        var chain = ml
            .Transforms.Categorical.CategoricalToKey("Features")
            .Append(ml.Clustering.Trainers.KSccAuto())
            .Fit(frame);
        var checks = ml.Clustering.Diagnose(chain.LastTransformer, chain.Transform(frame));
        Assert.Equal(
            (KSccAnswer.Dimensions, 2, 0),
            (checks.Answer, checks.Dimensions.Count, chain.LastTransformer.Dimensions.Count)
        );

        ml.Model.Save(
            KSccPipeline.From(chain).WithDimensions(checks).Transformer,
            ((IDataView)frame).Schema,
            PathOf("m.zip")
        );
        var loaded = KSccPipeline.Load(ml, PathOf("m.zip"));
        Assert.Equal(
            checks.Dimensions.Select(one => (one.Title, one.Share)),
            loaded.Model.Dimensions.Select(one => (one.Title, one.Share))
        );
        float[][] places =
        [
            .. loaded.Model.Explain(loaded.Transformer.Transform(frame)).GetColumn<float[]>("Dimensions"),
        ];
        Assert.Equal(0, places.Average(place => place[0]), 1e-4);
        Assert.Equal(1, places.Average(place => place[1] * place[1]), 1e-3);

        var other = ml
            .Transforms.Categorical.CategoricalToKey("Features", "a1", "a2")
            .Append(ml.Clustering.Trainers.KScc())
            .Fit(frame);
        Assert.Throws<ArgumentException>(() => KSccPipeline.From(other).WithDimensions(checks));
    }

    /// <summary>For each dimension, the first letters of its columns.</summary>
    internal static string[] Letters(JsonNode json) =>
        [
            .. json["dimensions"]
                .AsArray()
                .Select(one => string.Concat(one["columns"].AsArray().Select(column => ((string)column["name"])[0]))),
        ];

    private static (DimensionSearch Search, RowSet Rows, NamedColumn[] Names) Search(Pitfalls table, double[] weights)
    {
        var ml = new MLContext(seed: 1);
        var frame = table.Frame.With("w", weights);
        var keyed = ml
            .Transforms.Categorical.CategoricalToKey("Features", [.. table.Columns.Select(column => column.Name)])
            .Fit(frame)
            .Transform(frame);
        var trainer = ml.Clustering.Trainers.KScc(
            new KSccTrainer.Options
            {
                MaxClusters = 2,
                Restarts = 1,
                MissingCells = MissingCells.Ignore,
                ExampleWeightColumnName = "w",
            }
        );
        var (state, rows) = trainer.Start(keyed, parts: 1);
        var search = new DimensionSearch(
            rows.Rows,
            DimensionVariables.Of(state.Columns, rows.Rows.Domain, []),
            seed: 1,
            Workers.Create(1, default)
        );
        return (search, search.Rows, state.Columns);
    }
}
