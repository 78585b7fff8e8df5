using System.IO.Compression;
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
            "kscc inspect survey.csv --auto --labels-out columns.xlsx",
        ]
    )
{
    protected override void Run(CommandOptions options, Terminal terminal)
    {
        string extension = Path.GetExtension(options.CodebookOutput ?? "").ToLowerInvariant();
        if (extension is ".xls" or ".tsv")
            throw new UsageException(
                $"Cannot write the column sheet to '{options.CodebookOutput}': it should end in .csv or .xlsx."
            );
        var format = extension == ".xlsx" ? OutputFormat.Workbook : OutputFormat.Csv;
        using var outputs = OpenOutputs([(options.CodebookOutput, format)], options.InputPath);
        using var file = OpenInput(options, terminal);
        var columns = options.Fit.IsAuto ? options.Fit.Copy().Columns : options.Columns;
        var found = terminal.WithProgress("Reading", _ => UsageException.Blame(() => file.Inspect(columns)));
        terminal.Warn(found.GetNotices());
        outputs.Write([stream => stream.Write(Sheet(found, format, options))], terminal.Cancellation);
        if (options.PrintsJson)
            terminal.Json(Inspection.ToJson(found));
        else if (options.CodebookOutput is not null)
            terminal.Paragraph(
                $"Fill in the column 'label' of '{options.CodebookOutput}', correct any 'role', 'kind' or 'place', "
                    + "and give it to kscc fit with --labels."
            );
        else
            Inspection.Print(found, terminal);
    }

    /// <summary>
    /// Returns the bytes of the column sheet. To protect what was already typed, this throws if the output file exists
    /// with different content, unless <c>--labels</c> has read that file.
    /// </summary>
    private static byte[] Sheet(TableInspection found, OutputFormat format, CommandOptions options)
    {
        using var stream = new MemoryStream();
        if (format == OutputFormat.Workbook)
        {
            CodebookWorkbook.Write(stream, found);
        }
        else
        {
            // This encoding writes a byte-order mark, without which Excel misreads UTF-8.
            using var text = new StreamWriter(stream, System.Text.Encoding.UTF8, leaveOpen: true);
            found.WriteCodebook(text);
        }

        byte[] bytes = stream.ToArray();
        string path = options.CodebookOutput!;
        bool isKept = options.Columns.CodebookPath is { } given && Path.GetFullPath(given) == Path.GetFullPath(path);
        return
            isKept
            || new FileInfo(path) is not { Exists: true, Length: > 0 }
            || Content(File.ReadAllBytes(path)).SequenceEqual(Content(bytes))
            ? bytes
            : throw new UsageException(
                $"'{path}' exists, and may have labels in it. Keep them by giving it with --labels too, or choose another name."
            );
    }

    /// <summary>A file's bytes, or the checksums of a workbook's parts, which leave out its time stamps.</summary>
    private static uint[] Content(byte[] bytes)
    {
        try
        {
            using var workbook = new ZipArchive(new MemoryStream(bytes));
            return [.. workbook.Entries.Select(part => part.Crc32)];
        }
        catch (InvalidDataException)
        {
            return Array.ConvertAll(bytes, one => (uint)one);
        }
    }
}
