namespace MLNet.KScc.Inference;

/// <summary>
/// What a <see cref="LatentClassAnalysis"/> computes in addition to the standard errors and the residuals.
/// </summary>
public sealed class InferenceOptions
{
    /// <summary>
    /// Profiles of other columns by class, made by <c>mlContext.Clustering.Describe</c> on the same rows. The analysis
    /// corrects them for rows that were assigned to the wrong class.
    /// </summary>
    public IReadOnlyList<KSccDescription> Outcomes { get; set; } = [];

    /// <summary>
    /// Columns to predict the class from. A column that holds only numbers gets one slope. Any other column gets an
    /// effect for each category, compared with its commonest category.
    /// </summary>
    public IReadOnlyList<string> Predictors { get; set; } = [];

    /// <summary>
    /// The outcomes and predictors whose numbers are only codes, and should be treated as categories.
    /// </summary>
    public IReadOnlyList<string> Categorical { get; set; } = [];

    /// <summary>
    /// How to turn the <see cref="Predictors"/> columns into categories. If null, the defaults of
    /// <c>CategoricalToKey</c> apply.
    /// </summary>
    public CategoricalToKeyEstimator.Options? PredictorColumns { get; set; }

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; set; }
}
