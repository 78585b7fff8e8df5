using static MLNet.KScc.Workflow.Flag;
using static MLNet.KScc.Workflow.ToolCommands;

namespace MLNet.KScc.Workflow;

/// <summary>
/// Every flag of <c>kscc</c>. The tool's parser, its help and the command that repeats a fit are all made from this
/// table, so a new flag needs only an entry here. Flags are listed, applied and printed in the table's order.
/// </summary>
/// <remarks>
/// In each entry, the first function sets the <see cref="CommandOptions"/> <c>o</c> from the flag's value, and the
/// second reads the value back. A flag that the libraries' messages mention takes its name from <see cref="FlagName"/>.
/// </remarks>
internal static class FlagTable
{
    private enum DecimalMark
    {
        Point,
        Comma,
    }

    public static IReadOnlyList<FlagSection> Sections { get; } =
    [
        new(
            "Search",
            [
                // --auto replaces the whole options object, which would undo earlier flags, so it must stay first.
                Switch(
                    FlagName.Auto.Text,
                    Fit | Inspect,
                    "Use the recommended settings for surveys and customer tables. Other flags override them.",
                    o => o.Fit = new(auto: true),
                    o => o.Fit.IsAuto
                ) with
                {
                    IsCommon = true,
                    YieldsToAuto = true,
                },
                Parsed(
                    FlagName.K.Text,
                    Searching,
                    "2..10",
                    "The number of clusters, or a range to search. Default: 2..10.",
                    $"a number or a rising range such as 2..10, up to {FlagValues.MaxClusters}",
                    FlagValues.ClusterRange,
                    (o, range) => (o.Search.MinClusters, o.Search.MaxClusters) = range,
                    o => FlagValues.SpellRange(o.Search.MinClusters, o.Search.MaxClusters)
                ) with
                {
                    IsCommon = true,
                    YieldsToAuto = true,
                    Conflict = o =>
                        o.Search.MinClusters < MethodDescription.Of(o.Search.Method).LeastClusters
                            ? "--k starts at 1, but a silhouette needs 2 clusters. Only --method latent-class can answer 1."
                            : null,
                },
                Parsed(
                    FlagName.MinSize.Text,
                    Searching,
                    "SIZE",
                    "Reject any k that has a smaller cluster. Give rows, or a share such as 5%.",
                    "a number of rows, or a share such as 0.05 or 5%",
                    FlagValues.ClusterSize,
                    (o, size) => o.Search.MinClusterSize = size,
                    o => o.Search.MinClusterSize
                ),
                Text(
                    FlagName.Split.Text,
                    Fit,
                    "1,2",
                    "Make segments by cutting these dimensions in half; 1:3 cuts in thirds.",
                    SplitValues.Set,
                    SplitValues.Spell
                ) with
                {
                    YieldsToAuto = true,
                    Conflict = SplitValues.Conflict,
                },
                Choice<Method>(
                    FlagName.Method.Text,
                    Fit,
                    "Default: kscc.",
                    (o, method) => o.Search.Method = method,
                    o => NeedsCriterionFlag(o) ? null : o.Search.Method,
                    valueName: "METHOD"
                ) with
                {
                    YieldsToAuto = true,
                },
                Choice<Criterion>(
                    FlagName.Criterion.Text,
                    Fit,
                    "Latent classes: bic and aic fit by maximum likelihood. Default: icl, but replicability with --auto.",
                    SetCriterion,
                    o => NeedsCriterionFlag(o) ? o.Search.Criterion : null
                ) with
                {
                    YieldsToAuto = true,
                    Conflict = o =>
                        MethodDescription.Of(o.Search.Method).ChoosesBySilhouette
                            ? $"--criterion is for latent classes, but --method {FlagValues.Word(o.Search.Method)} chooses k by the silhouette."
                            : null,
                },
                Choice<Dissimilarity>(
                    "--silhouette",
                    Fit,
                    "The silhouette's dissimilarity. Default: the method's own.",
                    (o, kind) => o.Search.SilhouetteDissimilarity = kind,
                    o => o.Search.SilhouetteDissimilarity
                ) with
                {
                    YieldsToAuto = true,
                    Variants = [new(Evaluate, "The dissimilarity. Default: lin.")],
                },
                Number(
                    FlagName.Restarts.Text,
                    Searching,
                    "Random starts for each k. Default: 10, of which --auto may run only 3.",
                    min: 1,
                    max: 100_000,
                    (o, count) => o.Search.Restarts = count,
                    o => o.Search.Restarts
                ),
                Choice<StartRule>(
                    "--start",
                    Searching,
                    "How starting points are chosen. Default: kmeans++.",
                    (o, rule) => o.Search.StartRule = rule,
                    o => o.Search.StartRule
                ),
                Number(
                    "--seed",
                    Searching,
                    "The random seed. The same seed gives the same result. Default: 0.",
                    int.MinValue,
                    int.MaxValue,
                    (o, seed) => o.Search.Seed = seed,
                    o => o.Search.Seed ?? 0
                ),
                Switch(
                    "--no-sampling",
                    Searching,
                    "Run all restarts on all rows, also above 100,000 distinct ones.",
                    o => o.Search.SampleRestarts = false,
                    o => !o.Search.SampleRestarts
                ),
                Switch(
                    "--quick",
                    Fit,
                    "Skip the checks. There is then no verdict, and there are no dimensions.",
                    o => o.Fit.RunChecks = false,
                    o => !o.Fit.RunChecks
                ),
            ]
        ),
        new(
            "With --criterion bic or aic",
            [
                Number(
                    FlagName.Bootstrap.Text,
                    Fit,
                    "Test each k against k - 1 with N bootstrap samples.",
                    min: 1,
                    max: 100_000,
                    (o, count) => o.Search.BootstrapDraws = count,
                    o => o.Search.BootstrapDraws
                ) with
                {
                    YieldsToAuto = true,
                },
                Texts(
                    FlagName.Join.Text,
                    Fit,
                    "A,B",
                    "Fit these columns as one, which lets them depend on each other within a class.",
                    (o, columns) => o.Fit.Joins = columns,
                    o => o.Fit.Joins
                ) with
                {
                    YieldsToAuto = true,
                },
                Texts(
                    FlagName.Predictors.Text,
                    Fit,
                    "A,B",
                    "Regress the class on these covariates, and give odds ratios.",
                    (o, columns) => o.Fit.Predictors = columns,
                    o => o.Fit.Predictors
                ),
            ]
        ),
        new(
            "Where to stop",
            [
                Number("--questions", Shorten, "How many questions to choose.", min: 1, max: 1000, (o, count) =>
                    o.Shorten.Questions = count
                ) with
                {
                    IsCommon = true,
                },
                Parsed(
                    "--agreement",
                    Shorten,
                    "SHARE",
                    "Add questions until this share of rows keep their cluster. Default: 0.85.",
                    "a share above 0 and up to 1, such as 0.85 or 85%",
                    FlagValues.PositiveShare,
                    (o, share) => o.Shorten.Agreement = share
                ) with
                {
                    IsCommon = true,
                    Conflict = o =>
                        o.Shorten.Questions is not null ? "Give --questions or --agreement, but not both." : null,
                },
            ]
        ),
        new(
            "Columns",
            [
                Text("--clusters", Evaluate, "COLUMN", "The column that names each row's cluster.", (o, column) =>
                    o.Columns.Label = column
                ) with
                {
                    IsCommon = true,
                    IsRequired = true,
                },
                Texts(
                    FlagName.Columns.Text,
                    DecidingRoles,
                    "A,B",
                    "Use only these columns. Q5* and Q1..Q9 work wherever names do.",
                    (o, columns) => o.Columns.Include = columns,
                    o => o.Columns.Include
                ) with
                {
                    IsCommon = true,
                    Variants = [new(Shorten, "Choose only among these. They may be columns that the model lacks.")],
                },
                Texts(
                    FlagName.Ignore.Text,
                    DecidingRoles,
                    "A,B",
                    "Leave out these columns.",
                    (o, columns) => o.Columns.Ignore = columns,
                    o => o.Columns.Ignore
                ) with
                {
                    IsCommon = true,
                    Variants = [new(Shorten, "Never choose these.")],
                },
                Texts("--keep", Shorten, "A,B", "Choose these first.", (o, columns) => o.Shorten.Keep = columns) with
                {
                    IsCommon = true,
                },
                Texts(
                    FlagName.Describe.Text,
                    Fit | Inspect,
                    "A,B",
                    "Profile the clusters by these columns, without clustering on them. '*' means all unused columns.",
                    (o, columns) => o.Columns.Describe = columns,
                    o => o.Columns.Describe.Except(o.Fit.Predictors)
                ) with
                {
                    IsCommon = true,
                    Variants =
                    [
                        new(Predict, "Give the clusters' shares within each value of these, such as the wave."),
                    ],
                },
                Text(
                    "--label",
                    Fit,
                    "COLUMN",
                    "A column of known classes: left out, and compared with the clusters.",
                    (o, column) => o.Columns.Label = column,
                    o => o.Columns.Label
                ) with
                {
                    IsCommon = true,
                    Variants =
                    [
                        new(Inspect, "A column of known classes."),
                        new(Compare, "A column of known classes: left out, and compared with each method's clusters."),
                    ],
                },
                Texts(
                    "--column-weight",
                    Measuring,
                    "A=2",
                    "How much a column counts. Default: 1.",
                    ColumnValues.SetWeights,
                    ColumnValues.Weights
                ),
            ]
        ),
        new(
            "Rows",
            [
                Texts(
                    FlagName.Where.Text,
                    DecidingRoles,
                    "A=X,Y",
                    "Fit only the rows with one of these values; != for none. Others get no cluster.",
                    (o, conditions) => o.Columns.Where = conditions,
                    o => o.Columns.Where
                ),
                Text(
                    FlagName.By.Text,
                    DecidingRoles,
                    "COLUMN",
                    "Combine the rows of each person into one. The column identifies the person.",
                    (o, column) => o.Columns.By = column,
                    o => o.Columns.By
                ),
                Text(
                    FlagName.Pivot.Text,
                    DecidingRoles,
                    "Q=A",
                    "With --by, for a long table: the columns that hold the question and the answer.",
                    (o, columns) => o.Columns.Pivot = columns,
                    o => o.Columns.Pivot
                ),
                Text(
                    FlagName.Weight.Text,
                    DecidingRoles,
                    "COLUMN",
                    "A column of row weights.",
                    (o, column) => o.Columns.Weight = column,
                    o => o.Columns.Weight
                ) with
                {
                    IsCommon = true,
                    Variants = [new(Predict, "The column of weights for the sizes. Default: the model's own.")],
                },
                Switch(
                    FlagName.SurveyWeights.Text,
                    Searching | Predict,
                    "Scale the row weights to a mean of 1.",
                    o => o.Search.SurveyWeights = true,
                    o => o.Search.SurveyWeights
                ) with
                {
                    Conflict = o =>
                        o.Columns.Weight is null ? "--survey-weights needs --weight to name the column." : null,
                },
                Parsed(
                    "--min-answers",
                    Searching,
                    "SHARE",
                    "Do not fit rows with fewer answers than this share of the median row's.",
                    "a number from 0 to 1",
                    FlagValues.Share,
                    (o, share) => o.Search.MinAnswers = share,
                    o => o.Search.MinAnswers
                ),
                Switch(
                    FlagName.KeepFlat.Text,
                    Fit,
                    "Under --auto, also fit the people who give one answer to a whole grid.",
                    o => o.Search.KeepFlatRaters = true,
                    o => o.Search.KeepFlatRaters
                ),
                Number(
                    FlagName.Sample.Text,
                    Fit,
                    "Fit on N random rows. --out still writes every row.",
                    min: 2,
                    max: 2_000_000_000,
                    (o, count) => o.Fit.SampleRows = count,
                    o => o.Fit.SampleRows
                ),
            ]
        ),
        new(
            "Values",
            [
                Texts(
                    FlagName.Categorical.Text,
                    DecidingRoles,
                    "A,B",
                    "Treat these columns as categories, whatever they look like.",
                    (o, columns) => ColumnValues.SetRole(o, ColumnRole.Categorical, columns),
                    o => ColumnValues.WithRole(o, ColumnRole.Categorical)
                ),
                Texts(
                    FlagName.Numeric.Text,
                    DecidingRoles,
                    "A,B",
                    "Treat these columns as numbers, and cut them into grades (bins).",
                    (o, columns) => ColumnValues.SetRole(o, ColumnRole.Numeric, columns),
                    o => ColumnValues.WithRole(o, ColumnRole.Numeric)
                ),
                Texts(
                    "--multi",
                    DecidingRoles,
                    "A,B",
                    "These columns list several answers in a cell.",
                    (o, columns) => ColumnValues.SetRole(o, ColumnRole.Multi, columns),
                    o => ColumnValues.WithRole(o, ColumnRole.Multi)
                ),
                Texts(
                    FlagName.Order.Text,
                    DecidingRoles,
                    "A=LOW,HIGH",
                    "A column's categories in order. A name alone orders numbers by value.",
                    ColumnValues.SetOrders,
                    ColumnValues.Orders
                ) with
                {
                    NeedsFile = true,
                },
                Switch(
                    FlagName.Relative.Text,
                    DecidingRoles,
                    "Cluster each rating against the person's own mean on that scale.",
                    o => o.Columns.RelativeRatings = true,
                    o => o.Columns.RelativeRatings
                ),
                Number(
                    "--grades",
                    Measuring,
                    "How many grades a numeric column gets. Default: 5.",
                    min: 2,
                    max: 1000,
                    (o, count) => o.Columns.NumberOfGrades = count,
                    o => o.Columns.NumberOfGrades
                ),
                Texts(
                    "--cuts",
                    DecidingRoles,
                    "A=30,45",
                    "The numbers at which A's bands start. Or 'frequency' (default) or 'width' for equal grades.",
                    ColumnValues.SetCuts,
                    ColumnValues.Cuts
                ),
                Switch(
                    "--unordered-grades",
                    Measuring,
                    "Treat grades as unordered categories.",
                    o => o.Columns.OrderedGrades = false,
                    o => !o.Columns.OrderedGrades
                ),
                Choice<MissingCells>(
                    FlagName.Missing.Text,
                    Measuring,
                    "A missing cell is a category, or is ignored. Default: category, but ignore with --auto.",
                    (o, rule) => o.Search.MissingCells = rule,
                    o => o.Search.MissingCells
                ) with
                {
                    YieldsToAuto = true,
                },
                Texts(
                    FlagName.MissingValues.Text,
                    DecidingRoles,
                    "X,Y",
                    "Texts that mean missing. Default: ?,NA,N/A,NULL,NaN. A=-99 adds one for column A.",
                    ColumnValues.SetMissingValues,
                    ColumnValues.MissingValues
                ) with
                {
                    NeedsFile = true,
                },
                Switch(
                    "--case-sensitive",
                    DecidingRoles,
                    "Keep values apart that differ in letter case.",
                    o => o.Columns.TextFolding &= ~TextFolding.Case,
                    o => !o.Columns.TextFolding.HasFlag(TextFolding.Case)
                ),
            ]
        ),
        new(
            "Names and retraining",
            [
                Text(
                    FlagName.Names.Text,
                    Fit | Rename,
                    "A,B,C",
                    "A name for each cluster, in order.",
                    (o, names) => o.Fit.Names = FlagValues.SplitNames(names),
                    o => FlagValues.JoinNames(o.Fit.Names)
                ) with
                {
                    YieldsToAuto = true,
                },
                FilePath(
                    FlagName.Labels.Text,
                    Fit | Inspect,
                    "codebook.csv",
                    "A column sheet: names, roles and kinds of columns, and words for codes. See --labels-out.",
                    (o, path) => o.Columns.CodebookPath = path,
                    o => o.Columns.CodebookPath
                ),
                FilePath(
                    FlagName.LabelsOut.Text,
                    Inspect,
                    "codebook.csv",
                    "Write a column sheet to correct and fill in (.csv or .xlsx), for --labels.",
                    (o, path) => o.CodebookOutput = path
                ),
                FilePath(
                    FlagName.Like.Text,
                    Fit,
                    "old.zip",
                    "Keep the numbers and names that an earlier model gave the clusters.",
                    (o, path) => o.Fit.PreviousModelPath = path,
                    o => o.Fit.PreviousModelPath
                ),
            ]
        ),
        new(
            "Output",
            [
                FilePath(
                    FlagName.Report.Text,
                    Fit,
                    "report.html",
                    "Write an HTML report with charts.",
                    (o, path) => o.ReportOutput = path
                ) with
                {
                    IsCommon = true,
                    Variants =
                    [
                        new(Compare, "Write a page with the methods' curves."),
                        new(Predict, "Write a page that draws the sizes."),
                    ],
                },
                Text(
                    "--title",
                    Fit | Predict,
                    "TEXT",
                    "The report's heading.",
                    (o, title) => o.Fit.Title = title,
                    o => o.Fit.Title
                ),
                FilePath(
                    FlagName.Out.Text,
                    Fit | Predict,
                    "rows.csv",
                    "Write every row with its cluster and silhouette (.csv, .tsv, .xlsx or .sav).",
                    (o, path) => o.RowsOutput = path
                ) with
                {
                    IsCommon = true,
                },
                Choice<SqlDialect>(
                    "--sql",
                    Export,
                    "Print a SELECT that adds the cluster and silhouette to a table.",
                    (o, dialect) => o.SqlDialect = dialect
                ),
                Text("--table", Export, "NAME", "The table or view that --sql reads.", (o, name) => o.SqlTable = name),
                Switch(
                    FlagName.Codes.Text,
                    Export,
                    "The table has the training file's variable names and codes, and not its wording.",
                    o => o.Sql.Codes = true
                ),
                Switch(
                    FlagName.Check.Text,
                    Export,
                    "Print a SELECT of each column's share of values that the model does not know.",
                    o => o.ChecksValues = true
                ),
                Switch(
                    FlagName.Details.Text,
                    Fit | Predict,
                    "Add each row's runner-up, known share, reasons, probabilities and dimensions.",
                    o => o.WritesDetails = true
                ) with
                {
                    Variants = [new(Export, "Also add each row's share of cells that the model knows.")],
                },
                Texts(
                    "--rename",
                    Export,
                    "OLD=NEW",
                    "Other names for cluster, silhouette, cluster_name or known.",
                    FlagValues.RenameSqlColumns
                ),
                FilePath("--onnx", Export, "FILE", "Write an ONNX file, for Python, Java or Spark.", (o, path) =>
                    o.OnnxOutput = path
                ),
                FilePath(
                    "--xlsx",
                    Export,
                    "FILE",
                    "Write a typing tool: a workbook whose formulas turn answers into a cluster.",
                    (o, path) => o.WorkbookOutput = path
                ),
                Switch(
                    "--keep-formulas",
                    Fit | Predict,
                    "Do not escape cells that a spreadsheet would run as formulas.",
                    o => o.KeepsFormulas = true
                ),
                FilePath("--model", Fit, "model.zip", "Save the model.", (o, path) => o.ModelOutput = path) with
                {
                    IsCommon = true,
                    Variants =
                    [
                        new(Rename, "Save a copy, and leave MODEL as it is.", "named.zip", Alias: FlagName.Out.Text),
                        new(Shorten, "Save the short model.", "short.zip"),
                    ],
                },
                Switch(FlagName.Json.Text, DecidingRoles | Shorten, "Print the result as JSON.", o =>
                    o.PrintsJson = true
                ) with
                {
                    IsCommon = true,
                    Variants = [new(Predict, "Print the sizes as JSON. The rows then need --out.")],
                },
            ]
        ),
        new(
            "Reading the file",
            [
                Parsed(
                    "--separator",
                    ReadingFile,
                    "CHAR",
                    "The character between cells, or 'tab'.",
                    "one character or 'tab'",
                    FlagValues.Separator,
                    (o, separator) => o.Table.Separator = separator,
                    o => o.Table.Separator == '\t' ? "tab" : o.Table.Separator
                ),
                Text(
                    FlagName.Encoding.Text,
                    ReadingFile,
                    "NAME",
                    "A text file's encoding, such as windows-1250.",
                    (o, name) => o.Table.Encoding = name,
                    o => o.Table.Encoding
                ),
                Choice<DecimalMark>(
                    FlagName.Decimal.Text,
                    ReadingFile,
                    "The decimal mark.",
                    (o, mark) => o.Table.DecimalComma = mark == DecimalMark.Comma,
                    o => o.Table.DecimalComma is { } isComma ? (isComma ? DecimalMark.Comma : DecimalMark.Point) : null
                ),
                Text(
                    "--sheet",
                    ReadingFile,
                    "SHEET",
                    "A workbook's sheet, by name or number.",
                    (o, sheet) => o.Table.Sheet = sheet,
                    o => o.Table.Sheet
                ),
                Number(
                    "--skip-rows",
                    ReadingFile,
                    "How many rows to skip above the table.",
                    min: 0,
                    int.MaxValue,
                    (o, count) => o.Table.SkipRows = count,
                    o => o.Table.SkipRows
                ),
                Number(
                    FlagName.HeaderRows.Text,
                    ReadingFile,
                    "How many rows the header has.",
                    min: 0,
                    max: 20,
                    (o, count) => o.Table.HeaderRows = count,
                    o => o.Table.HeaderRows
                ),
                Switch(
                    FlagName.NoHeader.Text,
                    ReadingFile,
                    "The first row is data. Columns are called column1, column2...",
                    o => o.Table.HasHeader = false,
                    o => !o.Table.HasHeader
                ),
            ]
        ),
        new(
            "Running",
            [
                Number("--threads", Searching, "Threads. Default: one for each processor.", min: 1, int.MaxValue, (o, count) =>
                    o.Search.NumberOfThreads = o.Table.NumberOfThreads = count
                ),
                Switch(
                    FlagName.Verbose.Text,
                    Fit,
                    "Under --auto, also print every note, the figures of each k and the columns' roles.",
                    o => o.IsVerbose = true
                ),
                Switch("--timings", Fit, "Also print how long each step took.", o => o.PrintsTimings = true),
            ]
        ),
    ];

    public static IEnumerable<Flag> All => Sections.SelectMany(section => section.Flags);

    /// <summary>Keeps the flags that a command accepts, each with its help wording for that command.</summary>
    public static Flag[] For(this IEnumerable<Flag> flags, ToolCommands command) =>
        [.. flags.Select(flag => flag.For(command)).OfType<Flag>()];

    /// <summary>
    /// Applies <c>--criterion</c>, which also selects the latent class method unless <c>--method</c> was given.
    /// </summary>
    private static void SetCriterion(CommandOptions options, Criterion criterion)
    {
        options.Search.Criterion = criterion;
        if (!options.Has(FlagName.Method.Text))
            options.Search.Method = Method.LatentClass;
    }

    /// <summary>
    /// Whether a command that repeats this fit needs <c>--criterion</c>, because it is a latent class fit with a
    /// non-default criterion. That flag implies the method, so the command can then omit <c>--method</c>.
    /// </summary>
    private static bool NeedsCriterionFlag(CommandOptions options) =>
        options.Search.Criterion != new SegmentationOptions(options.Fit.IsAuto).Search.Criterion
        && !MethodDescription.Of(options.Search.Method).ChoosesBySilhouette;
}
