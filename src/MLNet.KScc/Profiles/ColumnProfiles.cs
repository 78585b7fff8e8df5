using MLNet.KScc.Engine;
using MLNet.KScc.Training;

namespace MLNet.KScc.Profiles;

/// <summary>Ranks the columns by how much they separate the clusters.</summary>
internal static class ColumnProfiles
{
    public static KSccColumn[] Of(ModelState state)
    {
        var fitted = state.Fitted;
        double[] weights =
            state.Plan.Search.Method == Method.Modified3
                ? Modified3Method.ColumnWeights(fitted.Basis)
                : Array.ConvertAll(fitted.Domain.Columns, column => column.Weight);
        return
        [
            .. state
                .Columns.Select(
                    (named, j) =>
                        (Profile: new KSccColumn(named.Name, CramersV(fitted.Members, j), weights[j]), named.Categories)
                )
                .OrderByDescending(column => column.Profile.Separation)
                .ThenBy(column => column.Categories.Length <= 1)
                .Select(column => column.Profile),
        ];
    }

    /// <summary>
    /// With Bergsma's (2013) correction, without which a column of ids would seem to separate perfectly.
    /// </summary>
    private static double CramersV(ClusterTable members, int column)
    {
        double[] overall = members.Domain.Columns[column].Shares;
        double rows = 0,
            chiSquare = 0;
        int clusters = 0;
        for (int l = 0; l < members.Clusters; l++)
        {
            double[] counts = members.Categories(column, l);
            double size = counts.Sum();
            if (size == 0)
                continue;
            (rows, clusters) = (rows + size, clusters + 1);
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
