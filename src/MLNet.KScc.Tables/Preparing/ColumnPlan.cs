using MLNet.KScc.Tables.Headers;
using MLNet.KScc.Tables.Reading;
using MLNet.KScc.Tables.Roles;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// The plan for one column of a file: whether it is clustered, only described (tabulated by cluster afterwards) or left
/// out, and how its cells are read.
/// </summary>
/// <param name="Heading">The column.</param>
/// <param name="Decision">
/// What the role rules decided for the column, or null if the user's own choices leave it out.
/// </param>
/// <param name="Column">The outcome as the public API shows it.</param>
internal sealed record ColumnPlan(Heading Heading, Decision? Decision, TableColumn Column)
{
    public string Name => Heading.Name;

    /// <summary>What the rules know about the column, or null if it was not read.</summary>
    public ColumnFacts? Facts { get; private init; }

    /// <summary>
    /// Whether the user neither selected the column by name nor gave it a role. Only then do we warn that it looks
    /// suspect.
    /// </summary>
    public bool IsUnasked { get; private init; }

    /// <summary>
    /// Whether the column is only described because it was recognised as demographic, rather than at the user's
    /// request.
    /// </summary>
    public bool IsDemographic { get; private init; }

    /// <summary>
    /// The columns from which this one was computed, as a band or a sum is. Empty if its values show none.
    /// </summary>
    public string[] DerivedFrom { get; init; } = [];

    /// <summary>
    /// If the column is a rating that is compared with the person's own mean rating, the group of columns over which
    /// that mean is taken. Otherwise null.
    /// </summary>
    public RatingBlock? Block { get; private init; }

    /// <summary>
    /// The decision to read the column as a tick box (one option of a multiple-choice question), if any box of that
    /// question is clustered or described. The column is then read even if the user left it out, because a tick in it
    /// shows that the row answered the question.
    /// </summary>
    public Decision? AsBox { get; private init; }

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
        // Some rules compare a column with the others in its TableFacts. Clustered and described columns get separate
        // TableFacts, so that a described column cannot affect a clustered one. A column whose role the user gave is
        // listed in neither, and is never taken for a tick box.
        var questions = TickBoxRules.Questions([
            .. loaded.Facts(name => !wishes.IsLabelOrWeight(name) && !wishes.Roles.ContainsKey(name)),
        ]);
        TableFacts NewTable() =>
            new(file.Platform, loaded.WantedCount) { Questions = questions, IsAuto = wishes.Options.IsAuto };
        TableFacts clustered = NewTable(),
            described = NewTable();
        var facts = loaded
            .Facts(_ => true)
            .Select(column => column with { Table = wishes.Describes(column.Name) ? described : clustered })
            .ToDictionary(column => column.Name);
        foreach (
            var column in facts.Values.Where(c => wishes.Exclusion(c.Name) is null && !wishes.Roles.ContainsKey(c.Name))
        )
            column.Table.Columns.Add(column);

