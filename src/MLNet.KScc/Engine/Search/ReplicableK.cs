namespace MLNet.KScc.Engine.Search;

/// <summary>
/// Chooses the most detailed k that predicts unseen rows and comes back on other halves of the data. See
/// docs/choosing-k.md.
/// </summary>
internal static class ReplicableK
{
    /// <summary>
    /// The least agreement of two halves, and the least match of each cluster, with which a k comes back.
    /// </summary>
    public const double Holds = 0.7;

    /// <summary>
    /// The least match of each cluster at the k where prediction peaks. Half the rows show a small one poorly.
    /// </summary>
    private const double AtPeak = 0.6;

    /// <summary>
    /// Among many k, one may hold by luck. So to replace a coarser k that holds, a k must exceed <see cref="Holds"/> by
    /// its standard error, and by this much for each of up to three k between them. The k at which prediction stops
    /// improving is exempt.
    /// </summary>
    private const double ForAGap = 0.05;

    /// <summary>
    /// A k that gains under <see cref="Slight"/> more than the last that held must have this agreement, or lose no more
    /// than <see cref="Drop"/> of that one's.
    /// </summary>
    private const double Plain = 0.78;
    private const double Slight = 0.08;
    private const double Drop = 0.1;

    /// <summary>
    /// Two gains count as equal if they differ by less than this share, or by less than <see cref="LeastGain"/>.
    /// </summary>
    private const double Equal = 0.01;

    /// <summary>In the summed log-likelihood of the held-out rows. It stands for odds of about 20 to 1.</summary>
    private const double LeastGain = 3;

    private const double PriceOfACluster = 0.03;

    /// <param name="figures">The candidates' figures, in order of k.</param>
    /// <param name="people">How many rows two halves have.</param>
    /// <returns>The place of the chosen k among the figures, and the standing of each.</returns>
    public static (int Chosen, Standing[] Standings) Choose(Replication[] figures, int people)
    {
        double below = 0;
        var standings = new Standing[figures.Length];
        int held = -1;
        bool gainedBefore = false;
        for (int i = 0; i < figures.Length; below = Math.Max(below, figures[i++].Gain))
        {
            var (k, agreement, gain, weakest) = figures[i];
            if (k == 1)
                continue;

            // All rows tell more than half of them do, so the first k that only keeps up may be taken if it comes back.
            bool gains = gain - below > Math.Max(LeastGain / people, Equal * below),
                keepsUp = gainedBefore && gain >= (1 - Equal) * below && Math.Min(agreement, weakest) >= Holds;
            standings[i] =
                !gains && !keepsUp ? Standing.NoGain
                : figures[i].IsTooSmall ? Standing.TooSmall
                : agreement < Holds ? Standing.Disagrees
                : weakest < (IsPeak(figures, i) ? AtPeak : Holds) ? Standing.LosesOne
                : held >= 0 && agreement < ToReplace(figures, held, i) ? Standing.Unsure
                : Standing.Holds;
            gainedBefore = gains;
            held = standings[i] == Standing.Holds ? i : held;
        }

        if (held >= 0)
            return (held, standings);

        // No k holds. One that at least predicts is still better than one cluster.
        int Rank(int i) =>
            standings[i] switch
            {
                Standing.Disagrees or Standing.LosesOne => 3,
                _ when figures[i].Clusters == 1 => 2,
                _ => figures[i].IsTooSmall ? 0 : 1,
            };
        return (Enumerable.Range(0, figures.Length).MaxBy(i => (10 * Rank(i)) + Merit(figures[i])), standings);
    }

    /// <summary>
    /// Ranks the k that do not hold. Their figures are rough, so of two close ones the smaller k wins.
    /// </summary>
    public static double Merit(Replication figures) => figures.Agreement - (PriceOfACluster * figures.Clusters);

    /// <summary>The agreement with which the k at one place replaces the coarser one at another, which holds.</summary>
    private static double ToReplace(Replication[] figures, int held, int place)
    {
        var finer = figures[place];
        double needed = IsPeak(figures, place)
            ? Holds
            : Holds + Math.Max(finer.Error, ForAGap * Math.Min(3, place - held - 1));
        return finer.Gain < (1 + Slight) * figures[held].Gain
            ? Math.Max(needed, Math.Min(Plain, figures[held].Agreement - Drop))
            : needed;
    }

    /// <summary>
    /// Whether prediction stops improving at a k, which shows that the table has that many groups and no more.
    /// </summary>
    private static bool IsPeak(Replication[] figures, int place) =>
        place < figures.Length - 1 && figures[place].Gain >= (1 - Equal) * figures.Max(one => one.Gain);
}
