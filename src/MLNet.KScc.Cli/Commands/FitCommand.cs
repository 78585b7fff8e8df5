using System.CommandLine;
using Microsoft.ML;
using MLNet.KScc.Reports;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc fit</c>.</summary>
internal sealed class FitCommand : ToolCommand
{
    /// <summary>The flags that change no result.</summary>
    private static readonly string[] Outputs =
    [
        "--out",
        "--model",
        "--report",
        "--json",
        "--timings",
        "--threads",
        "--keep-formulas",
        "--details",
    ];

    private readonly Option<bool> _auto;
    private readonly SearchFlags _search;
    private readonly Option<Method?> _method;
    private readonly Option<Criterion?> _criterion;
    private readonly Option<Dissimilarity?> _dissimilarity;
    private readonly Option<string?> _label;
    private readonly RowFlags _rows;
    private readonly Option<string?> _model;
    private readonly Option<string?> _report;
    private readonly NamesFlag _names;
    private readonly Option<string?> _like;
    private readonly Option<int?> _sample;
    private readonly Option<bool> _quick;
    private readonly Option<bool> _json;
    private readonly Option<bool> _timings;
    private readonly ColumnFlags _columns;
    private readonly FileFlags _file;

    public FitCommand()
        : base("fit", "Find the clusters in a file, and how many there are.")
    {
        _auto = this.Switch("--auto", "The settings that we recommend for people's tables. Other flags win.");
        _search = new SearchFlags(this);
        _method = this.Choice("--method", "Default: kscc.", SearchFlags.Methods);
        _method.HelpName = "METHOD";
        _method.Description =
            $"{string.Join(", ", SearchFlags.Methods.Select(method => method.Word))}. {_method.Description}";
        _criterion = this.Choice(
            "--criterion",
            "Latent classes: bic and aic fit by maximum likelihood. Default: icl.",
            ("icl", Criterion.Icl),
            ("bic", Criterion.Bic),
            ("aic", Criterion.Aic)
        );
        _dissimilarity = SearchFlags.AddDissimilarity(
            this,
            "The silhouette's dissimilarity. Default: the method's own."
        );
        _label = this.Text("--label", "COLUMN", "A column of known classes: left out, and compared with the clusters.");
        _rows = new RowFlags(this);
        _model = this.Output("--model", "model.zip", "Save the model.");
        _report = this.Output("--report", "report.html", "Write a page with charts, to look at and pass on.");
        _names = new NamesFlag(this);
        _like = this.Output("--like", "old.zip", "Keep the numbers and names that an earlier model gave the clusters.");
        _sample = this.Number("--sample", 2, 2_000_000_000, "Fit on N random rows. --out still writes every row.");
        _quick = this.Switch("--quick", "Skip the structure test, the stability and the second opinion.");
        _json = this.Switch("--json", "Print the result as JSON.");
        _timings = this.Switch("--timings", "Also print how long each step took.");
        _columns = new ColumnFlags(this, describes: true);
        _file = new FileFlags(this);
    }

    public override string[] Examples =>
        [
            "kscc fit survey.xlsx --auto --describe age,sex --report report.html",
            "kscc fit customers.csv --ignore name,email --out segments.csv --model segments.zip",
            "kscc fit customers.csv --k 4 --order size=small,medium,large --json",
        ];

