using System.CommandLine;

namespace MLNet.KScc.Cli;

/// <summary>The flags of the search over k.</summary>
internal sealed class SearchFlags(Command command)
{
    private const int MostClusters = 10_000;

    private readonly Option<(int Least, int Most)?> _k = command.Parsed<(int, int)>(
        "--k",
        "2..10",
        "The number of clusters, or a range to search. Default: 2..10.",
        $"a number or a rising range such as 2..10, up to {MostClusters}",
        text =>
            text.Split("..") is { Length: <= 2 } ends
            && int.TryParse(ends[0], out int least)
            && int.TryParse(ends[^1], out int most)
            && least >= 1
            && least <= most
            && most <= MostClusters
                ? (least, most)
                : null
    );

    private readonly Option<int?> _restarts = command.Number("--restarts", 1, 100_000, "Runs for each k. Default: 10.");
    private readonly Option<int?> _seed = command.Number(
        "--seed",
        int.MinValue,
        int.MaxValue,
        "One seed gives one result. Default: 0."
    );
    private readonly Option<int?> _threads = command.Number(
        "--threads",
        1,
        int.MaxValue,
        "Default: one for each processor."
    );

    private readonly Option<StartRule?> _start = command.Choice(
        "--start",
        "How runs start. Default: kmeans++.",
        ("kmeans++", StartRule.KMeansPlusPlus),
        ("random", StartRule.Random)
    );

    private readonly Option<bool> _noSampling = command.Switch(
        "--no-sampling",
        "Run all restarts on all rows, also above 100,000 distinct ones."
    );

    public static (string Word, Method Value)[] Methods { get; } =
    [
        ("kscc", Method.KScc),
        ("kscc-plus", Method.KSccPlus),
        ("k-modes", Method.KModes),
        ("modified-3", Method.Modified3),
        ("latent-class", Method.LatentClass),
    ];

    public static string Word(Method method) => Methods.First(choice => choice.Value == method).Word;

    public static Option<Dissimilarity?> AddDissimilarity(Command command, string description) =>
        command.Choice(
            "--silhouette",
            description,
            ("lin", Dissimilarity.Lin),
            ("matching", Dissimilarity.SimpleMatching)
        );

    /// <summary>Checks what can be checked before the file is read.</summary>
    public void Check(ParseResult line, Method method)
    {
        if (line.GetValue(_k)?.Least == 1 && method != Method.LatentClass)
            throw new UsageException(
                "--k starts at 1, but a silhouette needs 2 clusters. Only --method latent-class can answer 1."
            );
    }

    public KSccTrainer.Options Options(ParseResult line, Terminal terminal, Features features, Method method)
    {
        var options = new KSccTrainer.Options
        {
            Method = method,
            FeatureColumnName = features.KeyColumn,
            ExampleWeightColumnName = features.Weight,
            MissingCells = features.Missing,
            ColumnWeights = features.ColumnWeights,
            Seed = line.GetValue(_seed) ?? 0,
            NumberOfThreads = line.GetValue(_threads),
            StartRule = line.GetValue(_start) ?? default,
            SampleRestarts = !line.GetValue(_noSampling),
            CancellationToken = terminal.Cancellation,
        };
        options.Restarts = line.GetValue(_restarts) ?? options.Restarts;
        (options.MinClusters, options.MaxClusters) = line.GetValue(_k) ?? (options.MinClusters, options.MaxClusters);
        return options;
    }
}
