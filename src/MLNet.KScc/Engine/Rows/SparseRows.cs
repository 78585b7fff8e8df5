namespace MLNet.KScc.Engine.Rows;

/// <summary>
/// Counts a row's answers (its cells that are not missing), so that nearly empty rows can be left out of a fit.
/// </summary>
/// <param name="questions">The columns whose cells count as answers.</param>
internal sealed class SparseRows(int[] questions)
{
    public int Answers(ReadOnlySpan<uint> keys)
    {
        int answers = 0;
        foreach (int j in questions)
            answers += keys[j] != 0 ? 1 : 0;
        return answers;
    }

    /// <summary>How many rows have each number of answers.</summary>
    public long[] Histogram(KeyRows rows)
    {
        var histogram = new long[questions.Length + 1];
        rows.ForEach((keys, _) => histogram[Answers(keys)]++);
        return histogram;
    }

    /// <summary>The fewest answers that a row may have: the given share of the median row's, rounded up.</summary>
    public static int LeastAnswers(long[] histogram, double share)
    {
        long half = histogram.Sum() / 2;
        int median = 0;
        for (long passed = histogram[0]; passed <= half && median + 1 < histogram.Length;)
            passed += histogram[++median];
        return (int)Math.Ceiling((share * median) - 1e-9);
    }
}
