namespace MLNet.KScc.Tests;

public class PredictTests : Scratch
{
    private const string Base = "c1,c2\na,x\na,y\nb,z\nb,w\n";

    private string Model => PathOf("model.zip");

    [Fact]
    public void Predict_on_the_training_file_writes_what_fit_did()
    {
        string path = Write(
            Csv(
                "id;kind;weight",
                Enumerable
                    .Range(0, 40)
                    .Select(i => new[] { $"{i};{(i % 3 == 0 ? "A" : i % 7 == 0 ? "?" : "b ")};{i * i},5" })
            )
        );
        Assert.Equal(0, Kscc("fit", path, "--model", Model, "--out", PathOf("out.csv")).Code);
        Assert.Equal(File.ReadAllText(PathOf("out.csv")), Kscc("predict", Model, path).Text);
        Assert.StartsWith("1,b ,\"1,5\",", File.ReadLines(PathOf("out.csv")).ElementAt(2));
    }

    [Fact]
    public void Columns_are_matched_by_name_and_values_by_the_rules_of_the_fit()
    {
        Assert.Equal(0, Kscc("fit", Write(Base), "--model", Model).Code);
        string[] Results(string text) =>
            [
                .. Kscc("predict", Model, Write(text, "new.csv"))
                    .Lines.Skip(1)
                    .Select(line => string.Join(',', line.Split(',')[^2..])),
            ];
        string[] expected = Results(Base);
        Assert.Equal(expected, Results("extra,C2,c1\n1, X,a\n2,y,A\n3,z,b\n4,w,b\n"));
        Assert.Equal([expected[3]], Results("c1,c2\nb,w\n"));
        Assert.Empty(Results("c1,c2\n"));

        var unseen = Kscc("predict", Model, Write("c1,c2\na,new\n", "new.csv"));
        Assert.StartsWith("a,new," + expected[0][0], unseen.Lines[1]);
        Assert.Contains("'c2' has 1 unseen value,", unseen.Error);
        Kscc("predict", Model, Write("c1,other\na,x\n", "new.csv")).AssertFails(1, "no column 'c2'");
    }

    [Fact]
    public void A_model_from_the_tool_scores_plain_columns_in_the_library()
    {
        Assert.Equal(0, Kscc("fit", Customers, "--model", Model, "--out", PathOf("out.csv")).Code);
        var ml = new MLContext();
        var model = ml.Model.Load(Model, out var schema);
        Assert.All(schema, column => Assert.Equal(TextDataViewType.Instance, column.Type));
        Assert.Equal(
            File.ReadLines(PathOf("out.csv")).Skip(1).Select(line => line.Split(',')[^2]),
            ml.Clustering.Cluster(DataFrame.LoadCsv(Customers), model)["cluster"].Cast<int>().Select(id => $"{id}")
        );
    }

    [Fact]
    public void A_file_that_is_no_model_of_ours_is_named()
    {
        string path = Write(Base);
        Kscc("predict", path, path).AssertFails(1, "damaged, is no ML.NET model");
        Kscc("predict", Write(BinaryFileTests.Workbook(), "book.zip"), path)
            .AssertFails(1, "damaged, is no ML.NET model");
        Assert.Equal(0, Kscc("fit", path, "--model", Model).Code);
        Kscc("predict", Write(File.ReadAllBytes(Model)[..^60], "cut.zip"), path)
            .AssertFails(1, "damaged, is no ML.NET model");

        var (ml, frame) = (new MLContext(), Table.Frame(Table.Base));
        ml.Model.Save(ml.Transforms.CopyColumns("x", "c1").Fit(frame), ((IDataView)frame).Schema, Model);
        Kscc("predict", Model, path).AssertFails(1, "has no KScc step");
    }
}
