namespace MLNet.KScc.Engine.Dependence;

/// <summary>
/// Finds columns that only repeat another column, under other category names or more coarsely.
/// </summary>
/// <remarks>
/// How closely column B follows from column A is measured by guessing B. Without A, the best guess is B's commonest
/// category. The measure is the share of that guess's errors that remain when A is known.
/// </remarks>
internal static class Copies
{
    /// <summary>
    /// A copy needs this many rows outside its commonest category, since columns that hardly vary are alike by chance.
    /// </summary>
    private const int LeastMinority = 8;

    /// <summary>
    /// With more columns than this, comparing all pairs takes too long, and only exact copies are looked for.
    /// </summary>
    private const int MostPairedColumns = 300;

    /// <summary>A column follows from another if at most this share of the errors remains.</summary>
    private const double Follows = 0.03;

    /// <summary>
    /// A looser limit on that share, for two columns that are unrelated to all others, such as age under two sets of
    /// cuts.
    /// </summary>
    private const double Pairs = 0.35;

    /// <summary>Two columns are unrelated if more than this share of the errors remains, both ways.</summary>
    private const double Unrelated = 0.7;

    /// <summary>Each column that is not a copy, with a list of its copies.</summary>
    public static List<(CodedColumn Original, List<CodedColumn> Copies)> Find(IEnumerable<CodedColumn> columns)
    {
        List<(CodedColumn Original, List<CodedColumn> Copies)> families = [];
        Dictionary<int, List<int>> byHash = [];
        foreach (var column in columns)
        {
            var hash = new HashCode();
            hash.AddBytes(System.Runtime.InteropServices.MemoryMarshal.AsBytes(column.Codes.AsSpan()));
            var alike = byHash[hash.ToHashCode()] = byHash.GetValueOrDefault(hash.ToHashCode(), []);
            int same = alike.FindIndex(f => families[f].Original.Codes.AsSpan().SequenceEqual(column.Codes));
            if (same >= 0 && column.Minority >= LeastMinority)
            {
                families[alike[same]].Copies.Add(column);
                continue;
            }

            alike.Add(families.Count);
            families.Add((column, []));
        }

        return families.Count is > 2 and <= MostPairedColumns ? WithNearCopies(families) : families;
    }

    /// <summary>
    /// Also takes a column for a copy if it follows from another, as a region does from a town. That holds only within
    /// a set of two or three such columns, because strong clusters make many columns follow from each other too.
    /// </summary>
    private static List<(CodedColumn Original, List<CodedColumn> Copies)> WithNearCopies(
        List<(CodedColumn Original, List<CodedColumn> Copies)> families
    )
    {
        int count = families.Count;
        var links = new HashSet<int>[count];
        var follows = new bool[count, count];
        for (int a = 0; a < count; a++)
            links[a] = [a];
        for (int a = 0; a < count; a++)
        {
            for (int b = 0; b < count; b++)
            {
                if (a != b && (follows[a, b] = Determines(families[a].Original, families[b].Original, Follows)))
                    (_, _) = (links[a].Add(b), links[b].Add(a));
            }
        }

        bool Near(int a, int b, double errors) =>
            a != b && Determines(families[a].Original, families[b].Original, errors);
        bool AreAlone(int a, int b) =>
            !Enumerable
                .Range(0, count)
                .Any(c =>
                    c != a
                    && c != b
                    && (
                        Near(a, c, Unrelated) || Near(c, a, Unrelated) || Near(b, c, Unrelated) || Near(c, b, Unrelated)
                    )
                );

        HashSet<int> discounted = [];
        for (int a = 0; a < count; a++)
        {
            int[] others = [.. links[a].Where(b => b != a).Order()];
            if (discounted.Contains(a) || !others.All(b => follows[a, b] && links[b].IsSubsetOf(links[a])))
                continue;
            if (others.Length == 0)
                others =
                [
                    .. Enumerable
                        .Range(0, count)
                        .Where(b => Near(a, b, Pairs))
                        .Take(1)
                        .Where(b => AreAlone(a, b) && AreOneThing(families[a].Original, families[b].Original)),
                ];
            foreach (int b in others.Length <= Math.Min(2, count - 3) ? others : [])
            {
                if (discounted.Add(b))
                    families[a].Copies.AddRange([families[b].Original, .. families[b].Copies]);
            }
        }

        return [.. families.Where((_, f) => !discounted.Contains(f))];
    }

    /// <summary>
    /// Whether a close pair of columns is one fact twice, and not two that go together, such as height and sex. Either
    /// the first nearly always gives the second, or they are two sets of cuts of one number. Those have a staircase of
    /// pairs of categories, and no others.
    /// </summary>
    private static bool AreOneThing(CodedColumn from, CodedColumn to)
    {
        var pairs = from
            .Codes.Zip(to.Codes)
            .Where(pair => pair.First != CodedColumn.Blank && pair.Second != CodedColumn.Blank)
            .GroupBy(pair => pair, (pair, same) => KeyValuePair.Create(pair, same.Count()))
            .ToArray();
        double rows = pairs.Sum(pair => pair.Value);
        int guessed = pairs.GroupBy(pair => pair.Key.First).Sum(ofFirst => ofFirst.Max(pair => pair.Value)),
            onStairs = pairs
                .Select(pair => pair.Value)
                .OrderDescending()
                .Take(from.Counts.Length + to.Counts.Length - 1)
                .Sum();
        return guessed >= 0.9 * rows || (to.Counts.Length > 2 && onStairs >= 0.99 * rows);
    }

    /// <summary>
    /// Whether knowing one column's category leaves at most the given share of the errors in guessing the other's.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static bool Determines(CodedColumn from, CodedColumn to, double share)
    {
        int width = to.Counts.Length;
        if (
            width > from.Counts.Length
            || to.Minority < 2 * LeastMinority
            || 5 * from.Counts.Length > from.Filled
            || from.Minority < (1 - share) * to.Minority
            || (long)from.Counts.Length * width > 100_000
        )
            return false;

        var cells = new int[from.Counts.Length * width];
        var most = new int[from.Counts.Length];
        int errors = 0;
        double allowed = share * to.Minority;
        for (int row = 0; row < to.Codes.Length && errors <= allowed; row++)
        {
            // The rows are in random order, so give up early if the errors so far are well above the allowed rate.
            if (row % 256 == 0 && errors > 30 + (1.5 * allowed * row / to.Codes.Length))
                return false;
            int a = from.Codes[row],
                b = to.Codes[row];
            if (b == CodedColumn.Blank)
                continue;
            if (a != CodedColumn.Blank && ++cells[(a * width) + b] > most[a])
                most[a]++;
            else
                errors++;
        }

        return errors <= allowed;
    }
}
