using System.ComponentModel;
using System.Data.Common;
using Microsoft.Data.Analysis;
using Microsoft.ML;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Grouping;
using MLNet.KScc.Tables.Memory;
using MLNet.KScc.Tables.Preparing;
using MLNet.KScc.Tables.Reading;
using MLNet.KScc.Tables.Writing;

namespace MLNet.KScc.Tables;

/// <summary>
/// A CSV, TSV, JSON, Excel, SPSS, Stata, ARFF or Parquet file as a streaming <see cref="IDataView"/>. Every column is
/// text, as it was typed. The kind of file is found from its content. A fault in it is an
/// <see cref="InvalidDataException"/> that names the line. Rows in memory can take the place of a file.
/// </summary>
public sealed class TableFile : IDataView, IDisposable
{
    /// <summary>The most rows that a sheet can hold below its header.</summary>
    public const int MostWorkbookRows = WorkbookWriter.MostRows;

    private readonly TableSource _source;
    private string? _temporaryCopy;

    private TableFile(TableSource source, string? path)
    {
        _source = source;
        Path = path;
    }

    /// <summary>
    /// If this is a <see cref="Sample"/> that left rows out, the number of rows in the whole file. Otherwise null.
    /// </summary>
    public long? SampledFrom => _source.SampledFrom;

    /// <summary>
    /// The columns. Names are trimmed, joined from a header of several rows, and made up where one is blank or occurs
    /// twice.
    /// </summary>
    public DataViewSchema Schema => _source.Schema;

    /// <summary>
    /// Messages on what was guessed or skipped when the file was opened, such as its encoding, the worksheet to read,
    /// or a title above the header.
    /// </summary>
    public IReadOnlyList<string> Notes => _source.Notices.Messages();

    /// <summary>The path that it was opened by, or null for a stream and for rows from memory.</summary>
    public string? Path { get; }

    /// <summary>Whether the rows came from memory, so that no command of the tool could read them.</summary>
    internal bool IsFromMemory => _source.Source.IsFromMemory;

    bool IDataView.CanShuffle => false;

    /// <summary>Opens a file or a folder of Parquet parts, and finds its format and header.</summary>
    public static TableFile Open(string path, TableOptions? options = null)
    {
        if (Directory.Exists(path))
            return new(new TableSource(path, options), path);
        using var stream = RecordSource.OpenFile(path);
        return stream.CanSeek ? new(new TableSource(path, options), path) : FromCopy(stream, options, path);
    }

    /// <summary>
    /// Reads a stream, such as standard input, into a temporary file that <see cref="Dispose"/> deletes.
    /// </summary>
    public static TableFile FromStream(Stream stream, TableOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        return FromCopy(stream, options, path: null);
    }

    /// <summary>
    /// Copies objects into a compact table in memory, which then behaves as a file of the same values. Each public
    /// property or field is a column, or each key if the rows are dictionaries. A value may be text, a number, a
    /// boolean, an enum, a date or time, null, or a collection of these, which stands for several answers. A column of
    /// another type is an error when it is used.
    /// </summary>
    /// <param name="rows">The rows. They are enumerated once, before this method returns.</param>
    /// <param name="options">Only the threads, the cancellation and the decimal mark of texts apply.</param>
    public static TableFile FromObjects<T>(IEnumerable<T> rows, TableOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(rows);
        if (rows is string path)
            throw new ArgumentException($"{CellText.Quote(path)} is text, not rows. Open a file with TableFile.Open.");
        return FromMemory(table => new ObjectColumns(table).Copy(rows), options);
    }

    /// <summary>
    /// Copies a <see cref="DataFrame"/> or any other data view into a compact table in memory, which then behaves as a
    /// file of the same values. A vector of fixed size gives a column for each slot.
    /// </summary>
    /// <inheritdoc cref="FromObjects" path="/param"/>
    public static TableFile FromDataView(IDataView rows, TableOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(rows);
        return rows switch
        {
            TableFile file => new(file._source, file.Path),
            DataFrame frame => FromMemory(table => new TabularColumns(table).Copy(frame), options),
            _ => FromMemory(table => new TabularColumns(table).Copy(rows), options),
        };
    }

