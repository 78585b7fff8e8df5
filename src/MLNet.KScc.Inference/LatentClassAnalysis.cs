using Microsoft.ML;
using MLNet.KScc.ModelData;
using static System.FormattableString;

namespace MLNet.KScc.Inference;

/// <summary>
/// Computes the statistics usually published with a latent class model: standard errors, residuals, outcomes and
/// covariates. It does not change the classes. A model fitted with <see cref="Criterion.Replicability"/> has
/// regularised estimates rather than maximum-likelihood ones, so only its outcomes are computed.
/// </summary>
public sealed class LatentClassAnalysis
{
    private const int MaxResiduals = 10;

    /// <summary>
    /// If less than this share of a class's true members are assigned to that class, a notice warns that the
    /// corrections for misclassification are unreliable.
    /// </summary>
    private const double MinCorrectlyAssignedShare = 0.7;

    private readonly List<KSccNotice> _notices = [];

    private LatentClassAnalysis(KSccModel model, IDataView data, InferenceOptions options)
    {
        var fit = model.State.Chosen.Fit;
        if (fit is null && options.Predictors.Count > 0)
            throw new ArgumentException("Predictors need latent classes by Criterion.Bic or Criterion.Aic.");
        var classes = new SoftClasses(model, data, [.. options.Predictors.Distinct()], options.PredictorColumns);
        if (classes.Columns.FirstOrDefault(column => options.Predictors.Contains(column.Source)) is { } own)
            throw new ArgumentException($"'{own.Source}' made the classes, so it cannot also predict them.");
        if (options.Outcomes.Any(outcome => outcome.Shares.Count != model.NumberOfClusters))
            throw new ArgumentException("The outcomes are those of another model.");
        var sums = new RowSums(classes, fit?.Parameters, options, _notices);

        // With more parameters than rows there are no standard errors. The model's own notices already say so.
        var covariance = fit?.Parameters <= fit?.Rows ? Identify(model, sums) : null;
        HasErrors = covariance is not null;
        if (HasErrors)
            IdentifyGreater(model, sums.Mixture.Codes);
        Classes = [.. model.Clusters.Select(cluster => Estimates(cluster, classes, sums, covariance))];
        var residuals = sums.Pairs?.Residuals(sums.Weight, sums.Squares) ?? [];
        Residuals = [.. residuals.Take(MaxResiduals)];
        if (model.NumberOfClusters > 1 && residuals.Any(residual => residual.IsLarge))
            _notices.Add(Sentences.Dependence(residuals, classes));

        Outcomes = [.. options.Outcomes];
        if (Outcomes.Any(outcome => !outcome.IsClustered) && StandApart(sums.Answered))
            Outcomes = Corrected(sums, covariance, options.Categorical, model.State);
        if (sums.Design is { } design)
            Predictors = Regress(design, sums, options.CancellationToken);
        Methods = fit is null ? null : Sentences.Methods(model, fit, classes, this, residuals);
    }

    /// <summary>The estimates of each class, in order.</summary>
    public IReadOnlyList<ClassEstimates> Classes { get; }

    /// <summary>
    /// Whether the estimates have standard errors. If a maximum-likelihood fit has none, a notice says why.
    /// </summary>
    public bool HasErrors { get; }

    /// <summary>The ten largest bivariate residuals, from the largest down.</summary>
    public IReadOnlyList<BivariateResidual> Residuals { get; }

    /// <summary>
    /// The <see cref="InferenceOptions.Outcomes"/>. Each has a <see cref="KSccDescription.Correction"/>, unless it is
    /// one of the clustered columns or a notice says why it has none. Only under maximum likelihood do the corrected
    /// figures replace the column's own shares and means.
    /// </summary>
    public IReadOnlyList<KSccDescription> Outcomes { get; }

    /// <summary>
    /// The effect of each numeric predictor, and of each category of the other predictors, on the odds of being in each
    /// class rather than the first.
    /// </summary>
    public IReadOnlyList<PredictorEffect> Predictors { get; } = [];

    /// <summary>
    /// A description of the analysis for a paper's methods section. Null unless fitted by maximum likelihood.
    /// </summary>
    public string? Methods { get; }

