using MLNet.KScc.Inference;

namespace MLNet.KScc.Reports;

/// <summary>Options for an HTML report, and further content for it that the model itself does not hold.</summary>
public sealed class ReportOptions
{
    private const string DefaultTitle = "Groups in the data";

    /// <summary>The page's heading. If it is left as it is, a page without groups says "Patterns" instead.</summary>
    public string Title { get; set; } = DefaultTitle;

    /// <summary>A column of known classes to compare the clusters with.</summary>
    public string? LabelColumnName { get; set; }

    /// <summary>
    /// The result of <c>mlContext.Clustering.Diagnose</c> for this model, if it has already been computed.
    /// </summary>
    public KSccDiagnostics? Diagnostics { get; set; }

    /// <summary>
    /// Whether to compute the diagnostics, such as the clusters' stability, if <see cref="Diagnostics"/> is null.
    /// Without diagnostics, the report says that the clusters were not checked.
    /// </summary>
    public bool RunChecks { get; set; } = true;

    /// <summary>Warnings to list beside the model's own.</summary>
    public IReadOnlyList<string> Notes { get; set; } = [];

    /// <summary>Profiles by columns that were not clustered, from <c>mlContext.Clustering.Describe</c>.</summary>
    public IReadOnlyList<KSccDescription> Descriptions { get; set; } = [];

    /// <summary>
    /// The statistical analysis of a latent class model. Its corrected profiles (outcomes) replace the
    /// <see cref="Descriptions"/>. If null, and the model needs an analysis, the report runs one without predictors.
    /// </summary>
    public LatentClassAnalysis? Analysis { get; set; }

    /// <summary>Columns that were not clustered, each with the reason.</summary>
    public IDictionary<string, string> LeftOutColumns { get; set; } = new Dictionary<string, string>();

    /// <summary>A command that repeats the run.</summary>
    public string? Command { get; set; }

    /// <summary>
    /// Given a number of clusters, returns the command that reproduces that solution, without <c>--names</c>. The page
    /// appends the names that its reader types.
    /// </summary>
    public Func<int, string?>? CommandFor { get; set; }

    /// <summary>The most threads to use. If null, one for each processor.</summary>
    public int? NumberOfThreads { get; set; }

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; set; }

    /// <summary>The command that takes the <see cref="NextStep"/>, if one does.</summary>
    internal string? NextCommand { get; set; }

    /// <summary>The notices from reading the file, of which some belong on the first screen.</summary>
    internal IReadOnlyList<KSccNotice> InputNotices { get; set; } = [];

    internal string Heading(bool hasGroups) => hasGroups || Title != DefaultTitle ? Title : "Patterns in the data";
}
