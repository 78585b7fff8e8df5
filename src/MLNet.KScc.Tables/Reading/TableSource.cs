using Microsoft.ML;
using MLNet.KScc.Objects;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Headers;

namespace MLNet.KScc.Tables.Reading;

/// <summary>
/// An open file whose format and header are known, and whose rows can be read any number of times. The public
/// <see cref="TableFile"/> is a wrapper around it. To "fold" a file that has several rows for each person is to merge
/// them into one row for each.
/// </summary>
internal sealed record TableSource
{
    /// <summary>About how many bytes a thread reads at a time.</summary>
    private const int PartBytes = 1 << 20;

    public TableSource(string path, TableOptions? options)
        : this((checkedOptions, notes) => FileFormat.Detect(path, checkedOptions, notes), options) { }

    /// <param name="open">
    /// Opens the records with the checked options, and adds a note for each guess that it makes.
    /// </param>
    /// <param name="options">The options, which are copied.</param>
    public TableSource(Func<TableOptions, List<KSccNotice>, RecordSource> open, TableOptions? options)
    {
        Options = options?.Copy() ?? new TableOptions();
        if (Options.SkipRows < 0)
            throw new ArgumentException($"The number of rows to skip is {Options.SkipRows}, but must be 0 or more.");
        if (Options.NumberOfThreads < 1)
            throw new ArgumentException($"The number of threads is {Options.NumberOfThreads}, but must be 1 or more.");
        if (Options.HeaderRows is < 0 or > StackedHeader.MostRows)
            throw new ArgumentException(
                $"The number of header rows is {Options.HeaderRows}, but must be from 0 to {StackedHeader.MostRows}."
            );
        if (Options.HeaderRows > 0 && !Options.HasHeader)
            throw new ArgumentException($"The file cannot have both no header and {Options.HeaderRows} header row(s).");

        List<KSccNotice> notes = [];
        Source = open(Options, notes);
        Shape = TableShape.Find(Source, Options, notes);
        Notices = [.. notes];
        Finder = new ColumnFinder(Headings);
        Schema = TextSchema(Headings);
    }

    public TableOptions Options { get; }

    public RecordSource Source { get; private init; }

    public DataViewSchema Schema { get; private init; }

    public ColumnFinder Finder { get; private init; }

    /// <summary>What was guessed or skipped in opening, folding or sampling the file.</summary>
    public KSccNotice[] Notices { get; init; }

    /// <summary>How this table was made from a file with several rows for each person, if it was.</summary>
    public RowFold? Fold { get; init; }

    /// <summary>
    /// The user's row filters, as typed, that were already applied before each person's rows were merged into one. They
    /// must not be applied again to the merged table.
    /// </summary>
    public string[] AppliedConditions { get; init; } = [];

    /// <summary>
    /// The result of the last fold of this file (one row for each person). It is cached to avoid reading the file again
    /// when the scored rows are written.
    /// </summary>
    public TableSource? LastFolded { get; set; }

    /// <summary>If this table was folded, the columns of its file, and the names of those that were read.</summary>
    public (Heading[] All, IEnumerable<string?> Read)? Unfolded { get; init; }

    /// <summary>The drawn rows if this source is a sample of a file, and otherwise null.</summary>
    public DrawnRows? Drawn { get; private init; }

    /// <inheritdoc cref="TableFile.SampledFrom"/>
    public long? SampledFrom => Drawn?.Totals.Rows > Drawn?.Count ? Drawn!.Totals.Rows : null;

    public Heading[] Headings => Shape.Headings;

    /// <summary>Whether a cell may differ from its record's, so that no shortcut may read the records directly.</summary>
    public bool IsRecoded => Recodings is not null;

    /// <summary>The survey platform that wrote the file, if it is recognised.</summary>
    public Platform? Platform => Shape.Platform;

    private TableShape Shape { get; init; }

    /// <summary>
    /// For each column, what replaces its texts, if anything. Null if no column is recoded. The last columns may be
    /// lists that are made from others, and that the records lack.
    /// </summary>
    private Recoding?[]? Recodings { get; init; }

    /// <summary>How many columns the records lack.</summary>
    private int MadeColumns { get; init; }

    /// <summary>
    /// The format version of the saved model that will score the cells, since older versions formatted some values
    /// differently. The default means the current formatting.
    /// </summary>
    private int FormatVersion { get; init; } = int.MaxValue;

    /// <summary>
    /// Makes the folded table (one row for each person) from its rows and headings, keeping this table's options.
    /// </summary>
    /// <param name="records">The folded rows, without a header.</param>
    /// <param name="headings">Their columns.</param>
    public TableSource Folded(RecordSource records, Heading[] headings)
    {
        HashSet<string> kept = [.. headings.Select(heading => heading.FoldedFrom ?? heading.Name)];
        var dropped = Array.FindAll(Headings, heading => !kept.Contains(heading.Name));
        return this with
        {
            Source = records,
            Shape = new TableShape(headings, Platform, 0, records.LineWord, SkipsEmptyRows: false),
            Finder = new ColumnFinder([.. headings, .. dropped], dropped.Length),
            Schema = TextSchema(headings),
            Drawn = null,
            LastFolded = null,
            Recodings = null,
            MadeColumns = 0,
        };
    }

