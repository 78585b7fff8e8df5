using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary>The libraries end a message with advice in words. This adds the flag that follows it.</summary>
internal static class Remedies
{
    private const int MostFlags = 4;

    private static readonly (string Advice, string Flag)[] Fixed =
    [
        ("encoding.", "--encoding"),
        ("name the decimal mark.", "--decimal"),
        ("the file has no header.", "--no-header"),
        ("the header has 2 rows.", "--header-rows 2"),
        ("a role to keep it.", "--categorical"),
        ("make it categorical.", "--categorical"),
        ("they are survey weights.", "--survey-weights"),
        ("more restarts.", "--restarts"),
        ("might do better.", "--k"),
    ];

    public static string WithFlag(string message) => WithFlag(message, Fixed);

    /// <summary>A table's notes, with the flags that name its columns.</summary>
    public static IEnumerable<string> For(IEnumerable<string> notes, IReadOnlyList<TableColumn> columns)
    {
        var names = new ShortNames(columns.Select(column => column.Name), TextParts.NameLength);
        var codes = columns
            .Where(column => column.LikelyMissingValues.Count > 0)
            .Take(MostFlags)
            .Select(column =>
                $"--missing-values {ShellCommand.Quoted($"{names[column.Name]}={string.Join(',', column.LikelyMissingValues)}")}"
            );
        var weights = columns
            .Where(column => column.Reason == "survey weights")
            .Take(1)
            .Select(column => $"--weight {ShellCommand.Quoted(names[column.Name])}");
        (string, string)[] own =
        [
            ("as a missing value.", string.Join(' ', codes)),
            ("name the weight.", string.Concat(weights)),
        ];
        return notes.Select(note => WithFlag(note, own));
    }

    private static string WithFlag(string message, (string Advice, string Flag)[] remedies) =>
        Array.Find(remedies, remedy => message.EndsWith(remedy.Advice, StringComparison.Ordinal)).Flag is { } flag
            ? $"{message[..^1]} ({flag})."
            : message;
}
