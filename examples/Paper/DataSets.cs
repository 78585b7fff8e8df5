using Microsoft.Data.Analysis;
using Microsoft.ML;
using MLNet.KScc.Tables;

namespace Paper;

/// <summary>The paper's data sets: from the folder where it has them, and generated where that can be done.</summary>
internal sealed class DataSets(string? folder)
{
    /// <summary>The files that were wanted and not found.</summary>
    public List<string> Missing { get; } = [];

    public IEnumerable<(string Name, IDataView Keyed)> OfTable3()
    {
        // Car and Nursery list every combination of their attributes once, so only their category names are lacking.
        (string Name, IDataView? Keyed)[] sets =
        [
            ("Car Evaluation", Read("car.csv", orElse: Grid(4, 4, 4, 3, 3, 3))),
            ("Chess", Read("chess.csv")),
            ("Connect-4", Read("connect-4-10k.csv")),
            ("Nursery", Read("nursery.csv", orElse: Grid(3, 5, 4, 4, 3, 2, 3, 3))),
            ("Soybean (small)", Read("soybean-small.csv")),
            ("Spect Heart", Read("spect.csv")),
            ("Tic-Tac-Toe", Read("tic-tac-toe.csv")),
            ("SD5K (stand-in)", Keyed(StandIn(rows: 5_000, classes: 4))),
            ("SD10K (stand-in)", Keyed(StandIn(rows: 10_000, classes: 2))),
        ];
        return sets.Where(set => set.Keyed is not null).Select(set => (set.Name, set.Keyed!));
    }

    /// <summary>A file's columns as keys, without its column 'class'.</summary>
    public IDataView? Read(string name, DataFrame? orElse = null)
    {
        if (Find(name, required: orElse is null) is not { } path)
            return orElse is null ? null : Keyed(orElse);
        using var file = TableFile.Open(path);
        var table = file.Prepare(
            new ColumnOptions { Ignore = [.. file.Schema.Select(column => column.Name).Intersect(["class"])] }
        );
        return Experiment
            .Ml.Transforms.Categorical.CategoricalToKey(table.GetFeaturizerOptions())
            .Fit(table)
            .Transform(table);
    }

    public string? Find(string name, bool required = true)
    {
        if (folder is not null && Path.Combine(folder, name) is var path && File.Exists(path))
            return path;
        if (required)
            Missing.Add(name);
        return null;
    }

    private static IDataView Keyed(DataFrame frame) =>
        Experiment.Ml.Transforms.Categorical.CategoricalToKey("Features").Fit(frame).Transform(frame);

    private static DataFrame Grid(params int[] sizes)
    {
        int Combinations(int columns) => sizes.Take(columns).Aggregate(1, (product, size) => product * size);
        return new(
            sizes.Select(
                (size, j) =>
                    new StringDataFrameColumn(
                        $"a{j + 1}",
                        Enumerable
                            .Range(0, Combinations(sizes.Length))
                            .Select(row => $"v{row / Combinations(j) % size}")
                    )
            )
        );
    }

    /// <summary>
    /// Six columns of five categories. A cell has its class's own category with probability 0.7, and else any.
    /// </summary>
    private static DataFrame StandIn(int rows, int classes)
    {
        var random = new Random(rows);
        return new(
            Enumerable
                .Range(0, 6)
                .Select(j => new StringDataFrameColumn(
                    $"a{j + 1}",
                    Enumerable
                        .Range(0, rows)
                        .Select(row => $"v{(random.NextDouble() < 0.7 ? ((row % classes) + j) % 5 : random.Next(5))}")
                ))
        );
    }
}
