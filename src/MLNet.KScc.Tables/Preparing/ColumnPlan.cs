using MLNet.KScc.Tables.Headers;
using MLNet.KScc.Tables.Reading;
using MLNet.KScc.Tables.Roles;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>What becomes of one column of a file.</summary>
/// <param name="Heading">The column.</param>
/// <param name="Decision">
/// What the role rules decided for the column, or null if the user's own choices leave it out.
/// </param>
/// <param name="Column">The outcome as the public API shows it.</param>
internal sealed record ColumnPlan(Heading Heading, Decision? Decision, TableColumn Column)
{
    public string Name => Heading.Name;

    /// <summary>What the rules knew about the column, or null if they were not asked.</summary>
    public ColumnFacts? Facts { get; private init; }

    /// <summary>
    /// Whether the user neither named it nor gave it a role, so that a doubt about it is worth a notice.
    /// </summary>
    public bool IsUnasked { get; private init; }

    /// <summary>Whether it is described because it says who a person is, and not because the user asked.</summary>
    public bool IsDemographic { get; private init; }

    /// <summary>The block that it is a relative rating of, if the rules made it one.</summary>
    public RatingBlock? Block { get; private init; }

    /// <summary>Whether it is clustered or described.</summary>
    public bool IsUsed => Decision is { Omission: null };

    /// <summary>Whether the column has neither a name nor values, as the empty margin of a sheet has.</summary>
    public bool IsMargin => Heading.IsUnnamed && Decision?.Omission == Omission.Empty;

    public static ColumnPlan[] For(
        TableSource file,
        LoadedColumns loaded,
        ColumnWishes wishes,
        Dictionary<string, string[]> nonAnswers
    )
    {
        // The rules group tick boxes among the columns of one TableFacts. So clustered and described columns get one
        // each, and a column whose role the user gave is added to neither.
        TableFacts clustered = new(file.Platform, loaded.WantedCount),
            described = new(file.Platform, loaded.WantedCount);
        Dictionary<string, ColumnFacts> facts = [];
        foreach (var heading in file.Headings.Where(heading => wishes.Exclusion(heading.Name) is null))
        {
            var (survey, table) = (loaded[heading.Name], wishes.Describes(heading.Name) ? described : clustered);
            facts[heading.Name] = new ColumnFacts(heading, survey, loaded.DecimalComma(survey), table);
            if (!wishes.Roles.ContainsKey(heading.Name))
                table.Columns.Add(facts[heading.Name]);
        }

        var plans = Array.ConvertAll(file.Headings, heading =>
        {
            file.Options.CancellationToken.ThrowIfCancellationRequested();
            return wishes.Exclusion(heading.Name) is { } reason
                ? new ColumnPlan(
                    heading,
                    null,
                    new TableColumn(heading.Name, null, reason) { Explanation = "as asked" }
                )
                : Decide(
                    facts[heading.Name],
                    wishes,
                    loaded.LeftOut.GetValueOrDefault(heading.Name),
                    wishes.DetectsMissingValues ? [] : nonAnswers.GetValueOrDefault(heading.Name, [])
                );
        });
        (ColumnFacts Facts, Decision)[] Clustered() =>
            [.. plans.Where(plan => plan.Column.Role is not null).Select(plan => (plan.Facts!, plan.Decision!))];
        var demographics = wishes.DescribesDemographics ? SurveyRules.ToDescribe(Clustered()) : [];
        plans = Array.ConvertAll(plans, plan => demographics.Contains(plan.Name) ? plan.AsDemographic() : plan);
        if (!wishes.RelativeRatings)
            return plans;
        var candidates = Clustered();
        var blocks = SurveyRules
            .FindBlocks(candidates, wishes.Orders)
            .SelectMany(block => block.Columns.Select(j => (candidates[j].Facts.Name, block)))
            .ToDictionary();
        return Array.ConvertAll(plans, plan =>
            blocks.TryGetValue(plan.Name, out var block) ? plan.InBlock(block) : plan
        );
    }

    /// <summary>Makes new options for <c>CategoricalToKey</c> that read the given columns as planned.</summary>
    public static CategoricalToKeyEstimator.Options Options(
        ColumnPlan[] plans,
        ColumnWishes wishes,
        string output,
        KSccQuestion[] questions
    )
    {
        Dictionary<string, string[]> Lists(Func<ColumnPlan, string[]?> list) =>
            plans.Where(plan => list(plan) is not null).ToDictionary(plan => plan.Name, plan => list(plan)!.ToArray());
        return new()
        {
            OutputColumnName = output,
            InputColumnNames = [.. plans.Select(plan => plan.Name)],
            Roles = plans.ToDictionary(plan => plan.Name, plan => plan.Decision!.Role!.Value),
            Orders = Lists(plan => wishes.Orders.GetValueOrDefault(plan.Name) ?? plan.Decision!.Order),
            NumberOfGrades = wishes.Grading.Grades,
            GradeCuts = wishes.Grading.Cuts,
            OrderedGrades = wishes.Grading.Ordered,
            TextFolding = wishes.Normalising,
            MissingValues = [.. wishes.MissingValues],
            ColumnMissingValues = Lists(plan => wishes.ColumnMissingValues.GetValueOrDefault(plan.Name)),
            Answers = Lists(plan => plan.Decision!.Answers),
            WriteInColumnNames = [.. plans.Where(plan => plan.Decision!.PoolsMarked).Select(plan => plan.Name)],
            TickBoxes = plans
                .Where(plan => plan.Decision!.Question is not null)
                .GroupBy(plan => plan.Decision!.Question!, plan => plan.Name)
                .ToDictionary(question => question.Key, question => question.ToArray()),
            Where = [.. wishes.Where],
            Fold = wishes.Fold,
            Questions = [.. questions],
            ExampleWeightColumnName = wishes.Weight,
        };
    }

    private ColumnPlan AsDemographic() =>
        this with
        {
            IsDemographic = true,
            Column = new TableColumn(Name, null, "described")
            {
                IsDescribed = true,
                Explanation = "says who a person is",
                LikelyMissingValues = Column.LikelyMissingValues,
            },
        };

    private ColumnPlan InBlock(RatingBlock block) =>
        this with
        {
            Block = block,
            Decision = Decision! with { Role = ColumnRole.Relative },
            Column = new TableColumn(Name, ColumnRole.Relative)
            {
                Explanation = "one of several ratings on a scale",
                LikelyMissingValues = Column.LikelyMissingValues,
            },
        };

    private static ColumnPlan Decide(ColumnFacts facts, ColumnWishes wishes, Decision? early, string[] nonAnswers)
    {
        string name = facts.Name;
        var decision = early ?? RoleRules.Decide(
            facts,
            wishes.Roles.TryGetValue(name, out var given) ? given : null,
            wishes.Keeps(name)
        );
        bool used = decision.Omission is null,
            described = used && wishes.Describes(name);
        var column = new TableColumn(
            name,
            used && !described ? decision.Role : null,
            described ? "described" : decision.Omission?.Word
        )
        {
            IsDescribed = described,
            Explanation = decision.Explanation,
            LikelyMissingValues = used ? [.. nonAnswers.Union(MissingCodes.In(facts))] : [],
        };
        return new ColumnPlan(facts.Heading, decision, column)
        {
            Facts = facts,
            IsUnasked = !decision.IsAsked && !wishes.Keeps(name),
        };
    }
}