        var plans = Array.ConvertAll(file.Headings, heading =>
        {
            file.Options.CancellationToken.ThrowIfCancellationRequested();
            return wishes.Exclusion(heading.Name) is { } why
                ? new ColumnPlan(
                    heading,
                    null,
                    new()
                    {
                        Name = heading.Name,
                        Reason = why,
                        Explanation = "as asked",
                    }
                )
                {
                    Facts = facts.GetValueOrDefault(heading.Name),
                }
                : Decide(
                    facts[heading.Name],
                    wishes,
                    loaded.LeftOut.GetValueOrDefault(heading.Name),
                    wishes.DetectsMissingValues ? [] : nonAnswers.GetValueOrDefault(heading.Name, [])
                );
        });
        HashSet<string?> usedQuestions = [.. plans.Where(plan => plan.IsUsed).Select(plan => plan.Decision!.Question)];
        Decision? ReadAs(ColumnPlan plan) =>
            plan is { Decision: null, Facts: { } column } && !wishes.IsLabelOrWeight(plan.Name)
                ? DeclaredRules.PartOfSet(column) ?? TickBoxRules.TickBox(column)
                : plan.Decision;
        plans = Array.ConvertAll(plans, plan =>
            ReadAs(plan) is { Question: { } question } box && usedQuestions.Contains(question)
                ? plan with
                {
                    AsBox = box,
                }
                : plan
        );
        var demographics = wishes.DescribesDemographics
            ? SurveyRules.ToDescribe(Clustered(plans), wishes.GivesRole)
            : [];
        plans = Array.ConvertAll(plans, plan =>
            demographics.Contains(plan.Name) && !wishes.Keeps(plan.Name)
                ? plan.AsDescribed("says who a person is") with
                {
                    IsDemographic = true,
                }
                : plan
        );
        plans = DerivedColumns.Mark(plans, loaded, wishes);
        return wishes.DescribesOmitted ? Array.ConvertAll(plans, plan => plan.DescribedIfOmitted()) : plans;
    }

    /// <summary>The plans in which each rating is compared with the person's mean rating of its block.</summary>
    public static ColumnPlan[] WithRelativeRatings(ColumnPlan[] plans, TableSource file)
    {
        var stems = Codebook
            .QuestionsOf(file.Headings)
            .ToDictionary(question => question.Column, question => question.Stem);
        var blocks = SurveyRules
            .FindBlocks(Clustered(plans), name => stems[name])
            .SelectMany(block => block.Names.Select(name => (name, block)))
            .ToDictionary();
        return Array.ConvertAll(plans, plan =>
            blocks.TryGetValue(plan.Name, out var block) ? plan.InBlock(block) : plan
        );
    }

    /// <summary>The plan to only describe the clusters by the column, for the reason given.</summary>
    public ColumnPlan AsDescribed(string explanation) =>
        this with
        {
            Column = new TableColumn
            {
                Name = Name,
                Reason = "described",
                IsDescribed = true,
                Explanation = explanation,
                LikelyMissingValues = Column.LikelyMissingValues,
            },
        };

    private static (ColumnFacts Facts, Decision)[] Clustered(ColumnPlan[] plans) =>
        [.. plans.Where(plan => plan.Column.Role is not null).Select(plan => (plan.Facts!, plan.Decision!))];

    /// <summary>
    /// Describes a column that was left out only because it is no answer: the arm of an experiment, or a survey
    /// platform's own column that holds no ids, dates or free text. Any other plan stays as it is.
    /// </summary>
    private ColumnPlan DescribedIfOmitted()
    {
        var decision =
            Decision?.Omission == Omission.Bookkeeping
                ? RoleRules.Decide(Facts! with { Heading = Heading with { IsBookkeeping = false } }, null, keep: false)
                : Decision;
        bool canBeTabulated = decision is { Omission: null } || decision?.Omission == Omission.Design;
        return !IsUsed && canBeTabulated && Facts!.Survey.Distinct > 1
            ? AsDescribed(Column.Explanation) with
            {
                Decision = decision! with { Omission = null },
            }
            : this;
    }

    private ColumnPlan InBlock(RatingBlock block) =>
        this with
        {
            Block = block,
            Decision = Decision! with { Role = ColumnRole.Relative },
            Column = new TableColumn
            {
                Name = Name,
                Role = ColumnRole.Relative,
                Explanation = "one of several ratings on a scale",
                LikelyMissingValues = Column.LikelyMissingValues,
            },
        };

    private static ColumnPlan Decide(ColumnFacts facts, ColumnWishes wishes, Decision? early, string[] nonAnswers)
    {
        string name = facts.Name;
        var decision = early
            ?? RoleRules.Decide(
                facts,
                wishes.Roles.TryGetValue(name, out var given) ? given : null,
                wishes.Keeps(name)
            );
        decision = decision with { Order = wishes.Orders.GetValueOrDefault(name) ?? decision.Order };
        bool used = decision.Omission is null,
            described = used && wishes.Describes(name);
        var column = new TableColumn
        {
            Name = name,
            Role = used && !described ? decision.Role : null,
            Reason = described ? "described" : decision.Omission?.Word,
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
