using MLNet.KScc.Engine;

namespace MLNet.KScc.Analysis;

/// <summary>The checks' results as sentences, for a reader who has not heard of a silhouette.</summary>
internal static class PlainWords
{
    private const double Stable = 0.75;
    private const double UsuallyWins = 0.7;
    private const double Nested = 0.85;

    public static string Verdict(StructureTest structure, Stability stability, int k, bool searched)
    {
        if (structure.Gap <= structure.Threshold)
        {
            return "No structure found: these rows group no better than shuffled ones. "
                + (k == 1 ? "They are best seen as one group." : $"The {k} groups here are only a way to cut them up.");
        }

        if (k == 1)
            return "The rows are best seen as one group. They do group a little better than shuffled ones, but too little to tell groups apart.";

        double wins = stability.WinShares.GetValueOrDefault(k);
        int shaky = stability.Jaccard.Count(overlap => overlap < Stable);
        string trust =
            wins >= UsuallyWins && shaky == 0 ? "That is a firm result"
            : wins >= UsuallyWins / 2 && 2 * shaky <= k ? "Take that with some care"
            : "That is a rough guide";
        string groups =
            shaky == 0 ? "every group held together"
            : shaky == k ? "no group held together well"
            : $"{shaky} of the groups did not hold together";
        return searched
            ? $"The rows fall into {k} groups. {trust}: {k} won in {Percent(wins)} of reruns on part of the rows, and {groups}."
            : $"The rows have structure, and were split into {k} groups as asked. In reruns on part of the rows, {groups}.";
    }

    /// <param name="rival">The other method's search.</param>
    /// <param name="overlap">Shares of all rows, by the model's cluster and then the other method's.</param>
    public static string SecondOpinion(SearchSettings rival, double[][] overlap)
    {
        int own = overlap.Length,
            other = overlap[0].Length;
        bool latent = rival.Method == Method.LatentClass;
        string start = latent ? "A second opinion (latent classes)" : "A second opinion (k-SCC)";
        if (other == own)
            return $"{start} also finds {own}.";
        if (other == 1)
            return $"{start} finds just one group, which tends to mean that any groups are weak, or the rows few.";
        if (own == 1)
            return $"{start} finds {other}, but that method cannot answer one.";

        // By the finer clustering's cluster, its rows in each of the coarser's.
        double[][] finer =
            other > own ? [.. overlap[0].Select((_, l) => Array.ConvertAll(overlap, row => row[l]))] : overlap;
        double nested = finer.Sum(row => row.Max());
        var homes = Enumerable.Range(0, finer.Length).ToLookup(l => Array.IndexOf(finer[l], finer[l].Max()));
        string count = other == rival.MaxClusters ? $"{other} or more" : $"{other}";
        if (nested < Nested)
        {
            return $"{start} finds {count}, cut another way (only {Percent(nested)} of rows nest), which tends to mean "
                + "that the groups shade into each other.";
        }

        var shared = homes.Where(home => home.Count() > 1).OrderBy(home => home.Key);
        return other > own
            ? $"{start} finds {count}, which tends to mean subgroups, or columns that overlap in meaning. It splits "
                + $"{Some(shared.Select(home => $"group {home.Key + 1} in {home.Count()}"))} ({Percent(nested)} of rows nest)."
            : $"{start} finds {count}, which tends to mean that some groups are close kin. It joins groups "
                + $"{Some(shared.Select(home => string.Join('+', home.Select(l => l + 1))))} ({Percent(nested)} of rows nest).";
    }

    private static string Percent(double share) => FormattableString.Invariant($"{100 * share:0}%");

    private static string Some(IEnumerable<string> items) =>
        string.Join(", ", items.Take(5)) + (items.Count() > 5 ? " and others" : "");
}
