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

        string[] texts = Array.ConvertAll(values, value => value.Text);
        var format = plan.Decision?.FormatOf(plan.Facts!) ?? plan.Facts!.Format;
        bool isScale = format.IsScale && plan.Decision?.Role != ColumnRole.Multi;
        int[] order = isScale ? format.OrderOf(texts) : [];
        bool hasCodes = plan is { IsUsed: true, Decision: { Role: not ColumnRole.Numeric, Question: null } };
        return new InspectedColumn(plan.Column)
        {
            Question = question,
            ValuesToLabel =
                !hasCodes ? []
                : isScale ? [.. order.Select(v => texts[v])]
                : [.. values.Take(MostToLabel).Select(value => value.Text).InNaturalOrder(text => text)],
            Alias = plan.Heading.PlainName == plan.Name ? null : plan.Heading.PlainName,
            DistinctCount = values.Length,
            MissingCount = rows - survey.Filled,
            IsScale = isScale,
            Values = isScale ? [.. order.Select(v => values[v])] : [.. values.Take(MostValues)],
        };
    }
}
