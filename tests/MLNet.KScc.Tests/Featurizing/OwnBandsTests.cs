using System.Globalization;
using Microsoft.Data.Analysis;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Tests;

public class OwnBandsTests : Scratch
{
    private string Model => PathOf("m.zip");

    [Theory]
    [InlineData("18 29 30 44 45 65", "30 45 65", "under 30|under 30|30 to 44|30 to 44|45 to 64|65 or more")]
    [InlineData("29.9 30 44.9 45", "30 45", "under 30|30 to under 45|30 to under 45|45 or more")]
    [InlineData("-2 -1 0 1", "-1 0 1", "under -1|-1|0|1 or more")]
    [InlineData("0.69 0.7 0.1", "0.1 0.7", "0.1 to under 0.7|0.7 or more|0.1 to under 0.7")]
    [InlineData("20240100 20240101", "20240101", "under 20240101|20240101 or more")]
    [InlineData("5 6", "1 2 9", "2 to 8|2 to 8")]
    public void Each_number_starts_a_band(string values, string starts, string bands)
    {
        var frame = new DataFrame(new DoubleDataFrameColumn("x", Numbers(values)));
        var featurizer = Fit(frame, new() { Cuts = { ["x"] = Numbers(starts) } });
        var keys = featurizer.Transform(frame).GetColumn<uint[]>("Features");
        Assert.Equal(bands.Split('|'), keys.Select(row => featurizer.Columns[0].Categories[(int)row[0] - 1]));
        Assert.Equal(Numbers(starts), featurizer.GetOptions().Cuts["x"]);
    }

    [Fact]
    public void A_float_that_is_just_below_a_start_is_in_its_band_also_in_onnx()
    {
        var frame = new DataFrame(
            new SingleDataFrameColumn("x", Enumerable.Range(0, 60).Select(i => (i % 10) / 10f)),
            new DoubleDataFrameColumn("y", Enumerable.Range(0, 60).Select(i => (i % 10) - 5.0))
        );
        var options = new CategoricalToKeyEstimator.Options { Cuts = { ["x"] = [0.7], ["y"] = [0, 2] } };
        var keys = Fit(frame, options).Transform(frame).GetColumn<uint[]>("Features").Take(10);
        Assert.Equal("11 11 11 11 11 12 12 23 23 23", string.Join(' ', keys.Select(row => string.Concat(row))));
        OnnxTests.AssertSame(new Fitted(frame, new() { MaxClusters = 3 }, options).Reloaded(), frame);
    }

    [Theory]
    [InlineData("--cuts age=30,45,65", "age", "30,45,65")]
    [InlineData("--cuts age=5,10,30,45,200 --auto", "age", "5,10,30,45,200")]
    [InlineData("--cuts age=45 --cuts width --cuts h*=0,0.7", "h2", "0,0.7")]
    [InlineData("--cuts h*=0 --cuts h1=0.7 --unordered-grades", "h1", "0.7")]
    public void Bands_are_kept_by_the_saved_model_the_query_and_the_repeated_command(
        string flags,
        string column,
        string starts
    )
    {
        string path = People();
        string[] fit = ["fit", path, "--ignore", "id", "--k", "3", "--quick", .. flags.Split(' '), "--json"];
        var json = Kscc([.. fit, "--model", Model, "--out", PathOf("rows.csv"), "--report", PathOf("r.html")]).Json;
        var own = json["columns"].AsArray().Single(one => (string)one["name"] == column);
        Assert.Equal($"[{starts}]", own["bandStarts"].ToJsonString());

        string[] repeated = ManualPage.WordsOf(FlagTests.CommandIn(PathOf("r.html")));
        Assert.Equal($"{json["clusters"]}", $"{Kscc(["fit", path, .. repeated[3..], "--json"]).Json["clusters"]}");

        _ = Kscc("predict", Model, path, "--out", PathOf("again.csv")).Text;
        Assert.Equal(Clusters("rows.csv"), Clusters("again.csv"));
        string query = Kscc("export", Model, "--sql", "duckdb", "--table", "t").Text;
        string load = $"CREATE TABLE t AS FROM read_csv('{path}', delim = ';', decimal_separator = ',');";
        var rows = DuckDb.Run($"{load} SELECT cluster FROM ({query})");
        Assert.Equal(Clusters("rows.csv"), rows.Select(row => $"{row[0]}"));

        _ = Kscc([.. fit, "--like", Model]).Text;
        _ = Kscc("fit", path, "--ignore", "id", "--k", "3", "--quick", "--like", Model).Text;
    }

