using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Training;

namespace MLNet.KScc.Profiles;

/// <summary>Ranks the columns by how much they separate the clusters.</summary>
internal static class ColumnProfiles
{
    public static KSccColumn[] Of(ModelState state)
    {
        double[] weights = state.Plan.Search.Algorithm.ColumnWeights(state.Fitted.Basis);
        var questions = new Questionnaire(state);

        // Among columns that separate equally little, those with a single category come last.
        return
        [
            .. from j in Enumerable.Range(0, state.Columns.Length)
            let named = state.Columns[j]
            where named.Use.IsShown()
            let separation = Separation(state, j)
            orderby separation descending, named.Categories.Length <= 1
            select new KSccColumn
            {
                Name = named.Name,
                Question = questions[j],
                Separation = separation,
                Weight = weights[NamedColumn.Clustered(state.Columns, j)],
                Scale = Array.ConvertAll(questions.FormatOf(j).ScaleIn(named.Categories), named.Shown).AsReadOnly(),
            },
        ];
    }

    public static double Separation(ModelState state, int column) =>
        CramersV(
            Enumerable.Range(0, state.Fitted.Clusters).Select(l => state.Fitted.Profile.Categories(column, l)),
            state.Fitted.Domain.Columns[column].Shares
        );

    /// <summary>
    /// The indexes of the clustered columns, starting with the one that separates the clusters most. If several were
    /// made from one input column, as with the yes/no columns for the answers in <c>tea;coffee</c>, only the best of
    /// them is listed.
    /// </summary>
    public static int[] MostTelling(ModelState state) =>
        [
            .. Enumerable
                .Range(0, state.Columns.Length)
                .Where(j => state.Fitted.Domain.Columns[j].Weight > 0)
                .OrderByDescending(j => Separation(state, j))
                .DistinctBy(j => state.Columns[j].Source),
        ];

    /// <summary>
    /// Cramér's V of a column and the clusters, with Bergsma's (2013) correction, without which a column of ids would
    /// seem to separate perfectly.
    /// </summary>
    public static double CramersV(IEnumerable<double[]> countsByCluster, double[] overall)
    {
        double rows = 0,
            chiSquare = 0;
        int clusters = 0;
        foreach (double[] counts in countsByCluster)
        {
            double size = Lanes.Sum(counts);
            if (size == 0)
                continue;
            rows += size;
            clusters++;
            chiSquare += counts
                .Select((count, v) => Math.Pow(count - (size * overall[v]), 2) / (size * overall[v]))
                .Sum();
        }

        double Freedom(int levels) => levels - 1 - (Math.Pow(levels - 1, 2) / (rows - 1));
        double freedom = Math.Min(Freedom(overall.Length), Freedom(clusters));
        double association = (chiSquare / rows) - ((overall.Length - 1.0) * (clusters - 1) / (rows - 1));
        return rows > 1 && freedom > 1e-9 && association > 1e-12 ? Math.Min(1, Math.Sqrt(association / freedom)) : 0;
    }
}
