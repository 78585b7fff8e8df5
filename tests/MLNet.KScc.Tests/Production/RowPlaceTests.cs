using System.Globalization;
using ClosedXML.Excel;

namespace MLNet.KScc.Tests;

/// <summary>Each row's place on the dimensions: in <c>--details</c>, in the workbook and in the library.</summary>
public class RowPlaceTests : Scratch
{
    private string Model => PathOf("model.zip");

    [Theory]
    [InlineData("--auto", "probability_3")]
    [InlineData("--seed 1", "reasons")]
    public void A_groups_mean_place_is_in_its_means_and_a_saved_model_places_rows_alike(string flags, string before)
    {
        string path = Write(TraitSurvey.Csv(traits: 2));
        string[] outputs = ["--model", Model, "--out", PathOf("rows.csv"), "--details", "--json"];
        var json = Kscc(["fit", path, "--k", "3", .. flags.Split(' '), .. outputs]).Json;
        string[] lines = File.ReadAllLines(PathOf("rows.csv"));
        Assert.EndsWith($",{before},dimension_1,dimension_2,flat", lines[0]);
        var groups = lines.Skip(1).Select(line => line.Split(',')).ToLookup(cells => cells[10]);
        foreach (var (d, dimension) in json["dimensions"].AsArray().Index())
        {
            foreach (var (l, mean) in dimension["means"].AsArray().GetValues<double>().Index())
                Assert.Equal(mean, groups[$"{l + 1}"].Average(cells => Number(cells[^(3 - d)])), 1e-4);
        }

        // A row's place does not depend on the rows that come with it.
        string few = Write(string.Join('\n', File.ReadLines(path).Take(8)), "few.csv");
        Assert.Equal(lines[..8], Kscc("predict", Model, few, "--details").Lines);
    }

    [Theory]
    [InlineData("fit")]
    [InlineData("predict")]
    public void The_last_sheet_has_the_weighted_means_of_the_workbooks_own_rows(string command)
    {
        string Weighted(int seed, string name) =>
            Write(
                string.Join(
                    '\n',
                    TraitSurvey
                        .Csv(traits: 2, seed: seed)
                        .Split('\n', StringSplitOptions.RemoveEmptyEntries)
                        .Select((line, i) => line + (i == 0 ? ",wt" : $",{i % 3}.5"))
                ),
                name
            );
        string[] outputs = ["--out", PathOf("rows.xlsx"), "--details"];
        string[] fit = ["fit", Weighted(1, "old.csv"), "--auto", "--k", "3", "--weight", "wt", "--model", Model];
        var dimensions = Kscc([.. fit, .. outputs, "--json"]).Json["dimensions"].AsArray();
        if (command == "predict")
            _ = Kscc(["predict", Model, Weighted(2, "new.csv"), .. outputs]).Text;

        using var book = Workbooks.Open(PathOf("rows.xlsx"));
        var (rows, sheet) = (book.Worksheet("Rows"), book.Worksheets.Last());
        double Cell(IXLRow row, string name) =>
            row.Cell(rows.Row(1).Cells().Single(cell => cell.GetText() == name).Address.ColumnNumber).Value.GetNumber();
        Assert.Equal(("Dimensions", 2), (sheet.Name, dimensions.Count));
        foreach (var group in rows.RowsUsed().Skip(1).GroupBy(row => (int)Cell(row, "cluster")))
        {
            double weight = group.Sum(row => Cell(row, "wt"));
            for (int d = 1; d <= 2; d++)
            {
                double mean = group.Sum(row => Cell(row, "wt") * Cell(row, $"dimension_{d}")) / weight;
                Assert.Equal(mean, sheet.Cell(1 + d, 6 + group.Key).GetDouble(), 1e-5);
            }

            Assert.Equal(group.Count(), sheet.Cell(4, 6 + group.Key).GetDouble());
        }

        string[] texts = [.. sheet.Column(2).CellsUsed().Select(cell => cell.GetString())];
        Assert.Equal(dimensions.Select(one => (string)one["title"]), texts[1..3]);
        Assert.Equal(
            dimensions.SelectMany(one => one["columns"].AsArray().Select(column => (string)column["name"])),
            texts[4..]
        );
    }

    [Fact]
    public void The_users_own_columns_of_the_same_names_are_kept()
    {
        string path = Write(TraitSurvey.Csv(traits: 2).Replace("a1,a2", "Dimensions,dimension_1"));
        _ = Kscc("fit", path, "--auto", "--model", Model, "--out", PathOf("rows.csv"), "--details").Text;
        string[] lines = File.ReadAllLines(PathOf("rows.csv"));
        Assert.Matches("^Dimensions,dimension_1,.*,dimension_1_2,dimension_2,flat$", lines[0]);
        Assert.Equal(lines, Kscc("predict", Model, path, "--details").Lines);

        var ml = new MLContext();
        var pipeline = KSccPipeline.Load(ml, Model);
        Answers[] people = [new("1", "2", "1", "1", "2", "5", "4", "5", "5", "4")];
        var explained = pipeline.Model.Explain(pipeline.Transformer.Transform(ml.Data.LoadFromEnumerable(people)));
        Assert.Equal(["1"], explained.GetColumn<string>("Dimensions"));
        float[] places = explained.GetColumn<float[]>("Dimensions_2").Single();
        Assert.Equal([-1, 1], places.Select(Math.Sign).Order());

        using var engine = ml.Model.CreatePredictionEngine<Answers, Placed>(pipeline.Transformer);
        var placed = engine.Predict(people[0]);
        Assert.Equal(("1", "2"), (placed.Dimensions, placed.First));
        Assert.Equal(places, placed.Places);
    }

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private sealed record Answers(
        string Dimensions,
        [property: ColumnName("dimension_1")] string A2,
        [property: ColumnName("a3")] string A3,
        [property: ColumnName("a4")] string A4,
        [property: ColumnName("a5")] string A5,
        [property: ColumnName("b1")] string B1,
        [property: ColumnName("b2")] string B2,
        [property: ColumnName("b3")] string B3,
        [property: ColumnName("b4")] string B4,
        [property: ColumnName("b5")] string B5
    );

    private sealed class Placed
    {
        public string Dimensions { get; set; }

        [ColumnName("dimension_1")]
        public string First { get; set; }

        [ColumnName("Dimensions_2")]
        public float[] Places { get; set; }
    }
}
