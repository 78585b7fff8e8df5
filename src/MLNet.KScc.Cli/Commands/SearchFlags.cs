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

    private readonly Option<double?> _minSize = command.Parsed<double>(
        "--min-size",
        "SIZE",
        "Pass over a k that has a smaller cluster: rows, or a share such as 5%.",
        "a number of rows, or a share such as 0.05 or 5%",
        text =>
            !double.TryParse(text.TrimEnd('%'), out double size) || size is not (>= 0 and <= 1e9) ? null
            : !text.EndsWith('%') ? size
            : size < 100 ? size / 100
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

    private readonly Option<double?> _minAnswers = command.Parsed<double>(
        "--min-answers",
        "SHARE",
        "Fit without rows that have under this share of the median row's answers.",
        "a number from 0 to 1",
        text => double.TryParse(text, out double share) && share is >= 0 and <= 1 ? share : null
    );

    private readonly Option<bool> _surveyWeights = command.Switch(
        "--survey-weights",
        "Scale the row weights to a mean of 1."
    );

    public static (string Word, Method Value)[] Methods { get; } =
        Array.ConvertAll(Enum.GetValues<Method>(), method => (Word(method), method));

    public static string Word(Method method) => MethodDescription.Of(method).Id;

    public static Option<Dissimilarity?> AddDissimilarity(Command command, string description) =>
        command.Choice(
            "--silhouette",
            description,
            ("lin", Dissimilarity.Lin),
            ("matching", Dissimilarity.SimpleMatching)
        );

    /// <summary>Puts the flags that were given into the options, whose method must already be chosen.</summary>
    public void Apply(ParseResult line, Terminal terminal, KSccTrainer.Options options)
    {
        if (line.GetValue(_k)?.Least < MethodDescription.Of(options.Method).LeastClusters)
            throw new UsageException(
                "--k starts at 1, but a silhouette needs 2 clusters. Only --method latent-class can answer 1."
            );
        (options.MinClusters, options.MaxClusters) = line.GetValue(_k) ?? (options.MinClusters, options.MaxClusters);
        options.MinClusterSize = line.GetValue(_minSize);
        options.SurveyWeights = line.GetValue(_surveyWeights);
        options.MinAnswers = line.GetValue(_minAnswers) ?? options.MinAnswers;
        options.Seed = line.GetValue(_seed);
        options.NumberOfThreads = line.GetValue(_threads);
        options.StartRule = line.GetValue(_start) ?? options.StartRule;
        options.SampleRestarts = !line.GetValue(_noSampling);
        options.Restarts = line.GetValue(_restarts) ?? options.Restarts;
        options.CancellationToken = terminal.Cancellation;
    }
}
