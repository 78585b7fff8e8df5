using System.CommandLine;

namespace MLNet.KScc.Cli;

/// <summary><c>kscc fit</c>.</summary>
internal sealed class FitCommand : ToolCommand
{
    private readonly Option<bool> _auto;
    private readonly SearchFlags _search;
    private readonly Option<Method?> _method;
    private readonly Option<Criterion?> _criterion;
    private readonly Option<Dissimilarity?> _dissimilarity;
    private readonly Option<int?> _bootstrap;
    private readonly Option<string[]> _joins;
    private readonly Option<string[]> _predictors;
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
            "Latent classes: bic and aic fit by maximum likelihood. Default: icl, but replicability with --auto.",
            ("icl", Criterion.Icl),
            ("bic", Criterion.Bic),
            ("aic", Criterion.Aic),
            ("replicability", Criterion.Replicability)
        );
        _dissimilarity = SearchFlags.AddDissimilarity(
            this,
            "The silhouette's dissimilarity. Default: the method's own."
        );
        _bootstrap = this.Number("--bootstrap", 1, 100_000, "Test each k against k - 1 on N drawn tables.");
        _joins = this.Texts("--join", "A,B", "Fit these columns as one, since they go together within classes.");
        _predictors = this.Texts("--predictors", "A,B", "Give odds ratios of the classes by these columns.");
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
        var options = FromFlags(line, terminal);

        // The --like model is an input, so no output may overwrite it, unless --model names it to replace it.
        string? like = line.GetValue(_like);
        using var outputs = new OutputFiles(
            _file.Path(line),
            _columns.Codebook(line),
            like == line.GetValue(_model) ? null : like
        );
        var rows = _rows.Format(line);
        var (rowsFile, modelFile, reportFile) = (
            outputs.Add(_rows.Path(line)),
            outputs.Add(line.GetValue(_model)),
            outputs.Add(line.GetValue(_report))
        );
        if (_rows.HasDetails(line) && rowsFile is null)
            throw new UsageException("--details adds columns to the rows that --out writes, but there is no --out.");

        var display = new StepDisplay(terminal, rows);
        using var file = _file.Open(line, terminal, options.Search.NumberOfThreads);
        _columns.Apply(line, file, line.GetValue(_label), options);
        var result = new Segmentation(file, options, display);
        terminal.Warn(result.Result.Warnings);
        outputs.Write(
            () =>
            {
                if (rowsFile is not null)
                    result.WriteRowsTo(rowsFile, rows, _rows.HasDetails(line));
                terminal.Warn(result.NoticesOnAllRows);
                if (modelFile is not null)
                    result.SaveTo(modelFile);
                if (reportFile is not null)
                    result.WriteReportTo(reportFile);
            },
            terminal.Cancellation
        );
        display.Timings.End("write");

        var timings = line.GetValue(_timings) ? display.Timings : null;
        if (line.GetValue(_json))
        {
            var json = result.Json();
            json["seconds"] = timings?.ToJson();
            terminal.Out.Write(json.WithoutNulls().ToText());
        }
        else
        {
            FitText.Print(result.Result, result.RetryCommand, timings, terminal);
        }
    }

    /// <summary>
    /// Builds the options from the flags that can be read before the file is open. <c>--criterion</c> implies latent
    /// classes, unless <c>--method</c> is given.
    /// </summary>
    private SegmentationOptions FromFlags(ParseResult line, Terminal terminal)
    {
        var options = new SegmentationOptions(line.GetValue(_auto))
        {
            Names = _names.Value(line) ?? [],
            PreviousModelPath = line.GetValue(_like),
            SampleRows = line.GetValue(_sample),
            Joins = line.GetValue(_joins) ?? [],
            Predictors = line.GetValue(_predictors) ?? [],
            RunChecks = !line.GetValue(_quick),
            Search =
            {
                SilhouetteDissimilarity = line.GetValue(_dissimilarity),
                BootstrapDraws = line.GetValue(_bootstrap) ?? 0,
            },
        };
        var search = options.Search;
        if (line.GetValue(_criterion) is { } criterion)
            (search.Method, search.Criterion) = (Method.LatentClass, criterion);
        search.Method = line.GetValue(_method) ?? search.Method;
        if (line.GetValue(_criterion) is not null && MethodDescription.Of(search.Method).ChoosesBySilhouette)
            throw new UsageException(
                $"--criterion is for latent classes, but --method {SearchFlags.Word(search.Method)} chooses k by the silhouette."
            );
        _search.Apply(line, terminal, search);
        return options;
    }
}
