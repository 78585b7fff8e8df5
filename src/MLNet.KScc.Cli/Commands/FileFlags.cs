using System.CommandLine;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary>The input file, and the flags that override what is detected about it.</summary>
internal sealed class FileFlags(Command command)
{
    private readonly Argument<string> _file = command.PathArgument(
        "FILE",
        "A CSV, TSV, JSON, Excel, SPSS, Stata, ARFF or Parquet file, or - for standard input."
    );

    private readonly Option<char?> _separator = command.Parsed<char>(
        "--separator",
        "CHAR",
        "The character between cells, or 'tab'.",
        "one character or 'tab'",
        text =>
            text is "tab" or "\\t" ? '\t'
            : text is [var only] ? only
            : null
    );

    private readonly Option<string?> _encoding = command.Text(
        "--encoding",
        "NAME",
        "A text file's encoding, such as windows-1250."
    );
    private readonly Option<bool?> _decimal = command.Choice(
        "--decimal",
        "The decimal mark.",
        ("point", false),
        ("comma", true)
    );
    private readonly Option<string?> _sheet = command.Text(
        "--sheet",
        "SHEET",
        "A workbook's sheet, by name or number."
    );
    private readonly Option<int?> _skipRows = command.Number(
        "--skip-rows",
        0,
        int.MaxValue,
        "How many rows stand above the table."
    );
    private readonly Option<int?> _headerRows = command.Number("--header-rows", 0, 20, "How many rows the header has.");
    private readonly Option<bool> _noHeader = command.Switch(
        "--no-header",
        "The first row is data. Columns are called column1, column2..."
    );

    public string Path(ParseResult line) => line.GetRequiredValue(_file);

    public TableFile Open(ParseResult line, Terminal terminal, int? threads = null)
    {
        var options = new TableOptions
        {
            Separator = line.GetValue(_separator),
            Encoding = line.GetValue(_encoding),
            DecimalComma = line.GetValue(_decimal),
            Sheet = line.GetValue(_sheet),
            SkipRows = line.GetValue(_skipRows),
            HeaderRows = line.GetValue(_headerRows),
            HasHeader = !line.GetValue(_noHeader),
            NumberOfThreads = threads,
            CancellationToken = terminal.Cancellation,
        };
        string path = Path(line);
        if (path != "-" && !System.IO.Path.Exists(path))
            throw new FileNotFoundException($"There is no file '{path}'.");
        return UsageException.Blame(() =>
            path == "-" ? TableFile.FromStream(terminal.OpenInput(), options) : TableFile.Open(path, options)
        );
    }
}
