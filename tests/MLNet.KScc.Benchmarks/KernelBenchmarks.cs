using BenchmarkDotNet.Attributes;
using MLNet.KScc.Data;
using MLNet.KScc.Engine.Assigning;
using MLNet.KScc.Engine.Counts;
using MLNet.KScc.Engine.Dissimilarities;
using MLNet.KScc.Engine.Methods;
using MLNet.KScc.Engine.Rows;
using MLNet.KScc.Engine.Runs;
using MLNet.KScc.Engine.Search;

namespace MLNet.KScc.Benchmarks;

/// <summary>One assignment pass over 20 columns at k = 6 on one thread, for each row.</summary>
public class KernelBenchmarks
{
    private const int Rows = 100_000;

    private Assigner _assigner;
    private DistanceTable _distances;

    public static IEnumerable<string> Supported => Kernels.Supported.Select(kernel => kernel.ToString());

    [ParamsSource(nameof(Supported))]
    public string Kernel { get; set; }

    [GlobalSetup]
    public void Setup()
    {
        var keyed = Measure.Keyed(new PlantedTable(Rows));
        var features = new KeyFeatures(keyed.Schema, ["Features"]);
        var workers = new Workers(1);
        var keys = features.ReadAll(
            keyed,
            [.. features.Slots.Select(slot => new KeyColumn(slot.KeysInOrder))],
            null,
            workers
        );
        var settings = new SearchSettings
        {
            MinClusters = 6,
            MaxClusters = 6,
            Kernel = Enum.Parse<Kernel>(Kernel),
        };
        int fusedCodes = FitKind.Of(settings).FusedCodes(settings.Kernel, Rows);
        var rows = RowMerger.Merge(keys, MissingCells.AsCategory, workers, fusedCodes).Rows;
        var found = ClusterSearch.Search(rows, settings, workers);
        _distances = new KSccMethod().Describe(found[0].Partition.Basis).Distances;
        _assigner = new Assigner(rows, 6, settings.Kernel, workers);
    }

    [Benchmark(OperationsPerInvoke = Rows)]
    public void Assign() => _assigner.Assign(_distances, null);
}
