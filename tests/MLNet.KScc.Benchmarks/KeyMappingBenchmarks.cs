using BenchmarkDotNet.Attributes;
using Microsoft.Data.Analysis;

namespace MLNet.KScc.Benchmarks;

/// <summary>Fitting a key mapping to a DataFrame of 1M x 20 texts, and reading all its keys once.</summary>
public class KeyMappingBenchmarks
{
    private DataFrame _frame;

    [GlobalSetup]
    public void Setup() => _frame = new PlantedTable(1_000_000).ToFrame();

    [Benchmark(Baseline = true)]
    public long MapValueToKey()
    {
        string[] names = [.. _frame.Columns.Select(column => column.Name)];
        var keyed = Measure
            .Ml.Transforms.Conversion.MapValueToKey([.. names.Select(name => new InputOutputColumnPair(name))])
            .Fit(_frame)
            .Transform(_frame);
        return Drain<uint>(keyed, names);
    }

    [Benchmark]
    public long CategoricalToKey() => Drain<VBuffer<uint>>(Measure.Keyed(_frame), ["Features"]);

    /// <summary>Reads through one cursor, which for both is faster than ML.NET's consolidated ones.</summary>
    private static long Drain<T>(IDataView data, string[] names)
    {
        using var cursor = data.GetRowCursorSet(names.Select(name => data.Schema[name]), 1).Single();
        var getters = Array.ConvertAll(names, name => cursor.GetGetter<T>(data.Schema[name]));
        T value = default;
        long rows = 0;
        for (; cursor.MoveNext(); rows++)
        {
            foreach (var getter in getters)
                getter(ref value);
        }

        return rows;
    }
}
