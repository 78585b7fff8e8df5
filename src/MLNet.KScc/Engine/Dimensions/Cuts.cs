namespace MLNet.KScc.Engine.Dimensions;

/// <summary>Cuts the rows' places on one dimension into parts of as equal a weight as ties allow.</summary>
internal static class Cuts
{
    /// <summary>Closer places count as tied, since scoring rounds each answer's points to about this.</summary>
    private const double MinGap = 1e-6;

    /// <summary>
    /// The rows are taken in this many slices of equal weight, and only the widest gap of each slice may be cut. That
    /// keeps a cut away from its neighbours, so that rounding does not put one of them on the wrong side.
    /// </summary>
    private const int Slices = 500;

    /// <summary>
    /// The cuts in rising order, each halfway between two places. They are fewer than asked for if too few places
    /// differ. Both arrays are sorted in place.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public static double[] Of(double[] places, double[] weights, int parts)
    {
        Array.Sort(places, weights);
        double total = weights.Sum();

        // Every possible cut, and the weight of the rows below it.
        List<double> possible = [];
        List<double> below = [];
        int lastSlice = -1;
        double widest = 0;
        double passed = 0;
        for (int i = 1; i < places.Length; i++)
        {
            passed += weights[i - 1];
            int slice = (int)(Slices * passed / total);
            double gap = places[i] - places[i - 1];
            if (gap <= (slice == lastSlice ? widest : MinGap))
                continue;
            if (slice != lastSlice)
            {
                possible.Add(0);
                below.Add(0);
            }

            possible[^1] = places[i] - (gap / 2);
            below[^1] = passed;
            lastSlice = slice;
            widest = gap;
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

        for (bool moved = true; moved;)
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
