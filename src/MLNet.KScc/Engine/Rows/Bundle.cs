namespace MLNet.KScc.Engine.Rows;

/// <summary>
/// Neighbouring columns that are stored together as one small number (a field of a <see cref="RowLayout"/>). Their
/// possible combinations of categories would be too many for one field, but the columns depend on each other so much
/// that only a few combinations occur. With fewer fields, a row takes fewer look-ups.
/// </summary>
/// <param name="First">The first column.</param>
/// <param name="Count">The number of columns.</param>
/// <param name="Combinations">
/// The combinations that occur. Each is a mixed-radix number with one digit for each column, which is the index of the
/// column's category. The first column has the lowest digit.
/// </param>
internal sealed record Bundle(int First, int Count, int[] Combinations)
{
    /// <summary>Columns with more possible combinations than this are not tried.</summary>
    private const int MaxPossibleCombinations = 1024;

    /// <summary>
    /// Goes through the columns from left to right, and at each takes the longest bundle that starts there and has at
    /// most <paramref name="most"/> combinations.
    /// </summary>
    public static List<Bundle> Find(KeyRows rows, int[] codeOfKey, int[] codes, int most, Workers workers)
    {
        List<Bundle> bundles = [];
        for (int first = 0; first < codes.Length; first++)
        {
            Bundle? longest = null;
            long possible = codes[first];
            for (int last = first + 1; last < codes.Length && codes[first] > 1; last++)
            {
                possible *= codes[last];
                if (possible <= most || codes[last] == 1)
                    continue;
                if (
                    possible > MaxPossibleCombinations
                    || Occurring(rows, codeOfKey, codes, first, last, most, workers) is not { } found
                )
                    break;
                longest = new Bundle(first, last - first + 1, found);
            }

            if (longest is not null)
            {
                bundles.Add(longest);
                first += longest.Count - 1;
            }
        }

        return bundles;
    }

    /// <returns>
    /// The combinations that occur in the columns from <paramref name="first"/> to <paramref name="last"/>, or null if
    /// there are more than <paramref name="most"/>. For unrelated columns the first few rows already exceed that limit,
    /// so the scan ends early.
    /// </returns>
    private static int[]? Occurring(
        KeyRows rows,
        int[] codeOfKey,
        int[] codes,
        int first,
        int last,
        int most,
        Workers workers
    )
    {
        var seen = new bool[MaxPossibleCombinations];
        bool TooMany() => seen.AsSpan().Count(true) > most;
        Mark(rows, 0, codeOfKey, codes, first, last, most, seen);
        if (TooMany())
            return null;

        workers.For(rows.Chunks.Count - 1, (_, chunk) =>
        {
            if (!TooMany())
                Mark(rows, chunk + 1, codeOfKey, codes, first, last, most, seen);
        });
        return TooMany()
            ? null
            : [.. Enumerable.Range(0, MaxPossibleCombinations).Where(combination => seen[combination])];
    }

    /// <summary>Marks the combinations in one chunk of rows as seen. It stops once it has found too many.</summary>
    [MethodImpl(Hot.Loop)]
    private static void Mark(
        KeyRows rows,
        int chunk,
        int[] codeOfKey,
        int[] codes,
        int first,
        int last,
        int most,
        bool[] seen
    )
    {
        var cells = rows.Cells;
        for (int i = 0, fresh = 0; i < rows.Chunks[chunk].Count && fresh <= most; i++)
        {
            var row = rows.Row((chunk * KeyRows.ChunkRows) + i);
            int combination = 0;
            for (int j = last; j >= first; j--)
                combination = (combination * codes[j]) + codeOfKey[cells[j].Read(row)];
            if (!seen[combination])
            {
                seen[combination] = true;
                fresh++;
            }
        }
    }
}
