using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

public class CodebookTests : Scratch
{
    private const string Labels = """
        column,value,label,question
        Q1,,'=Party <b>,
        Q1,01,Greens,
        Q1,2,Blues,
        Q2_*,,How often do you do these?,
        Q2_*,1,Never,
        Q2_*,2,Rarely,
        Q2_*,3,Often,
        Q2_*,4,Always,
        Q2_1,,Walk,
        Q2_2,,Swim,
        Q2_3,,Run,
        Q2_4,,Row,
        Q3,,Kit,
        Q3,a,Tent,
        Q4,,Spend,
        Q5,,Sex,
        Q5,1,Woman,
        """;

    private string Codebook => Write(Labels, "codebook.csv");

    private string Coded
    {
        get
        {
            var random = new Random(1);
            object Rating(int i, int j) =>
                random.Next(12) == 0 ? ""
                : random.Next(6) == 0 ? 1 + random.Next(4)
                : 1 + (2 * ((i + j) % 2)) + random.Next(2);
            return Write("Q1,Q2_1,Q2_2,Q2_3,Q2_4,Q3,Q4,Q5,w", 300, i =>
                [
                    1 + (i % 2),
                    .. Enumerable.Range(0, 4).Select(j => Rating(i, j)),
                    string.Join(
                        ';',
                        ((string[])["a", "b", "c"]).Where((_, j) => random.Next(10) < (j == 0 ? 1 + (8 * (i % 2)) : 5))
                    ),
                    (40 * (i % 2)) + random.Next(50),
                    1 + (random.Next(10) < 2 + (6 * (i % 2)) ? 0 : 1),
                    0.5 + random.NextDouble(),
                ]
            );
        }
    }

    [Theory]
    [InlineData("--ignore w --k 2")]
    [InlineData("--weight w --auto")]
    [InlineData("--weight w --survey-weights --missing ignore --k 2..4")]
    [InlineData("--ignore w --relative --k 2")]
    [InlineData("--ignore w --criterion bic --k 2")]
    [InlineData("--ignore w --where Q5=1,2 --sample 200 --k 2")]
    public void Labels_change_no_cluster_and_reach_every_output(string flags)
    {
        string[] fit = ["fit", Coded, "--describe", "Q5", "--quick", .. flags.Split(' ')];
        _ = Kscc([.. fit, "--out", PathOf("plain.csv"), "--model", PathOf("plain.zip")]).Text;
        string text = Kscc([
            .. fit,
            "--labels",
            Codebook,
            "--model",
            PathOf("m.zip"),
            "--out",
            PathOf("r.xlsx"),
            "--report",
            PathOf("r.html"),
        ]).Text;
        Assert.Equal(File.ReadAllText(PathOf("plain.csv")), Kscc("predict", PathOf("m.zip"), Coded).Text);
        Assert.Equal(
            Kscc("export", PathOf("plain.zip"), "--sql", "duckdb", "--table", "t").Text,
            Kscc("export", PathOf("m.zip"), "--sql", "duckdb", "--table", "t").Text
        );

        string retrained = Kscc([.. fit, "--like", PathOf("m.zip")]).Text;
        Assert.All([text, retrained, Kscc("rename", PathOf("m.zip")).Text], shown =>
            Assert.Contains("=Party <b>: Greens", shown)
        );
        Assert.All([text, retrained], shown => Assert.Matches("Sex\n.*Woman", shown));
        Assert.Contains("=Party <b>: Blues", Kscc("predict", PathOf("m.zip"), Coded, "--details").Text);
        string page = File.ReadAllText(PathOf("r.html"));
        Assert.All(
            (string[])["=Party &lt;b&gt;", "How often do you do these?", "Always →", "Tent", "--labels codebook.csv"],
            part => Assert.Contains(part, page)
        );

        using var workbook = Workbooks.Open(PathOf("r.xlsx"));
        Assert.DoesNotContain(workbook.Worksheets.SelectMany(sheet => sheet.CellsUsed()), cell => cell.HasFormula);
        Assert.Subset(
            workbook.Worksheet("Questions").Column(1).CellsUsed().Select(cell => cell.GetText()).ToHashSet(),
            new HashSet<string>
            {
                "=Party <b>",
                "Greens",
                "Swim",
                "Rarely",
                "Kit",
                "Tent",
                "Spend",
                "Median",
                "Woman",
                "Base",
            }
        );
    }

