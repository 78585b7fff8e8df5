using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

public class FileNameTests : Scratch
{
    [Theory]
    [InlineData("fit DATA --quick --json --out", "CSV", "a.dta a.ZSAV a.json a.sas7bdat", "a.CSV a.txt a a.2024-05")]
    [InlineData("fit DATA --quick --report", "an HTML page", "a.pdf a.pptx a.xlsx", "a.html a.htm")]
    [InlineData("fit DATA --quick --model", "a zipped ML.NET model", "a.onnx a.parquet", "a.zip")]
    [InlineData("predict MODEL DATA --out", "CSV", "a.docx", "a.csv")]
    [InlineData("compare DATA --k 2 --json --report", "an HTML page", "a.pdf", "a.html")]
    [InlineData("inspect DATA --json --labels-out", "CSV", "a.json", "a.csv")]
    [InlineData("inspect DATA --json --labels-out", "an Excel workbook", "", "a.xlsx b.XLSX")]
    [InlineData("shorten MODEL DATA --json --model", "a zipped ML.NET model", "a.xlsx", "a.zip")]
    [InlineData("rename MODEL --names x,y --model", "a zipped ML.NET model", "a.json", "a.zip")]
    [InlineData("export MODEL --xlsx", "an Excel workbook", "a.ods a.xls", "a.xlsx")]
    [InlineData("export MODEL --onnx", "an ONNX model", "a.zip", "a.onnx")]
    public void Each_file_is_named_and_a_misleading_name_gets_a_warning(
        string command,
        string content,
        string misleading,
        string fitting
    )
    {
        string data = Data(),
            model = PathOf("m.zip");
        _ = Kscc("fit", data, "--k", "2", "--quick", "--model", model).Text;
        string[] words =
        [
            .. command
                .Split(' ')
                .Select(word =>
                    word == "DATA" ? data
                    : word == "MODEL" ? model
                    : word
                ),
        ];
        foreach (string name in $"{misleading} {fitting}".Trim().Split(' '))
        {
            var outcome = Kscc([.. words, PathOf(name)]);
            Assert.Contains($"Wrote '{PathOf(name)}' ({content}).", outcome.Error);
            Assert.Equal(misleading.Split(' ').Contains(name), outcome.Error.Contains($"{name}' holds {content}"));
            Assert.DoesNotContain(PathOf(name), outcome.Text);
            Assert.Contains(name, Files);
        }
    }

    [Fact]
    public void The_library_adds_the_warning_to_its_notices_but_not_to_its_JSON()
    {
        using var file = TableFile.Open(Data());
        var result = Segmentation.Fit(file);
        string json = result.ToJson();
        result.WriteRows(PathOf("rows.dta"));
        result.WriteRows(PathOf("rows.tsv"));
        result.WriteReport(PathOf("deck.pptx"));
        result.Save(PathOf("m.pkl"));
        Assert.Collection(
            result.Notices.Where(notice => notice.Kind == "file-name"),
            rows => Assert.Contains("rows.dta' holds CSV", rows.Message),
            page => Assert.Contains("deck.pptx' holds an HTML page", page.Message),
            model => Assert.Contains("ends in .zip", model.Message)
        );
        Assert.Equal(json, result.ToJson());
    }

    private string Data() => Write("a,b,c", 60, i => [i % 2, i % 2, i % 6]);
}
