namespace MLNet.KScc.Engine;

/// <summary>
/// Neighbouring columns that depend on each other so much that the combinations that occur fit one field, though more
/// are possible. They share it, and fewer fields make every pass faster.
/// </summary>
/// <param name="First">The first column.</param>
/// <param name="Count">The number of columns.</param>
/// <param name="Combinations">Those that occur, each as a number whose digits are the codes, the first lowest.</param>
internal sealed record Bundle(int First, int Count, int[] Combinations)
{
    private const int MostPossible = 1024;

    /// <summary>Takes the longest bundle that starts at each column in turn, of up to <paramref name="most"/> combinations.</summary>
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
                    possible > MostPossible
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

    /// <returns>The combinations, or null as soon as they are too many, which is at once for unrelated columns.</returns>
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
        var seen = new bool[MostPossible];
        bool TooMany() => seen.AsSpan().Count(true) > most;
        Mark(rows, 0, codeOfKey, codes, first, last, most, seen);
        if (TooMany())
            return null;

        workers.For(rows.Chunks.Count - 1, (_, chunk) =>
        {
            if (!TooMany())
                Mark(rows, chunk + 1, codeOfKey, codes, first, last, most, seen);
        });
        return TooMany() ? null : [.. Enumerable.Range(0, MostPossible).Where(combination => seen[combination])];
    }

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
                (seen[combination], fresh) = (true, fresh + 1);
        }
    }
}
