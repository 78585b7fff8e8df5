namespace MLNet.KScc.Tests;

public class CategoricalToKeyTests
{
    private static readonly MLContext Ml = new(seed: 0);

    [Fact]
    public void Each_type_gets_a_dictionary_in_an_order_of_its_own()
    {
        var frame = new DataFrame(
            new StringDataFrameColumn("text", ["b", "a", null, "10", "9"]),
            new Int64DataFrameColumn("long", [9007199254740993, 9007199254740992, null, 0, -1]),
            new SingleDataFrameColumn("float", [0.1f, null, float.NaN, -0f, 0f]),
            new BooleanDataFrameColumn("bool", [true, false, null, true, true]),
            new DateTimeDataFrameColumn("date", Enumerable.Repeat(new DateTime(2020, 3, 1), 5))
        );
        var featurizer = Fit(frame);
        Assert.Equal(
            ["9 10 a b", "-1 0 9007199254740992 9007199254740993", "0 0.1", "False True", "2020-03-01"],
            featurizer.Columns.Select(column => string.Join(' ', column.Categories))
        );
        Assert.Equal(
            [
                [4, 4, 2, 2, 1],
                [3, 3, 0, 1, 1],
                [0, 0, 0, 0, 1],
                [2, 2, 1, 2, 1],
                [1, 1, 1, 2, 1],
            ],
            Keys(featurizer, frame)
        );
    }

    [Fact]
    public void Keys_are_read_by_their_values()
    {
        var frame = Table.Frame("b / a / / b");
        var keyed = Ml.Transforms.Conversion.MapValueToKey("c1").Fit(frame).Transform(frame);
        var featurizer = Fit(keyed);
        Assert.Equal(
            [
                [2],
                [1],
                [0],
                [2],
            ],
            Keys(featurizer, keyed)
        );
        Assert.Equal(
            [
                [2],
                [1],
                [0],
                [2],
            ],
            Keys(featurizer, frame)
        );
    }

    [Fact]
    public void Text_is_exact_unless_folding_is_asked_for_and_folding_is_saved()
    {
        var frame = Table.Frame([
            ["Café"],
            ["Café"],
            ["café"],
            [" Café "],
            ["Cafe\u0301"],
            ["tea"],
            ["n/a"],
            ["007"],
            ["7"],
        ]);
        Assert.Equal(8, Fit(frame).Columns[0].Categories.Count);

        var fitted = new Fitted(frame, features: new() { TextFolding = TextFolding.All, MissingValues = ["N/A"] });
        var loaded = (CategoricalToKeyTransformer)((IEnumerable<ITransformer>)fitted.Reloaded()).First();
        Assert.Equal(["007", "7", "Café", "tea"], loaded.Columns[0].Categories);
        Assert.Equal((3, 1), (loaded.Columns[0].MergedSpellings, loaded.Columns[0].MissingCount));
        Assert.Equal(
            [
                [3],
                [0],
                [0],
                [5],
            ],
            Keys(
                loaded,
                Table.Frame([
                    ["CAFE\u0301\t"],
                    ["N/a "],
                    ["  "],
                    ["milk"],
                ])
            )
        );
    }

    [Theory]
    [InlineData(12, ColumnRole.Categorical)]
    [InlineData(13, ColumnRole.Numeric)]
    public void More_than_twelve_distinct_numbers_are_cut_into_grades(int count, ColumnRole role) =>
        Assert.Equal(role, Fit(Numbers(Enumerable.Range(0, count).Select(i => (double)i))).Columns[0].Role);

    [Fact]
    public void Grades_have_equal_frequency_and_the_ends_are_open()
    {
        var featurizer = Fit(Numbers(Table.Shuffled([.. Enumerable.Range(1, 20).Select(i => (double)i * i)], 1)));
        Assert.Equal([20.5, 72.5, 156.5, 272.5], featurizer.Columns[0].Cuts);
        Assert.Equal("very low (up to 20.5)", featurizer.Columns[0].Categories[0]);
        Assert.Equal(
            [
                [1],
                [2],
                [5],
                [0],
            ],
            Keys(featurizer, Numbers([-1e9, 21, double.PositiveInfinity, double.NaN]))
        );
        Assert.Equal(
            [
                [1],
                [2],
                [0],
            ],
            Keys(
                featurizer,
                Table.Frame(
                    [
                        ["-3"],
                        ["2.1e1"],
                        [""],
                    ],
                    ["x"]
                )
            )
        );
    }

