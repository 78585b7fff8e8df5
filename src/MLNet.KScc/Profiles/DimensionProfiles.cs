using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Profiles;

/// <summary>Describes a model's dimensions by their leading columns.</summary>
internal static class DimensionProfiles
{
    /// <summary>A column is listed for a dimension if its loading is at least this share of the strongest.</summary>
    private const double MinShareOfStrongest = 0.5;

    private const int MaxColumnsInWords = 2;

    public static KSccDimension[] Of(ModelState state)
    {
        var questions = new Questionnaire(state);
        return [.. state.Dimensions.All.Select((_, d) => Of(state, questions, d))];
    }

    /// <summary>The indexes of a dimension's columns, the strongest first.</summary>
    public static int[] Leading(Dimension dimension)
    {
        double least = MinShareOfStrongest * dimension.Loadings.Max(Math.Abs);
        return
        [
            .. Enumerable
                .Range(0, dimension.Loadings.Length)
                .Where(j => Math.Abs(dimension.Loadings[j]) >= least)
                .OrderByDescending(j => Math.Abs(dimension.Loadings[j])),
        ];
    }

    private static KSccDimension Of(ModelState state, Questionnaire questions, int d)
    {
        var dimension = state.Dimensions.All[d];
        int[] leading = Leading(dimension);
        string Answer(int j, int end)
        {
            int code = Enumerable
                .Range(0, state.Columns[j].Categories.Length)
                .MaxBy(v => end * dimension.Loadings[j] * state.Dimensions.Values[state.Fitted.Domain.Offsets[j] + v]);
            return $"{questions[j]}: {questions.Answer(j, code)}";
        }

        string Words(Func<int, string> ofColumn) => string.Join("; ", leading.Take(MaxColumnsInWords).Select(ofColumn));
        string Name(NamedColumn column) => column.Use == SlotUse.Relative ? column.Source : column.Name;
        return new()
        {
            Id = d + 1,
            Title = Words(j => $"{questions[j]}"),
            Low = Words(j => Answer(j, -1)),
            High = Words(j => Answer(j, 1)),
            Share = dimension.Share,
            Replicability = dimension.Replicability,
            Columns = [.. leading.Select(j => (Name(state.Columns[j]), dimension.Loadings[j]))],
            Means = state.Dimensions.Means(d, state.Fitted.Members).AsReadOnly(),
        };
    }
}
