using System.Globalization;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Workflow;

/// <summary>
/// The <c>kscc fit</c> command that has the same effect as some options: a flag for each one that differs from its
/// default. A report prints it, whether the tool or a program made the fit.
/// </summary>
internal sealed class FitCommandLine
{
    /// <summary>
    /// The flags that <see cref="WithAuto"/> drops. They would override what <c>--auto</c> chooses or, like
    /// <c>--names</c>, would not fit its clusters.
    /// </summary>
    private static readonly string[] MethodFlags =
    [
        "--auto",
        "--k",
        "--method",
        "--criterion",
        "--silhouette",
        "--missing",
        "--names",
        "--bootstrap",
        "--join",
    ];

    /// <summary>The flags that are an error if they name a column which is not clustered.</summary>
    private static readonly string[] ColumnFlags =
    [
        "--column-weight",
        "--categorical",
        "--numeric",
        "--multi",
        "--order",
    ];

    private readonly List<(string Name, string? Value)> _flags = [];

    /// <summary>The flags that name a file.</summary>
    private readonly (string Name, string? Path)[] _files;

    /// <summary>False if some option has no flag, so that no command would repeat the fit.</summary>
    private bool _isExact = true;

    public FitCommandLine(SegmentationOptions options, TableFile table)
    {
        var file = table.GetOptions();
        _files = [("--labels", options.Columns.CodebookPath), ("--like", options.PreviousModelPath)];
        _isExact =
            (options.PreviousModelPath is not null || options.Search.PreviousModel is null)
            && table.SampledFrom is null;
        Switch("--auto", options.IsAuto);
        AddSearch(options.Search, options.IsAuto ? KSccTrainer.Options.Auto() : new());
        AddColumns(options.Columns, new(), options.IsAuto);
        _flags.RemoveAll(flag => flag.Name == "--describe" && options.Predictors.Contains(flag.Value));
        _flags.AddRange(options.Predictors.Select(selection => ("--predictors", (string?)selection)));
        _flags.AddRange(options.Joins.Select(selection => ("--join", (string?)selection)));
        _isExact &=
            options.Columns.DescribeDemographics == options.UsuallyDescribes || options.Columns.Include.Count > 0;
        var names = options.Names.Select(name =>
            name.AsSpan().ContainsAny(',', '"') ? $"\"{name.Replace("\"", "\"\"")}\"" : name
        );
        Add("--names", string.Join(',', names), unless: "");
        Add("--sample", options.SampleRows);
        Switch("--quick", !options.RunChecks);
        Add("--separator", file.Separator == '\t' ? "tab" : file.Separator);
        Add("--encoding", file.Encoding);
        Add("--decimal", file.DecimalComma is { } comma ? (comma ? "comma" : "point") : null);
        Add("--sheet", file.Sheet);
        Add("--skip-rows", file.SkipRows);
        Add("--header-rows", file.HeaderRows);
        Switch("--no-header", !file.HasHeader);
    }

    /// <summary>A file's name without its folder, which a reader of the report need not know.</summary>
    public static string NameOf(TableFile file) => Path.GetFileName(file.Path) ?? "data";

    /// <summary>
    /// The command, with no folders in it, since a report is passed on. Null if none repeats the fit.
    /// </summary>
    public string? ForReport(string fileName) => _isExact ? Line(fileName, _flags, forReport: true) : null;

    /// <summary>
    /// The same without <c>--names</c>, for a reader to add their own, and with another k if one is given.
    /// </summary>
    public string? ToName(string fileName, int? k)
    {
        var flags = _flags.Where(flag => flag.Name != "--names" && (k is null || flag.Name != "--k"));
        return _isExact ? Line(fileName, k is null ? flags : flags.Append(("--k", Text(k))), forReport: true) : null;
    }

    /// <summary>The command that tries <c>--auto</c> on the same columns.</summary>
    public string WithAuto(string path) =>
        Line(
            path,
            from flag in _flags
            where !MethodFlags.Contains(flag.Name)
            select (flag.Name == "--predictors" ? "--describe" : flag.Name, flag.Value)
        ) + " --auto";

    /// <summary>
    /// The command with a notice's remedy at its end, and without the flags that would clash with it. If the remedy
    /// picks columns, those are the flags on the other columns.
    /// </summary>
    public string With(string path, KSccNotice notice)
    {
        string added = notice.Remedy!.Split(' ')[0];
        bool Clashes((string Name, string? Value) flag) =>
            flag.Name == "--names"
            || (flag.Name == added && added != "--describe")
            || (added == "--columns" && flag.Name == "--relative")
            || (added is "--columns" or "--relative" && flag.Name == "--join")
            || (
                added == "--columns"
                && ColumnFlags.Contains(flag.Name)
                && !notice.Columns.Contains(flag.Value!.Split('=')[0])
                && !flag.Value.Contains('*')
            );
        return $"{Line(path, _flags.Where(flag => !Clashes(flag)))} {notice.Remedy}";
    }

    private string Line(string file, IEnumerable<(string Name, string? Value)> flags, bool forReport = false)
    {
        var files = _files
            .Where(flag => flag.Path is not null)
            .Select(flag => (flag.Name, forReport ? Path.GetFileName(flag.Path) : flag.Path));
        var words = flags
            .Concat<(string Name, string? Value)>(files)
            .Select(flag => flag.Value is null ? flag.Name : $"{flag.Name} {Remedies.Quoted(flag.Value)}");
        return string.Join(' ', ["kscc fit", Remedies.Quoted(file), .. words]);
    }

    private static string? Text(object? value) => Convert.ToString(value, CultureInfo.InvariantCulture);

    private void AddSearch(KSccTrainer.Options search, KSccTrainer.Options usual)
    {
        static string Range(KSccTrainer.Options k) =>
            k.MinClusters == k.MaxClusters ? $"{k.MinClusters}" : $"{k.MinClusters}..{k.MaxClusters}";
        Add("--k", Range(search), unless: Range(usual));
        Add("--min-size", search.MinClusterSize);
        bool namesCriterion =
            search.Criterion != usual.Criterion && !MethodDescription.Of(search.Method).ChoosesBySilhouette;
        var implied = namesCriterion ? Method.LatentClass : usual.Method;
        Add("--method", MethodDescription.Of(search.Method).Id, unless: MethodDescription.Of(implied).Id);
        Add("--criterion", namesCriterion ? search.Criterion.ToString().ToLowerInvariant() : null);
        Add(
            "--silhouette",
            search.SilhouetteDissimilarity is { } kind ? (kind == Dissimilarity.Lin ? "lin" : "matching") : null
        );
        Add("--restarts", search.Restarts, unless: usual.Restarts);
        Add("--bootstrap", search.BootstrapDraws, unless: 0);
        Add("--seed", search.Seed, unless: 0);
        Add("--start", search.StartRule == StartRule.Random ? "random" : null);
        Switch("--no-sampling", !search.SampleRestarts);
        Add("--min-answers", search.MinAnswers, unless: usual.MinAnswers);
        Switch("--survey-weights", search.SurveyWeights);
        if (search.MissingCells != usual.MissingCells)
            Add("--missing", search.MissingCells == MissingCells.Ignore ? "ignore" : "category");
        foreach (var (columns, weight) in search.ColumnWeights?.ToArray() ?? [])
            Add("--column-weight", $"{columns}={Text(weight)}");
        _isExact &= search.MaxIterations == usual.MaxIterations && search.FoldRedundantColumns == search.PreferUsableK;
    }

    private void AddColumns(ColumnOptions columns, ColumnOptions usual, bool isAuto)
    {
        foreach (
            var (flag, selections) in new[]
            {
                ("--columns", columns.Include),
                ("--ignore", columns.Ignore),
                ("--describe", columns.Describe),
                ("--where", columns.Where),
            }
        )
            _flags.AddRange(selections.Select(selection => (flag, (string?)selection)));
        Add("--by", columns.By);
        Add("--pivot", columns.Pivot);
        Add("--label", columns.Label);
        Add("--weight", columns.Weight);
        foreach (var (selection, role) in columns.Roles)
            Add(role == ColumnRole.Ordered ? "--order" : $"--{role.ToString().ToLowerInvariant()}", selection);
        foreach (var (selection, levels) in columns.Orders)
            Add("--order", $"{selection}={List(levels)}");
        Switch("--relative", columns.RelativeRatings);
        _isExact &= !columns.Roles.Values.Contains(ColumnRole.Relative);
        Add("--grades", columns.NumberOfGrades, unless: usual.NumberOfGrades);
        Add("--cuts", columns.GradeCuts == GradeCuts.EqualWidth ? "width" : null);
        Switch("--unordered-grades", !columns.OrderedGrades);

        // Listing the missing values, even the usual ones, is what turns off their detection.
        bool lists =
            !columns.MissingValues.SequenceEqual(usual.MissingValues)
            || (isAuto && columns.DetectMissingValues == false);
        Add("--missing-values", lists ? List(columns.MissingValues) : null);
        _isExact &= columns.DetectMissingValues == (isAuto && !lists) && columns.UseDeclaredWeight == isAuto;
        foreach (var (selection, texts) in columns.ColumnMissingValues)
            Add("--missing-values", $"{selection}={List(texts)}");
        Switch("--case-sensitive", columns.TextFolding != TextFolding.All);

        // In these flags, an equals sign could be taken to end the name of a column.
        _isExact &= !columns.Roles.Any(role => role.Value == ColumnRole.Ordered && role.Key.Contains('='));
        _isExact &= !columns.MissingValues.Any(text => text.Contains('='));
        _isExact &= (columns.TextFolding | TextFolding.Case) == TextFolding.All;
    }

    /// <summary>
    /// Joins texts with commas. A flag cannot take a text that has a comma in it, so such a text makes the command
    /// inexact.
    /// </summary>
    private string List(IReadOnlyList<string> texts)
    {
        _isExact &= !texts.Any(text => text.Contains(','));
        return string.Join(',', texts);
    }

    private void Add(string name, object? value, object? unless = null)
    {
        if (value is not null && !value.Equals(unless))
            _flags.Add((name, Text(value)));
    }

    private void Switch(string name, bool isOn)
    {
        if (isOn)
            _flags.Add((name, null));
    }
}