    [Theory]
    [InlineData("--ignore id --cuts age=5,10,30,45,65 --columns age,a", "45 or more")]
    [InlineData("--ignore id --cuts age=30,45,65 --describe age", "30 to 44")]
    [InlineData("--by id --cuts h2=3 --describe h2", "3 or more")]
    public void Bands_are_shown_as_they_were_given(string flags, string words) =>
        Assert.Contains(words, Kscc(["fit", People(), "--k", "2", "--quick", "--json", .. flags.Split(' ')]).Text);

    [Theory]
    [InlineData("--cuts age=45,30", 2, "in rising order")]
    [InlineData("--cuts age=30,30", 2, "in rising order")]
    [InlineData("--cuts age=30,old", 2, "--cuts is 'age=30,old'")]
    [InlineData("--cuts age=", 2, "--cuts is 'age='")]
    [InlineData("--cuts 30,45", 2, "a column, '='")]
    [InlineData("--cuts width --cuts frequency", 2, "only one of")]
    [InlineData("--cuts age=30 --cuts age=40", 2, "cuts twice")]
    [InlineData("--cuts agee=30", 2, "The nearest name is 'age'")]
    [InlineData("--cuts age=30 --categorical age", 2, "two roles")]
    [InlineData("--cuts a=30", 1, "Column 'a' must hold numbers")]
    public void Bad_cuts_are_refused(string flags, int code, string message) =>
        Kscc(["fit", People(), .. flags.Split(' ')]).AssertFails(code, message);

    [Fact]
    public void The_featurizer_refuses_bad_cuts()
    {
        var frame = new DataFrame(new DoubleDataFrameColumn("x", [1.0, 2]));
        string Error(CategoricalToKeyEstimator.Options options) =>
            Assert.ThrowsAny<ArgumentException>(() => Fit(frame, options)).Message;
        Assert.Contains("but are [2, 1]", Error(new() { Cuts = { ["x"] = [2, 1] } }));
        Assert.Contains("but are [NaN]", Error(new() { Cuts = { ["x"] = [double.NaN] } }));
        Assert.Contains("but are []", Error(new() { Cuts = { ["x"] = null } }));
        Assert.Contains("'y'", Error(new() { Cuts = { ["y"] = [1] } }));
        Assert.Contains("also the role", Error(new() { Cuts = { ["x"] = [1] }, Roles = { ["x"] = ColumnRole.Multi } }));
    }

    private static double[] Numbers(string text) =>
        [.. text.Split(' ').Select(number => double.Parse(number, CultureInfo.InvariantCulture))];

    private static CategoricalToKeyTransformer Fit(DataFrame frame, CategoricalToKeyEstimator.Options options) =>
        new MLContext().Transforms.Categorical.CategoricalToKey(options).Fit(frame);

    private string[] Clusters(string name)
    {
        using var file = TableFile.Open(PathOf(name));
        return [.. file.GetColumn<string>("cluster")];
    }

    /// <summary>Younger and older people, with two rows each, in a file with decimal commas.</summary>
    private string People()
    {
        var random = new Random(1);
        var lines = Enumerable
            .Range(0, 300)
            .Select(i =>
            {
                int group = i / 2 % 2;
                int age = group == 0 ? random.Next(18, 45) : random.Next(45, 80);
                string height = CellText.Of((random.Next(-5, 8) + (5 * group)) / 10.0).Replace('.', ',');
                return $"{i / 2};{age};{height};{random.Next(-1, 6)};{"xy"[group]}\n";
            });
        return Write("id;age;h1;h2;a\n" + string.Concat(lines));
    }
}
