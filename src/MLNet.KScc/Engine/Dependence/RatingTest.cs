namespace MLNet.KScc.Engine.Dependence;

/// <summary>
/// Tells real ratings from codes that only look like ratings, such as brands numbered 1 to 5. A rating's association
/// with other columns changes smoothly along its scale: as a line, or as a U if some people favour both ends. The
/// association of mere codes jumps from one code to the next. So Pearson's chi-square for pairs of columns is split
/// into three parts: the line, the bend (a parabola) and the jumps (all the rest).
/// </summary>
internal static class RatingTest
{
    private const int MaxSampleRows = 3_000;

    /// <summary>Each column is compared with this many others.</summary>
    private const int PartnersPerColumn = 4;

    /// <summary>
    /// If the jumps make up more than this share of the dependence of all tested columns together, the columns are
    /// taken to be codes.
    /// </summary>
    private const double MaxJumpShareOfTable = 0.22;

    /// <summary>
    /// The limit on the jumps' share for a single column. It is higher because one column's estimate is noisier.
    /// </summary>
    private const double MaxJumpShareOfColumn = 0.4;

    /// <summary>
    /// Even in a table of codes, a column stays a rating if the line explains this share of its dependence. The bend
    /// does not count here, since a parabola fits any three common codes.
    /// </summary>
    private const double MinLineShare = 0.8;

    /// <summary>
    /// Clears <see cref="Scale.IsRating"/> on each column whose data behaves like codes rather than like a rating.
    /// </summary>
    public static void Apply(RowSet rows)
    {
        var columns = rows.Domain.Columns;
        int[] ratings = Array.FindAll(rows.Domain.ByName, j =>
            columns[j].Scale is { IsRating: true, IsCertain: false }
        );
        if (ratings.Length < 2)
            return;
        int[][] places = Array.ConvertAll(ratings, j => Places(rows, j));
        var own = new Parts[ratings.Length];
        for (int i = 0; i < ratings.Length; i++)
        {
            for (int step = 1; step <= PartnersPerColumn && step < ratings.Length; step++)
                own[i] += OfPair(rows, places[i], places[(i + step) % ratings.Length]);
        }

        var all = own.Aggregate((sum, parts) => sum + parts);
        for (int i = 0; i < ratings.Length; i++)
        {
            if ((all.AreJumpy(MaxJumpShareOfTable) && !own[i].IsStraight) || own[i].AreJumpy(MaxJumpShareOfColumn))
                columns[ratings[i]].Scale = columns[ratings[i]].Scale with { IsRating = false };
        }
    }

    /// <summary>
    /// For each of the first rows, the position of its answer on the column's scale, or -1 if it is off the scale. Rows
    /// are stored in the order of a hash, so the first rows are a random sample.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static int[] Places(RowSet rows, int column)
    {
        int[] places = new int[Math.Min(rows.Count, MaxSampleRows)],
            points = rows.Domain.Columns[column].Scale.Points;
        for (int row = 0; row < places.Length; row++)
            places[row] = Array.IndexOf(points, rows.Code(row, column));
        return places;
    }

    /// <summary>
    /// Splits Pearson's chi-square of two columns into the part that a line along the first column's scale explains,
    /// the part that a bend adds, and the rest.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static Parts OfPair(RowSet rows, int[] first, int[] second)
    {
        const int MaxPoints = Scale.MostPoints;
        double[] cells = new double[MaxPoints * MaxPoints],
            firsts = new double[MaxPoints],
            seconds = new double[MaxPoints],
            line = new double[MaxPoints],
            bend = new double[MaxPoints];
        double total = 0;
        for (int row = 0; row < first.Length; row++)
        {
            if (first[row] < 0 || second[row] < 0)
                continue;

            // A large survey weight must not inflate the statistic, so a row that is one person counts as 1. Only a row
            // that stands for several people counts by its weight.
            double weight = rows.Weight(row) <= rows.HeaviestPerson ? 1 : rows.Weight(row);
            cells[(second[row] * MaxPoints) + first[row]] += weight;
            firsts[first[row]] += weight;
            seconds[second[row]] += weight;
            total += weight;
        }

        int points = firsts.Length - firsts.AsSpan().Count(0),
            others = seconds.Length - seconds.AsSpan().Count(0) - 1;
        if (points < 4 || others < 1)
            return default;
        for (int c = 0; c < MaxPoints; c++)
        {
            line[c] = c;
            bend[c] = c * c;
        }

        Standardise(line, null, firsts, total);
        Standardise(bend, line, firsts, total);
        double whole = 0,
            straight = 0,
            bent = 0;
        for (int other = 0; other < MaxPoints; other++)
        {
            var counts = cells.AsSpan(other * MaxPoints, MaxPoints);
            if (seconds[other] == 0)
                continue;
            straight += Math.Pow(Lanes.Dot(counts, line), 2) / seconds[other];
            bent += Math.Pow(Lanes.Dot(counts, bend), 2) / seconds[other];
            for (int c = 0; c < MaxPoints; c++)
                whole += firsts[c] * seconds[other] / total is > 0 and var expected
                    ? Math.Pow(counts[c] - expected, 2) / expected
                    : 0;
        }

        int freedom = (points - 3) * others;
        return new(straight - others, bent - others, whole - straight - bent - freedom, freedom);
    }

    /// <summary>
    /// Gives the scores a mean of 0 and a variance of 1, weighted by <paramref name="counts"/>. If standardised
    /// <paramref name="others"/> are given, the scores are also made uncorrelated with them.
    /// </summary>
    private static void Standardise(double[] scores, double[]? others, double[] counts, double total)
    {
        double mean = Lanes.Dot(scores, counts) / total,
            shared = 0,
            variance = 0;
        for (int c = 0; c < scores.Length && others is not null; c++)
            shared += counts[c] * scores[c] * others[c] / total;
        for (int c = 0; c < scores.Length; c++)
            variance += counts[c] * Math.Pow(scores[c] -= mean + (shared * (others?[c] ?? 0)), 2) / total;
        for (int c = 0; c < scores.Length; c++)
            scores[c] /= Math.Sqrt(variance);
    }

    /// <summary>
    /// The three parts of Pearson's chi-square, summed over some pairs of columns. Each has had its expected value
    /// under independence subtracted. <c>Freedom</c> is the jumps' degrees of freedom.
    /// </summary>
    private readonly record struct Parts(double Line, double Bend, double Jumps, double Freedom)
    {
        public bool IsStraight => Line >= MinLineShare * Whole;

        private double Whole => Line + Bend + Jumps;

        public static Parts operator +(Parts a, Parts b) =>
            new(a.Line + b.Line, a.Bend + b.Bend, a.Jumps + b.Jumps, a.Freedom + b.Freedom);

        /// <summary>
        /// Whether the jumps make up more than the given share of the dependence, and are also five standard deviations
        /// above what chance would give.
        /// </summary>
        public bool AreJumpy(double share) => Jumps > share * Whole && Jumps > 5 * Math.Sqrt(2 * Freedom);
    }
}
