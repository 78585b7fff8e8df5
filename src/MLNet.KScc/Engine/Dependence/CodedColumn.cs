namespace MLNet.KScc.Engine;

/// <summary>One variable of a sample of rows: a column, or several that say one thing between them.</summary>
/// <param name="Slots">The columns that it stands for. Copies of the first come after it.</param>
/// <param name="Codes">Each row's category, numbered from 0 as they first appear, or <see cref="Blank"/>.</param>
/// <param name="Counts">The rows in each category.</param>
internal sealed record CodedColumn(int[] Slots, int[] Codes, int[] Counts)
{
    public const int Blank = -1;

    public int Filled { get; } = Counts.Sum();

    /// <summary>In nats, for one filled cell.</summary>
    public double Entropy => -Counts.Sum(count => count * Math.Log(count / (double)Filled)) / Math.Max(1, Filled);

    /// <summary>How many filled cells are not the commonest category.</summary>
    public int Minority => Filled - Counts.DefaultIfEmpty().Max();

    /// <summary>Writes the codes with the filled cells shuffled, and the blanks in place.</summary>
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

    /// <param name="slots">The columns that it stands for.</param>
    /// <param name="values">Any numbers for its categories, and <see cref="Blank"/>. They are coded in place.</param>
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