    public override void Run(ParseResult line, Terminal terminal)
    {
        var start = Start(line);
        var method = start.Method;
        _search.Check(line, method);
        using var outputs = new OutputFiles(_file.Path(line), LikeUnlessReplaced(line));
        var (rowsFile, modelFile, reportFile) = (
            _rows.Open(line, outputs),
            outputs.Add(line.GetValue(_model)),
            outputs.Add(line.GetValue(_report))
        );

        if (_rows.HasDetails(line) && rowsFile is null)
            throw new UsageException("--details adds columns to the rows that --out writes, but there is no --out.");
        string[]? names = _names.Value(line);
        var timings = new Timings();
        var ml = new MLContext(seed: 0);
        if (line.GetValue(_like) is { } like)
            start.PreviousModel = KSccPipeline.Load(ml, like).Model;
        using var file = _file.Open(line, terminal, _search.Threads(line));
        using var sample = line.GetValue(_sample) is { } size
            ? terminal.WithProgress("Sampling", _ => file.Sample(size, _search.Seed(line)))
            : null;
        var input = _columns.Load(line, terminal, ml, sample ?? file, line.GetValue(_label));
        _rows.CheckRoom(line, sample?.SampledFrom ?? input.Table.RowCount);
        var options = _search.Options(line, terminal, input, start);
        options.SilhouetteDissimilarity = line.GetValue(_dissimilarity);
        var model = terminal.WithProgress("Searching", show =>
        {
            options.Progress = new SearchListener(show, timings);
            return UsageException.Blame(() => ml.Clustering.Trainers.KScc(options)).Fit(input.Keyed);
        });
        if (names is not null)
            model = UsageException.Blame(() => model.WithNames(names));
        KSccDiagnostics? diagnostics = null;
        if (!line.GetValue(_quick))
        {
            diagnostics = terminal.WithProgress("Checking", _ =>
                Garbage.LimitDuring(() =>
                    ml.Clustering.Diagnose(model, input.Keyed, options.NumberOfThreads, terminal.Cancellation)
                )
            );
            timings.End("checks");
        }

        terminal.Warn(Warnings(model, diagnostics));
        var described = input.Described is { } columns ? ml.Clustering.Describe(model, input.Keyed, columns) : [];
        var result = new FitResult(input, model, diagnostics, input.Agreement(model))
        {
            Described = described,
            IsAuto = line.GetValue(_auto),
            SampledFrom = sample?.SampledFrom,
            Retry = diagnostics is { SuggestsAuto: true }
                ? ShellCommand.Of(
                    line,
                    _file.Path(line),
                    [.. Outputs, "--auto", "--method", "--criterion", "--missing", "--silhouette", "--k", "--names"]
                ) + " --auto"
                : null,
        };
        outputs.Write(
            () =>
            {
                if (rowsFile is not null)
                    _rows.Write(line, file, Scored(line, terminal, file, result), model, rowsFile);
                if (modelFile is not null)
                    ml.Model.Save(input.Featurizer.Append(model), input.Table.ModelInputSchema, modelFile);
                if (reportFile is not null)
                    OutputFiles.WriteText(
                        reportFile,
                        terminal.WithProgress("Drawing", _ => Report(line, terminal, result, options.NumberOfThreads))
                    );
            },
            terminal.Cancellation
        );
        timings.End("write");

        var shown = line.GetValue(_timings) ? timings : null;
        if (line.GetValue(_json))
            terminal.Json(FitJson.Of(result), shown?.ToJson());
        else
            FitText.Print(result, shown, terminal);
    }

    /// <summary>The earlier model is an input, but may be replaced by name with its successor.</summary>
    private string LikeUnlessReplaced(ParseResult line) =>
        line.GetValue(_like) is { } like && like != line.GetValue(_model) ? like : "";

    /// <summary>The options that the flags for the method come to. A criterion implies latent classes.</summary>
    private KSccTrainer.Options Start(ParseResult line)
    {
        var start = line.GetValue(_auto) ? KSccTrainer.Options.Auto() : new();
        if (line.GetValue(_criterion) is { } criterion)
            (start.Method, start.Criterion) = (Method.LatentClass, criterion);
        start.Method = line.GetValue(_method) ?? start.Method;
        return line.GetValue(_criterion) is not null && MethodDescription.Of(start.Method).ChoosesBySilhouette
            ? throw new UsageException(
                $"--criterion is for latent classes, but --method {SearchFlags.Word(start.Method)} chooses k by the silhouette."
            )
            : start;
    }

    /// <summary>The model's notices, less an artefact that the verdict leads with, and what the checks say of columns.</summary>
    private static IEnumerable<string> Warnings(KSccModel model, KSccDiagnostics? checks)
    {
        IEnumerable<string> Found(params string[] kinds) =>
            (checks?.Findings ?? []).Where(found => kinds.Contains(found.Kind)).Select(found => found.Message);
        return model
            .Notices.Except(Found("blanks", "one-column").Where(message => checks!.Verdict.Contains(message)))
            .Union(Found("copy", "one-hot"));
    }

    /// <summary>Every row of the file with its cluster. Beyond a sample, it warns of what only the other rows have.</summary>
    private IDataView Scored(ParseResult line, Terminal terminal, TableFile file, FitResult result)
    {
        var (input, model, _, _) = result;
        if (result.SampledFrom is null)
            return _rows.HasDetails(line) ? model.Explain(input.Keyed) : model.Transform(input.Keyed);
        var all = terminal.WithProgress("Scoring", _ =>
            file.Score(KSccPipeline.From(input.Featurizer.Append(model)), _rows.HasDetails(line))
        );
        terminal.Warn(all.Notes.Except(input.Table.Notes));
        return all.Rows;
    }

    private string Report(ParseResult line, Terminal terminal, FitResult result, int? threads)
    {
        var (input, model, diagnostics, _) = result;
        return KSccReport.Render(
            input.Featurizer.Append(model),
            input.Table,
            new ReportOptions
            {
                Title = $"Groups in {_file.Name(line)}",
                LabelColumnName = input.Label,
                Diagnostics = diagnostics,
                RunChecks = false,
                Notes = input.Table.Notes,
                Descriptions = result.Described,
                LeftOutColumns = input
                    .Table.Columns.Where(column => column.Role is null && !column.IsDescribed)
                    .ToDictionary(column => column.Name, column => column.Reason!),
                Command =
                    ShellCommand.Of(line, _file.Name(line), [.. Outputs, "--like"])
                    + (
                        line.GetValue(_like) is { } like ? $" --like {ShellCommand.Quoted(Path.GetFileName(like))}" : ""
                    ),
                NumberOfThreads = threads,
                CancellationToken = terminal.Cancellation,
            }
        );
    }
}
