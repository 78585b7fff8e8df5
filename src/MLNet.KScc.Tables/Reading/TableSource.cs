using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Headers;

namespace MLNet.KScc.Tables.Reading;

/// <summary>
/// An open file whose format and header are known, and whose rows can be read any number of times. The public
/// <see cref="TableFile"/> is a wrapper around it.
/// </summary>
internal sealed class TableSource
{
    /// <summary>About how many bytes a thread reads at a time.</summary>
    private const int PartLength = 1 << 20;

    private readonly TableShape _shape;

    /// <summary>The format version of the model that the cells are read for. Today's cells are the default.</summary>
    private int _formatVersion = int.MaxValue;

    public TableSource(string path, TableOptions? options)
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
        Source = FileFormat.Detect(path, Options, notes);
        _shape = TableShape.Find(Source, Options, notes);
        Notices = [.. notes];
        Finder = new ColumnFinder(Headings);
    }

    /// <summary>The table that a file was folded into.</summary>
    /// <param name="file">The file.</param>
    /// <param name="records">The folded rows, without a header.</param>
    /// <param name="headings">Their columns.</param>
    /// <param name="dropped">The file's columns of which nothing is left.</param>
    /// <param name="fold">How to fold another file alike.</param>
    /// <param name="notices">What was done.</param>
    public TableSource(
        TableSource file,
        RecordSource records,
        Heading[] headings,
        Heading[] dropped,
        RowFold fold,
        KSccNotice[] notices
    )
    {
        (Options, Source, Fold, Notices) = (file.Options, records, fold, [.. file.Notices, .. notices]);
        _shape = new TableShape(headings, file.Platform, 0, records.LineWord, SkipsEmptyRows: false);
        Finder = new ColumnFinder([.. headings, .. dropped], dropped.Length);
    }

    private TableSource(TableSource whole, DrawnRows drawn, params KSccNotice[] notices)
    {
        (Options, Finder, Fold, Drawn) = (whole.Options, whole.Finder, whole.Fold, drawn);
        Conditions = whole.Conditions;
        Source = whole.Source with { Open = drawn.Open, Parts = null };
        _shape = whole._shape with { RecordsBefore = 0, SkipsEmptyRows = false };
        Notices = [.. whole.Notices, .. notices];
    }

    public TableOptions Options { get; }

    public RecordSource Source { get; }

    public DataViewSchema Schema => field ??= TextSchema();

    public ColumnFinder Finder { get; }

    /// <summary>What was guessed or passed over in opening the file.</summary>
    public KSccNotice[] Notices { get; }

    /// <summary>How this table was made from a file with several rows for each person, if it was.</summary>
    public RowFold? Fold { get; }

    /// <summary>
    /// In a folded table, the conditions that chose the file's rows, by the texts that they were given as.
    /// </summary>
    public Dictionary<string, RowCondition> Conditions { get; init; } = [];

    /// <summary>
    /// The table that this file was last folded into. It saves a pass when the scored rows are written.
    /// </summary>
    public TableSource? LastFolded { get; set; }

    /// <summary>The drawn rows if this source is a sample of a file, and otherwise null.</summary>
    public DrawnRows? Drawn { get; }

    /// <inheritdoc cref="TableFile.SampledFrom"/>
    public long? SampledFrom => Drawn?.Totals.Rows > Drawn?.Count ? Drawn!.Totals.Rows : null;

    public Heading[] Headings => _shape.Headings;

    /// <summary>The survey platform that wrote the file, if it is recognised.</summary>
    public Platform? Platform => _shape.Platform;

    public Workers Workers => Workers.Create(Options.NumberOfThreads, Options.CancellationToken);

    /// <summary>A sample to fit on, with a notice that says so.</summary>
    public TableSource Sample(int rows, int seed)
    {
        var drawn = Draw(_ => true, rows, seed);
        string message = FormattableString.Invariant(
            $"Drew a sample of {drawn.Count:N0} of the file's {drawn.Totals.Rows:N0} rows. Sizes and figures are the sample's."
        );
        return new(this, drawn, drawn.Count == drawn.Totals.Rows ? [] : [new(NoticeKind.Sample, message)]);
    }

    /// <summary>A sample that keeps the cells of only the given columns. The others read as empty.</summary>
    public TableSource Sample(ICollection<string?> columns, int rows) =>
        new(this, Draw(columns.Contains, rows, seed: 0));

    /// <summary>The same file, with its cells as the release that wrote that format version read them.</summary>
    public TableSource AsReadFor(int formatVersion)
    {
        var older = (TableSource)MemberwiseClone();
        older._formatVersion = formatVersion;
        return older;
    }

    /// <summary>The file cut into parts for several threads to read, or none if it cannot be cut.</summary>
    public RecordPart[] Parts() => Source.Parts?.Invoke(PartLength) ?? [];

    /// <summary>Reads some records as rows. Only those at the start of the file have a header to pass over.</summary>
    public RowReader ReadRows(Records records, bool isStart) =>
        new(records, isStart ? _shape : _shape with { RecordsBefore = 0 }, _formatVersion, Options.CancellationToken);

    public RowReader ReadRows() => ReadRows(Source.Open(), isStart: true);

    private DataViewSchema TextSchema()
    {
        var schema = new DataViewSchema.Builder();
        foreach (var heading in Headings)
            schema.AddColumn(heading.Name, TextDataViewType.Instance);
        return schema.ToSchema();
    }

    private DrawnRows Draw(Func<string, bool> keeps, int most, int seed)
    {
        using var rows = ReadRows();
        return new DrawnRows(rows, Array.ConvertAll(Headings, heading => keeps(heading.Name)), most, seed);
    }
}
