using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Profiles;

/// <summary>Titles a cluster whose people barely vary their ratings. Single answers would hide that about them.</summary>
internal static class FlatTitles
{
    /// <summary>One answer must have this share of the cluster in every rating.</summary>
    private const double MinShare = 0.5;

    private const string Title = "Barely vary their ratings";

    /// <summary>The title, or null if the cluster is not like that in most of the clustered columns.</summary>
    public static string? Of(ModelState state, Questionnaire questions, int cluster)
    {
        string? Usual(int j)
        {
            double[] counts = state.Fitted.Members.Categories(j, cluster);
            double least = MinShare * Lanes.Sum(counts);
            return state.Columns[j].Categories.ElementAtOrDefault(Array.FindIndex(counts, count => count > least));
        }

        bool AreMost(int[] slots) => 2 * slots.Length > state.Fitted.Domain.Columns.Count(column => column.Weight > 0);
        int[] relative =
        [
            .. Enumerable
                .Range(0, state.Columns.Length)
                .Where(j => state.Columns[j].Use == SlotUse.Relative && state.Fitted.Domain.Columns[j].Weight > 0),
        ];
        int[] rated = [.. state.Intake.Flat.Grids.SelectMany(grid => grid.Slots)];
        if (state.Fitted.Clusters == 1 || state.Fitted.Grid is not null)
            return null;
        if (AreMost(rated) && Usual(rated[0]) is [_, ..] answer && Array.TrueForAll(rated, j => Usual(j) == answer))
            return $"{Title}: mostly {questions[rated[0]].WordsFor(answer)}";
        return AreMost(relative) && Array.TrueForAll(relative, j => Usual(j) == ResultNames.AtOwnMean) ? Title : null;
    }
}
