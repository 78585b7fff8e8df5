namespace MLNet.KScc.Engine.Dependence;

/// <summary>One variable in a sample of rows: a column, or several columns that together answer one question.</summary>
/// <param name="Slots">
/// The indices of the feature columns that this variable stands for. If some are copies of another, the original comes
/// first.
/// </param>
/// <param name="Codes">
/// Each row's category, numbered from 0 in order of first appearance, or <see cref="Blank"/>.
/// </param>
/// <param name="Counts">How many rows each category has.</param>
internal sealed record CodedColumn(int[] Slots, int[] Codes, int[] Counts)
{
    public const int Blank = -1;

    /// <summary>How many cells are not blank.</summary>
    public int Filled { get; } = Counts.Sum();

    /// <summary>The entropy of a cell that is not blank, in nats.</summary>
    public double Entropy => -Counts.Sum(count => count * Math.Log(count / (double)Filled)) / Math.Max(1, Filled);

    /// <summary>How many cells that are not blank lie outside the commonest category.</summary>
    public int Minority => Filled - Counts.DefaultIfEmpty().Max();

    /// <summary>
    /// Writes a copy of the codes in which the non-blank cells are shuffled and the blanks stay where they are.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Shuffle(SplitMix random, Span<int> shuffled)
    {
        int filled = 0;
        foreach (int code in Codes)
        {
            if (code != Blank)
                shuffled[filled++] = code;
        }

        random.Shuffle(shuffled[..filled]);
        for (int row = Codes.Length - 1; row >= filled; row--)
            shuffled[row] = Codes[row] == Blank ? Blank : shuffled[--filled];
    }

    /// <param name="slots">The indices of the feature columns that the variable stands for.</param>
    /// <param name="values">
    /// Each row's category as any number, or <see cref="Blank"/>. The array is overwritten with the codes.
    /// </param>
    public static CodedColumn Of(int[] slots, int[] values)
    {
        Dictionary<int, int> codes = [];
        List<int> counts = [];
        foreach (ref int value in values.AsSpan())
        {
            if (value == Blank)
                continue;
            if (codes.TryAdd(value, counts.Count))
                counts.Add(0);
            counts[value = codes[value]]++;
        }

        return new CodedColumn(slots, values, [.. counts]);
    }
}
