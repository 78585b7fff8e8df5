namespace MLNet.KScc;

/// <summary>
/// The name of a command-line flag of the <c>kscc</c> tool. Only the flags that other code mentions, mostly in a notice
/// or an error, are listed here. The workflow's <c>FlagTable</c>, which defines all flags, takes these names from here,
/// so that each is spelled only once.
/// </summary>
/// <remarks>
/// A name converts implicitly to a <see cref="Remedy"/>, which is a suggestion to the user to add that flag. In an
/// interpolated string it gives the flag as it is typed.
/// </remarks>
internal sealed class FlagName
{
    public static readonly FlagName Auto = new("--auto");
    public static readonly FlagName Bootstrap = new("--bootstrap");
    public static readonly FlagName By = new("--by");
    public static readonly FlagName Categorical = new("--categorical");
    public static readonly FlagName Check = new("--check");
    public static readonly FlagName Codes = new("--codes");
    public static readonly FlagName Columns = new("--columns");
    public static readonly FlagName Criterion = new("--criterion");
    public static readonly FlagName Decimal = new("--decimal");
    public static readonly FlagName Describe = new("--describe");
    public static readonly FlagName Details = new("--details");
    public static readonly FlagName Encoding = new("--encoding");
    public static readonly FlagName HeaderRows = new("--header-rows");
    public static readonly FlagName Ignore = new("--ignore");
    public static readonly FlagName Join = new("--join");
    public static readonly FlagName Json = new("--json");
    public static readonly FlagName K = new("--k");
    public static readonly FlagName KeepFlat = new("--keep-flat");
    public static readonly FlagName Labels = new("--labels");
    public static readonly FlagName LabelsOut = new("--labels-out");
    public static readonly FlagName Like = new("--like");
    public static readonly FlagName Method = new("--method");
    public static readonly FlagName MinSize = new("--min-size");
    public static readonly FlagName Missing = new("--missing");
    public static readonly FlagName MissingValues = new("--missing-values");
    public static readonly FlagName Names = new("--names");
    public static readonly FlagName NoHeader = new("--no-header");
    public static readonly FlagName Numeric = new("--numeric");
    public static readonly FlagName Order = new("--order");
    public static readonly FlagName Out = new("--out");
    public static readonly FlagName Pivot = new("--pivot");
    public static readonly FlagName Predictors = new("--predictors");
    public static readonly FlagName Relative = new("--relative");
    public static readonly FlagName Report = new("--report");
    public static readonly FlagName Restarts = new("--restarts");
    public static readonly FlagName Sample = new("--sample");
    public static readonly FlagName Split = new("--split");
    public static readonly FlagName SurveyWeights = new("--survey-weights");
    public static readonly FlagName Verbose = new("--verbose");
    public static readonly FlagName Weight = new("--weight");
    public static readonly FlagName Where = new("--where");

    private FlagName(string text) => Text = text;

    /// <summary>The flag as it is typed, with its dashes.</summary>
    public string Text { get; }

    /// <summary>
    /// Makes a suggestion to use this flag with the given value. Pass the value as it is, without quotes for a shell.
    /// </summary>
    public Remedy With(string value) => new([new(Text, value)]);

    public override string ToString() => Text;
}
