namespace MLNet.KScc.Engine.Dependence;

/// <summary>
/// Finds blocks of yes/no columns that are the one-hot encoding of a single question: no row says yes in two of them.
/// </summary>
internal static class OneHotBlocks
{
    private const int MaxColumns = 3000;

    /// <summary>
    /// Finding no row with two yeses is evidence of a block only if independent columns would be expected to give at
    /// least this many such pairs of yeses.
    /// </summary>
    private const double MinExpectedOverlaps = 10;

    /// <param name="columns">The sample's columns.</param>
    /// <param name="name">Gives a column's name.</param>
    /// <param name="yes">
    /// Gives the index of the category that means yes in a column of two categories, if the categories' names show it.
    /// If it gives null, the rarer category is taken for yes.
    /// </param>
    /// <returns>
    /// For each block, the single variable that it encodes, and the <see cref="Weight"/> for its columns.
    /// </returns>
    public static IEnumerable<(CodedColumn Whole, double Weight)> Find(
        CodedColumn[] columns,
        Func<CodedColumn, string> name,
        Func<CodedColumn, int?> yes
    )
    {
        List<Flag> free =
        [
            .. columns
                .Where(column => column.Counts.Length == 2)
                .Take(MaxColumns)
                .Select(column => new Flag(column, yes(column) ?? (column.Counts[0] <= column.Counts[1] ? 0 : 1)))
                .OrderByDescending(flag => flag.Count),
        ];

        // First group the columns by a shared start of their names, as in colour_red and colour_blue. That finds a
        // block even if one category has no column, so that some rows have no yes at all.
        var named = free.Where(flag => yes(flag.Column) is not null)
            .GroupBy(flag => Stem(name(flag.Column)))
            .Where(group => group.Key != "")
            .ToArray();
        List<Flag[]> blocks = [.. named.Select(group => group.ToArray()).Where(flags => IsBlock(flags, whole: false))];
        free.RemoveAll(flag => blocks.Exists(block => block.Contains(flag)));

        for (int first = 0; first < free.Count; first++)
        {
            List<Flag> flags = [free[first]];
            foreach (var other in free.Skip(first + 1))
            {
                if (flags.TrueForAll(other.Excludes))
                    flags.Add(other);
            }

            if (flags.Count < 3 || !IsBlock([.. flags], whole: true))
                continue;
            blocks.Add([.. flags]);
            free.RemoveAll(flags.Contains);
            first--;
        }

        return blocks.Zip(blocks.Select(Join), (flags, whole) =>
            (whole, Weight(whole, Array.ConvertAll(flags, flag => flag.Count / (double)whole.Filled)))
        );
    }

    /// <summary>
    /// The column weight that makes a whole block count no more than one ordinary column. With this weight, splitting
    /// the rows by the block (into all its categories, or into one category and the rest) gains no more likelihood than
    /// the same split of the single original column would.
    /// </summary>
    /// <param name="whole">The variable that the block encodes.</param>
    /// <param name="shares">For each of the block's columns, the share of rows that say yes.</param>
    private static double Weight(CodedColumn whole, double[] shares)
    {
        static double Entropy(double p) => p is > 0 and < 1 ? -(p * Math.Log(p)) - ((1 - p) * Math.Log(1 - p)) : 0;
        double all = shares.Sum(Entropy);
        double Gain(int c) =>
            all - ((1 - shares[c]) * shares.Where((_, j) => j != c).Sum(p => Entropy(p / (1 - shares[c]))));
        return Math.Round(shares.Select((p, c) => Entropy(p) / Gain(c)).Append(whole.Entropy / all).Min(), 3);
    }

    private static string Stem(string name) =>
        name[..Math.Max(0, name.EndsWith(']') ? name.LastIndexOf('[') : name.AsSpan().LastIndexOfAny("_.=/:"))];

    /// <summary>
    /// Whether no row says yes in two of the columns, although chance would have given many such rows. If
    /// <paramref name="whole"/> is set, every row must also say yes in one of them.
    /// </summary>
    private static bool IsBlock(Flag[] flags, bool whole)
    {
        double rows = flags[0].Column.Filled,
            ones = flags.Sum(flag => flag.Count);
        double expected = ((ones * ones) - flags.Sum(flag => (double)flag.Count * flag.Count)) / 2 / rows;
        return flags.Length > 1
            && flags.All(flag => flag.Column.Filled == rows)
            && (ones == rows ? expected >= MinExpectedOverlaps / 2 : !whole && expected >= MinExpectedOverlaps)
            && flags.Select((flag, i) => flags.Take(i).All(flag.Excludes)).All(apart => apart);
    }

    private static CodedColumn Join(Flag[] flags)
    {
        int[] values = Array.ConvertAll(flags[0].Column.Codes, code => code == CodedColumn.Blank ? code : flags.Length);
        for (int f = 0; f < flags.Length; f++)
        {
            for (int row = 0; row < values.Length; row++)
                values[row] = flags[f].Column.Codes[row] == flags[f].Yes ? f : values[row];
        }

        return CodedColumn.Of([.. flags.Select(flag => flag.Column.Slots[0]).Order()], values);
    }

    /// <summary>A yes/no column, with a bit for each row that says yes.</summary>
    private sealed class Flag(CodedColumn column, int yes)
    {
        private readonly ulong[] _bits = RowsWith(yes, column.Codes);

        public CodedColumn Column { get; } = column;

        public int Yes { get; } = yes;

        public int Count => Column.Counts[Yes];

        public bool Excludes(Flag other)
        {
            for (int word = 0; word < _bits.Length; word++)
            {
                if ((_bits[word] & other._bits[word]) != 0)
                    return false;
            }

            return true;
        }

        private static ulong[] RowsWith(int code, int[] codes)
        {
            var bits = new ulong[(codes.Length + 63) / 64];
            for (int row = 0; row < codes.Length; row++)
                bits[row / 64] |= codes[row] == code ? 1UL << row : 0;
            return bits;
        }
    }
}