    [Fact]
    public void Grades_can_be_of_equal_width_and_another_number()
    {
        var options = new CategoricalToKeyEstimator.Options
        {
            GradeCuts = GradeCuts.EqualWidth,
            NumberOfGrades = 4,
            Roles = { ["x"] = ColumnRole.Numeric },
        };
        Assert.Equal([25, 50, 75], Fit(Numbers([0, 1, 2, 100]), options).Columns[0].Cuts);
    }

    [Fact]
    public void A_mostly_zero_column_keeps_its_zeros_together() =>
        Assert.Equal([0.5], Fit(Numbers(Enumerable.Range(-200, 220).Select(i => Math.Max(0.0, i)))).Columns[0].Cuts);

    [Fact]
    public void A_salary_gives_the_same_clusters_in_thousands()
    {
        var random = new Random(1);
        string[][] rows = Table.Planted(200, [3, 4], 3, 0.4, 1).Rows;
        double[] salaries = [.. rows.Select(_ => random.Next(20, 90) * 1000.0 + 100)];
        new Fitted(Table.Frame(rows).With("salary", salaries.Select(s => (float)(s / 1000)))).Training.AssertSameAs(
            new Fitted(Table.Frame(rows).With("salary", salaries)).Training
        );
    }

    [Fact]
    public void An_order_by_value_does_not_depend_on_the_rows()
    {
        var options = new CategoricalToKeyEstimator.Options { Roles = { ["c1"] = ColumnRole.Ordered } };
        Assert.Equal(["-1", "2", "10"], Fit(Table.Frame("10 / -1 / 2"), options).Columns[0].Categories);
    }

    [Fact]
    public void Values_that_a_role_rules_out_are_named()
    {
        static string Error(CategoricalToKeyEstimator.Options options) =>
            Assert.Throws<ArgumentException>(() => Fit(Table.Frame("1 / ?0.2"), options)).Message;
        Assert.Contains(
            "'c1' must hold numbers, but has the value '?0.2'",
            Error(new() { Roles = { ["c1"] = ColumnRole.Numeric } })
        );
        Assert.Contains("'?0.2' is not a number", Error(new() { Roles = { ["c1"] = ColumnRole.Ordered } }));
        Assert.Contains("'?0.2', which its order does not list", Error(new() { Orders = { ["c1"] = ["1"] } }));
        Assert.Contains("'1' twice", Error(new() { Orders = { ["c1"] = ["1", "1"] } }));
        Assert.Contains("no column 'c7'", Error(new() { Roles = { ["c7"] = ColumnRole.Numeric } }));
        Assert.Contains("no column 'c7'. The columns are: 'c1'", Error(new() { InputColumnNames = ["c7"] }));
        Assert.Contains("'c1' twice", Error(new() { InputColumnNames = ["c1", "c1"] }));
    }

    [Fact]
    public void The_index_keeps_many_texts_of_every_length_apart()
    {
        string[] texts =
        [
            "",
            "\0",
            "\0\0",
            "a",
            "aa",
            "aaa",
            "aaaa",
            "aaaaa",
            .. Enumerable.Range(0, 5000).Select(i => new string('x', i % 11) + i),
        ];
        var index = new TextIndex();
        Assert.Equal(-1, index.Find(""));
        Assert.Equal(Enumerable.Range(0, texts.Length), texts.Select(text => index.Add(text)).ToArray());
        Assert.Equal(Enumerable.Range(0, texts.Length), texts.Select(text => index.Find(text)));
        Assert.Equal(-1, index.Find("aaaaaa"));
    }

    private static DataFrame Numbers(IEnumerable<double> values) => new(new DoubleDataFrameColumn("x", values));

    private static CategoricalToKeyTransformer Fit(IDataView data, CategoricalToKeyEstimator.Options options = null) =>
        Ml.Transforms.Categorical.CategoricalToKey(options ?? new()).Fit(data);

    private static uint[][] Keys(CategoricalToKeyTransformer featurizer, IDataView data) =>
        [.. featurizer.Transform(data).GetColumn<uint[]>("Features")];
}
