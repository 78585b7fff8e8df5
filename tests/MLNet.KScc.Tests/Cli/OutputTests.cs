using System.Diagnostics;

namespace MLNet.KScc.Tests;

public class OutputTests : Scratch
{
    [Fact]
    public void Codes_are_two_categories_and_are_written_back_as_typed()
    {
        var json = Kscc("fit", Write("code,b\n007,x\n7,y\n007,x\n7,y\n"), "--json", "--out", PathOf("out.tsv")).Json;
        Assert.Equal(2, (int)json["columns"][0]["categories"]);
        Assert.Equal(
            ["code\tb\tcluster\tsilhouette", "007\tx\t1\t1.000000", "7\ty\t2\t1.000000"],
            File.ReadLines(PathOf("out.tsv")).Take(3)
        );
    }

    [Fact]
    public void A_quoted_separator_stays_in_its_cell_and_quotes_make_no_category()
    {
        var json = Kscc(
            "fit",
            Write("c1,c2\n\"Vermont, VA\",x\n\"a\",y\na,y\n"),
            "--json",
            "--out",
            PathOf("out.csv")
        ).Json;
        Assert.Equal([2, 2], json["columns"].AsArray().Select(column => (int)column["categories"]));
        Assert.StartsWith("\"Vermont, VA\",x,", File.ReadLines(PathOf("out.csv")).ElementAt(1));
    }

    [Theory]
    [InlineData("=1+1", "'=1+1")]
    [InlineData(" @SUM(A1)", "' @SUM(A1)")]
    [InlineData("+1-2", "'+1-2")]
    [InlineData("-2+3", "'-2+3")]
    [InlineData("a;=1+1", "\"a;=1+1\"")]
    [InlineData("-2.5", "-2.5")]
    [InlineData("-1e-3", "-1e-3")]
    [InlineData("-", "-")]
    public void A_cell_that_a_spreadsheet_would_run_is_made_text(string cell, string written)
    {
        string path = Write($"=name,b\n\"{cell}\",x\nq,y\nq,y\n");
        string[] Rows(params string[] flags) =>
            Kscc(["fit", path, "--out", PathOf("out.csv"), .. flags]).Code == 0
                ? File.ReadAllLines(PathOf("out.csv"))
                : [];
        Assert.StartsWith("'=name,b", Rows()[0]);
        Assert.StartsWith(written + ",x,", Rows()[1]);
        Assert.StartsWith(written.TrimStart('\'') + ",x,", Rows("--keep-formulas")[1]);
    }

    [Fact]
    public void A_bad_output_path_fails_before_the_file_is_read()
    {
        string path = Write("");
        Kscc("fit", path, "--out", PathOf("missing/out.csv")).AssertFails(2, "its folder does not exist");
        Kscc("fit", path, "--model", PathOf("")).AssertFails(2, "a file name is needed");
        Kscc("fit", path, "--out", PathOf("x"), "--model", PathOf("x")).AssertFails(2, "two outputs");
        Kscc("fit", path, "--out", PathOf("x.xls")).AssertFails(2, "should end in .csv");
        Kscc("fit", path, "--out", PathOf("./data.csv")).AssertFails(2, "is an input");
        Assert.Equal(["data.csv"], Files);
    }

    [Fact]
    public void A_failed_run_leaves_an_earlier_output_as_it_was()
    {
        string earlier = Write("earlier", "out.csv");
        Kscc("fit", Write("a,b\nx,y\n"), "--out", earlier, "--model", PathOf("m.zip")).AssertFails(1, "one row");
        Assert.Equal("earlier", File.ReadAllText(earlier));
        Assert.Equal(["data.csv", "out.csv"], Files);
    }

    [LinuxFact]
    public void The_input_is_not_overwritten_through_a_link()
    {
        string path = Write(File.ReadAllText(Customers));
        Kscc("fit", path, "--out", File.CreateSymbolicLink(PathOf("link.csv"), "data.csv").FullName)
            .AssertFails(2, "is an input");
        Directory.CreateSymbolicLink(PathOf("here"), PathOf(""));
        Kscc("fit", PathOf("link.csv"), "--out", PathOf("here/data.csv")).AssertFails(2, "is an input");
    }

    [LinuxFact]
    public void A_write_that_runs_out_of_room_leaves_no_file()
    {
        // A limit on the size of files fails a write as a full disk does. The runtime's W^X mapping would trip it at
        // start.
        using var process = Shell(
            $"trap '' XFSZ; ulimit -f 20; DOTNET_EnableWriteXorExecute=0 exec dotnet \"$0\" fit '{Customers}' --out out.csv --model m.zip"
        );
        Assert.Contains("error: Nothing was written", process.StandardError.ReadToEnd());
        process.WaitForExit();
        Assert.Equal(1, process.ExitCode);
        Assert.Empty(Files);
    }

    [LinuxFact]
    public void An_interrupted_run_leaves_no_file()
    {
        using var process = Shell(
            $"exec env --default-signal=INT dotnet \"$0\" fit '{Customers}' --k 2..100 --restarts 20000 --out out.csv"
        );
        Assert.True(SpinWait.SpinUntil(() => Files.Any(), TimeSpan.FromMinutes(1)));
        using var signal = Shell($"kill -INT {process.Id}");
        process.WaitForExit();
        Assert.Equal(130, process.ExitCode);
        Assert.Empty(Files);
    }

    private Process Shell(string script) =>
        Process.Start(
            new ProcessStartInfo("sh", ["-c", script, Path.Combine(AppContext.BaseDirectory, "kscc.dll")])
            {
                WorkingDirectory = PathOf(""),
                RedirectStandardError = true,
                RedirectStandardOutput = true,
            }
        );
}

public sealed class LinuxFactAttribute : FactAttribute
{
    public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "Needs Linux's signals, links and limits.";
}
