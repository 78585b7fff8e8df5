using System.Diagnostics;

namespace MLNet.KScc.Tests;

/// <summary>Runs R and PSPP, against which SPSS files and survey statistics are checked.</summary>
internal static class Peers
{
    public static string Rscript { get; } = Browser.OnPath("Rscript");

    public static string Pspp { get; } = Browser.OnPath("pspp");

    public static bool AreThere { get; } =
        Pspp is not null && Rscript is not null && Run(Rscript, "-e", "library(haven); library(survey)").Code == 0;

    /// <summary>What an R program prints. It finds the files in <c>commandArgs(TRUE)</c>.</summary>
    public static string R(string program, params string[] files) =>
        Output(Rscript, ["-e", program.ReplaceLineEndings(";"), .. files]);

    /// <summary>What PSPP prints for some commands, which are saved at the given path.</summary>
    public static string Commands(string commands, string path)
    {
        File.WriteAllText(path, commands + "\n");
        return Output(Pspp, "--syntax-encoding=UTF-8", "-O", "format=csv", path);
    }

    private static string Output(string program, params string[] args)
    {
        var (code, text) = Run(program, args);
        Assert.True(code == 0 && !text.Contains("warning", StringComparison.OrdinalIgnoreCase), text);
        return text;
    }

    private static (int Code, string Text) Run(string program, params string[] args)
    {
        var start = new ProcessStartInfo(program, args) { RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["LC_ALL"] = "C.UTF-8";
        using var process = Process.Start(start);
        var errors = process.StandardError.ReadToEndAsync();
        string text = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return (process.ExitCode, text + errors.Result);
    }
}

public sealed class PeerTheoryAttribute : TheoryAttribute
{
    public PeerTheoryAttribute() =>
        Skip = Peers.AreThere ? null : "Needs pspp, and Rscript with the packages haven and survey, on the PATH.";
}
