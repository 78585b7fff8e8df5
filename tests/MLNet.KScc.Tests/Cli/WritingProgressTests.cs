using System.IO.Compression;
using MLNet.KScc.Workflow;

namespace MLNet.KScc.Tests;

public class WritingProgressTests : Scratch
{
    [Theory]
    [InlineData("rows.csv")]
    [InlineData("rows.xlsx")]
    [InlineData("rows.sav")]
    public void Fit_and_predict_show_progress_while_they_open_and_write_a_file(string name)
    {
        string model = PathOf("model.zip");
        var fit = Kscc(null, onScreen: true, "fit", Customers, "--quick", "--model", model, "--out", PathOf(name));
        var predict = Kscc(null, onScreen: true, "predict", model, Customers, "--out", PathOf("new-" + name));
        Assert.All([fit, predict], outcome =>
        {
            Assert.DoesNotContain("Writing", outcome.Text);
            Assert.Contains("Opening", outcome.Error);
            Assert.Contains("Writing", outcome.Error);
        });
    }

    [Fact]
    public void Rows_that_go_to_a_device_or_a_pipe_get_no_progress_bar()
    {
        using var pipe = new GZipStream(Stream.Null, CompressionMode.Compress);
        var observer = new Counting();
        bool isWritten = false;
        observer.WriteRows(pipe, () => isWritten = true);
        Assert.Equal((true, 0), (isWritten, observer.Steps));
    }

    private sealed class Counting : FitObserver
    {
        public int Steps { get; private set; }

        public override T Run<T>(FitStep step, Func<IProgress<KSccProgress>, T> work)
        {
            Steps++;
            return work(null);
        }
    }
}
