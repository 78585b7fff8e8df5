using MLNet.KScc.Tables.Roles;
using static MLNet.KScc.Tables.Preparing.SheetWords;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>Makes the lines of the column sheet that a user corrects and fills in.</summary>
/// <param name="wishes">The user's options, with the corrections of an earlier sheet.</param>
/// <param name="autoWishes">The same with the recommended settings.</param>
/// <param name="earlier">The earlier sheet, whose filled cells are kept.</param>
internal sealed class SheetTemplate(ColumnWishes wishes, ColumnWishes autoWishes, SheetCorrections earlier)
{
    /// <summary>The line of a column, and those of its values.</summary>
    /// <param name="found">The column's wording and values.</param>
    /// <param name="plan">The plan for it.</param>
    /// <param name="auto">
    /// The plan for it under the recommended settings. A cell in which the two plans differ stays empty, so that the
    /// sheet suits a fit with or without those settings.
    /// </param>
    public IEnumerable<CodebookLine> Lines(InspectedColumn found, ColumnPlan plan, ColumnPlan auto)
    {
        var question = found.Question;
        yield return ColumnLine(plan, auto) with
        {
            Label = question.Label ?? "",
            Question = question.Stem ?? "",
        };

        var labels = question.Answers.Where(answer => answer.Value != answer.Words).ToDictionary();
        string[] missing = plan.IsUsed ? MissingValues(plan) : [],
            missingIfAuto = plan.IsUsed ? MissingValues(auto) : [],
            points = PointsOf(plan);
        var filled = earlier.ValuesOf(plan.Name).Where(line => line.Role != "" || line.HasGivenPlace).ToArray();
        bool isOrderGiven = plan.Decision is { IsAsked: true };
        foreach (
            string value in found
                .ValuesToLabel.Union(labels.Keys)
                .Union(plan.Column.LikelyMissingValues)
                .Union(missingIfAuto)
                .Union(filled.Select(line => plan.Heading.Declared.LabelOf(line.Value) ?? line.Value))
        )
        {
            var given = filled.Where(line => value == (plan.Heading.Declared.LabelOf(line.Value) ?? line.Value));
            string guess = Array.IndexOf(points, value) is >= 0 and int index ? CellText.Of(index + 1) : "",
                role = given.LastOrDefault(line => line.Role != "")?.Role ?? (missing.Contains(value) ? Missing : "");
            yield return new(plan.Name, value)
            {
                Label = labels.GetValueOrDefault(value, ""),
                Role = role,
                Place = given.LastOrDefault(line => line.HasGivenPlace)?.Place ?? guess,
                Guesses = isOrderGiven ? [] : [guess],
                Reason = role switch
                {
                    not "" => "",
                    _ when missingIfAuto.Contains(value) => $"seems to mean no answer; with {FlagName.Auto}: missing",
                    _ => plan.Column.LikelyMissingValues.Contains(value) ? "may mean no answer" : "",
                },
            };
        }
    }

    private static string ReasonOf(ColumnPlan plan)
    {
        var column = plan.Column;
        if (!plan.IsUsed)
            return column.Reason == column.Explanation ? column.Reason : $"{column.Reason} ({column.Explanation})";
        bool mayBeDoubted =
            plan is { IsUnasked: true, Heading.IsAmount: false, Decision.Recodes: false }
            && column.Role is ColumnRole.Categorical or ColumnRole.Numeric;
        return column.Explanation
            + (KindOf(plan) == Rating ? ", like a rating scale" : "")
            + (
                mayBeDoubted && RoleRules.Doubt(plan.Facts!, column.Role!.Value) is { } doubt
                    ? $"; may be {doubt.What}"
                    : ""
            );
    }

    /// <summary>The values of a column that are missing there, but not in every column.</summary>
    private string[] MissingValues(ColumnPlan plan)
    {
        var survey = plan.Facts!.Survey;
        return
        [
            .. survey
                .Raw.Texts.Where((_, code) => survey.Normalised[code] == "")
                .Where(text => !wishes.Rules.IsMissing(wishes.Rules.Normalising.Normalise(text)))
                .Select(text => text.Trim()),
        ];
    }

    private CodebookLine ColumnLine(ColumnPlan plan, ColumnPlan auto)
    {
        var given = earlier.Given(plan.Name);
        string role = RoleOf(plan, wishes),
            autoRole = RoleOf(auto, autoWishes),
            kind = KindOf(plan),
            reason = ReasonOf(plan);
        if (role != autoRole && given.Role == "")
        {
            role = "";
            reason += $"; with {FlagName.Auto}: {autoRole}" + (auto.IsUsed ? $" ({auto.Column.Explanation})" : "");
        }

        if (plan.IsUsed && auto.IsUsed && kind != KindOf(auto) && given.Kind == "")
        {
            kind = "";
            reason += $"; {KindOf(plan)}, but with {FlagName.Auto}: {KindOf(auto)}";
        }

        // The label, and the column of a condition or a fold, are left out only as long as that option is given.
        if (role == Ignore && plan.Decision is null && wishes.IsHelper(plan.Name))
            role = "";
        bool isRoleGuessed = plan is { IsUnasked: true, Column.IsDescribed: false } && given.Role == "",
            isKindGuessed = plan.Decision is { IsAsked: false } && given.Kind == "";
        string[] guesses = [isRoleGuessed ? role : "", isKindGuessed ? kind : ""];
        return new(plan.Name, "")
        {
            Role = given.Role == "" ? role : given.Role,
            Kind = given.Kind == "" ? kind : given.Kind,
            Guesses = Array.FindAll(guesses, guess => guess != ""),
            Reason = reason,
        };
    }
}