    /// <summary>
    /// Copies the remaining rows of a query's result into a compact table in memory, which then behaves as a file of
    /// the same values. NULL is a blank, and an array stands for several answers. The reader is left open.
    /// </summary>
    /// <inheritdoc cref="FromObjects" path="/param"/>
    public static TableFile FromReader(DbDataReader rows, TableOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(rows);
        return FromMemory(table => new TabularColumns(table).Copy(rows), options);
    }

    /// <summary>
    /// The <see cref="Notes"/> as objects, each with its kind, the columns concerned and a suggested fix.
    /// </summary>
    public IReadOnlyList<KSccNotice> GetNotices() => _source.Notices.AsReadOnly();

    /// <summary>A new copy of the options that it was opened with.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public TableOptions GetOptions() => _source.Options.Copy();

    /// <summary>
    /// Finds the column with exactly this name, or else the only one whose name differs just in case or spaces. A
    /// column can also be found by its name in the header's first row (<c>Q5</c>, <c>column3</c>), by a name shortened
    /// with <c>...</c>, or by a pattern that matches no other column.
    /// </summary>
    /// <exception cref="ArgumentException">There is none. The message suggests the nearest name.</exception>
    public string FindColumn(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        return _source.Finder.One(name);
    }

    /// <summary>
    /// Finds the columns in a selection: a name, a pattern (<c>Q5*</c>), a range in the file's order (<c>Q1..Q9</c>),
    /// or several of these separated by commas. If the selection is exactly a column's name, it means that column.
    /// </summary>
    /// <exception cref="ArgumentException">A part fits no column. The message suggests the nearest name.</exception>
    public IReadOnlyList<string> FindColumns(string selection)
    {
        ArgumentNullException.ThrowIfNull(selection);
        return [.. _source.Finder.Select(selection).Select(found => found.Name).Distinct()];
    }

    /// <summary>Reads the file once, and keeps a random sample of its rows in memory, as a file of its own.</summary>
    /// <param name="rows">How many. A file with no more is kept whole.</param>
    /// <param name="seed">The same seed draws the same rows from the same file.</param>
    public TableFile Sample(int rows, int seed = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(rows);
        return new(_source.Sample(rows, seed), Path);
    }

    /// <summary>
    /// Folds a table with several rows for each person into one row for each, as <see cref="ColumnOptions.By"/> and
    /// <see cref="ColumnOptions.Pivot"/> ask. <see cref="Prepare"/> and <see cref="Inspect"/> do so themselves, and
    /// <see cref="Score"/> repeats it from a model. Call it to see the folded rows, or to sample people and not rows.
    /// </summary>
    /// <returns>The folded table, in memory. It has this file's rows if the options fold nothing.</returns>
    public TableFile Fold(ColumnOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        return new(Folded(options), Path);
    }

    /// <summary>Reads every column, and tells what <see cref="Prepare"/> would make of it and what it holds.</summary>
    public TableInspection Inspect(ColumnOptions? options = null) =>
        Preparation.ForInspection(Folded(options ??= new()), options);

    /// <summary>Reads the file once into a compact table in memory, and decides what to do with each column.</summary>
    public PreparedTable Prepare(ColumnOptions? options = null) =>
        Preparation.ForTraining(Folded(options ??= new()), options);

    /// <summary>
    /// Reads the columns that a fitted featurizer needs, with the names and rules that it was fitted with. A column is
    /// found by its wording, or else by its variable name, and its codes are read as they were in training.
    /// </summary>
    public PreparedTable PrepareFor(CategoricalToKeyTransformer featurizer)
    {
        ArgumentNullException.ThrowIfNull(featurizer);
        return Preparation.ForScoring(AsInTraining(featurizer), featurizer);
    }

