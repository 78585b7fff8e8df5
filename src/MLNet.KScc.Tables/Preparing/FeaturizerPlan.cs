namespace MLNet.KScc.Tables.Preparing;

/// <summary>Turns the plans for a file's columns into the options of the featurizer.</summary>
internal static class FeaturizerPlan
{
    /// <summary>Makes new options for <c>CategoricalToKey</c> that read some columns as planned.</summary>
    /// <param name="inputs">The plans of the columns to encode.</param>
    /// <param name="all">
    /// The plans of all columns of the file. If an input is a tick box, the other boxes of its question are taken from
    /// here.
    /// </param>
    /// <param name="wishes">The user's options.</param>
    /// <param name="output">The name of the output column, a vector with one key for each encoded column.</param>
    /// <param name="questions">The wording of the columns' questions.</param>
    public static CategoricalToKeyEstimator.Options Options(
        ColumnPlan[] inputs,
        ColumnPlan[] all,
        ColumnWishes wishes,
        string output,
        KSccQuestion[] questions
    )
    {
        HashSet<string> asked = [.. inputs.Select(plan => plan.AsBox?.Question).OfType<string>()];
        var siblings = all.ExceptBy(inputs.Select(plan => plan.Name), plan => plan.Name)
            .Where(plan => plan.AsBox is { Question: { } question } && asked.Contains(question));
        ColumnPlan[] plans = [.. inputs, .. siblings.Select(plan => plan with { Decision = plan.AsBox })];
        Dictionary<string, string[]> Lists(Func<ColumnPlan, string[]?> list) =>
            plans.Where(plan => list(plan) is not null).ToDictionary(plan => plan.Name, plan => list(plan)!.ToArray());
        return new()
        {
            OutputColumnName = output,
            InputColumnNames = [.. inputs.Select(plan => plan.Name)],
            Roles = plans.ToDictionary(plan => plan.Name, plan => plan.Decision!.Role!.Value),
            Orders = Lists(plan => plan.Decision!.Order),
            NumberOfGrades = wishes.Options.NumberOfGrades,
            GradeCuts = wishes.Options.GradeCuts,
            Cuts = wishes.Cuts.IntersectBy(inputs.Select(plan => plan.Name), cuts => cuts.Key).ToDictionary(),
            OrderedGrades = wishes.Options.OrderedGrades,
            TextFolding = wishes.Rules.Normalising,
            MissingValues = [.. wishes.Rules.MissingValues],
            ColumnMissingValues = Lists(plan => wishes.OwnMissing(plan.Name) is [_, ..] own ? own : null),
            Answers = Lists(plan => plan.Decision!.Answers),
            WriteInColumnNames = [.. plans.Where(plan => plan.Decision!.PoolsMarked).Select(plan => plan.Name)],
            TickBoxes = plans
                .Where(plan => plan.Decision!.Question is not null)
                .GroupBy(plan => plan.Decision!.Question!, plan => plan.Name)
                .ToDictionary(question => question.Key, question => question.ToArray()),
            Where = [.. wishes.Where],
            Fold = wishes.Fold,
            Blocks = [.. plans.Select(plan => plan.Block).OfType<RatingBlock>().Distinct()],
            Questions = [.. questions],
            ExampleWeightColumnName = wishes.Weight,
        };
    }
}
