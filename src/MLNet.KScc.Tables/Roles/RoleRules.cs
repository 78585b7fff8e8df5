namespace MLNet.KScc.Tables.Roles;

/// <summary>The rules for a column's role. docs/methods/columns.md lists them in the same order.</summary>
internal static class RoleRules
{
    /// <summary>Each rule returns null unless it applies to the column. The first that applies decides.</summary>
    private static readonly Func<ColumnFacts, Decision?>[] All =
    [
        DeclaredRules.Weight,
        BookkeepingRules.PlatformColumn,
        TimerRules.PageTimer,
        ValueRules.Empty,
        DeclaredRules.FoldedColumn,
        DeclaredRules.PartOfSet,
        ListRules.StoredLists,
        BookkeepingRules.DataFrameIndex,
        BookkeepingRules.SurveyWeights,
        DesignRules.RandomDesign,
        DeclaredRules.Ordinal,
        TickBoxRules.TickBox,
        TickBoxRules.SummaryOfBoxes,
        WriteInRules.ColumnOfWriteIns,
        ListRules.Ranking,
        ListRules.SeveralAnswers,
        WriteInRules.MarkedWriteIns,
        WriteInRules.UnmarkedWriteIns,
        WriteInRules.OpenQuestion,
        ValueRules.DatesOfAnExport,
        ValueRules.IdsOfAnExport,
        ValueRules.FewValues,
        PersonRules.RecurringIds,
        IdRules.SerialNumbers,
        DeclaredRules.Nominal,
        DeclaredRules.Measurement,
        IdRules.Addresses,
        ValueRules.Numbers,
        ValueRules.Dates,
        ValueRules.FreeText,
        ValueRules.Ids,
        IdRules.Names,
        _ => new(ColumnRole.Categorical, "values that recur"),
    ];

    /// <summary>
    /// A warning that a clustered column may really hold ids, category codes, survey weights or the arms of an
    /// experiment. Null if nothing suggests that.
    /// </summary>
    public static Doubt? Doubt(ColumnFacts column, ColumnRole role) =>
        IdRules.Doubt(column)
        ?? DesignRules.Doubt(column)
        ?? BookkeepingRules.DoubtOfWeights(column)
        ?? (role == ColumnRole.Numeric ? IdRules.DoubtOfGrades(column) : null);

    /// <summary>Decides a column's role, or the reason to leave it out.</summary>
    /// <param name="column">The column.</param>
    /// <param name="given">The role that the user gave it, if any.</param>
    /// <param name="keep">Whether the user asked for the column, so that it must not be left out.</param>
    public static Decision Decide(ColumnFacts column, ColumnRole? given, bool keep)
    {
        if (given is not null)
            return new Decision(given, "as asked")
            {
                IsAsked = true,
                Answers = given == ColumnRole.Multi ? ListRules.Options(column) : null,
            };
        var decision = All.Select(rule => rule(column))
            .First(found => found is not null && !(keep && found.Role is null))!;
        return keep && decision.Omission is not null ? new Decision(decision.Role, "as asked") : decision;
    }
}
