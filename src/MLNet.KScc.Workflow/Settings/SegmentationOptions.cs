using MLNet.KScc.Engine.Search;
using MLNet.KScc.Tables;

namespace MLNet.KScc.Workflow;

/// <summary>What to segment a file by, and how. The defaults are those of <c>kscc fit</c>.</summary>
/// <param name="auto">
/// Whether to start from the settings that we recommend for people's tables, as <c>--auto</c> does. Whatever is set
/// afterwards wins.
/// </param>
public sealed class SegmentationOptions(bool auto = false)
{
    /// <summary>The columns to cluster, to describe and to weight by, and how to read them.</summary>
    public ColumnOptions Columns { get; set; } = new();

    /// <summary>
    /// The method, the range of k, the seed (0 if null), progress and cancellation. A key of its column weights may be
    /// anything that <see cref="TableFile.FindColumns"/> takes. Its feature columns are not used.
    /// </summary>
    public KSccTrainer.Options Search { get; set; } = auto ? KSccTrainer.Options.Auto() : new();

    /// <summary>
    /// Under BIC or AIC, sets of columns to fit as one, each such as <c>a,b</c>. See
    /// <see cref="CategoricalToKeyEstimator.Options.Joins"/>.
    /// </summary>
    public IReadOnlyList<string> Joins { get; set; } = [];

    /// <summary>
    /// Under BIC or AIC, columns to give odds ratios of the classes by. They are described too, and not clustered.
    /// </summary>
    public IReadOnlyList<string> Predictors { get; set; } = [];

    /// <summary>A name for each cluster, in order. If there are none, clusters are named by their traits.</summary>
    public IReadOnlyList<string> Names { get; set; } = [];

    /// <summary>
    /// A saved model whose numbers and names the clusters take, as with <c>--like</c>. It replaces
    /// <see cref="KSccTrainer.Options.PreviousModel"/>.
    /// </summary>
    public string? PreviousModelPath { get; set; }

    /// <summary>
    /// If set, the fit has only this many random rows, for a file too large for memory. All rows are still written.
    /// </summary>
    public int? SampleRows { get; set; }

    /// <summary>Whether to run the checks that give the verdict. <c>--quick</c> turns them off.</summary>
    public bool RunChecks { get; set; } = true;

    /// <inheritdoc cref="KSccTrainer.Options.IsAuto"/>
    internal bool IsAuto => Search.IsAuto;

    /// <summary>
    /// Whether demographic columns are by default only described, and not clustered. That is so under auto, unless the
    /// user has given column weights and so said which columns count.
    /// </summary>
    internal bool UsuallyDescribes => IsAuto && Search.ColumnWeights is not { Count: > 0 };

    /// <summary>
    /// A copy that later changes to these options do not affect. If only the search names a weight column, it is copied
    /// to <see cref="ColumnOptions.Weight"/>, and two different weight columns are an error. Column options that were
    /// left null get their defaults, which depend on auto. Missing values are not detected if the user has listed them.
    /// </summary>
    internal SegmentationOptions Copy()
    {
        var copy = CopyInto(new SegmentationOptions(), this);
        copy.Columns = CopyInto(new ColumnOptions(), Columns);
        copy.Search = CopyInto(new KSccTrainer.Options(), Search);
        copy.Search.IsAuto = IsAuto;
        copy.Columns.Describe = [.. Columns.Describe.Union(Predictors)];
        FlagName? flag = this switch
        {
            { Joins.Count: > 0 } => FlagName.Join,
            { Predictors.Count: > 0 } => FlagName.Predictors,
            { Search.BootstrapDraws: > 0 } => FlagName.Bootstrap,
            _ => null,
        };
        if (flag is not null && FitKind.Of(Search.Method, Search.Criterion) is not MaximumLikelihoodFit)
            throw new UsageException(
                $"{flag} is for latent classes by maximum likelihood. Add {FlagName.Criterion} bic or aic."
            );
        copy.Columns.Weight ??= Search.ExampleWeightColumnName;
        copy.Columns.UseDeclaredWeight ??= IsAuto;
        copy.Columns.DescribeDemographics ??= UsuallyDescribes;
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
                IDictionary<string, string[]> lists => lists.ToDictionary(
                    list => list.Key,
                    list => list.Value.ToArray()
                ),
                IDictionary<string, ColumnRole> roles => roles.ToDictionary(),
                IDictionary<string, double> weights => weights.ToDictionary(),
                var other => other,
            };
            property.SetValue(copy, value);
        }

        return copy;
    }
}
