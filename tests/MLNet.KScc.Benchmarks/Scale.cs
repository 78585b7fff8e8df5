using System.Diagnostics;
using static MLNet.KScc.Benchmarks.Measure;

namespace MLNet.KScc.Benchmarks;

/// <summary>
/// How time and memory grow. Each case is a <c>kscc fit</c> process of its own, so that its peak is its own.
/// </summary>
internal static class Scale
{
    public static void Run()
    {
        (string Name, PlantedTable Table, string[] Flags)[] cases =
        [
            ("1M x 20", new(1_000_000), []),
            ("10M x 20", new(10_000_000), []),
            ("200,000 x 20", new(200_000), []),
            (
                "200,000 x 20, one column of 100,000 categories",
                new(200_000, firstCategories: 100_000),
                ["--categorical", "q1"]
            ),
            ("200,000 x 20, k = 2..100", new(200_000), ["--k", "2..100"]),
            ("5,000 x 2,000", new(5_000, columns: 2_000), []),
        ];
        string path = Path.GetTempFileName();
        try
        {
            Console.WriteLine("| Table | Search, s | Process, s | Peak, MB | k |\n|---|--:|--:|--:|--:|");
            foreach (var (name, table, flags) in cases)
            {
                table.WriteCsv(path);
                var (output, seconds, peak) = Enumerable
                    .Range(0, 3)
                    .Select(_ => Start("kscc.dll", ["fit", path, "--json", "--timings", .. flags]))
                    .OrderBy(run => run.Seconds)
                    .ElementAt(1);
                var result = System.Text.Json.Nodes.JsonNode.Parse(output);
                Console.WriteLine(
                    $"| {name} | {(double)result["seconds"]["search"]:G3} | {seconds:G3} | {peak} | {result["k"]} |"
                );
            }
        }
        finally
        {
            File.Delete(path);
        }

        Console.WriteLine($"Longest wait for a cancelled fit of 10M x 20: {LongestCancellation():0.000} s");
    }

    public static void Stream(PlantedTable table)
    {
        var clock = Stopwatch.StartNew();
        var (search, model) = Search(Keyed(table), new());
        Console.WriteLine(
            $"k = {model.NumberOfClusters}, search {search:0.0} s, in all {clock.Elapsed.TotalSeconds:0.0} s, "
                + $"peak {Process.GetCurrentProcess().PeakWorkingSet64 >> 20} MB"
        );
    }

    /// <summary>Cancels at 20 moments spread over a fit, its reading included.</summary>
    private static double LongestCancellation()
    {
        var keyed = Keyed(new PlantedTable(10_000_000));
        double whole = Seconds(() => Search(keyed, new()));
        return Enumerable
            .Range(0, 20)
            .Max(moment =>
            {
                var delay = TimeSpan.FromSeconds(whole * moment / 20);
                using var source = new CancellationTokenSource(delay);
                var clock = Stopwatch.StartNew();
                try
                {
                    Search(keyed, new() { CancellationToken = source.Token });
                }
                catch (OperationCanceledException)
                {
                    // This is the end that is being timed.
                }

                return (clock.Elapsed - delay).TotalSeconds;
            });
    }
}
