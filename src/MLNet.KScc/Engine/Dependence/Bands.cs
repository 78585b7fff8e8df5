namespace MLNet.KScc.Engine.Dependence;

/// <summary>Tests whether a column is some numbers cut into bands. There is a number for each row, or NaN.</summary>
internal static class Bands
{
    /// <summary>The rows that have a number, from the least number to the greatest.</summary>
    public static int[] Order(double[] numbers)
    {
        var rows = new int[numbers.Length];
        var keys = new double[numbers.Length];
        int count = 0;
        for (int row = 0; row < numbers.Length; row++)
        {
            if (!double.IsNaN(numbers[row]))
                (rows[count], keys[count++]) = (row, numbers[row]);
        }

        Array.Sort(keys, rows, 0, count);
        return rows[..count];
    }

    /// <summary>
    /// Whether each category of a column covers one range of the numbers. A flag may also mark a range in the middle.
    /// For unrelated columns this fails within a few rows.
    /// </summary>
    /// <param name="numbers">The numbers.</param>
    /// <param name="order">Their <see cref="Order"/>.</param>
    /// <param name="bands">The column.</param>
    /// <param name="within">If given, each of its categories has bands of its own.</param>
    [MethodImpl(Hot.Loop)]
    public static bool Hold(double[] numbers, int[] order, CodedColumn bands, CodedColumn? within = null)
    {
        // Values that seldom repeat would each be a range by themselves, so they must rise or fall with the numbers.
        double[]? values = Copies.HasRepeats(bands) ? null : bands.Numbers;
        if (values is null && !Copies.HasRepeats(bands))
            return false;
        int direction = 0,
            returns = bands.Counts.Length == 2 ? 1 : 0,
            evidence = 0;
        var counts = new int[bands.Counts.Length];
        var previousRows = new int[within?.Counts.Length ?? 1];
        var most = new int[previousRows.Length];
        previousRows.AsSpan().Fill(-1);
        foreach (int row in order)
        {
            int code = bands.Codes[row],
                part = within?.Codes[row] ?? 0;
            if (code == CodedColumn.Blank || part == CodedColumn.Blank)
                continue;
            if (previousRows[part] is >= 0 and int previous && bands.Codes[previous] != code)
            {
                if (numbers[row] == numbers[previous] || (counts[code] > 0 && returns-- == 0))
                    return false;
                int step = values is null ? 0 : values[row].CompareTo(values[previous]);
                if (step * direction < 0)
                    return false;
                direction = step;
            }

            // The evidence is the rows outside the commonest band.
            previousRows[part] = row;
            if (++counts[code] > most[part])
                most[part]++;
            else
                evidence++;
        }

        return evidence >= Copies.MinEvidence;
    }

    /// <summary>
    /// Whether the rows without a number are blank in the bands too, or all in one band that has other rows as well, as
    /// a flag is "no" for those who did not answer. Otherwise the column says more than the numbers do.
    /// </summary>
    public static bool AddsNothingToBlanks(double[] numbers, CodedColumn bands)
    {
        var counts = new int[bands.Counts.Length];
        for (int row = 0; row < numbers.Length; row++)
        {
            if (double.IsNaN(numbers[row]) && bands.Codes[row] != CodedColumn.Blank)
                counts[bands.Codes[row]]++;
        }

        int usual = Array.IndexOf(counts, counts.Max());
        int unexplained = counts.Sum() - (counts[usual] < bands.Counts[usual] ? counts[usual] : 0);
        return unexplained <= Copies.MaxCopyErrorShare * bands.Filled;
    }
}
