namespace MLNet.KScc.Engine.Dependence;

/// <summary>
/// Tells ratings from codes that only look like them, such as brands numbered 1 to 5. A rating goes with other columns
/// smoothly along its scale: as a line or, where some people use the ends, as a U. Codes jump from one to the next.
/// </summary>
internal static class RatingTest
{
    private const int MostRows = 3_000;

    /// <summary>Each column is compared with this many others.</summary>
    private const int Partners = 4;

    /// <summary>All ratings of a table are codes if the jumps have over this share of their dependence.</summary>
    private const double OfAll = 0.22;

    /// <summary>A single one needs a greater share, since its figure is rougher.</summary>
    private const double OfOne = 0.4;

    /// <summary>
    /// Even among codes, a column is a rating if a line explains this share of its dependence. A U is not enough there,
    /// since a parabola fits any three common codes.
    /// </summary>
    private const double Straight = 0.8;

    /// <summary>Takes the mark of a rating from the columns that the rows show to be none.</summary>
    public static void Apply(RowSet rows)
    {
        var columns = rows.Domain.Columns;
        int[] ratings = Array.FindAll(rows.Domain.ByName, j =>
            columns[j].Scale is { IsRating: true, IsCertain: false }
        );
        if (ratings.Length < 2)
            return;
        int[][] places = Array.ConvertAll(ratings, j => Places(rows, j));
        var (own, all) = (new Parts[ratings.Length], new Parts());
        for (int i = 0; i < ratings.Length; i++)
        {
            own[i] = new Parts();
            for (int step = 1; step <= Partners && step < ratings.Length; step++)
                AddPair(rows, places[i], places[(i + step) % ratings.Length], own[i]);
            all.Add(own[i].Line, own[i].Bend, own[i].Jumps, own[i].Freedom);
        }

        for (int i = 0; i < ratings.Length; i++)
        {
            if ((all.AreJumpy(OfAll) && !own[i].IsStraight) || own[i].AreJumpy(OfOne))
                columns[ratings[i]].Scale = columns[ratings[i]].Scale with { IsRating = false };
        }
    }

    /// <summary>
    /// The first rows' places on a column's scale, or -1. The rows are in the order of a hash, so those are a sample.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static int[] Places(RowSet rows, int column)
    {
        var (places, points) = (new int[Math.Min(rows.Count, MostRows)], rows.Domain.Columns[column].Scale.Points);
        for (int row = 0; row < places.Length; row++)
            places[row] = Array.IndexOf(points, rows.Code(row, column));
        return places;
    }

    /// <summary>
    /// Parts Pearson's statistic of two columns into what a line along the first one's scale explains, what a bend
    /// adds, and the rest.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static void AddPair(RowSet rows, int[] first, int[] second, Parts parts)
    {
        const int Most = Scale.MostPoints;
        double[] cells = new double[Most * Most],
            firsts = new double[Most],
            seconds = new double[Most],
            line = new double[Most],
            bend = new double[Most];
        double total = 0;
        for (int row = 0; row < first.Length; row++)
        {
            if (first[row] < 0 || second[row] < 0)
                continue;

            // A respondent with a great survey weight is still one person.
            double weight = rows.Weight(row) <= rows.HeaviestPerson ? 1 : rows.Weight(row);
            cells[(second[row] * Most) + first[row]] += weight;
            firsts[first[row]] += weight;
            seconds[second[row]] += weight;
            total += weight;
        }

        int points = 0,
            others = -1;
        for (int c = 0; c < Most; c++)
            (line[c], bend[c], points, others) = (
                c,
                c * c,
                points + (firsts[c] > 0 ? 1 : 0),
                others + (seconds[c] > 0 ? 1 : 0)
            );
        if (points < 4 || others < 1)
            return;
        Standardise(line, null, firsts, total);
        Standardise(bend, line, firsts, total);
        double whole = 0,
            straight = 0,
            bent = 0;
        for (int other = 0; other < Most; other++)
        {
            var counts = cells.AsSpan(other * Most, Most);
            if (seconds[other] == 0)
                continue;
            straight += Math.Pow(Lanes.Dot(counts, line), 2) / seconds[other];
            bent += Math.Pow(Lanes.Dot(counts, bend), 2) / seconds[other];
            for (int c = 0; c < Most; c++)
                whole += firsts[c] * seconds[other] / total is > 0 and var expected
                    ? Math.Pow(counts[c] - expected, 2) / expected
                    : 0;
        }

        int freedom = (points - 3) * others;
        parts.Add(straight - others, bent - others, whole - straight - bent - freedom, freedom);
    }

    /// <summary>
    /// Gives scores a mean of 0 and a variance of 1, and takes out what they share with other such scores.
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
    /// The three parts of some pairs' statistics, each less what chance gives, and the jumps' degrees of freedom.
    /// </summary>
    private sealed class Parts
    {
        public double Line { get; private set; }

        public double Bend { get; private set; }

        public double Jumps { get; private set; }

        public double Freedom { get; private set; }

        public bool IsStraight => Line >= Straight * Whole;

        private double Whole => Line + Bend + Jumps;

        public void Add(double line, double bend, double jumps, double freedom) =>
            (Line, Bend, Jumps, Freedom) = (Line + line, Bend + bend, Jumps + jumps, Freedom + freedom);

        /// <summary>
        /// Whether the jumps have over a share of the dependence, and are five standard deviations above chance.
        /// </summary>
        public bool AreJumpy(double share) => Jumps > share * Whole && Jumps > 5 * Math.Sqrt(2 * Freedom);
    }
}
