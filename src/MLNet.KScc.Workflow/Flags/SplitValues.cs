using MLNet.KScc.Training;

namespace MLNet.KScc.Workflow;

/// <summary>The value of <c>--split</c>, such as <c>1:3,2</c>, and the flags that contradict it.</summary>
internal static class SplitValues
{
    /// <summary>The flags that steer a search for clusters, or that need latent classes.</summary>
    private static readonly string[] SearchFlags =
    [
        FlagName.K.Text,
        FlagName.MinSize.Text,
        FlagName.Method.Text,
        FlagName.Criterion.Text,
        FlagName.Restarts.Text,
        FlagName.Bootstrap.Text,
        FlagName.Join.Text,
        FlagName.Predictors.Text,
        "--start",
        "--no-sampling",
    ];

    public static void Set(CommandOptions options, string text)
    {
        int Number(string digits) =>
            FlagValues.WholeNumber(digits, int.MinValue, int.MaxValue)
            ?? throw new UsageException(
                $"{FlagName.Split} is '{text}', but must be numbers of dimensions, such as 1,2 or, for thirds, 1:3,2."
            );
        options.Search.Split =
        [
            .. from item in text.Split(',')
            let numbers = item.Split(':', 2)
            select (Number(numbers[0]), numbers is [_, var parts] ? Number(parts) : SplitText.DefaultParts),
        ];
        if (Splitting.Fault(options.Search.Split) is { } fault)
            throw new UsageException($"{FlagName.Split} {fault}");
    }

    public static string? Spell(CommandOptions options) =>
        options.Search.Split is { Count: > 0 } split ? SplitText.Of(split) : null;

    public static bool Contradicts(Flag flag) => SearchFlags.Contains(flag.Name);

    public static string? Conflict(CommandOptions options) =>
        options.Given.Select(given => given.Flag).FirstOrDefault(Contradicts) is { } flag
            ? $"{FlagName.Split} cuts dimensions and does not search for clusters, so it cannot go with {flag.Name}."
            : null;
}
