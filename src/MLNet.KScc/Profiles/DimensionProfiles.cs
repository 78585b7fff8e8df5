using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Profiles;

/// <summary>Describes a model's dimensions by their leading columns.</summary>
internal static class DimensionProfiles
{
    /// <summary>A column is listed for a dimension if its loading is at least this share of the strongest.</summary>
    private const double MinShareOfStrongest = 0.5;

    public static KSccDimension[] Of(ModelState state)
    {
        var questions = new Questionnaire(state);
        var words = new DimensionWords(state, questions, new Headlines(state.Columns, questions));
        return [.. state.Dimensions.All.Select((_, d) => Of(state, words, d))];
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

    private static KSccDimension Of(ModelState state, DimensionWords words, int d)
    {
        var dimension = state.Dimensions.All[d];
        int[] leading = Leading(dimension);
        var (title, low, high, questions) = words.Of(d);
        string Name(NamedColumn column) => column.Use == SlotUse.Relative ? column.Source : column.Name;
        return new()
        {
            Id = d + 1,
            Title = title,
            Low = low,
            High = high,
            Questions = questions,
            Share = dimension.Share,
            Replicability = dimension.Replicability,
            Columns = [.. leading.Select(j => (Name(state.Columns[j]), dimension.Loadings[j]))],
            Means = state.Dimensions.Means(d, state.Fitted.Members).AsReadOnly(),
        };
    }
}