    /// <summary>A copy of this table whose columns have other names, and whose cells are recoded as they are read.</summary>
    public TableSource Recoded(
        Heading[] headings,
        Dictionary<int, Recoding> recodings,
        IEnumerable<KSccNotice> notices
    ) =>
        WithHeadings(headings) with
        {
            Schema = TextSchema(headings),
            Recodings = recodings.Count == 0 ? null : [.. headings.Select((_, j) => recodings.GetValueOrDefault(j))],
            MadeColumns = headings.Length - Headings.Length,
            Notices = [.. Notices, .. notices],
            LastFolded = null,
        };

    /// <summary>A copy of this table with more detailed headings. The column names must be unchanged.</summary>
    public TableSource WithHeadings(Heading[] headings) =>
        this with
        {
            Shape = Shape with { Headings = headings },
            Finder = new ColumnFinder(headings),
        };

    /// <summary>
    /// Returns a function that makes unique names for columns added to this table. The function appends a number to a
    /// name that the table already has, or that the function has returned before.
    /// </summary>
    public Func<string, string> NewNames()
    {
        HashSet<string> taken = new(Headings.Select(heading => heading.Name), StringComparer.OrdinalIgnoreCase);
        return name => CellText.FreeName(name, other => !taken.Add(other));
    }

    /// <summary>Throws if a column that is needed came from memory, with values that cannot be cells.</summary>
    public void RequireReadable(Func<string, bool> isNeeded, bool mayBeIgnored = false)
    {
        string[] names = [.. Headings.Where(one => one.Declared.UnreadableType is not null).Select(one => one.Name)];
        if (Array.FindAll(names, name => isNeeded(name)) is not [var first, ..] needed)
            return;
        string advice =
            " Give a value from it in its place, or leave it out with the option "
            + $"Columns = {{ Ignore = [\"{string.Join("\", \"", needed)}\"] }}.";
        throw new ArgumentException(
            ValueText.Refusal(first, Finder.HeadingOf(first).Declared.UnreadableType!) + (mayBeIgnored ? advice : "")
        );
    }

    /// <summary>A random sample of the rows to train on, with a notice to the user if any rows were left out.</summary>
    public TableSource Sample(int rows, int seed)
    {
        var sample = Draw(_ => true, rows, seed);
        string message = FormattableString.Invariant(
            $"Drew a sample of {rows:N0} of the file's {sample.SampledFrom:N0} rows. Sizes and figures are the sample's."
        );
        return sample.SampledFrom is null
            ? sample
            : sample with
            {
                Notices = [.. Notices, new(NoticeKind.Sample, message)],
            };
    }

    /// <summary>A random sample of the rows, in memory.</summary>
    /// <param name="keeps">Whether to keep the cells of the column with that name. The others read as empty.</param>
    /// <param name="rows">How many rows to draw.</param>
    /// <param name="seed">The same seed draws the same rows.</param>
    public TableSource Draw(Func<string, bool> keeps, int rows, int seed)
    {
        using var reader = ReadRows();
        var drawn = new DrawnRows(reader, Array.ConvertAll(Headings, heading => keeps(heading.Name)), rows, seed);
        return this with
        {
            Source = Source with { Open = drawn.Open, Parts = null },
            Shape = Shape with { RecordsBefore = 0, SkipsEmptyRows = false },
            Drawn = drawn,
            Recodings = null,
            MadeColumns = 0,
            LastFolded = null,
        };
    }

    /// <summary>
    /// A copy of this source that formats cells as they were formatted for saved models of the given format version.
    /// </summary>
    public TableSource AsReadFor(int formatVersion) => this with { FormatVersion = formatVersion };

    /// <summary>The file cut into parts for several threads to read, or none if it cannot be cut.</summary>
    public RecordPart[] Parts() => Source.Parts?.Invoke(PartBytes) ?? [];

    /// <summary>
    /// Wraps records in a reader of data rows. The header is skipped only if the records start at the top of the file.
    /// </summary>
    public RowReader ReadRows(Records records, bool isStart) =>
        new(records, isStart ? Shape : Shape with { RecordsBefore = 0 }, FormatVersion, Options.CancellationToken)
        {
            Recodings = Recodings,
            Width = Headings.Length - MadeColumns,
        };

    public RowReader ReadRows() => ReadRows(Source.Open(), isStart: true);

    private static DataViewSchema TextSchema(Heading[] headings) =>
        Pipelines.InputSchema(headings.Select(heading => (heading.Name, ColumnRole.Categorical)));
}
