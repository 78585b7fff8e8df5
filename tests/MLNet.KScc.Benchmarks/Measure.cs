using System.Diagnostics;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Benchmarks;

/// <summary>What the benchmarks share.</summary>
internal static class Measure
{
    public static readonly MLContext Ml = new(seed: 0);

    public static double Seconds(Action work)
    {
        var clock = Stopwatch.StartNew();
        work();
        return clock.Elapsed.TotalSeconds;
    }

    /// <summary>The median of at least three runs and about three seconds, after one to warm up.</summary>
    public static double Median(Func<double> run)
    {
        run();
        List<double> times = [];
        for (var clock = Stopwatch.StartNew(); times.Count < 3 || clock.Elapsed.TotalSeconds < 3;)
            times.Add(run());
        return times.Order().ElementAt(times.Count / 2);
    }

    /// <summary>A file's columns as keys. Its column 'class', if it has one, is kept but not clustered.</summary>
    public static IDataView Keyed(string path, bool relative = false)
    {
        using var file = TableFile.Open(path);
        var table = file.Prepare(
            new ColumnOptions { Label = file.Schema.GetColumnOrNull("class")?.Name, RelativeRatings = relative }
        );
        return Ml.Transforms.Categorical.CategoricalToKey(table.GetFeaturizerOptions()).Fit(table).Transform(table);
    }

    public static IDataView Keyed(IDataView data) =>
        Ml.Transforms.Categorical.CategoricalToKey("Features").Fit(data).Transform(data);

    /// <summary>The keys' one-hot encoding, a vector for each original column, as the column 'OneHot'.</summary>
    public static IDataView OneHot(IDataView keyed) =>
        Ml.Transforms.Conversion.MapKeyToVector("OneHot", "Features").Fit(keyed).Transform(keyed);

    /// <summary>The time from keys in memory to the chosen model, as in <c>kscc fit --timings</c>.</summary>
    public static (double Seconds, KSccModel Model) Search(IDataView keyed, KSccTrainer.Options options)
    {
        var clock = new Stopwatch();
        options.Progress = new Listener(progress =>
        {
            if (progress.Searched == 0)
                clock.Start();
        });
        var model = Ml.Clustering.Trainers.KScc(options).Fit(keyed);
        return (clock.Elapsed.TotalSeconds, model);
    }

    /// <summary>Runs a program that lies beside this one, or the tool that KSCC_TOOL names, and gives its output, time and peak memory.</summary>
    public static (string Output, double Seconds, long PeakMegabytes) Start(
        string program,
        string[] arguments,
        string disabled = null
    )
    {
        var start =
            program == "kscc.dll" && Environment.GetEnvironmentVariable("KSCC_TOOL") is { } installed
                ? new ProcessStartInfo(installed, arguments)
                : new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, program), .. arguments]);
        start.RedirectStandardOutput = true;
        if (disabled is not null)
            start.Environment[$"DOTNET_Enable{disabled}"] = "0";
        var clock = Stopwatch.StartNew();
        using var process = Process.Start(start);
        var output = process.StandardOutput.ReadToEndAsync();
        long peak = 0;
        while (!process.WaitForExit(20))
        {
            try
            {
                process.Refresh();
                peak = Math.Max(peak, process.PeakWorkingSet64);
            }
            catch (InvalidOperationException)
            {
                // It ended between the two calls.
            }
        }

        return process.ExitCode == 0
            ? (output.Result, clock.Elapsed.TotalSeconds, peak >> 20)
            : throw new InvalidOperationException($"{program} failed.");
    }

    public sealed class Listener(Action<KSccProgress> hear) : IProgress<KSccProgress>
    {
        public void Report(KSccProgress value) => hear(value);
    }
}
