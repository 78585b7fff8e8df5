using MLNet.KScc.Profiles;
using static System.FormattableString;

namespace MLNet.KScc.Inference;

/// <summary>
/// Writes the texts of a latent class analysis: lists of names, the warning about dependent columns, and the methods
/// paragraph.
/// </summary>
internal static class Sentences
{
    private const int MaxListedNames = 6;

    public static string List(IEnumerable<string> names) => Wording.List(names.Select(CellText.Name), MaxListedNames);

    /// <summary>
    /// A warning about the pair of columns with the largest bivariate residual. It suggests joining them into one
    /// variable only if few pairs are affected, few rows answered just one of them, and neither is already joined with
    /// another column.
    /// </summary>
    public static KSccNotice Dependence(BivariateResidual[] residuals, SoftClasses classes)
    {
        BivariateResidual[] large = Array.FindAll(residuals, residual => residual.IsLarge);
        var pair = classes.Columns.Where(column => large[0].Columns.Contains(column.Name)).ToArray();
        var joined = classes.Columns.Where(column => pair.Any(one => one.Item == column.Item)).ToArray();
        bool isFew = large.Length <= Math.Max(2, classes.Columns.Count / 2),
            canJoin =
                isFew
                && large[0].HalfAnswered < 0.05 && joined.Length == 2
                && joined.All(column => column.Name == column.Source && !column.Name.Contains(','));
        return new(
            NoticeKind.Dependence,
            Invariant(
                $"{List(large[0].Labels)} go together more than the classes explain: their residual is {large[0].Value:0.0}, and above 3.84 is large. "
            )
                + (large.Length > 1 ? $"In all, {large.Length} of the {residuals.Length} pairs do. " : "")
                + (
                    isFew
                        ? "That can add a spurious class. Join the columns, or drop one."
                        : "With so many, the classes are a rough summary, and the criteria will favour too many."
                ),
            large[0].Columns,
            canJoin ? FlagName.Join.With(string.Join(',', large[0].Columns)) : null
        );
    }

    /// <summary>A paragraph that describes the analysis, worded for the methods section of a paper.</summary>
    public static string Methods(
        KSccModel model,
        KSccLikelihoodFit fit,
        SoftClasses classes,
        LatentClassAnalysis analysis,
        BivariateResidual[] residuals
    )
    {
        var plan = model.State.Plan;
        int unanswered = model.State.Intake.Unanswered;
        int least = model.Candidates[0].NumberOfClusters;
        int most = model.Candidates[^1].NumberOfClusters;
        var joins = classes
            .Columns.GroupBy(column => column.Item, column => column.Name)
            .Where(parts => parts.Count() > 1);
        string?[] sentences =
        [
            Invariant(
                $"{(least == most ? $"A latent class model with {most} class{(most == 1 ? "" : "es")} was" : $"Latent class models with {least} to {most} classes were")} fitted to {classes.Columns.Count} categorical indicators (n = {fit.Rows:N0}) by maximum likelihood, "
            )
                + Invariant(
                    $"with the EM algorithm and {plan.Search.Restarts} starts (MLNet.KScc {typeof(KSccModel).Assembly.GetName().Version!.ToString(3)}, seed {plan.Search.Seed})."
                ),
            plan.Missing == MissingCells.Ignore
                ? "Missing answers were taken as missing at random."
            : classes.Columns.Any(column => column.Categories.Contains("(missing)"))
                ? "A missing answer was a category of its own."
            : null,
            unanswered > 0 ? Invariant($"Rows without any answer ({unanswered:N0}) were left out.") : null,
            plan.MinAnswers > 0
                ? Invariant($"Cases with under {plan.MinAnswers:0%} of the median number of answers were left out.")
                : null,
            plan.Names.Weight is not { } weight ? null
            : classes.HasSurveyWeights
                ? $"Cases were weighted by {weight}, scaled to a mean of 1 (pseudo-likelihood), and taken as independent."
            : $"Each row stood for as many cases as {weight} gave.",
            classes.Items.Any(item => item.Weight != 1)
                ? "Some indicators' probabilities were raised to a power other than 1 (composite likelihood)."
                : null,
            .. joins.Select(parts =>
                $"{List(parts)} were fitted as one joint indicator, to allow for their local dependence{(plan.Missing == MissingCells.Ignore ? "; it was missing if any of them was" : "")}."
            ),
            least == most
                ? null
                : $"The {model.NumberOfClusters}-class model{(model.NumberOfClusters == most ? ", the largest that was tried," : "")} had the lowest {plan.Kind.FigureName}{(plan.Search.LeastSize is null ? "" : " of those without too small a class")}.",
            model.NumberOfClusters > 1 ? Invariant($"Its relative entropy was {fit.Entropy:0.00}.") : null,
            OnBootstrap(model.Candidates, plan.BootstrapDraws),
            analysis.HasErrors
                ? "Standard errors are robust (sandwich), with estimates at the boundary held fixed. The 95% intervals "
                    + "of class shares and answer probabilities were formed on the logit scale, and are not given for "
                    + "estimates within one standard error of 0 or 1."
                : null,
            residuals is [] ? null : OnResiduals(residuals),
            analysis.Outcomes.Any(outcome => outcome.Correction is not null)
                ? "Outcomes were compared between classes by the BCH method with modal assignment (Bolck, Croon and Hagenaars, 2004; Vermunt, 2010). "
                    + $"Differences were tested on the assigned classes by {(model.State.Intake.Weights == Engine.Rows.WeightKind.Survey ? "Rao and Scott's second-order test" : "Pearson's chi-square test")}, with numbers in grades and rare categories pooled."
                : null,
            analysis.Predictors.Count > 0
                ? "Class membership was regressed on the covariates by the three-step maximum-likelihood method "
                    + "(Vermunt, 2010), on the cases that had them all, with class 1 as the reference. Its tests and "
                    + "intervals used the larger of the sandwich variance and its expectation under the regression."
                : null,
        ];
        return string.Join(' ', sentences.OfType<string>());
    }

    /// <summary>Gives the test's results, if any, since they may disagree with the criterion that chose k.</summary>
    private static string? OnBootstrap(IEnumerable<KSccCandidate> candidates, int draws)
    {
        string[] results =
        [
            .. from candidate in candidates
            where candidate.Fit!.BootstrapP is not null
            select Invariant($"{candidate.Fit!.BootstrapP:0.000} for {candidate.NumberOfClusters}"),
        ];
        return results is []
            ? null
            : "Each number of classes was tested against one less by the bootstrap likelihood-ratio test, "
                + Invariant($"with {draws:N0} draws: p was {Wording.List(results, results.Length)} classes.");
    }

    /// <summary>Says how many of all residuals are large. They must be sorted from the largest down.</summary>
    private static string OnResiduals(BivariateResidual[] residuals)
    {
        int large = residuals.Count(residual => residual.IsLarge);
        string correction = residuals.Length > PairCounts.MaxUncorrectedPairs ? " after Bonferroni's correction" : "";
        return Invariant($"Local independence was checked by bivariate residuals: {large:N0} of {residuals.Length:N0} ")
            + $"{(large == 1 ? "was" : "were")} large (above 3.84 and significant at 5%{correction}), "
            + Invariant($"and the largest was {residuals[0].Value:0.00}.");
    }
}
