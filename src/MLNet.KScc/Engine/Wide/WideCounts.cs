using System.Numerics;

namespace MLNet.KScc.Engine.Wide;

/// <summary>
/// The counts of a <see cref="WideColumn"/> for each cluster. Each code has a few cells, and a cell holds a cluster and
/// the count in it. A code whose rows are fewer than the clusters needs only a cell for each row.
/// </summary>
internal sealed class WideCounts
{
    private readonly ColumnSums _sums;

    /// <summary>
    /// A bit for each code that has had a count since the last clearing. At the start of a run few have.
    /// </summary>
    private readonly ulong[] _used;

    public WideCounts(WideColumn column, int clusters)
    {
        (Column, Clusters, (Starts, Groups)) = (column, clusters, column.Cells(clusters));
        (Owners, Counts) = (new ushort[Starts[^1]], new double[Starts[^1]]);
        (_sums, _used) = (
            new(new double[Stride], new double[Stride], new double[Stride]),
            new ulong[(Starts.Length / 64) + 1]
        );
    }

    public WideColumn Column { get; }

    public int Clusters { get; }

    /// <summary>The <see cref="ClusterTable.Stride"/> of a table with as many clusters.</summary>
    public int Stride => Lanes.RoundUp(Clusters, Vector<double>.Count);

    /// <summary>Each code's first cell, followed by the number of cells.</summary>
    public int[] Starts { get; }

    /// <summary>
    /// For each cell, the <see cref="PooledLinMeasure.GroupOf"/> of its category. The cells of ignored blanks come
    /// last, and are not listed.
    /// </summary>
    public int[] Groups { get; }

    /// <summary>Each cell's cluster, which means nothing while its count is 0.</summary>
    public ushort[] Owners { get; }

    public double[] Counts { get; }

    /// <summary>A hash of the counts, whichever cells they are in.</summary>
    public ulong Fingerprint { get; private set; }

    private Array[] Arrays => [Owners, Counts, _used, _sums.Totals, _sums.Squares, _sums.Present];

    /// <summary>
    /// Adds to the count of a code in a cluster. When a row moves, subtract it from its old cluster first, so that a
    /// cell is free for the new one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int code, int cluster, double weight)
    {
        // A code with a cell for every cluster needs no search.
        var (at, end) = (Starts[code], Starts[code + 1]);
        int cell = end - at == Clusters ? at + cluster : -1;
        for (at = cell < 0 ? at : end; at < end; at++)
        {
            if (Counts[at] == 0 ? cell < 0 : Owners[at] == cluster)
                cell = at;
        }

        double before = Counts[cell],
            after = before + weight;
        (Owners[cell], Counts[cell]) = ((ushort)cluster, after);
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
    /// Copies counts. They may be those of a sample of the rows, whose cells are laid out differently.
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

    /// <summary>Adds the counts to an ordinary table, in which the column starts at the given entry.</summary>
    [MethodImpl(Hot.Loop)]
    public void WriteTo(ClusterTable dense, int firstEntry)
    {
        for (int code = 0; code < Starts.Length - 1; code++)
        {
            for (int cell = Starts[code]; cell < Starts[code + 1]; cell++)
                dense[firstEntry + code, Owners[cell]] += Counts[cell];
        }
    }

    /// <summary>The column's sums for Eq. 7. The running sums of squares are used only if they are exact.</summary>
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
}
