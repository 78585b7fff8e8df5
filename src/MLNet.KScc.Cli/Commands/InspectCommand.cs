using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc inspect</c>.</summary>
internal sealed class InspectCommand()
    : ToolCommand(
        ToolCommands.Inspect,
        "List a file's columns with their roles and values, and fit nothing.",
        [
            "kscc inspect survey.csv",
            "kscc inspect survey.csv --columns 'Q5*' --json",
            "kscc inspect survey.csv --labels-out codebook.csv",
        ]
    )
{
    protected override void Run(CommandOptions options, Terminal terminal)
    {
        using var outputs = OpenOutputs([(options.CodebookOutput, OutputFormat.Csv)], options.InputPath);
        using var file = OpenInput(options, terminal);
        var found = terminal.WithProgress("Reading", _ => UsageException.Blame(() => file.Inspect(options.Columns)));
        terminal.Warn(found.GetNotices());
        outputs.Write([stream => stream.Write(Codebook(found, options))], terminal.Cancellation);
        if (options.PrintsJson)
            terminal.Json(Inspection.ToJson(found));
        else if (options.CodebookOutput is not null)
            terminal.Paragraph(
                $"Fill in the column 'label' of '{options.CodebookOutput}', and give it to kscc fit with --labels."
            );
        else
            Inspection.Print(found, terminal);
    }

    /// <summary>
    /// Returns the bytes of the codebook, a CSV file in which the user types labels for columns and values. It is UTF-8
    /// with a byte-order mark, without which Excel misreads it. To protect labels already typed, this throws if the
    /// output file exists with different content, unless <c>--labels</c> has read that file.
    /// </summary>
    private static byte[] Codebook(TableInspection found, CommandOptions options)
    {
        using var text = new StringWriter();
        found.WriteCodebook(text);
        byte[] bytes = System.Text.Encoding.UTF8.GetBytes($"\ufeff{text}");
        string path = options.CodebookOutput!;
        bool isKept = options.Columns.CodebookPath is { } given && Path.GetFullPath(given) == Path.GetFullPath(path);
        if (Path.GetExtension(path).ToLowerInvariant() is ".xlsx" or ".xls" or ".tsv")
            throw new UsageException($"The codebook is written as CSV, so '{path}' should end in .csv.");
        return
            isKept
            || new FileInfo(path) is not { Exists: true, Length: > 0 }
            || File.ReadAllBytes(path).AsSpan().SequenceEqual(bytes)
            ? bytes
            : throw new UsageException(
                $"'{path}' exists, and may have labels in it. Keep them by giving it with --labels too, or choose another name."
            );
    }
}
