using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Sql;

/// <summary><see cref="FlatTest"/> in SQL, for a fit in a database.</summary>
internal static class FlatSql
{
    /// <summary>Two conditions: that a row is flat in some grid, and that it is left out for that.</summary>
    /// <param name="flat">The grids.</param>
    /// <param name="slots">The encoded columns.</param>
    /// <param name="sql">The dialect.</param>
    /// <param name="steps">The query's steps, to which more are added.</param>
    /// <param name="places">SQL for each column's key plus 1.</param>
    public static (string IsFlat, string IsLeftOut) Of(
        FlatRaters flat,
        KeySlot[] slots,
        Dialect sql,
        Steps steps,
        string[] places
    )
    {
        int[][] points = new FlatTest(flat, slots).Points;
        List<string> any = ["0"],
            cells = ["0"];
        foreach (var grid in flat.Grids)
        {
            string Total(Func<int, int> ofPoint) =>
                steps.Let(
                    Dialect.Sum(
                        grid.Slots.Select(j => sql.Pick(places[j], points[j].Select(point => $"{ofPoint(point)}")))
                    )
                );

            // The answers are all equal if their variance is 0.
            string answered = Total(Math.Sign),
                sum = Total(point => point),
                squares = Total(point => point * point);
            string isFlat = $"{answered} >= {FlatRaters.MinItems} AND {answered} * {squares} = {sum} * {sum}";
            any.Add(sql.If(isFlat, "1", "0"));
            if (grid.IsLeftOut)
                cells.Add(sql.If(isFlat, $"{grid.Slots.Length}", "0"));
        }

        return ($"{Dialect.Sum(any)} > 0", $"{Dialect.Sum(cells)} >= {flat.LeastCells}");
    }
}
