using System.Numerics;

namespace MLNet.KScc.Engine.Wide;

/// <summary>
/// Sparse counts of how often each code (category number) of a <see cref="WideColumn"/> occurs in each cluster. Each
/// code has a few cells, and a cell holds a cluster's number and the count in that cluster. A code that occurs in fewer
/// rows than there are clusters needs only one cell for each of its rows, which is what saves memory and time.
/// </summary>
internal sealed class WideCounts(WideColumn column, int clusters, (int[] Starts, int[] Groups) cells)
{
    private readonly ColumnSums _sums = NewSums(ClusterTable.StrideFor(clusters));

    /// <summary>
    /// A bit for each code, set if the code has had a count since the last <see cref="Clear"/>. At the start of a run
    /// few codes have one, so this lets most look-ups be skipped.
    /// </summary>
    private readonly ulong[] _used = new ulong[(cells.Starts.Length / 64) + 1];

    public WideCounts(WideColumn column, int clusters)
        : this(column, clusters, column.Cells(clusters)) { }

    public WideColumn Column { get; } = column;

    public int Clusters { get; } = clusters;

    /// <summary>The <see cref="ClusterTable.Stride"/> of a table with as many clusters.</summary>
    public int Stride => ClusterTable.StrideFor(Clusters);

    /// <summary>The index of each code's first cell, followed by the total number of cells.</summary>
    public int[] Starts { get; } = cells.Starts;

    /// <summary>
    /// For each cell, the group of equally frequent categories that its category is in
    /// (<see cref="PooledLinMeasure.GroupOf"/>). The cells for blanks that are not treated as a category come last, and
    /// have no element here.
    /// </summary>
    public int[] Groups { get; } = cells.Groups;

    /// <summary>The cluster that each cell counts for. The value is meaningless while the cell's count is 0.</summary>
    public ushort[] Owners { get; } = new ushort[cells.Starts[^1]];

    public double[] Counts { get; } = new double[cells.Starts[^1]];

    /// <summary>A hash of the counts that does not depend on which cells hold them.</summary>
    public ulong Fingerprint { get; private set; }

    private Array[] Arrays => [Owners, Counts, _used, _sums.Totals, _sums.Squares, _sums.Present];

    /// <summary>
    /// Adds to the count of a code in a cluster. When a row moves, subtract it from its old cluster first, so that a
    /// cell is free for the new one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int code, int cluster, double weight)
    {
        // If the code has a cell for every cluster, the cell is found by index. Otherwise search for the cluster's
        // cell, or for a free one.
        int at = Starts[code];
        int end = Starts[code + 1];
        int cell = end - at == Clusters ? at + cluster : -1;
        for (at = cell < 0 ? at : end; at < end; at++)
        {
            if (Counts[at] == 0 ? cell < 0 : Owners[at] == cluster)
                cell = at;
        }

        double before = Counts[cell],
            after = before + weight;
        Owners[cell] = (ushort)cluster;
        Counts[cell] = after;
        _used[code >> 6] |= 1UL << code;

        // The hash is a sum over the cells, to which an empty cell adds nothing, so it can be updated as rows move.
        ulong place = SplitMix.Mix(((ulong)code << 16) + (ulong)cluster + 1);
        Fingerprint += Column.SquaresAreExact
            ? place * (ulong)(long)weight
            : SplitMix.Mix(place + BitConverter.DoubleToUInt64Bits(after))
                - SplitMix.Mix(place + BitConverter.DoubleToUInt64Bits(before));
        if (cell >= Groups.Length)
            return;
        _sums.Totals[cluster] += weight;
        _sums.Squares[cluster] += (after * after) - (before * before);
        _sums.Present[cluster] += (after > 0 ? 1 : 0) - (before > 0 ? 1 : 0);
    }

    /// <summary>False if the code certainly has no count in any cluster.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool MayHave(int code) => (_used[code >> 6] >> code & 1) != 0;

    public void Clear()
    {
        foreach (var values in Arrays)
            Array.Clear(values);
        Fingerprint = 0;
    }

    /// <summary>
    /// Replaces these counts with a copy of others. The others may come from a sample of the rows, in which case their
    /// cells are laid out differently and are added one by one.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void CopyFrom(WideCounts other)
    {
        if (other.Column == Column)
        {
            foreach (var (from, to) in other.Arrays.Zip(Arrays))
                from.CopyTo(to, 0);
            Fingerprint = other.Fingerprint;
            return;
        }

        Clear();
        for (int code = 0; code < Starts.Length - 1; code++)
        {
            for (int cell = other.Starts[code]; cell < other.Starts[code + 1]; cell++)
            {
                if (other.Counts[cell] > 0)
                    Add(code, other.Owners[cell], other.Counts[cell]);
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    public bool SameAs(WideCounts other)
    {
        for (int code = 0; code < Starts.Length - 1 && Fingerprint == other.Fingerprint; code++)
        {
            for (int cell = Starts[code]; cell < Starts[code + 1]; cell++)
            {
                bool twins = Owners[cell] == other.Owners[cell] && Counts[cell] == other.Counts[cell];
                if (
                    !twins
                    && (
                        this[code, Owners[cell]] != other[code, Owners[cell]]
                        || this[code, other.Owners[cell]] != other[code, other.Owners[cell]]
                    )
                )
                    return false;
            }
        }

        return Fingerprint == other.Fingerprint;
    }

    public double this[int code, int cluster]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            double count = 0;
            for (int cell = Starts[code]; cell < Starts[code + 1]; cell++)
                count += Owners[cell] == cluster ? Counts[cell] : 0;
            return count;
        }
    }

    /// <summary>
    /// Adds the counts to an ordinary dense table, in which this column's first category has the index
    /// <paramref name="firstEntry"/>.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void WriteTo(ClusterTable dense, int firstEntry)
    {
        for (int code = 0; code < Starts.Length - 1; code++)
        {
            for (int cell = Starts[code]; cell < Starts[code + 1]; cell++)
                dense[firstEntry + code, Owners[cell]] += Counts[cell];
        }
    }

    /// <summary>
    /// The sums by cluster that the bandwidth formula needs (Eq. 7 of the k-SCC paper). The running sums of squares are
    /// used only if they are exact; otherwise they are recomputed, so that rounding errors do not build up.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public ColumnSums Summary()
    {
        if (Column.SquaresAreExact)
            return _sums;
        var squares = new double[Stride];
        for (int cell = 0; cell < Groups.Length; cell++)
            squares[Owners[cell]] += Counts[cell] * Counts[cell];
        return _sums with { Squares = squares };
    }

    private static ColumnSums NewSums(int stride) => new(new double[stride], new double[stride], new double[stride]);
}
