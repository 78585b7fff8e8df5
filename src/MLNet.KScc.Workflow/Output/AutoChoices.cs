using MLNet.KScc.Engine.Search;

namespace MLNet.KScc.Workflow;

/// <summary>
/// The settings that a fit with <c>--auto</c> ended up with, after any other flags, as phrases for the user.
/// </summary>
internal static class AutoChoices
{
    public static IEnumerable<string> Of(KSccModel model)
    {
        var options = model.GetOptions();
        yield return MethodDescription.Of(options.Method).Name;
        if (model.State.Kind is ShrunkenFit)
            yield return "k by replicability";
        yield return options.MissingCells == MissingCells.Ignore ? "blanks ignored" : "blanks as a category";
        if (options.FoldRedundantColumns)
            yield return "copies and one-hot blocks counted once";
        if (options.MinAnswers > 0)
            yield return FormattableString.Invariant($"only rows with {options.MinAnswers:0%} of the usual answers");
        if (
            model.State is { Kind: HardClassFit, Plan.Search.LeastSize: null }
            && model.Candidates.MaxBy(candidate => candidate.Icl) is { } best
            && best.NumberOfClusters > model.NumberOfClusters
        )
            yield return $"k = {model.NumberOfClusters}, since more groups add little (ICL alone gives {best.NumberOfClusters})";
    }
}
