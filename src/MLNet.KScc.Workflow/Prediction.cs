using Microsoft.ML;
using MLNet.KScc.Inference;
using MLNet.KScc.Profiles;
using MLNet.KScc.Reports;
using MLNet.KScc.Scoring;
using MLNet.KScc.Tables;
using static System.FormattableString;

namespace MLNet.KScc.Workflow;

/// <summary>
/// A file that a saved model has scored: each row's cluster, and the clusters' sizes in the whole file and by wave or
/// market. <c>kscc predict</c> calls this class, so the tool and the library give the same results.
/// </summary>
/// <example>
/// <code>
/// using var file = TableFile.Open("waves.sav");
/// var result = Prediction.Run(file, KSccPipeline.Load(new MLContext(), "segments.zip"), new() { Describe = ["wave"] });
/// result.WriteRows("scored.sav");
/// </code>
/// </example>
public sealed class Prediction
{
    private readonly TableFile _file;
    private readonly string? _title;
    private KSccNotice[] _noticesOnFiles = [];

    private Prediction(TableFile file, KSccPipeline pipeline, PredictionOptions options)
    {
        _file = file;
        _title = options.Title;
        Scored = UsageException.Blame(() =>
            file.ScoreWeighted(pipeline, options.Details, options.Weight, options.SurveyWeights)
        );
        var sizes = Scored.Sizes;
        double people = sizes.Counted.Sum(cluster => cluster.People(sizes.SurveyScale));
        Sizes = new("", [.. sizes.Counted.Select(cluster => cluster.OfPeople(sizes.SurveyScale))], people, people);
        var described = UsageException.Blame(() => Scored.Describe(options.Describe ?? []));
        Described = [.. described.Select(column => new SizeTable(column))];
    }

    /// <summary>The model, whose <see cref="KSccCluster.Share"/> is each cluster's share in training.</summary>
    public KSccModel Model => Scored.Model;

    /// <summary>The scored rows.</summary>
    public ScoredTable Scored { get; }

    /// <summary>
    /// The clusters' shares of this file. Rows that the fit would have left out, such as those with few answers, get a
    /// cluster but are not counted, so that the shares compare with those in training.
    /// </summary>
    public ClusterShares Sizes { get; }

    /// <summary>The shares within each value of the columns in <see cref="PredictionOptions.Describe"/>.</summary>
    public IReadOnlyList<SizeTable> Described { get; }

    /// <summary>The column by which the shares are weighted, or null if they are not.</summary>
    public string? WeightedBy => Scored.WeightedBy;

    /// <summary>What was guessed in reading the file, and how it differs from the training file.</summary>
    public IReadOnlyList<KSccNotice> Notices => [.. Scored.GetNotices(), .. _noticesOnFiles];

    /// <summary>What was scored, and how it was counted.</summary>
    internal string[] Sentences
    {
        get
        {
            var sizes = Scored.Sizes;
            string?[] sentences =
            [
                Invariant($"{sizes.Rows.Sum():N0} of {Scored.RowCount:N0} rows got a segment."),
                sizes.Uncounted == 0
                    ? null
                    : Invariant($"As in the fit, the sizes leave out {sizes.Uncounted:N0} that {Scored.WhyUncounted}."),
                Scored.OnWeights,
            ];
            return [.. sentences.OfType<string>()];
        }
    }

    /// <summary>Scores a file, and counts its rows by cluster.</summary>
    /// <param name="file">The file. It must stay open and unchanged until the rows have been written.</param>
    /// <param name="pipeline">A fitted or loaded pipeline.</param>
    /// <param name="options">The weight, and the columns to describe.</param>
    /// <exception cref="ArgumentException">An option names no column.</exception>
    /// <exception cref="InvalidDataException">
    /// The file lacks a column of the model, has labels that have changed places, or has a bad weight.
    /// </exception>
    public static Prediction Run(TableFile file, KSccPipeline pipeline, PredictionOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(file);
        ArgumentNullException.ThrowIfNull(pipeline);
        return new(file, pipeline, options ?? new());
    }

    /// <summary>Writes every row as it was, with its cluster. An existing file is replaced once the new one is complete.</summary>
    /// <inheritdoc cref="Segmentation.WriteRows(string, bool, bool)" path="/param[@name!='details']|/exception"/>
    public void WriteRows(string path, bool keepFormulas = false)
    {
        var rows = new RowFile(path, keepFormulas);
        Write(path, rows.Format, stream => WriteRowsTo(stream, rows));
    }

    /// <summary>Writes an HTML page that draws the sizes, as <c>--report</c> does.</summary>
    /// <inheritdoc cref="Segmentation.WriteRows(string, bool, bool)" path="/exception"/>
    public void WriteReport(string path) => Write(path, OutputFormat.Report, WriteReport);

    /// <summary>Writes the HTML page in UTF-8 to a stream, which is left open.</summary>
    public void WriteReport(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var page = new SizePage(_title ?? $"Segments in {FitCommandLine.NameOf(_file)}", Model);

        // How the file was opened, such as its encoding, is nothing that the page's reader needs to know.
        page.Render(Sentences, Sizes, Described, [.. Scored.Notes.Except(_file.Notes)]).WriteTo(stream);
    }

    /// <summary>The result as <c>kscc predict --json</c> prints it.</summary>
    public string ToJson() => PredictionJson.Of(this).WithNotices(Scored.GetNotices(), Scored.GetNotices()).ToText();

    internal void WriteRowsTo(Stream stream, RowFile rows)
    {
        rows.CheckRoom(Scored.RowCount);

        // A pivot of the rows must be able to leave out those that have a cluster but are in no figure.
        var state = Model.State;
        bool hasUncounted =
            Scored.Sizes.Uncounted > 0 && (state.CountedAnswers.Least > 0 || state.Intake.Flat.LeftOut > 0);
        var scored = hasUncounted ? ModelInput.WithCounted(Model.Environment, state, Scored.Rows) : Scored.Rows;
        rows.Write(stream, _file, scored, Model, () =>
            [.. Described.Select(one => one.Column).Where(one => !one.IsClustered)]
        );
    }

    private void Write(string path, OutputFormat format, Action<Stream> write)
    {
        ArgumentNullException.ThrowIfNull(path);
        using var outputs = new OutputFiles([(path, format)], _file.Path);
        outputs.Write([write], CancellationToken.None);
        if (outputs.Written is not [])
            _noticesOnFiles = [.. _noticesOnFiles.Union(format.NoticesOn(path))];
    }
}
