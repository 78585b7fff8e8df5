using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Roles;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>Summarises a column's values for a <see cref="TableInspection"/>.</summary>
internal static class ColumnSummary
{
    private const int MaxShownValues = 5;

    /// <summary>
    /// The codebook template, in which the user fills in labels for values, lists at most this many of a column's
    /// commonest values.
    /// </summary>
    private const int MaxValuesToLabel = 100;

    public static InspectedColumn Of(
        ColumnPlan plan,
        KSccQuestion question,
        ColumnSurvey survey,
        Declaration declared,
        long rows
    )
    {
        (string Text, long Rows)[] values = [.. survey.Categories()];
        if (plan.Decision is { IsList: true })
        {
            var lists = ListRules.Read(survey, declared);
            values =
            [
                .. from option in plan.Decision.Answers ?? lists.Options
                let optionRows = (long)lists.RowsWith(survey.Rules.Normalising.Normalise(option))
                orderby optionRows descending
                select (option, optionRows),
            ];
        }

        var format = plan.Decision?.FormatOf(plan.Facts!) ?? plan.Facts!.Format;
        bool isScale = format.IsScale && plan.Decision?.Role != ColumnRole.Multi;
        var shown = isScale
            ? format.OrderOf([.. values.Select(value => value.Text)]).Select(v => values[v])
            : values.Take(MaxShownValues);
        bool hasCodes = plan is { IsUsed: true, Decision: { Role: not ColumnRole.Numeric, Question: null } };
        return new InspectedColumn
        {
            Column = plan.Column,
            Question = question,
            ValuesToLabel =
                !hasCodes ? []
                : isScale ? [.. shown.Select(value => value.Text)]
                : [.. values.Take(MaxValuesToLabel).Select(value => value.Text).InNaturalOrder(text => text)],
            Alias = plan.Heading.PlainName == plan.Name ? null : plan.Heading.PlainName,
            DistinctCount = values.Length,
            MissingCount = rows - survey.Filled,
            IsScale = isScale,
            Values = [.. shown],
        };
    }
}
