using MLNet.KScc.Engine.Search;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Workflow;

/// <summary>What to segment a file by, and how. The defaults are those of <c>kscc fit</c>.</summary>
/// <param name="auto">
/// Whether to start from the settings recommended for data about people, such as surveys, as <c>--auto</c> does.
/// Properties that are set afterwards override those settings. If <see cref="Search"/> is replaced, whatever has not
/// been set on the new options keeps its recommended value.
/// </param>
public sealed class SegmentationOptions(bool auto = false)
{
    /// <summary>The columns to cluster, to describe and to weight by, and how to read them.</summary>
    public ColumnOptions Columns { get; set; } = new();

    /// <summary>
    /// The trainer's options: the method, the range of k, the seed (0 if null), progress and cancellation. Column
    /// weights may be given by name, pattern or range, as for <see cref="TableFile.FindColumns"/>. The feature column
    /// names are ignored, because <see cref="Columns"/> chooses the columns.
    /// </summary>
    public KSccTrainer.Options Search { get; set; } = auto ? KSccTrainer.Options.Auto() : new();

    /// <summary>
    /// Sets of columns to fit as one joint variable, each written like <c>a,b</c>. Only for latent classes chosen by
    /// BIC or AIC. See <see cref="CategoricalToKeyEstimator.Options.Joins"/>.
    /// </summary>
    public IReadOnlyList<string> Joins { get; set; } = [];

    /// <summary>
    /// Columns from which to predict class membership, with odds ratios. They are also profiled by class, but are not
    /// used for clustering. Only for latent classes chosen by BIC or AIC.
    /// </summary>
    public IReadOnlyList<string> Predictors { get; set; } = [];

    /// <summary>
    /// A name for each cluster, in order. If empty, each cluster is named after its distinctive answers.
    /// </summary>
    public IReadOnlyList<string> Names { get; set; } = [];

    /// <summary>The report's heading, as with <c>--title</c>. If null, the heading names the file.</summary>
    public string? Title { get; set; }

    /// <summary>
    /// The path of an earlier model, as with <c>--like</c>. New clusters take the numbers and names of the earlier
    /// clusters that they resemble. It overrides <see cref="KSccTrainer.Options.PreviousModel"/>.
    /// </summary>
    public string? PreviousModelPath { get; set; }

    /// <summary>
    /// If set, the fit has only this many random rows, for a file too large for memory. All rows are still written.
    /// </summary>
    public int? SampleRows { get; set; }

    /// <summary>
    /// Whether to run the diagnostics, such as stability, that say how far to trust the clusters. <c>--quick</c> turns
    /// them off.
    /// </summary>
    public bool RunChecks { get; set; } = true;

    /// <inheritdoc cref="KSccTrainer.Options.IsAuto"/>
    internal bool IsAuto => auto || Search.IsAuto;

    /// <summary>
    /// Whether demographic columns, such as age, are by default only profiled and not used for clustering. True with
    /// the auto settings, unless the user has given column weights and so has chosen which columns matter.
    /// </summary>
    internal bool UsuallyDescribes => IsAuto && Search.ColumnWeights is not { Count: > 0 };

    /// <summary>
    /// Returns a validated copy that later changes to these options do not affect. A row weight column named only in
    /// <see cref="Search"/> is copied to <see cref="ColumnOptions.Weight"/>; naming two different ones is an error.
    /// Column options left null get defaults that depend on <see cref="IsAuto"/>. By default, codes that mean "missing"
    /// are not detected automatically if the user has listed their own.
    /// </summary>
    internal SegmentationOptions Copy()
    {
        ArgumentNullException.ThrowIfNull(Search);
        var copy = CopyInto(new SegmentationOptions(), this);
        copy.Columns = CopyInto(new ColumnOptions(), Columns);
        copy.Search = CopyInto(new KSccTrainer.Options(), auto ? Search.WithAuto() : Search);
        copy.Search.IsAuto = IsAuto;
        copy.Columns.Describe = [.. Columns.Describe.Union(Predictors)];
        FlagName? flag = this switch
        {
            { Joins.Count: > 0 } => FlagName.Join,
            { Predictors.Count: > 0 } => FlagName.Predictors,
            { Search.BootstrapDraws: > 0 } => FlagName.Bootstrap,
            _ => null,
        };
        var kind = FitKind.Of(copy.Search.Method, copy.Search.Criterion);
        if (flag is not null && kind is not MaximumLikelihoodFit)
            throw new UsageException(
                $"{flag} is for latent classes by maximum likelihood. Add {FlagName.Criterion} bic or aic."
            );
        copy.Columns.SkipsUnanswered = kind is SoftClassFit;
        copy.Columns.Weight ??= Search.ExampleWeightColumnName;
        copy.Columns.UseDeclaredWeight ??= IsAuto;
        copy.Columns.DescribeDemographics ??= UsuallyDescribes;
        copy.Columns.DescribeDerived ??= IsAuto;
        copy.Columns.IsAuto = IsAuto;
        copy.Columns.SkipsChecks = !RunChecks;
        copy.Columns.DetectMissingValues ??=
            IsAuto && Columns.MissingValues.SequenceEqual(new ColumnOptions().MissingValues);
        copy.Search.SurveyWeights &= copy.Columns.Weight is not null;
        return Search.ExampleWeightColumnName is { } weight && weight != copy.Columns.Weight
            ? throw new UsageException(
                $"Columns.Weight is '{Columns.Weight}', but the search's weight is '{weight}'. Name one."
            )
            : copy;
    }

    /// <summary>
    /// Copies every public property, so that an option which is added later is not forgotten here.
    /// </summary>
    private static T CopyInto<T>(T copy, T options)
    {
        ArgumentNullException.ThrowIfNull(options, typeof(T).Name);
        foreach (var property in typeof(T).GetProperties())
        {
            object? value = property.GetValue(options) switch
            {
                IReadOnlyList<string> list => list.ToArray(),
                IReadOnlyList<(int, int)> split => split.ToArray(),
                IDictionary<string, string[]> lists => lists.ToDictionary(
                    list => list.Key,
                    list => list.Value.ToArray()
                ),
                IDictionary<string, double[]> cuts => cuts.ToDictionary(cut => cut.Key, cut => cut.Value.ToArray()),
                IDictionary<string, ColumnRole> roles => roles.ToDictionary(),
                IDictionary<string, double> weights => weights.ToDictionary(),
                var other => other,
            };
            property.SetValue(copy, value);
        }

        return copy;
    }
}
