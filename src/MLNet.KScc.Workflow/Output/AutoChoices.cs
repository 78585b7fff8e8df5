using MLNet.KScc.Engine.Search;

namespace MLNet.KScc.Workflow;

/// <summary>
/// The settings that a fit with <c>--auto</c> ended up with, after any other flags, as phrases for the user.
/// </summary>
internal static class AutoChoices
{
    public static IEnumerable<string> Of(KSccModel model)
    {
        var plan = model.State.Plan;
        yield return plan.Kind is SplitFit
            ? plan.Search.Algorithm.Name
            : MethodDescription.Of(plan.Search.Method).Name;
        if (plan.Kind.Criterion == Criterion.Replicability)
            yield return "k by replicability";
        yield return plan.Missing == MissingCells.Ignore ? "blanks ignored" : "blanks as a category";
        if (plan.DiscountsRedundantColumns)
            yield return "copies and one-hot blocks counted once";
        if (plan.MinAnswers > 0)
            yield return FormattableString.Invariant($"only rows with {plan.MinAnswers:0%} of the usual answers");
        if (
            plan is { Kind.Criterion: Criterion.Icl, Search.LeastSize: null }
            && model.Candidates.MaxBy(candidate => candidate.Icl) is { } best
            && best.NumberOfClusters > model.NumberOfClusters
        )
            yield return $"k = {model.NumberOfClusters}, since more groups add little (ICL alone gives {best.NumberOfClusters})";
    }
}
