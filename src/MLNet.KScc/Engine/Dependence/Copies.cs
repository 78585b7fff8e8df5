namespace MLNet.KScc.Engine.Dependence;

/// <summary>
/// Finds columns that only repeat another column, under other category names or more coarsely.
/// <see cref="Derivations"/> extends this to the columns that take the order of numbers, or several sources, to explain.
/// </summary>
/// <remarks>
/// How well column A determines column B is measured by guessing B. Without A, the best guess is B's commonest
/// category. The error share is the fraction of that guess's errors that remain when A is known: 0 if A gives B
/// exactly, and 1 if A does not help.
/// </remarks>
internal static class Copies
{
    /// <summary>
    /// A column counts as a copy only if this many rows lie outside its commonest category, since columns that hardly
    /// vary can be equal by chance.
    /// </summary>
    private const int MinMinorityRows = 8;

    /// <summary>One column determines another only if this many rows lie outside the other's commonest category.</summary>
    public const int MinEvidence = 2 * MinMinorityRows;

    private const int MinRowsPerCategory = 5;

    /// <summary>
    /// With more columns than this, comparing all pairs takes too long, and only exact copies are looked for.
    /// </summary>
    private const int MaxPairedColumns = 300;

    /// <summary>One column determines another if the error share is at most this.</summary>
    public const double MaxCopyErrorShare = 0.03;

    /// <summary>
    /// A looser limit on the error share. It applies to two columns that are unrelated to all other columns, such as
    /// age cut into ranges in two different ways.
    /// </summary>
    private const double MaxLonePairErrorShare = 0.35;

    /// <summary>Two columns are unrelated if the error share is above this in both directions.</summary>
    private const double MinUnrelatedErrorShare = 0.7;

    /// <summary>Each column that is not a copy, with a list of its copies.</summary>
    public static List<(CodedColumn Original, List<CodedColumn> Copies)> Find(IEnumerable<CodedColumn> columns)
    {
        List<(CodedColumn Original, List<CodedColumn> Copies)> families = [];
        Dictionary<int[], int> familyOf = new(Arrays.ByContent);
        foreach (var column in columns)
        {
            if (column.Minority >= MinMinorityRows && !familyOf.TryAdd(column.Codes, families.Count))
                families[familyOf[column.Codes]].Copies.Add(column);
            else
                families.Add((column, []));
        }

        return families.Count is > 2 and <= MaxPairedColumns ? WithNearCopies(families) : families;
    }

    /// <summary>Whether a column's categories repeat enough that it cannot determine others merely as an id does.</summary>
    public static bool HasRepeats(CodedColumn column) => MinRowsPerCategory * column.Counts.Length <= column.Filled;

    /// <summary>Whether a column only repeats another, under other category names or more coarsely.</summary>
    public static bool IsRecode(CodedColumn from, CodedColumn to) =>
        MinRowsPerCategory * from.Counts.Length <= to.Filled && Determines(from, to, MaxCopyErrorShare);

    /// <summary>
    /// Whether each of some codes always goes with the same other code, or always with a blank. Rows in which the first
    /// is blank do not count.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public static bool GivesExactly(int[] from, int categories, int[] to)
    {
        // A partner is stored as its code plus 2, so that 0 means that none has been seen.
        var partners = new int[categories];
        for (int row = 0; row < from.Length; row++)
        {
            if (from[row] == CodedColumn.Blank)
                continue;
            if (partners[from[row]] != 0 && partners[from[row]] != to[row] + 2)
                return false;
            partners[from[row]] = to[row] + 2;
        }

        return true;
    }

    /// <summary>Whether the combination of two columns always gives a third.</summary>
    public static bool GiveExactly(CodedColumn first, CodedColumn second, CodedColumn to)
    {
        int width = second.Counts.Length + 1;
        var pairs = new int[to.Codes.Length];
        for (int row = 0; row < pairs.Length; row++)
            pairs[row] =
                to.Codes[row] == CodedColumn.Blank
                    ? CodedColumn.Blank
                    : ((first.Codes[row] + 1) * width) + second.Codes[row] + 1;
        return GivesExactly(pairs, (first.Counts.Length + 1) * width, to.Codes);
    }

    /// <summary>
    /// Also treats a column as a copy if another column determines it, as a town determines its region. This is done
    /// only where just two or three columns are linked in this way, because strong clusters also make many columns
    /// determine each other, and those must not be taken for copies.
    /// </summary>
    private static List<(CodedColumn Original, List<CodedColumn> Copies)> WithNearCopies(
        List<(CodedColumn Original, List<CodedColumn> Copies)> families
    )
    {
        int count = families.Count;
        var follows = new bool[count, count];
        for (int a = 0; a < count; a++)
        {
            for (int b = 0; b < count; b++)
                follows[a, b] = Near(a, b, MaxCopyErrorShare);
        }

        // A column is linked to itself, and to each column that it determines or is determined by.
        int[] all = [.. Enumerable.Range(0, count)];
        var links = Array.ConvertAll(all, a => all.Where(b => a == b || follows[a, b] || follows[b, a]).ToHashSet());

        bool Near(int a, int b, double errors) =>
            a != b && Determines(families[a].Original, families[b].Original, errors);
        bool AreAlone(int a, int b) =>
            !Enumerable
                .Range(0, count)
                .Any(c =>
                    c != a
                    && c != b
                    && (
                        Near(a, c, MinUnrelatedErrorShare)
                        || Near(c, a, MinUnrelatedErrorShare)
                        || Near(b, c, MinUnrelatedErrorShare)
                        || Near(c, b, MinUnrelatedErrorShare)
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
                        .Where(b => Near(a, b, MaxLonePairErrorShare))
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
    /// Whether two closely related columns record the same fact, rather than two correlated facts such as height and
    /// sex. They do if the first nearly always gives the second, or if both are one number cut into ranges in different
    /// ways. In that case the filled cells of their cross table form a staircase, which has at most m + n - 1 cells for
    /// m and n categories.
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
            || to.Minority < MinEvidence
            || !HasRepeats(from)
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