    /// <summary>Warnings about the results, and the reasons why any statistic could not be computed.</summary>
    public IReadOnlyList<KSccNotice> Notices => [.. _notices.DistinctBy(notice => notice.Message)];

    /// <summary>Reads the rows once, and works out all figures.</summary>
    /// <param name="model">Fitted or loaded latent classes, whose criterion is not ICL.</param>
    /// <param name="data">
    /// The rows that the model was fitted on, including the featurized column. The pipeline's output is suitable.
    /// </param>
    /// <param name="options">The outcomes and the predictors, if any.</param>
    /// <exception cref="ArgumentException">The model is of another kind, or a predictor cannot be used.</exception>
    public static LatentClassAnalysis Run(KSccModel model, IDataView data, InferenceOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(model);
        return new(model, data, options ?? new());
    }

    private static ClassEstimates Estimates(
        KSccCluster cluster,
        SoftClasses classes,
        RowSums sums,
        Covariance? covariance
    )
    {
        int l = cluster.Id - 1;
        IReadOnlyDictionary<string, KSccEstimate> Answers(SoftColumn column)
        {
            // For a relative rating, the model estimates how far a rating is from the person's own mean rating, not the
            // answer itself. The shares of the original answers therefore have no standard errors.
            if (!cluster.Centre.TryGetValue(column.Name, out var centre))
                return cluster
                    .Centre[column.Source]
                    .ToDictionary(answer => answer.Key, answer => new KSccEstimate { Value = answer.Value });
            int[] set = sums.Mixture.Set(column.Item, l);
            var places = set.Zip(column.CategoryOf)
                .ToLookup(pair => column.Categories[pair.Second], pair => pair.First);
            return column.Categories.ToDictionary(
                category => category,
                category =>
                    Statistics.Probability(
                        centre.GetValueOrDefault(category),
                        covariance?.Variance(set, [.. places[category]])
                    )
            );
        }

        return new ClassEstimates
        {
            Share = Statistics.Probability(classes.Shares[l], covariance?.Variance(sums.Mixture.SetOfShares, [l])),
            MeanPosterior = sums.Answered.MeanPosterior(l),
            Probabilities = classes.Columns.ToDictionary(
                column => cluster.Centre.ContainsKey(column.Name) ? column.Name : column.Source,
                Answers
            ),
        };
    }

    /// <summary>The covariance of the estimates, or null if there is none.</summary>
    private Covariance? Identify(KSccModel model, RowSums sums)
    {
        if (sums.Information is null)
            return null;
        bool canBe = Covariance.CanBeIdentified(sums.Mixture.Classes, sums.Mixture.Codes);
        if (
            canBe
            && new Covariance(sums.Mixture, sums.Information, sums.Weight / sums.Squares)
                is { IsIdentified: true } covariance
        )
            return covariance;
        _notices.Add(
            new(
                NoticeKind.Unidentified,
                $"The model with k = {model.NumberOfClusters} is not identified, so it has no standard errors: "
                    + (
                        canBe
                            ? "on these rows, other estimates fit just as well."
                            : "these columns cannot determine so many classes, however many rows there are."
                    )
                    + " Take fewer classes."
            )
        );
        return null;
    }

    /// <summary>
    /// Warns of greater k in the fit table that these columns cannot identify, although they have few enough
    /// parameters. The model's own notices name those that have too many.
    /// </summary>
    private void IdentifyGreater(KSccModel model, int[] answers)
    {
        double patterns = Engine.Criteria.MixtureFit.Patterns(model.State.Fitted.Domain);

        // If some k can be identified, so can every smaller one. Going down, the first test is usually the last.
        int first = model
            .Candidates.Where(one => one.NumberOfClusters > model.NumberOfClusters && one.Fit!.Parameters < patterns)
            .Select(one => one.NumberOfClusters)
            .Reverse()
            .TakeWhile(k => !Covariance.CanBeIdentified(k, answers))
            .LastOrDefault();
        if (first > 0)
            _notices.Add(
                new(
                    NoticeKind.Unidentified,
                    $"These columns cannot identify {first} classes or more, however many rows there are. "
                        + $"That does not touch k = {model.NumberOfClusters}."
                )
            );
    }