    [Fact]
    public void The_library_and_a_plain_pipeline_take_a_codebook()
    {
        using var file = TableFile.Open(Coded);
        var columns = new ColumnOptions { CodebookPath = Codebook, Ignore = ["w"] };
        var first = Segmentation.Fit(file, new() { Columns = columns, RunChecks = false });
        var (ml, table) = (new MLContext(), file.Prepare(columns));
        var plain = ml
            .Transforms.Categorical.CategoricalToKey(table.GetFeaturizerOptions())
            .Append(ml.Clustering.Trainers.KScc())
            .Fit(table);
        first.Save(PathOf("m.zip"));
        var loaded = KSccPipeline.Load(ml, PathOf("m.zip")).Model;
        Assert.All([first.Retrain(file).Model, plain.LastTransformer, loaded], model =>
        {
            var swim = model.Columns.Single(column => column.Name == "Q2_2").Question;
            Assert.Equal(
                ("How often do you do these?", "Swim", ("4", "Always")),
                (swim.Stem, swim.Label, swim.Answers[^1])
            );
            Assert.Equal(
                first.Model.Clusters.Select(one => one.Summary).Order(),
                model.Clusters.Select(one => one.Summary).Order()
            );
        });
        Assert.Equal((8, 0), (first.Model.GetAlternatives().Count, loaded.GetAlternatives().Count));
    }

    [Fact]
    public void A_written_codebook_reads_back_and_never_replaces_labels()
    {
        string path = Write("=a,b", 30, i => [i % 2 == 0 ? "@x" : "007", i % 3]),
            book = PathOf("book.csv");
        _ = Kscc("inspect", path, "--labels-out", book).Text;
        Assert.Equal(
            "column,value,label,question|'=a,,,|'=a,007,,|'=a,'@x,,|b,,,|b,0,,|b,1,,|b,2,,",
            string.Join('|', File.ReadLines(book).Select(line => string.Join(',', line.Split(',')[..4])))
        );
        Assert.Equal(Kscc("fit", path, "--quick").Text, Kscc("fit", path, "--quick", "--labels", book).Text);

        Write(File.ReadAllText(book).Replace("'@x,,", "'@x,Ex,"), "book.csv");
        Kscc("inspect", path, "--labels-out", book).AssertFails(2, "may have labels in it");
        Kscc("fit", path, "--labels", book, "--out", book).AssertFails(2, "is an input");
        _ = Kscc("inspect", path, "--labels", book, "--labels-out", book).Text;
        Assert.Contains("=a: Ex", Kscc("fit", path, "--quick", "--labels", book).Text);
    }

    [Theory]
    [InlineData("a,b\n1,2", "must name the columns 'column' and 'label'")]
    [InlineData("column,label\nQ9,Nine", "names no column of this file")]
    [InlineData("column,value,label\nQ1,1,One\nQ1,1,Uno", "Lines 2 and 3")]
    [InlineData("column,value,label\nQ1,1,One\n,2,Two", "Line 3")]
    public void A_faulty_codebook_is_refused(string text, string message) =>
        Kscc("fit", Coded, "--labels", Write(text, "bad.csv")).AssertFails(1, message);

    [Fact]
    public void Labels_take_a_code_off_its_scale_stay_apart_and_can_undo_a_stem()
    {
        string path = Write("Rate these shops - A,Rate these shops - B,c", 60, i =>
            [.. Enumerable.Repeat<object>(1 + (3 * (i % 2)) + (i / 2 % 3), 2), i % 2]
        );
        string book = Write(
            "column,value,label,question\nRate*,6,Don't know,\n*A,,Price,-\n*B,,Price,-\nc,Yes,1,\n",
            "book.csv"
        );
        var outcome = Kscc(
            "fit",
            path,
            "--k",
            "2",
            "--columns",
            "Rate*",
            "--describe",
            "c",
            "--quick",
            "--labels",
            book,
            "--json"
        );
        var traits = outcome.Json["clusters"].AsArray().SelectMany(cluster => cluster["traits"].AsArray()).ToArray();
        Assert.DoesNotContain(traits, trait =>
            trait["stem"] is not null || (trait["range"] is not null && ((string)trait["answer"]).Contains("know"))
        );
        Assert.Equal(
            ["Price (Rate these shops - A)", "Price (Rate these shops - B)"],
            traits.Select(trait => (string)trait["item"]).Distinct().Order()
        );
        Assert.Contains("words for the values of 'c' fit none", outcome.Error);
    }

    [Fact]
    public void Labels_for_a_column_that_is_not_there_get_a_warning() =>
        Assert.Contains(
            "has labels for 'Q9', which the file lacks",
            Kscc("inspect", Coded, "--labels", Write("Variable;Label\nQ1;Party\nQ9;Nine\n", "other.csv")).Error
        );
}
