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

    /// <summary>If the categories have an order, each row's number, or NaN for a blank or an answer off the scale.</summary>
    public double[]? Numbers { get; private init; }

    /// <summary>Whether it holds amounts, or grades of them, rather than a few codes.</summary>
    public bool IsAmount { get; init; }

    /// <summary>The entropy of a cell that is not blank, in nats.</summary>
    public double Entropy => -Counts.Sum(count => count * Math.Log(count / (double)Filled)) / Math.Max(1, Filled);

    /// <summary>How many cells that are not blank lie outside the commonest category.</summary>
    public int Minority { get; } = Counts.Sum() - Counts.DefaultIfEmpty().Max();

    /// <summary>The column with a number for each row.</summary>
    public CodedColumn WithNumbers(Func<int, double> numberInRow)
    {
        var numbers = new double[Codes.Length];
        for (int row = 0; row < numbers.Length; row++)
            numbers[row] = Codes[row] == Blank ? double.NaN : numberInRow(row);
        return this with { Numbers = numbers };
    }

    /// <summary>The column with the numbers 0 and 1 if it has two categories, since either order will do.</summary>
    public CodedColumn AsFlag() => Counts.Length == 2 ? WithNumbers(row => Codes[row]) : this;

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
    /// <param name="values">Each row's category as any number. The array is overwritten with the codes.</param>
    /// <param name="blank">The number that stands for a blank, if any does.</param>
    public static CodedColumn Of(int[] slots, int[] values, int? blank = Blank)
    {
        Dictionary<int, int> codes = [];
        List<int> counts = [];
        foreach (ref int value in values.AsSpan())
        {
            if (value == blank)
            {
                value = Blank;
                continue;
            }

            if (!codes.TryGetValue(value, out int code))
            {
                codes[value] = code = counts.Count;
                counts.Add(0);
            }

            counts[value = code]++;
        }

        return new CodedColumn(slots, values, [.. counts]);
    }
}
