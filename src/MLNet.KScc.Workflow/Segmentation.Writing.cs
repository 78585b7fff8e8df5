using System.Text.Json.Nodes;
using Microsoft.ML;
using MLNet.KScc.Reports;
using MLNet.KScc.Scoring;

namespace MLNet.KScc.Workflow;

// A method that takes a path replaces an existing file only once the new one is complete. The tool calls those that
// take a stream, since it opens all its output files before the fit.
public sealed partial class Segmentation
{
    /// <summary>Warnings about the names of written files. The JSON leaves them out, as it has no paths.</summary>
    private KSccNotice[] _noticesOnFiles = [];

    /// <summary>
    /// Writes every row of the file as it was, with its cluster and silhouette, as <c>--out</c> does.
    /// </summary>
    /// <param name="path">
    /// A name that ends in .csv, .tsv, .xlsx or .sav. One that promises another format adds to the <see cref="Notices"/>.
    /// </param>
    /// <param name="details">
    /// Whether to add each row's second-best cluster, the share of its values that the model knows, the reasons for its
    /// assignment, its cluster probabilities, and its score on each dimension.
    /// </param>
    /// <param name="keepFormulas">
    /// Whether to write cells such as <c>=1+1</c> unchanged. Otherwise they get a leading apostrophe, so that a
    /// spreadsheet does not run them as formulas.
    /// </param>
    /// <exception cref="ArgumentException">The path cannot be written, or is that of the input.</exception>
    public void WriteRows(string path, bool details = false, bool keepFormulas = false)
    {
        var rows = new RowFile(path, keepFormulas);
        Write(path, rows.Format, stream => WriteRowsTo(stream, rows, details));
    }

    /// <summary>Writes every row as it was, with its cluster and silhouette, to a stream as CSV in UTF-8.</summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="details">Whether to add the columns of <c>--details</c>.</param>
    /// <param name="keepFormulas">Whether to write cells such as <c>=1+1</c> without a leading apostrophe.</param>
    public void WriteRows(Stream stream, bool details = false, bool keepFormulas = false) =>
        WriteRowsTo(stream, new RowFile(null, keepFormulas), details);

    /// <summary>
    /// Writes the Excel workbook that a path ending in .xlsx gets: the rows, and the sheets for a client.
    /// </summary>
    /// <param name="stream">Where to write. It is left open.</param>
    /// <param name="details">Whether to add the columns of <c>--details</c>.</param>
    /// <exception cref="ArgumentException">A sheet cannot hold so many rows.</exception>
    public void WriteWorkbook(Stream stream, bool details = false) => WriteRowsTo(stream, RowFile.Workbook, details);

    /// <summary>The result as <c>kscc fit --json</c> prints it.</summary>
    public string ToJson() => Json().ToText();

    /// <summary>Writes the HTML report, as <c>--report</c> does.</summary>
    /// <inheritdoc cref="WriteRows(string, bool, bool)" path="/exception"/>
    public void WriteReport(string path) => Write(path, OutputFormat.Report, WriteReport);

    /// <summary>Writes the HTML report in UTF-8 to a stream, which is left open.</summary>
    public void WriteReport(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        string subject = Diagnostics is { PresentsGroups: false } ? "Patterns" : "Groups";
        string source = (Table.SampledFrom is null ? "" : "a sample of ") + FitCommandLine.NameOf(_file);
        var options = new ReportOptions
        {
            Title = _options.Title ?? $"{subject} in {source}",
            LabelColumnName = Input.Label,
            Diagnostics = Diagnostics,
            RunChecks = false,
            Notes = Table.Notes,
            Descriptions = Descriptions,
            Analysis = Analysis,
            LeftOutColumns = Table
                .Columns.Where(column => column.Role is null && !column.IsDescribed)
                .ToDictionary(column => column.Name, column => column.Reason!),
            Command = CommandLine.ForReport(FitCommandLine.NameOf(_file)),
            CommandFor = k => CommandLine.ToName(FitCommandLine.NameOf(_file), k == Model.NumberOfClusters ? null : k),
            NextCommand = NextStep?.Remedy is { } remedy
                ? CommandLine.ForReport(FitCommandLine.NameOf(_file), remedy)
                : null,
            InputNotices = Table.GetNotices(),
            NumberOfThreads = _options.Search.NumberOfThreads,
            CancellationToken = _options.Search.CancellationToken,
        };
        var page = _observer.Run(FitStep.Drawing, _ =>
            new ClusterPage(new Findings(Pipeline.Transformer, Table, options)).Render()
        );
        page.WriteTo(stream);
    }

    /// <summary>Saves the featurizer and the model as an ordinary ML.NET .zip, as <c>--model</c> does.</summary>
    /// <inheritdoc cref="WriteRows(string, bool, bool)" path="/exception"/>
    public void Save(string path) => Write(path, OutputFormat.Model, Save);

    /// <summary>Saves the featurizer and the model as an ML.NET .zip to a stream, which is left open.</summary>
    public void Save(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        _ml.Model.Save(Pipeline.Transformer, Pipeline.InputSchema, stream);
    }

    internal JsonObject Json() =>
        FitJson.Of(this).WithNotices(Warnings, [.. Notices.Where(notice => notice.Kind != NoticeKind.FileName)]);

    internal void WriteRowsTo(Stream stream, RowFile rows, bool details)
    {
        ArgumentNullException.ThrowIfNull(stream);
        rows.CheckRoom(Table.SampledFrom ?? Table.RowCount);

        // The table in memory can be scored directly. The file is read again only if the table is a sample.
        if (Table.SampledFrom is null)
        {
            // A pivot of the rows must be able to leave out those that have a cluster but are in no figure.
            var keyed =
                Model.State.Intake.Sparse > 0
                    ? ModelInput.WithCounted(Model.Environment, Model.State, Input.Keyed)
                    : Input.Keyed;
            var scored = details ? Model.Explain(keyed) : Model.Transform(keyed);
            _observer.WriteRows(stream, () => rows.Write(stream, _file, scored, Model, AllProfiles, Diagnostics));
            return;
        }

        var all = _observer.Run(FitStep.Scoring, _ => _file.Score(Pipeline, details));
        NoticesOnAllRows = [.. all.GetNotices().Except(Table.GetNotices())];
        _observer.WriteRows(stream, () => rows.Write(stream, _file, all.Rows, Model, AllProfiles, Diagnostics));
    }

    /// <summary>
    /// Each cluster's distribution of answers in the fitted rows, for the clustered columns and for those that the user
    /// asked only to describe.
    /// </summary>
    private KSccDescription[] AllProfiles() =>
        [.. _ml.Clustering.Tabulate(Model, Input.Keyed, Input.Search.CancellationToken), .. Descriptions];

    private void Write(string path, OutputFormat format, Action<Stream> write)
    {
        ArgumentNullException.ThrowIfNull(path);

        // The previous model's file may be overwritten by the new model, but by no other output.
        using var outputs = new OutputFiles(
            [(path, format)],
            _file.Path,
            _options.Columns.CodebookPath,
            format == OutputFormat.Model ? null : _options.PreviousModelPath
        );
        outputs.Write([write], CancellationToken.None);
        if (outputs.Written is not [])
            _noticesOnFiles = [.. _noticesOnFiles.Union(format.NoticesOn(path))];
    }
}
