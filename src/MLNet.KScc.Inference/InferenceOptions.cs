namespace MLNet.KScc.Inference;

/// <summary>What a <see cref="LatentClassAnalysis"/> does besides the errors and the residuals.</summary>
public sealed class InferenceOptions
{
    /// <summary>Profiles from <c>mlContext.Clustering.Describe</c> on the same rows, to be corrected.</summary>
    public IReadOnlyList<KSccDescription> Outcomes { get; set; } = [];

    /// <summary>
    /// Columns to predict the class from. One that holds only numbers gets a slope, and any other an effect for each
    /// category against its commonest.
    /// </summary>
    public IReadOnlyList<string> Predictors { get; set; } = [];

    /// <summary>The outcomes and predictors whose numbers are only codes.</summary>
    public IReadOnlyList<string> Categorical { get; set; } = [];

    /// <summary>How to read the <see cref="Predictors"/>, if not as <c>CategoricalToKey</c> would by default.</summary>
    public CategoricalToKeyEstimator.Options? PredictorColumns { get; set; }

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; set; }
}
