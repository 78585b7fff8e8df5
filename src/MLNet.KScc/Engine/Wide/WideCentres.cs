namespace MLNet.KScc.Engine.Wide;

/// <summary>
/// The k-SCC centres in a <see cref="WideColumn"/>, and Lin's dissimilarity from them. A category's distance from a
/// cluster that lacks it depends only on its group (see <see cref="PooledLinMeasure"/>). So distances are kept by
/// group, and corrected for the few clusters that have the category.
/// </summary>
internal sealed unsafe class WideCentres
{
    private readonly WideCounts _counts;
    private readonly Column _column;
    private readonly int[] _groupOf;
    private readonly double[] _within;
    private readonly int _stride;

    /// <summary>
    /// Eq. 10 gives a category that is in cluster l the probability <c>_even[l] + count * _perRow[l]</c>.
    /// </summary>
    private readonly double[] _even;
    private readonly double[] _perRow;

    /// <summary>The clusters with only ignored blanks here, whose centre is the overall distribution.</summary>
    private readonly int[] _unknown;

    /// <summary>
    /// For each group and cluster, the dissimilarity from the centre of a category that the cluster lacks.
    /// </summary>
    private readonly double[] _sums;
    private readonly double _greatestMass;

    /// <summary>Keeps a reference to the counts, which must not change while this object is used.</summary>
    [MethodImpl(Hot.Loop)]
    public WideCentres(WideCounts counts, double[] bandwidths)
    {
        var (summary, measure) = (counts.Summary(), counts.Column.Measure);
        (_counts, _column, _groupOf, _within, _stride) = (
            counts,
            counts.Column.Column,
            measure.GroupOf,
            measure.WithinGroup,
            counts.Stride
        );
        (_even, _perRow) = (new double[_stride], new double[_stride]);
        List<int> unknown = [];
        for (int l = 0; l < counts.Clusters; l++)
        {
            if (summary.Totals[l] == 0)
                unknown.Add(l);
            else
                (_even[l], _perRow[l]) = (bandwidths[l] / summary.Present[l], (1 - bandwidths[l]) / summary.Totals[l]);
        }

        _unknown = [.. unknown];
        var pooled = new double[_within.Length * _stride];
        _greatestMass = Pool(pooled);
        foreach (int l in _unknown)
        {
            for (int v = 0; v < _groupOf.Length; v++)
                pooled[(_groupOf[v] * _stride) + l] += _column.Shares[v];
            _greatestMass = Math.Max(_greatestMass, _column.Shares.Max());
        }

        _sums = measure.SumOverGroups(pooled, _stride);
    }

    /// <summary>
    /// Writes, for each group and cluster, the whole-number distance of a category that the cluster lacks.
    /// </summary>
    /// <returns>The most that a category's distances from two clusters can differ, in whole numbers.</returns>
    [MethodImpl(Hot.Loop)]
    public long WriteLacking(Span<int> byGroup, int stride, double scale)
    {
        int widest = 0;
        for (int group = 0; group < _within.Length; group++)
        {
            int least = int.MaxValue,
                most = 0;
            for (int l = 0; l < _counts.Clusters; l++)
            {
                int distance = byGroup[(group * stride) + l] = DistanceTable.ToFixedPoint(Distance(group, l, 0), scale);
                (least, most) = (
                    Math.Min(least, DistanceTable.ToFixedPoint(Distance(group, l, _greatestMass), scale)),
                    Math.Max(most, distance)
                );
            }

            widest = Math.Max(widest, most - least);
        }

        return widest;
    }

    /// <summary>
    /// Corrects sums to which a category's distances from <see cref="WriteLacking"/> were added, for the clusters that
    /// do have the category.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void Correct(Span<int> sums, ReadOnlySpan<int> lacking, int code, double scale)
    {
        int group = _groupOf[code];
        for (
            var (cell, end) = _counts.MayHave(code) ? (_counts.Starts[code], _counts.Starts[code + 1]) : (0, 0);
            cell < end;
            cell++
        )
        {
            if (_counts.Counts[cell] is > 0 and var count && _counts.Owners[cell] is var l)
                sums[l] +=
                    DistanceTable.ToFixedPoint(Distance(group, l, _even[l] + (count * _perRow[l])), scale) - lacking[l];
        }

        foreach (int l in _unknown)
            sums[l] += DistanceTable.ToFixedPoint(Distance(group, l, _column.Shares[code]), scale) - lacking[l];
    }

    /// <summary>
    /// Adds the column's part of Eq. 16 to a sum. It adds by category and then by cluster, as an ordinary table does,
    /// so that the rounding is the same.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public double Cost(WideCounts members, double sum)
    {
        for (int v = 0; v < _groupOf.Length; v++)
        {
            for (int done = -1; NextCell(members, v, done) is >= 0 and int cell;)
            {
                int l = done = members.Owners[cell];
                double count = _counts[v, l];
                double mass =
                    count > 0 ? _even[l] + (count * _perRow[l])
                    : _unknown.AsSpan().Contains(l) ? _column.Shares[v]
                    : 0;
                sum += members.Counts[cell] * Distance(_groupOf[v], l, mass);
            }
        }

        return sum;
    }

    /// <summary>
    /// Among a category's cells that have a count, the one with the lowest cluster above the given one, or -1.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int NextCell(WideCounts counts, int category, int above)
    {
        int next = -1;
        for (int cell = counts.Starts[category]; cell < counts.Starts[category + 1]; cell++)
        {
            if (
                counts.Counts[cell] > 0
                && counts.Owners[cell] > above
                && (next < 0 || counts.Owners[cell] < counts.Owners[next])
            )
                next = cell;
        }

        return next;
    }

    /// <summary>
    /// The distance of a category that has the given probability in the centre. As in
    /// <see cref="PooledLinMeasure.Apply"/>, its own probability is taken out of the group's sum.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Distance(int group, int cluster, double mass) =>
        _sums[(group * _stride) + cluster] - (mass * _within[group]) is > 0 and var rest ? rest * _column.Weight : 0;

    /// <summary>Adds up the centres' probabilities (Eq. 10) for each group and cluster.</summary>
    /// <returns>The greatest probability of any category in any of those centres.</returns>
    [MethodImpl(Hot.Loop)]
    private double Pool(double[] pooled)
    {
        long greatest = 0;
        fixed (
            double* counts = _counts.Counts,
                even = _even,
                perRow = _perRow,
                sums = pooled
        )
        fixed (ushort* owners = _counts.Owners)
        fixed (int* groups = _counts.Groups)
        {
            for (nint cell = 0, end = _counts.Groups.Length, stride = _stride; cell < end; cell++)
            {
                // An empty cell's probability is masked to 0, since a branch would be hard to predict. Doubles that are
                // not negative compare as their bits do.
                nint l = owners[cell];
                long mass =
                    BitConverter.DoubleToInt64Bits(even[l] + (counts[cell] * perRow[l]))
                    & (-((long*)counts)[cell] >> 63);
                sums[(groups[cell] * stride) + l] += BitConverter.Int64BitsToDouble(mass);
                if (mass > greatest)
                    greatest = mass;
            }
        }

        return BitConverter.Int64BitsToDouble(greatest);
    }
}
