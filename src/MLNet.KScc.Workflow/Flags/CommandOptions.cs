using MLNet.KScc.Tables;

namespace MLNet.KScc.Workflow;

/// <summary>
/// Everything that a command line can ask for. Parsing a flag sets these properties. They can also be turned back into
/// flags, to print a command that repeats a fit.
/// </summary>
internal sealed class CommandOptions
{
    public SegmentationOptions Fit { get; set; } = new();

    public KSccTrainer.Options Search => Fit.Search;

    public ColumnOptions Columns => Fit.Columns;

    public TableOptions Table { get; init; } = new();

    public ShortenOptions Shorten { get; } = new();

    public SqlOptions Sql { get; } = new();

    /// <summary>The flags on the command line, in the order of <see cref="FlagTable"/>, with their values.</summary>
    public IReadOnlyList<(Flag Flag, string[] Values)> Given { get; init; } = [];

    /// <summary>The argument <c>FILE</c>, or an empty string if the command has none.</summary>
    public string InputPath { get; init; } = "";

    /// <summary>The argument <c>MODEL</c>, or an empty string if the command has none.</summary>
    public string ModelPath { get; init; } = "";

    /// <summary>The input file, once it is open.</summary>
    public TableFile? File { get; private set; }

    public string? RowsOutput { get; set; }

    public string? ModelOutput { get; set; }

    public string? ReportOutput { get; set; }

    public string? CodebookOutput { get; set; }

    public string? OnnxOutput { get; set; }

    public string? WorkbookOutput { get; set; }

    public SqlDialect? SqlDialect { get; set; }

    public string? SqlTable { get; set; }

    public bool ChecksValues { get; set; }

    public bool WritesDetails { get; set; }

    public bool KeepsFormulas { get; set; }

    public bool PrintsJson { get; set; }

    public bool PrintsTimings { get; set; }

    public bool IsVerbose { get; set; }

    public bool Has(string flag) => Given.Any(given => given.Flag.Name == flag);

    /// <summary>Applies the given flags that do not need the input file, and checks that they go together.</summary>
    /// <exception cref="UsageException">A flag has a bad value, or conflicts with another.</exception>
    public void ApplyFlags()
    {
        foreach (var (flag, values) in Given.Where(given => !given.Flag.NeedsFile))
            flag.Set(this, values);
        foreach (var (flag, _) in Given)
        {
            if (flag.Conflict?.Invoke(this) is { } message)
                throw new UsageException(message);
        }
    }

    /// <summary>Applies the given flags that can only be understood with the file's column names at hand.</summary>
    /// <returns>The same file, which the caller must dispose. If a flag is refused, it is disposed here.</returns>
    public TableFile ApplyFlags(TableFile file)
    {
        File = file;
        try
        {
            foreach (var (flag, values) in Given.Where(given => given.Flag.NeedsFile))
                flag.Set(this, values);
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }
}