    private PredictorEffect[] Regress(Design design, RowSums sums, CancellationToken cancellation)
    {
        if (sums.Mixture.Classes == 1)
        {
            _notices.Add(
                new(
                    NoticeKind.SkippedFigures,
                    "With one class there is nothing to predict, so the predictors are not used."
                )
            );
            return [];
        }

        var terms = design.Terms(_notices);
        var table = sums.Answered.For(sums.Complete);
        return StandApart(table) ? new ThreeStep(design, terms, table.Chances).Run(_notices, cancellation) : [];
    }

    /// <summary>
    /// Whether the classes are distinct enough to correct for rows that are assigned to the wrong one. It adds a notice
    /// if they are not, or only barely.
    /// </summary>
    private bool StandApart(Classification table)
    {
        var chances = table.Chances;
        bool canCorrect = table.CanBeUndone;
        if (chances.RowCount == 1)
            return false;
        int worst = chances.Diagonal().MinimumIndex();
        string cause = Invariant(
            $"The classes overlap: only {chances[worst, worst]:0%} of class {worst + 1} are given to it. "
        );
        if (
            !canCorrect
            || (
                chances[worst, worst] < MinCorrectlyAssignedShare
                && !_notices.Exists(notice => notice.Kind == NoticeKind.Overlap)
            )
        )
            _notices.Add(
                new(
                    NoticeKind.Overlap,
                    cause
                        + (
                            canCorrect
                                ? "That is too few to trust the correction for wrong assignments, so take the figures of other columns as rough."
                                : "That is too few to correct for. Described columns count each row in its likeliest class, which shrinks their differences, and no odds ratios are given."
                        )
                )
            );
        return canCorrect;
    }

    private KSccDescription[] Corrected(
        RowSums sums,
        Covariance? covariance,
        IReadOnlyList<string> categorical,
        ModelState model
    )
    {
        var assigned = sums.Answered.Assigned;
        int k = sums.Mixture.Classes;
        var uncertainty = covariance
            ?.Of(sums.Information!.Shifts)
            ?.MapIndexed((a, b, value) => value / (assigned[a / k] * assigned[b / k]));
        Outcomes? By(Classification table) => table.CanBeUndone ? new(table.Chances.Inverse(), uncertainty) : null;
        List<string> impossible = [];
        KSccDescription Correct(KSccDescription column)
        {
            // If blanks are a category, the shares count every row, but the mean still only those with a value.
            var withValue = By(
                column.Posteriors.Count == 0 ? sums.Answered : sums.Answered.For(new(column.Posteriors))
            );
            var ofShares = column.MissingCategory < 0 ? withValue : By(sums.Answered);
            if (ofShares?.Correct(column, withValue, categorical.Contains(column.Column)) is not { } correction)
                return column;
            if (ofShares.GaveWay || withValue?.GaveWay == true)
                impossible.Add(column.Column);
            return model.Chosen.Fit is not null ? correction.ToDescription() : column.With(correction);
        }

        KSccDescription[] corrected =
        [
            .. from given in Outcomes
            let column = given.Correction?.Assigned ?? given
            select column.IsClustered ? column : Correct(column),
        ];
        string[] plain =
        [
            .. corrected
                .Where(column => column is { IsClustered: false, Correction: null, Categories.Count: > 0 })
                .Select(column => column.Column)
                .Distinct(),
        ];
        if (plain is not [])
            _notices.Add(
                new(
                    NoticeKind.Uncorrected,
                    $"For {Sentences.List(plain)}, some class has too few rows with a value to correct for wrong assignments. There, each row counts in its likeliest class.",
                    plain
                )
            );
        if (impossible is not [])
            _notices.Add(
                new(
                    NoticeKind.Uncorrected,
                    $"For {Sentences.List([.. impossible.Distinct()])}, the correction for wrong assignments would give an impossible share or mean, so the counted figure stands in its place. "
                        + "Either that answer is rare, or the column depends on the clustered answers beyond the class, and then its other corrected figures are biased too.",
                    [.. impossible.Distinct()]
                )
            );
        return corrected;
    }
}