    /// <summary>
    /// Assigns the file's rows to clusters. Pipeline steps before the featurizer get their columns in the types that
    /// the pipeline was saved with, and steps after the model are not run. If the featurizer is the only step before
    /// the model, a large file is streamed and takes little memory.
    /// </summary>
    /// <param name="pipeline">A fitted or loaded pipeline.</param>
    /// <param name="details">Whether to add the columns of <see cref="KSccModel.Explain"/>.</param>
    public ScoredTable Score(KSccPipeline pipeline, bool details = false) =>
        ScoreWeighted(pipeline, details, null, false);

    /// <summary>Scores the rows, and counts them with the weights of a column that the user may have named.</summary>
    internal ScoredTable ScoreWeighted(KSccPipeline pipeline, bool details, string? weight, bool areSurveyWeights)
    {
        ArgumentNullException.ThrowIfNull(pipeline);
        return new(AsInTraining(pipeline.Featurizer), pipeline, details, weight, areSurveyWeights);
    }

    /// <summary>
    /// Chooses a few questions (columns) that are enough to assign this file's rows to nearly the same clusters as the
    /// full model does. This is what <c>kscc shorten</c> runs.
    /// </summary>
    /// <param name="pipeline">A featurizer and a model, fitted or loaded.</param>
    /// <param name="options">
    /// The options. Their columns may be given in any form that <see cref="FindColumns"/> takes.
    /// </param>
    public KSccShortening Shorten(KSccPipeline pipeline, ShortenOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(pipeline);
        return FileShortening.Run(AsInTraining(pipeline.Featurizer), pipeline, options ?? new());
    }

    /// <summary>
    /// Writes the file's rows as CSV, each cell as it was, with the columns <c>cluster</c> and <c>silhouette</c> added.
    /// The cluster's <c>name</c> and the details of <see cref="KSccModel.Explain"/> follow, if the scored rows have
    /// them. A header of several rows becomes one, with the columns' names. A row without a cluster gets empty cells.
    /// If the model folds rows, the folded ones are written.
    /// </summary>
    /// <param name="writer">Where to write.</param>
    /// <param name="scored">This file's rows, in order, with <c>PredictedLabel</c> and <c>Silhouette</c>.</param>
    /// <param name="separator">The character between cells.</param>
    /// <param name="keepFormulas">
    /// Whether to write cells such as <c>=1+2</c> unchanged. By default they get a leading apostrophe, so that a
    /// spreadsheet does not run them as formulas.
    /// </param>
    public void WriteClusters(TextWriter writer, IDataView scored, char separator = ',', bool keepFormulas = false)
    {
        ArgumentNullException.ThrowIfNull(writer);
        ArgumentNullException.ThrowIfNull(scored);
        var rows = new ScoredRows(FoldedTable.Behind(_source, scored), scored);
        ClusterWriter.Write(writer, rows, separator, keepFormulas);
    }

    /// <summary>
    /// Writes an Excel workbook whose sheets have the rows as <see cref="WriteClusters"/> has them, each cluster's
    /// share of every category, a summary, every question by group, and any dimensions. No cell is a formula.
    /// </summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="scored">This file's rows, in order, with <c>PredictedLabel</c> and <c>Silhouette</c>.</param>
    /// <param name="model">The model that scored them.</param>
    /// <exception cref="InvalidDataException">
    /// There are over <see cref="MostWorkbookRows"/> rows, or a cell is too long.
    /// </exception>
    public void WriteWorkbook(Stream stream, IDataView scored, KSccModel model) =>
        WriteWorkbook(stream, scored, model, [], null);

