namespace MLNet.KScc.Engine.Wide;

/// <summary>
/// The k-SCC cluster centres for one column with very many categories (a <see cref="WideColumn"/>), and Lin's
/// dissimilarity from those centres. Categories with the same overall frequency form a group (see
/// <see cref="PooledLinMeasure"/>), and a category's distance from a cluster in which it does not occur depends only on
/// its group. So distances are stored by group, and are corrected for the few clusters in which the category does
/// occur. Equation numbers refer to the k-SCC paper.
/// </summary>
internal sealed unsafe class WideCentres
{
    private readonly WideCounts _counts;
    private readonly Column _column;
    private readonly int[] _groupOf;
    private readonly double[] _within;
    private readonly int _stride;

    /// <summary>
    /// By Eq. 10, a category that occurs in cluster l has the probability <c>_even[l] + count * _perRow[l]</c> in that
    /// cluster's centre.
    /// </summary>
    private readonly double[] _even;
    private readonly double[] _perRow;

    /// <summary>
    /// The clusters that have only blanks in this column, when blanks are ignored. Their centre is the column's overall
    /// distribution.
    /// </summary>
    private readonly int[] _unknown;

    /// <summary>
    /// For each group and cluster, the dissimilarity between the centre and a category that does not occur in the
    /// cluster.
    /// </summary>
    private readonly double[] _sums;
    private readonly double _greatestMass;

    /// <summary>Keeps a reference to the counts, which must not change while this object is used.</summary>
    [MethodImpl(Hot.Loop)]
    public WideCentres(WideCounts counts, double[] bandwidths)
    {
        _counts = counts;
        _column = counts.Column.Column;
        _groupOf = counts.Column.Measure.GroupOf;
        _within = counts.Column.Measure.WithinGroup;
        _stride = counts.Stride;
        _even = new double[_stride];
        _perRow = new double[_stride];
        var summary = counts.Summary();
        List<int> unknown = [];
        for (int l = 0; l < counts.Clusters; l++)
        {
            if (summary.Totals[l] == 0)
                unknown.Add(l);
            else
            {
                _even[l] = bandwidths[l] / summary.Present[l];
                _perRow[l] = (1 - bandwidths[l]) / summary.Totals[l];
            }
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

        _sums = counts.Column.Measure.SumOverGroups(pooled, _stride);
    }

    /// <summary>
    /// For each group and cluster, writes the distance of a category that does not occur in the cluster, scaled to an
    /// integer.
    /// </summary>
    /// <returns>An upper bound on the difference between one category's scaled distances from two clusters.</returns>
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
                least = Math.Min(least, DistanceTable.ToFixedPoint(Distance(group, l, _greatestMass), scale));
                most = Math.Max(most, distance);
            }

            widest = Math.Max(widest, most - least);
        }

        return widest;
    }

    /// <summary>
    /// Corrects one row's sums. The caller has added the distances from <see cref="WriteLacking"/>, which assume that
    /// the row's category occurs in no cluster. This replaces them with the true distances for the clusters where it
    /// does occur.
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
    /// Adds this column's part of the total within-cluster distance (Eq. 16) to a sum. It adds by category and then by
    /// cluster, as an ordinary table does, so that both give the same rounding errors.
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
    /// Steps through a category's sparse counts in order of cluster. Returns the index of the non-zero count with the
    /// lowest cluster greater than <paramref name="above"/>, or -1 if there is none.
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
    /// The distance from a cluster of a category that has the probability <paramref name="mass"/> in the cluster's
    /// centre. As in <see cref="PooledLinMeasure.Apply"/>, the term for the category's own probability is subtracted
    /// from the group's sum.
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
                // Where a count is 0, the probability is set to 0 with a bit mask, since a branch would often be
                // mispredicted. Non-negative doubles have the same order as their bit patterns, so the maximum can be
                // taken on the bits.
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
