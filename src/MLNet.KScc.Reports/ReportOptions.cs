using MLNet.KScc.Inference;

namespace MLNet.KScc.Reports;

/// <summary>What a report says besides what the model knows.</summary>
public sealed class ReportOptions
{
    /// <summary>The page's heading.</summary>
    public string Title { get; set; } = "Groups in the data";

    /// <summary>A column of known classes to set the clusters against.</summary>
    public string? LabelColumnName { get; set; }

    /// <summary>The result of <c>mlContext.Clustering.Diagnose</c> for this model, if it is at hand.</summary>
    public KSccDiagnostics? Diagnostics { get; set; }

    /// <summary>
    /// Whether to run the checks if <see cref="Diagnostics"/> is null. Without them the page says that it is unchecked.
    /// </summary>
    public bool RunChecks { get; set; } = true;

    /// <summary>Warnings to list beside the model's own.</summary>
    public IReadOnlyList<string> Notes { get; set; } = [];

    /// <summary>Profiles by columns that were not clustered, from <c>mlContext.Clustering.Describe</c>.</summary>
    public IReadOnlyList<KSccDescription> Descriptions { get; set; } = [];

    /// <summary>
    /// For latent classes, the analysis of this model, whose outcomes then replace the <see cref="Descriptions"/>. If
    /// null, the report runs one without predictors.
    /// </summary>
    public LatentClassAnalysis? Analysis { get; set; }

    /// <summary>Columns that were not clustered, each with the reason.</summary>
    public IDictionary<string, string> LeftOutColumns { get; set; } = new Dictionary<string, string>();

    /// <summary>A command that repeats the run.</summary>
    public string? Command { get; set; }

    /// <summary>
    /// Gives the command that takes the solution for a k, without <c>--names</c>. The page adds the names that its
    /// reader types.
    /// </summary>
    public Func<int, string?>? CommandFor { get; set; }

    /// <summary>The most threads to use. If null, one for each processor.</summary>
    public int? NumberOfThreads { get; set; }

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; set; }
}
