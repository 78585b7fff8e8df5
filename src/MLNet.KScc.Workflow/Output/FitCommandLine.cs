using MLNet.KScc.Tables;

namespace MLNet.KScc.Workflow;

/// <summary>
/// The <c>kscc fit</c> command that has the same effect as some options. It has each flag of <see cref="FlagTable"/>
/// whose value differs from the default. A report prints it, whether the tool or a program made the fit.
/// </summary>
internal sealed class FitCommandLine(SegmentationOptions options, TableFile table)
{
    private readonly Use[] _uses = ReadBack(new() { Fit = options, Table = table.GetOptions() });

    /// <summary>A file's name without its folder, which a reader of the report need not know.</summary>
    public static string NameOf(TableFile file) => Path.GetFileName(file.Path) ?? "data";

    /// <summary>
    /// The command to print in a report. Paths are cut to file names, since reports are shared with other people. Null
    /// if the rows came from memory, or if the fit used options that flags cannot express.
    /// </summary>
    public string? ForReport(string fileName) => ReportLine(fileName, _uses);

    /// <summary>
    /// The command for a report without the clusters' names, so that a reader can add their own. If a k is given, the
    /// command fits that k.
    /// </summary>
    public string? ToName(string fileName, int? k)
    {
        k = options.Search.Split is { Count: > 0 } ? null : k;
        var kept = _uses.Where(use => !use.Is(FlagName.Names) && !(use.Is(FlagName.K) && k is not null));
        return ReportLine(fileName, kept, k is null ? null : FlagName.K.With($"{k}"));
    }

    /// <summary>The command with a remedy's flags appended, and any conflicting flags removed.</summary>
    public string With(string path, Remedy remedy) =>
        Line(path, UsesBeside(remedy).Select(use => use.Argument), remedy);

    /// <summary>The command of <see cref="With"/>, as <see cref="ForReport(string)"/> would print it.</summary>
    public string? ForReport(string fileName, Remedy remedy) => ReportLine(fileName, UsesBeside(remedy), remedy);

    private static Use[] ReadBack(CommandOptions actual)
    {
        var defaults = new CommandOptions { Fit = new(actual.Fit.IsAuto) };

        // Keep only flags that differ from the defaults, but keep every switch that is on. The defaults here already
        // include --auto if the fit used it, so comparing switches with them would drop --auto itself.
        return
        [
            .. from flag in FlagTable.All
            where flag.Get is not null
            let values = flag.Get!(actual)
            where flag.ValueName is null || !values.SequenceEqual(flag.Get!(defaults))
            from value in values
            select new Use(flag, value),
        ];
    }

    private static bool Clashes(Use use, string added)
    {
        // Drop --names, since the old cluster names would not suit the new clusters. Also drop an earlier use of the
        // flag that the remedy adds, except for --describe, whose columns accumulate.
        if (use.Is(FlagName.Names) || (use.Flag.Name == added && !use.Is(FlagName.Describe)))
            return true;
        if (added == FlagName.Auto.Text)
            return use.Flag.YieldsToAuto;

        // With --like, the numbers of a split would mean the earlier model's dimensions, and not those just listed.
        if (added == FlagName.Split.Text)
            return SplitValues.Contradicts(use.Flag) || use.Is(FlagName.Like);
        return added == FlagName.Relative.Text && use.Is(FlagName.Join);
    }

    private static string Line(string path, IEnumerable<FlagArgument> arguments, Remedy? last = null) =>
        string.Join(' ', (object[])["kscc fit", FlagArgument.QuotePath(path), .. arguments, .. last?.Arguments ?? []]);

    /// <summary>
    /// The flags that go with a remedy. <c>--auto</c> and <c>--split</c> do not support <c>--predictors</c>, so those
    /// columns are passed to <c>--describe</c> instead.
    /// </summary>
    private IEnumerable<Use> UsesBeside(Remedy remedy)
    {
        string added = remedy.Arguments[0].Flag;
        bool replacesMethod = added == FlagName.Auto.Text || added == FlagName.Split.Text;
        return from use in _uses
               where !Clashes(use, added)
               select replacesMethod && use.Is(FlagName.Predictors)
                   ? use with
                   {
                       Flag = use.Flag with { Name = FlagName.Describe.Text },
                   }
                   : use;
    }

    private string? ReportLine(string fileName, IEnumerable<Use> uses, Remedy? last = null)
    {
        if (table.IsFromMemory || !FlagsCoverOptions() || !ValuesCanBeSpelled(options.Columns))
            return null;
        var shown = uses.Select(use => use.Flag.IsPath ? use with { Value = Path.GetFileName(use.Value) } : use);
        return Line(fileName, shown.Select(use => use.Argument), last);
    }

    /// <summary>False if a program has set an option that changes the result, but that no flag can set.</summary>
    private bool FlagsCoverOptions()
    {
        var search = options.Search;
        var columns = options.Columns;
        var defaults = new SegmentationOptions(options.IsAuto).Search;
        return table.SampledFrom is null
            && (search.PreviousModel is null || options.PreviousModelPath is not null)
            && (search.Split is not { Count: > 0 } || !_uses.Any(use => SplitValues.Contradicts(use.Flag)))
            && search.MaxIterations == defaults.MaxIterations
            && search.FoldRedundantColumns == defaults.FoldRedundantColumns
            && search.PreferUsableK == defaults.PreferUsableK
            && (columns.DescribeDemographics == options.UsuallyDescribes || columns.Include.Count > 0)
            && columns.DetectMissingValues == (options.IsAuto && !ColumnValues.ListsMissingValues(options))
            && columns.DescribeDerived == options.IsAuto
            && columns.UseDeclaredWeight == options.IsAuto
            && (columns.TextFolding | TextFolding.Case) == TextFolding.All
            && !columns.Roles.Values.Any(role => role is ColumnRole.Relative or ColumnRole.Ranking);
    }

    /// <summary>
    /// Whether the column options can be written as flag values. They cannot if a value contains a comma or an equals
    /// sign that the parser would take for a separator, as in <c>size=S,M,L</c>.
    /// </summary>
    private static bool ValuesCanBeSpelled(ColumnOptions columns) =>
        !columns.MissingValues.Any(text => text.AsSpan().ContainsAny(',', '='))
        && !columns.Orders.Values.Any(levels => levels.Any(level => level.Contains(',')))
        && !columns.ColumnMissingValues.Values.Any(texts => texts.Any(text => text.Contains(',')))
        && !columns.Roles.Any(role => role.Value == ColumnRole.Ordered && role.Key.Contains('='));

    /// <summary>One occurrence of a flag in the command.</summary>
    private sealed record Use(Flag Flag, string? Value)
    {
        public FlagArgument Argument => new(Flag.Name, Value);

        public bool Is(FlagName name) => Flag.Name == name.Text;
    }
}
