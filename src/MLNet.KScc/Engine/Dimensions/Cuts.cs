namespace MLNet.KScc.Engine.Dimensions;

/// <summary>Cuts the rows' places on one dimension into parts whose weights are as nearly equal as ties allow.</summary>
internal static class Cuts
{
    /// <summary>
    /// Places that are closer than this count as tied, since scoring rounds each answer's points and could put either
    /// row on the wrong side of a cut between them. A large table has no gaps this wide, and so gets a lower limit.
    /// </summary>
    private const double MinGap = 1e-4;

    /// <summary>
    /// The cuts in rising order, each halfway between two places. They are fewer than asked for if too few places
    /// differ. Both arrays are sorted in place.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public static double[] Of(double[] places, double[] weights, int parts)
    {
        Array.Sort(places, weights);
        double minGap = Math.Min(MinGap, 1.0 / places.Length);

        // Every possible cut, and the weight of the rows below it.
        List<double> possible = [];
        List<double> below = [];
        double total = weights[0];
        for (int i = 1; i < places.Length; i++)
        {
            if (places[i] - places[i - 1] > minGap)
            {
                possible.Add((places[i] + places[i - 1]) / 2);
                below.Add(total);
            }

            total += weights[i];
        }

        return Array.ConvertAll(Choose(below, total, Math.Min(parts - 1, below.Count)), cut => possible[cut]);
    }

    /// <summary>The part that a place is in, from 0 for the lowest.</summary>
    public static int PartOf(double place, double[] cuts) => cuts.Count(cut => cut < place);

    /// <summary>
    /// Starts each cut at its quantile. A large tie pushes a cut away from there, so each is then moved to the middle
    /// of its two parts, for as long as that makes them more equal.
    /// </summary>
    private static int[] Choose(List<double> below, double total, int count)
    {
        var cuts = new int[count];
        for (int c = 0; c < count; c++)
        {
            int atQuantile = Nearest(below, total * (c + 1) / (count + 1));
            cuts[c] = Math.Clamp(atQuantile, c == 0 ? 0 : cuts[c - 1] + 1, below.Count - count + c);
        }

        for (bool moved = true; moved; )
        {
            moved = false;
            for (int c = 0; c < count; c++)
            {
                double middle = ((c == 0 ? 0 : below[cuts[c - 1]]) + (c == count - 1 ? total : below[cuts[c + 1]])) / 2;
                int nearest = Nearest(below, middle);
                if (Math.Abs(below[nearest] - middle) >= Math.Abs(below[cuts[c]] - middle))
                    continue;
                cuts[c] = nearest;
                moved = true;
            }
        }

        return cuts;
    }

    private static int Nearest(List<double> rising, double target)
    {
        int found = rising.BinarySearch(target);
        int above = Math.Min(found < 0 ? ~found : found, rising.Count - 1);
        return above > 0 && target - rising[above - 1] <= rising[above] - target ? above - 1 : above;
    }
}
