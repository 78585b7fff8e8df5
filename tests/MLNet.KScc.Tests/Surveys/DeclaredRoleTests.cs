using System.Text.Json.Nodes;
using static MLNet.KScc.Tests.NumericSav;

namespace MLNet.KScc.Tests;

/// <summary>What becomes of the levels, sets and weight that a file declares.</summary>
public class DeclaredRoleTests : Scratch
{
    private const string Pets = "1=Cat,2=Dog,3=Fish,4=Bird";

    private readonly string _path;

    public DeclaredRoleTests()
    {
        var random = new Random(1);
        Variable Of(string name, int level, string labels, Func<int, double> value) =>
            new(level, labels, [.. Enumerable.Range(0, 240).Select(value)]) { Name = name };
        _path = Write(
            new NumericSav(
                Of("WT", Scale, "", i => i == 5 ? double.MinValue : 100 * (1 + (i % 4))),
                Of("JOB", Nominal, "", _ => 110 + (37 * random.Next(45))),
                Of("AGE", Nominal, "", _ => 18 + random.Next(60)),
                Of("SCHOOL", Ordinal, "1=Primary,2=Secondary,3=College", i => 1 + (i % 2) + random.Next(2)),
                Of("TRUST", Ordinal, "1=Low,2=Middle,3=High,8=Don't know", i => i % 9 == 0 ? 8 : 1 + random.Next(3)),
                Of("LAND", Scale, "40=Austria,250=France,826=Britain", i =>
                    new[] { 40, 250, 826 }[(i % 2) + random.Next(2)]
                ),
                Of("B1", Nominal, "", i => i % 2),
                Of("B2", Nominal, "", i => i % 4 == 1 ? 1 : 0),
                Of("P1", Nominal, Pets, _ => 1 + random.Next(4)),
                Of("P2", Nominal, Pets, i => i % 3 == 0 ? double.MinValue : 1 + random.Next(4))
            )
            {
                Weight = 1,
                Sets = [(7, "$own=D1 1 6 Brands b1 b2\n$pets=C 4 Pets p1 p2\n")],
            }.Bytes()
        );
    }

    [Fact]
    public void Each_variable_has_the_role_that_the_file_declares()
    {
        Assert.Equal(
            [
                "WT: the file's weight",
                "JOB: categorical",
                "AGE: numeric",
                "SCHOOL: ordered",
                "TRUST: categorical",
                "LAND: categorical",
                "B1: categorical",
                "B2: categorical",
                "P1: a part of a list",
                "P2: a part of a list",
                "Pets (all answers): multi",
            ],
            Roles(_path)
        );
        Fit("--model", PathOf("m.zip"));
        var featurizer = KSccPipeline.Load(new MLContext(), PathOf("m.zip")).Featurizer;
        var columns = featurizer.Columns.ToDictionary(column => column.Name);
        Assert.Equal(["Primary", "Secondary", "College"], columns["SCHOOL"].Categories);
        Assert.Equal(["Bird", "Cat", "Dog", "Fish"], columns["Pets (all answers)"].Categories);
        Assert.Equal(["B1", "B2"], featurizer.GetOptions().TickBoxes["Brands"]);

        // Half of the rows have a 0 in both boxes. They answered, and chose neither.
        Assert.Equal(0, columns["B1"].MissingCount);
        Assert.Equal(["P1: categorical", "P2: categorical"], Roles(_path, "--columns", "P1..P2")[8..10]);
    }

    [Fact]
    public void Only_auto_applies_the_weight_and_it_says_so()
    {
        static string Notice(JsonNode json) =>
            (string)
                json["notices"].AsArray().SingleOrDefault(one => (string)one["kind"] == "declared-weight")?["message"];
        static double[] Sizes(JsonNode json) =>
            [.. json["clusters"].AsArray().Select(cluster => (double)cluster["size"])];
        var (plain, auto, ignored) = (Fit(), Fit("--auto"), Fit("--auto", "--ignore", "wt"));
        Assert.Contains("counts only if you name it", Notice(plain));
        Assert.Contains("scaled as survey weights. 1 row(s) have no weight", Notice(auto));
        Assert.Null(Notice(ignored));
        Assert.Equal(239, Sizes(auto).Sum(), 0.01);
        Assert.Contains(Sizes(auto), size => !double.IsInteger(size));
        Assert.All(Sizes(plain).Concat(Sizes(ignored)), size => Assert.True(double.IsInteger(size)));
    }

    [Theory]
    [InlineData("--auto")]
    [InlineData("--numeric LAND")]
    [InlineData("--where LAND=40,250 --missing-values TRUST=8")]
    [InlineData("--auto --where SCHOOL!=Primary --describe LAND")]
    public void The_saved_model_repeats_the_rows(string flags)
    {
        Fit([.. flags.Split(' '), "--model", PathOf("m.zip"), "--out", PathOf("rows.csv")]);
        var scored = Kscc("predict", PathOf("m.zip"), _path);
        Assert.Equal(File.ReadAllText(PathOf("rows.csv")), scored.Text);
        Assert.DoesNotContain("unseen", scored.Error);
    }

    private JsonNode Fit(params string[] flags) => Kscc(["fit", _path, "--k", "2", "--quick", "--json", .. flags]).Json;
}
