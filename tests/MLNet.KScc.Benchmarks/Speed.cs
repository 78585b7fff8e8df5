using System.Text.Json.Nodes;
using MLNet.KScc.Engine.Assigning;
using MLNet.KScc.Engine.Runs;
using static MLNet.KScc.Benchmarks.Measure;

namespace MLNet.KScc.Benchmarks;

/// <summary>The default search, k = 2..10 with ten restarts and nine silhouettes, beside ML.NET's KMeans.</summary>
internal static class Speed
{
    public static void Run(string[] files)
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            if (files.Length == 0)
                new PlantedTable(1_000_000).WriteCsv((files = [Path.Combine(folder.FullName, "planted-1m.csv")])[0]);
            Console.WriteLine(
                $"{Environment.ProcessorCount} processors, kernel {Kernels.Fastest}, .NET {Environment.Version}. Times in seconds."
            );
            string[][] columns =
            [
                .. files.Select(file => Rows(file).Select(row => $"{row.Name}|{row.Value}").ToArray()),
            ];
            Console.WriteLine(
                $"| | {string.Join(" | ", files.Select(Path.GetFileName))} |\n|---|{string.Concat(files.Select(_ => "--:|"))}"
            );
            for (int row = 0; row < columns[0].Length; row++)
                Console.WriteLine(
                    $"| {columns[0][row].Split('|')[0]} | {string.Join(" | ", columns.Select(column => column[row].Split('|')[1]))} |"
                );
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    public static void SearchOnly(string[] files)
    {
        foreach (var keyed in files.Select(path => Keyed(path)))
            Console.WriteLine($"{Median(() => Search(keyed, new()).Seconds):G3}");
    }

    private static IEnumerable<(string Name, string Value)> Rows(string file)
    {
        var keyed = Keyed(file);
        (string, string) Timed(string name, KSccTrainer.Options options) =>
            (name, $"{Median(() => Search(keyed, options).Seconds):G3}");
        (string, string) Without(string name, string instructions) =>
            (name, Start("MLNet.KScc.Benchmarks.dll", ["search", file], instructions).Output.Trim());

        yield return Timed("Search", new());
        yield return Timed("Search, one thread", new() { NumberOfThreads = 1 });

        // Runs in pairs share whatever else the machine is doing at the time.
        var gains = Enumerable
            .Range(0, 15)
            .Select(_ => Search(keyed, new() { NumberOfThreads = 1 }).Seconds / Search(keyed, new()).Seconds);
        yield return ("One thread against all, median of 15 pairs", $"{gains.Order().ElementAt(7):0.00}x");
        yield return Without("Search, AVX2 only", "AVX512");
        yield return Without("Search, 128-bit vectors only", "AVX2");
        yield return Timed("Search, sampling off", new() { SampleRestarts = false });
        var (sampled, full) = (Search(keyed, new()).Model, Search(keyed, new() { SampleRestarts = false }).Model);
        yield return (
            "Cost above that with sampling off, worst k",
            $"{sampled.Candidates.Zip(full.Candidates).Max(k => (k.First.Cost / k.Second.Cost) - 1):0.000%}"
        );
        foreach (var method in Enum.GetValues<Method>().Skip(1))
            yield return Timed($"Search, {method}", new() { Method = method });

        string[] ignore = keyed.Schema.GetColumnOrNull("class") is null ? [] : ["--ignore", "class"];
        yield return (
            "Whole `kscc fit --quick` process",
            $"{Median(() => Start("kscc.dll", ["fit", file, "--quick", .. ignore]).Seconds):G3}"
        );
        yield return (
            "The checks that `--quick` skips",
            $"{Median(() => (double)JsonNode.Parse(
            Start("kscc.dll", ["fit", file, "--json", "--timings", .. ignore]).Output)["seconds"]["checks"]):G3}"
        );

        var cached = Ml.Data.Cache(
            Ml.Transforms.SelectColumns("OneHot").Fit(OneHot(keyed)).Transform(OneHot(keyed)),
            "OneHot"
        );
        double Sweep() =>
            Seconds(() =>
            {
                for (int k = 2; k <= 10; k++)
                    Ml.Clustering.Trainers.KMeans("OneHot", numberOfClusters: k).Fit(cached);
            });
        yield return ("ML.NET KMeans, one start for each k", $"{Median(Sweep):G3}");
    }
}
