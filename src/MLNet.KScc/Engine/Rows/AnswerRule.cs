namespace MLNet.KScc.Engine.Rows;

/// <summary>
/// The rule that leaves nearly empty rows out of a fit: a row takes part if enough of its cells are not blank.
/// A row with too few answers is still scored, unless it <see cref="IsUnanswered"/>.
/// </summary>
/// <param name="Questions">The columns whose cells count as answers.</param>
/// <param name="Least">The fewest answers that a row may have.</param>
internal sealed record AnswerRule(int[] Questions, int Least = 0)
{
    /// <summary>
    /// The variables of a model that gives no cluster to a row without any answer, or empty for any other model. Each
    /// lists the columns that must all be filled for it to be answered: one column, or several that were joined.
    /// </summary>
    public int[][] Items { get; init; } = [];

    [MethodImpl(Hot.Loop)]
    public bool IsUnanswered(ReadOnlySpan<uint> keys)
    {
        foreach (int[] item in Items)
        {
            bool isAnswered = true;
            foreach (int j in item)
                isAnswered &= keys[j] != 0;
            if (isAnswered)
                return false;
        }

        return Items.Length > 0;
    }

    public int Answers(ReadOnlySpan<uint> keys)
    {
        int answers = 0;
        foreach (int j in Questions)
            answers += keys[j] != 0 ? 1 : 0;
        return answers;
    }

    public bool Admits(ReadOnlySpan<uint> keys) => !IsUnanswered(keys) && (Least == 0 || Answers(keys) >= Least);

    /// <summary>
    /// Multiplies the median number of answers per row by <paramref name="share"/>, and rounds the result up.
    /// </summary>
    /// <param name="histogram">How many rows have each number of answers.</param>
    /// <param name="share">The share, from 0 to 1.</param>
    public static int ShareOfMedian(long[] histogram, double share)
    {
        long half = histogram.Sum() / 2;
        int median = 0;
        for (long passed = histogram[0]; passed <= half && median + 1 < histogram.Length;)
            passed += histogram[++median];
        return (int)Math.Ceiling((share * median) - 1e-9);
    }
}
