namespace MLNet.KScc.Engine.Dependence;

/// <summary>
/// The mutual information of all pairs of columns, summed. In a small sample it can show dependence that is spread over
/// many directions, whereas <see cref="LeadingAxis"/>, which uses the largest eigenvalue of the correlations, sees only
/// the strongest direction.
/// </summary>
internal static class PairInformation
{
    /// <param name="columns">The sample's columns.</param>
    /// <param name="questions">
    /// The question that each column belongs to. Columns of the same question are not paired.
    /// </param>
    [MethodImpl(Hot.Loop)]
    public static double Total(CodedColumn[] columns, int[] questions)
    {
        int rows = columns[0].Codes.Length,
            widest = columns.Max(column => column.Counts.Length);
        double[] steps =
        [
            .. Enumerable.Range(0, rows).Select(n => ((n + 1) * Math.Log(n + 1)) - (n * Math.Log(Math.Max(1, n)))),
        ];
        int[] cells = new int[widest * widest],
            firsts = new int[widest],
            seconds = new int[widest];
        double total = 0;
        for (int a = 0; a < columns.Length; a++)
        {
            for (int b = 0; b < a; b++)
            {
                if (questions[a] == questions[b])
                    continue;
                int[] left = columns[a].Codes,
                    right = columns[b].Codes;
                int width = columns[b].Counts.Length,
                    both = 0;
                Array.Clear(cells, 0, columns[a].Counts.Length * width);
                Array.Clear(firsts);
                Array.Clear(seconds);

                // Mutual information is a sum of terms n log n over counts n. steps[n] is what such a term grows by
                // when n grows by 1.
                for (int row = 0; row < rows; row++)
                {
                    if ((left[row] | right[row]) >= 0)
                        total +=
                            steps[cells[(left[row] * width) + right[row]]++]
                            + steps[both++]
                            - steps[firsts[left[row]]++]
                            - steps[seconds[right[row]]++];
                }
            }
        }

        return total;
    }
}
