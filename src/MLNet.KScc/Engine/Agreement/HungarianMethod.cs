namespace MLNet.KScc.Engine.Agreement;

/// <summary>
/// Matches the clusters of two clusterings one to one for the greatest total gain, by shortest augmenting paths (the
/// Hungarian method).
/// </summary>
internal static class HungarianMethod
{
    /// <param name="gains">
    /// The gain of matching each cluster of the first clustering (a row) with each of the second (a column). A pair
    /// whose gain is 0 or less is left unmatched.
    /// </param>
    /// <returns>For each row of the matrix, the column that it is matched with, or -1.</returns>
    public static int[] Match(double[][] gains)
    {
        // The matrix is padded with columns of zero gain, so that every row can be matched. The arrays below number the
        // columns from 1, because index 0 is a dummy column at which each augmenting path starts.
        int rows = gains.Length,
            columns = Math.Max(rows, gains[0].Length);
        double Gain(int row, int column) => column <= gains[0].Length ? Math.Max(0, gains[row][column - 1]) : 0;
        double[] rowPrices = new double[rows],
            columnPrices = new double[columns + 1];
        int[] holders = [.. Enumerable.Repeat(-1, columns + 1)],
            before = new int[columns + 1];
        for (int row = 0; row < rows; row++)
        {
            double[] slack = [.. Enumerable.Repeat(double.PositiveInfinity, columns + 1)];
            var reached = new bool[columns + 1];
            int at = 0;
            for (holders[0] = row; holders[at] >= 0;)
            {
                reached[at] = true;
                int from = holders[at],
                    nearest = -1;
                for (int j = 1; j <= columns; j++)
                {
                    if (reached[j])
                        continue;
                    if (-Gain(from, j) - rowPrices[from] - columnPrices[j] is var cost && cost < slack[j])
                    {
                        slack[j] = cost;
                        before[j] = at;
                    }

                    nearest = nearest < 0 || slack[j] < slack[nearest] ? j : nearest;
                }

                double step = slack[nearest];
                for (int j = 0; j <= columns; j++)
                {
                    if (reached[j])
                    {
                        rowPrices[holders[j]] += step;
                        columnPrices[j] -= step;
                    }
                    else
                    {
                        slack[j] -= step;
                    }
                }

                at = nearest;
            }

            for (; at != 0; at = before[at])
                holders[at] = holders[before[at]];
        }

        return
        [
            .. Enumerable
                .Range(0, rows)
                .Select(row => Array.IndexOf(holders, row, 1) is var j && Gain(row, j) > 0 ? j - 1 : -1),
        ];
    }
}