    /// <summary>
    /// Writes the workbook with two additions: the columns in <paramref name="descriptions"/> join the sheet of
    /// questions by group, and the verdict of <paramref name="diagnostics"/> joins the summary. If the descriptions
    /// include clustered columns, their figures are used instead of tabulating the scored rows again.
    /// </summary>
    /// <inheritdoc cref="WriteWorkbook(Stream, IDataView, KSccModel)" path="/exception"/>
    public void WriteWorkbook(
        Stream stream,
        IDataView scored,
        KSccModel model,
        IReadOnlyList<KSccDescription> descriptions,
        KSccDiagnostics? diagnostics
    )
    {
        ArgumentNullException.ThrowIfNull(descriptions);
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(scored);
        ArgumentNullException.ThrowIfNull(model);
        if (
            descriptions.Any(column => column.Shares.Count != model.NumberOfClusters)
            || (diagnostics is not null && diagnostics.ClusterStabilities.Count != model.NumberOfClusters)
        )
            throw new ArgumentException("The descriptions or the diagnostics are those of another model.");
        WorkbookWriter.Write(stream, FoldedTable.Behind(_source, scored), scored, model, descriptions, diagnostics);
    }

    /// <summary>
    /// Writes the rows of <see cref="WriteClusters"/> as an SPSS file (.sav), in which the clusters' numbers are labelled
    /// with their names. The variables of an SPSS input stay exactly as they were. The columns of any other input get
    /// valid names, with their headers as labels.
    /// </summary>
    /// <param name="stream">Where to write. It is left open, and need not be able to seek.</param>
    /// <param name="scored">This file's rows, in order, with <c>PredictedLabel</c> and <c>Silhouette</c>.</param>
    /// <param name="model">The model that scored them.</param>
    /// <exception cref="InvalidDataException">A cell has over 32,767 bytes.</exception>
    public void WriteSpss(Stream stream, IDataView scored, KSccModel model)
    {
        ArgumentNullException.ThrowIfNull(stream);
        ArgumentNullException.ThrowIfNull(scored);
        ArgumentNullException.ThrowIfNull(model);
        var file = FoldedTable.Behind(_source, scored);
        SavWriter.Write(stream, file, new ScoredRows(file, scored), model);
    }

    /// <summary>Deletes the temporary copy of a stream.</summary>
    public void Dispose()
    {
        if (_temporaryCopy is not null)
            File.Delete(_temporaryCopy);
    }

    long? IDataView.GetRowCount() => null;

    DataViewRowCursor IDataView.GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand) =>
        new FileCursor(Schema, _source.ReadRows());

    DataViewRowCursor[] IDataView.GetRowCursorSet(
        IEnumerable<DataViewSchema.Column> columnsNeeded,
        int n,
        Random? rand
    ) => [new FileCursor(Schema, _source.ReadRows())];

    private TableSource Folded(ColumnOptions options) =>
        FoldedTable.For(_source, SheetCorrections.ForFolding(_source, options));

    /// <summary>The file as a featurizer should read it: in the words of its training, and folded as that was.</summary>
    private TableSource AsInTraining(CategoricalToKeyTransformer? featurizer)
    {
        var matched = VariableMatching.Match(_source, featurizer);
        var folded = FoldedTable.For(matched, featurizer);

        // The scored rows are written beside these folded ones.
        _source.LastFolded = matched.LastFolded ?? _source.LastFolded;
        return folded;
    }

    private static TableFile FromMemory(Action<MemoryTable> copy, TableOptions? options)
    {
        RecordSource Open(TableOptions given, List<KSccNotice> notes)
        {
            var table = new MemoryTable(given);
            copy(table);
            return table.Finish();
        }

        return new(new TableSource(Open, options), null);
    }

    /// <summary>
    /// Copies a stream to a temporary file and opens that, because a table is read several times and a pipe only once.
    /// </summary>
    private static TableFile FromCopy(Stream stream, TableOptions? options, string? path)
    {
        string copyPath = System.IO.Path.GetTempFileName();
        try
        {
            var cancellation = options?.CancellationToken ?? default;
            using (var copy = new FileStream(copyPath, FileMode.Open, FileAccess.Write, FileShare.Delete))
                stream.CopyToAsync(copy, cancellation).WaitAsync(cancellation).GetAwaiter().GetResult();
            return new(new TableSource(copyPath, options), path) { _temporaryCopy = copyPath };
        }
        catch
        {
            File.Delete(copyPath);
            throw;
        }
    }
}
