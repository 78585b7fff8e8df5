using System.Text.Json.Nodes;
using Spectre.Console;

namespace MLNet.KScc.Cli;

/// <summary>
/// The standard streams. Results go to standard output, and progress and warnings to standard error. Text that is shown
/// passes through <see cref="Safe"/>, since it may come from the user's file.
/// </summary>
internal sealed class Terminal(
    Func<Stream> openInput,
    TextWriter output,
    TextWriter error,
    CancellationToken cancellation
)
{
    /// <summary>Text is never wrapped to fewer characters than this, however far it is indented.</summary>
    private const int MinWrapWidth = 20;

    private const int MinConsoleWidth = 60;

    private readonly List<KSccNotice> _warnings = [];

    public TextWriter Out => output;

    /// <summary>
    /// Standard output for scored rows and SQL. On a screen it escapes control characters; into a file or a pipe it
    /// passes the text unchanged.
    /// </summary>
    public TextWriter Data => OutputIsScreen ? new ScreenWriter(output) : output;

    public TextWriter Error => error;

    public CancellationToken Cancellation => cancellation;

    public bool OutputIsScreen { get; init; }

    public bool StyledOutput { get; init; }

    public bool ShowsProgress { get; init; }

    /// <summary>The width at which text is wrapped. Null for a file or a pipe, which is not wrapped.</summary>
    public int? Width { get; init; }

    /// <summary>
    /// Replaces control characters and text-direction overrides, which a terminal would obey, by escapes such as
    /// <c>\u001b</c>.
    /// </summary>
    public static string Safe(string text) =>
        text.Any(IsControl) ? string.Concat(text.Select(c => IsControl(c) ? $"\\u{(int)c:x4}" : $"{c}")) : text;

    /// <summary>
    /// Whether a screen obeys ANSI escape sequences. The classic Windows console does so only after Spectre.Console's
    /// detection has switched them on. On other systems the answer is always yes, because that detection recognises too
    /// few terminals.
    /// </summary>
    public static bool TakesStyles(TextWriter screen) =>
        !OperatingSystem.IsWindows()
        || AnsiConsole
            .Create(new AnsiConsoleSettings { Out = new AnsiConsoleOutput(screen) })
            .Profile.Capabilities.Ansi;

    /// <summary>A terminal that prints results to standard error, for when standard output has data.</summary>
    public Terminal OnError() => new(openInput, error, error, cancellation);

    public Stream OpenInput() => openInput();

    public void Line(string text = "") => output.WriteLine(Safe(text));

    public void Headline(string text) => Paragraph(text, bold: true);

    /// <summary>Prints a text, wrapped between words if there is a <see cref="Width"/>.</summary>
    /// <param name="text">The text.</param>
    /// <param name="bold">Whether a screen shows it in bold.</param>
    /// <param name="lead">A prefix for the first line. Further lines are indented by its length.</param>
    public void Paragraph(string text, bool bold = false, string lead = "")
    {
        int room = Width is { } width ? Math.Max(MinWrapWidth, width - lead.Length) : int.MaxValue;
        foreach (string line in Wrapped(Safe(text), room))
        {
            output.WriteLine(bold && StyledOutput ? $"{lead}\e[1m{line}\e[0m" : lead + line);
            lead = new string(' ', lead.Length);
        }
    }

    /// <summary>Prints each notice that has not been printed yet.</summary>
    public void Warn(IEnumerable<KSccNotice> notices)
    {
        foreach (var notice in notices.Where(notice => !_warnings.Contains(notice)))
        {
            _warnings.Add(notice);
            error.WriteLine($"warning: {Safe(notice.ToString())}");
        }
    }

    public bool HasWarned(KSccNotice notice) => _warnings.Contains(notice);

    public void Fail(string message) => error.WriteLine($"error: {Safe(message.ReplaceLineEndings(" "))}");

    /// <summary>
    /// A table whose first row is its header. The columns listed in <paramref name="textColumns"/> are aligned left.
    /// </summary>
    public void Table(IReadOnlyList<string[]> rows, params int[] textColumns)
    {
        string[][] cells = [.. rows.Select(row => Array.ConvertAll(row, Safe))];
        if (!StyledOutput)
        {
            int[] widths = [.. cells[0].Select((_, j) => cells.Max(row => row[j].Length))];
            foreach (string[] row in cells)
                Line(
                    string.Join(
                            "  ",
                            row.Select(
                                (cell, j) =>
                                    textColumns.Contains(j) ? cell.PadRight(widths[j]) : cell.PadLeft(widths[j])
                            )
                        )
                        .TrimEnd()
                );
            return;
        }

        var table = new Table().Border(TableBorder.None);
        foreach (var (j, name) in cells[0].Index())
        {
            bool text = textColumns.Contains(j);
            table.AddColumn(
                new TableColumn(new Text(name, new Style(Color.Teal, decoration: Decoration.Bold)))
                {
                    Alignment = text ? Justify.Left : Justify.Right,
                    NoWrap = !text,
                    Padding = new Padding(0, 0, 2, 0),
                }
            );
        }

        foreach (string[] row in cells[1..])
            table.AddRow(row.Select(cell => new Text(cell)));
        Console(output).Write(table);
    }

    /// <summary>Writes a result as JSON, and adds to it the warnings that have been printed so far.</summary>
    public void Json(JsonObject result) => output.Write(result.WithNotices(_warnings, _warnings).ToText());

    /// <summary>
    /// Runs work under a progress bar, if there is a terminal to show it. The work is given a callback for the fraction
    /// that is done, from 0 to 1, or null while that is unknown.
    /// </summary>
    public T WithProgress<T>(string description, Func<Action<double?>, T> work) =>
        ShowsProgress ? WithBar(description, work) : work(_ => { });

    /// <summary>Breaks a text between words. A word that is wider than a line stays whole.</summary>
    private static IEnumerable<string> Wrapped(string text, int room)
    {
        int start = 0;
        int end = 0;
        for (int at = 1; at <= text.Length && room < int.MaxValue; at++)
        {
            if (!ShortNames.MayBreak(text, at) || (at < text.Length && text[at - 1] is '_' or '/' or '.'))
                continue;
            if (end > start && ShortNames.Width(text[start..at].TrimEnd()) > room)
            {
                yield return text[start..end].TrimEnd();
                start = end;
            }

            end = at;
        }

        yield return text[start..];
    }

    private static bool IsControl(char c) =>
        char.IsControl(c) || c is (>= '\u202a' and <= '\u202e') or (>= '\u2066' and <= '\u2069');

    private static IAnsiConsole Console(TextWriter writer)
    {
        var console = AnsiConsole.Create(
            new AnsiConsoleSettings
            {
                Ansi = AnsiSupport.Yes,
                Interactive = InteractionSupport.Yes,
                Out = new AnsiConsoleOutput(writer),
                Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
            }
        );
        console.Profile.Width = Math.Max(console.Profile.Width, MinConsoleWidth);
        return console;
    }

    private T WithBar<T>(string description, Func<Action<double?>, T> work) =>
        Console(error)
            .Progress()
            .AutoClear(true)
            .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(), new ElapsedTimeColumn())
            .Start(context =>
            {
                var task = context.AddTask(description, maxValue: 1).IsIndeterminate();
                return work(part => task.IsIndeterminate(part is null).Value(part ?? 0));
            });

    private sealed class ScreenWriter(TextWriter screen) : TextWriter
    {
        public override System.Text.Encoding Encoding => screen.Encoding;

        public override void Write(char value) => screen.Write(value == '\n' ? screen.NewLine : Safe($"{value}"));
    }
}
