using System.IO.Compression;
using System.Text;
using MLNet.KScc.Tables;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

/// <summary>What a program gets from a segmentation: its options, verdict, names and streams.</summary>
public class ResultTests : Scratch
{
    [Fact]
    public void Copies_of_a_few_objects_get_a_verdict_that_says_so()
    {
        var rows = Enumerable.Range(0, 90).Select(i => new { Plan = (Plan)(i % 3), Device = $"device {i % 3}" });
        Assert.Contains("only one column", Segmentation.Fit(rows, new(auto: true)).Diagnostics.Verdict);
    }

    [Fact]
    public void Naming_a_result_equals_fitting_with_the_names()
    {
        using var file = TableFile.Open(Write(Shoppers.Csv()));
        var options = new SegmentationOptions(auto: true) { Columns = { Describe = ["region"], Label = "kind" } };
        var unnamed = Segmentation.Fit(file, options);
        string before = unnamed.ToJson();
        options.Names = [.. unnamed.Model.Clusters.Select((_, i) => $"Name {i}")];
        string[] Outputs(Segmentation result)
        {
            result.WriteReport(PathOf("r.html"));
            result.WriteRows(PathOf("r.csv"));
            return [result.ToJson(), File.ReadAllText(PathOf("r.html")), File.ReadAllText(PathOf("r.csv"))];
        }

        Assert.Equal(Outputs(Segmentation.Fit(file, options)), Outputs(unnamed.WithNames([.. options.Names])));
        Assert.Equal(before, unnamed.ToJson());
    }

    [Fact]
    public void Replacing_the_search_keeps_auto_but_for_what_is_set()
    {
        var rows = Customer.Many();
        var search = new KSccTrainer.Options { MaxClusters = 6 };
        Assert.Equal(
            Segmentation.Fit(rows, new(auto: true) { Search = { MaxClusters = 6 } }).ToJson(),
            Segmentation.Fit(rows, new(auto: true) { Search = search }).ToJson()
        );
        Assert.Equal(Method.KScc, search.Method);

        // A default value that was set on purpose is a choice too.
        search = new() { Method = Method.KScc, MissingCells = MissingCells.AsCategory };
        var used = Segmentation.Fit(rows, new(auto: true) { Search = search }).Model.GetOptions();
        Assert.Equal((Method.KScc, MissingCells.AsCategory, 0.5), (used.Method, used.MissingCells, used.MinAnswers));
    }

    [Fact]
    public void Streams_get_what_files_get_and_stay_open()
    {
        var result = Segmentation.Fit(Customer.Many(), new(auto: true) { Columns = { Weight = "Weight" } });
        static byte[] Written(Action<Stream> write)
        {
            // A compressing stream cannot seek, as a response's body cannot.
            using var packed = new MemoryStream();
            using (var stream = new GZipStream(packed, CompressionLevel.Fastest))
            {
                write(stream);
                Assert.True(stream.CanWrite);
            }

            using var bytes = new MemoryStream();
            new GZipStream(new MemoryStream(packed.ToArray()), CompressionMode.Decompress).CopyTo(bytes);
            return bytes.ToArray();
        }

        result.WriteRows(PathOf("rows.csv"), details: true);
        result.WriteReport(PathOf("report.html"));
        Assert.Equal(File.ReadAllBytes(PathOf("rows.csv")), Written(stream => result.WriteRows(stream, details: true)));
        Assert.Equal(File.ReadAllBytes(PathOf("report.html")), Written(result.WriteReport));
        Assert.DoesNotContain("kscc fit data", Encoding.UTF8.GetString(Written(result.WriteReport)));

        using var workbook = Workbooks.Open(new MemoryStream(Written(stream => result.WriteWorkbook(stream))));
        Assert.Equal((5, 451), (workbook.Worksheets.Count, workbook.Worksheet(1).RowsUsed().Count()));
        var loaded = KSccPipeline.Load(new MLContext(), new MemoryStream(Written(result.Save)));
        Assert.Equal(result.Model.Silhouette, loaded.Model.Silhouette);
    }
}
