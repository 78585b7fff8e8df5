using MLNet.KScc.Tables.Cells;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>A column's values in brief, for an inspection.</summary>
internal static class ColumnSummary
{
    private const int MostValues = 5;
    private const int MostToLabel = 100;

    public static InspectedColumn Of(ColumnPlan plan, KSccQuestion question, ColumnSurvey survey, long rows)
    {
        (string Text, long Rows)[] values = [.. survey.Categories()];
        int[] scale = [];
        if (plan.Decision is { Role: ColumnRole.Multi })
        {
            var lists = AnswerLists.Read([.. values.Select(value => (value.Text, (double)value.Rows))], survey.Normalising);
            values =
            [
                .. lists
                    .Options.Select(option => (option, (long)lists.RowsWith(survey.Normalising.Normalise(option))))
                    .OrderByDescending(option => option.Item2),
            ];
        }
        else
        {
            string[] texts = Array.ConvertAll(values, value => value.Text);
            scale = plan.Decision?.Order is { } order
                ? [.. order.Select(text => Array.IndexOf(texts, text)).Where(place => place >= 0)]
                : RatingScale.Points(texts);
        }

        bool hasCodes = plan is { IsUsed: true, Decision: { Role: not ColumnRole.Numeric, Question: null } };
        return new InspectedColumn(plan.Column)
        {
            Question = question,
            ValuesToLabel =
                !hasCodes ? []
                : scale.Length > 0 ? [.. RatingScale.Order(scale, values.Length).Select(v => values[v].Text)]
                : [.. values.Take(MostToLabel).Select(value => value.Text).InNaturalOrder(text => text)],
            Alias = plan.Heading.PlainName == plan.Name ? null : plan.Heading.PlainName,
            DistinctCount = values.Length,
            MissingCount = rows - survey.Filled,
            IsScale = scale.Length > 0,
            Values =
                scale.Length > 0
                    ? [.. RatingScale.Order(scale, values.Length).Select(v => values[v])]
                    : [.. values.Take(MostValues)],
        };
    }
}
