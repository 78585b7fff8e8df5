using System.Buffers;
using System.Numerics;
using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>
/// The expectation step of the EM algorithm for a fixed number of latent classes. It shares each row among the classes
/// by its probability of being in them, which gives the expected counts and the log-likelihood.
/// </summary>
/// <remarks>
/// A row is stored as a few numbers called fields. A fused field combines several columns, and a code is one possible
/// value of a field (see <see cref="RowLayout"/>). Rows come in blocks, which are the unit of work for a thread.
/// </remarks>
internal sealed unsafe class Expectation(RowSet rows, int classes, Workers workers)
{
    /// <summary>
    /// A shard is a partial sum of the counts. Fractions do not add exactly, so the result must not depend on which
    /// thread took which block. Blocks are therefore dealt to shards by their number, and the shards are added in
    /// order.
    /// </summary>
    private const int MaxShards = 32;

    /// <summary>
    /// The most numbers that all shards together should hold. A table with many categories gets fewer shards, to stay
    /// within it.
    /// </summary>
    private const int MaxShardCells = 4 << 20;

    /// <summary>
    /// Limits the size of fused fields on small tables: the table should have at least this many rows for each code of
    /// a field.
    /// </summary>
    private const int MinRowsPerCode = 16;
    private const int MaxFusedCodes = 64;

    /// <summary>
    /// The most codes of all fields together. Larger fields save time only while their look-up tables roughly fit the
    /// processor's first-level cache.
    /// </summary>
    private const int MaxSlots = 2048;

    /// <summary>
    /// With fewer fields than this in all rows together, compiling the 512-bit kernel takes longer than it saves.
    /// </summary>
    private const int MinFieldsForWideVectors = 50_000;

    private readonly RowSet _rows = rows;
    private readonly Workers _workers = workers;
    private readonly ClusterTable _factors = new(rows.Domain, classes);
    private readonly Planes _table = new(rows.Layout.Slots, classes, PlaneWidth(rows, classes));
    private readonly Planes[] _shards =
    [
        .. Enumerable
            .Range(0, ShardCount(rows, classes))
            .Select(_ => new Planes(rows.Layout.Slots, classes, PlaneWidth(rows, classes))),
    ];
    private readonly MemoryHandle[] _pinnedShards = new MemoryHandle[ShardCount(rows, classes)];
    private readonly double[] _sums = new double[ShardCount(rows, classes)];
    private readonly ExpectationKernel?[] _kernels = new ExpectationKernel[workers.Threads];

    /// <summary>The expected counts of the last pass.</summary>
    public ClusterTable Counts { get; } = new(rows.Domain, classes);

    /// <summary>
    /// The same rows with more columns fused into each field. A pass does some work for each field of each row, and
    /// some for each code of each field. Larger fields mean fewer fields but more codes, so the more rows there are,
    /// the larger the fields should be.
    /// </summary>
    public static RowSet Suited(RowSet rows, Workers workers) =>
        rows.InLargerFields(
            Math.Clamp(rows.Count / MinRowsPerCode, RowLayout.FusedCodes, MaxFusedCodes),
            MaxSlots,
            workers
        );

    /// <inheritdoc cref="Pass(ClusterTable, ref bool)"/>
    public double Pass(ClusterTable probabilities)
    {
        bool logs = false;
        return Pass(probabilities, ref logs);
    }

    /// <param name="probabilities">The classes' shares, and their probabilities of the categories.</param>
    /// <param name="logs">
    /// Whether to work in logarithms. The pass sets it to true if a product of probabilities underflows.
    /// </param>
    /// <returns>The log-likelihood of the rows under those probabilities.</returns>
    public double Pass(ClusterTable probabilities, ref bool logs)
    {
        double sum = Pass(probabilities, logs);
        return double.IsNaN(sum) ? Pass(probabilities, logs = true) : sum;
    }

    private static int PlaneWidth(RowSet rows, int classes) =>
        Vector512.IsHardwareAccelerated
        && classes > Vector<double>.Count
        && (long)rows.Count * rows.Layout.Fields >= MinFieldsForWideVectors
            ? Vector512<double>.Count
            : Vector<double>.Count;

    private static int ShardCount(RowSet rows, int classes) =>
        Math.Min(rows.Blocks.Length, Math.Clamp(MaxShardCells / rows.Layout.Slots / classes, 2, MaxShards));

    private double Pass(ClusterTable probabilities, bool logs)
    {
        using var pinnedTable = _table.Pin();
        try
        {
            for (int shard = 0; shard < _shards.Length; shard++)
                _pinnedShards[shard] = _shards[shard].Pin();
            return PassWhilePinned(probabilities, logs);
        }
        finally
        {
            foreach (ref var handle in _pinnedShards.AsSpan())
                handle.Dispose();
        }
    }

    private double PassWhilePinned(ClusterTable probabilities, bool logs)
    {
        Weigh(probabilities, logs);
        Fuse(logs);
        _workers.For(_shards.Length, (worker, shard) =>
        {
            var kernel = _kernels[worker] ??= new ExpectationKernel(_rows.Layout, Counts.Clusters, _table.Width);
            _shards[shard].Clear();
            _sums[shard] = 0;
            for (int block = shard; block < _rows.Blocks.Length; block += _shards.Length)
            {
                _workers.Cancellation.ThrowIfCancellationRequested();
                _sums[shard] += kernel.Add(_rows.Blocks[block], _table, logs, _shards[shard]);
            }
        });

        Array.Clear(Counts.Values);
        foreach (var shard in _shards)
            Unfuse(shard);
        return Lanes.Sum(_sums);
    }

    /// <summary>
    /// Works out the factor by which each category multiplies a row's probability in each class: the category's
    /// probability to the power of its column's weight, or 1 for an ignored blank.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void Weigh(ClusterTable probabilities, bool logs)
    {
        var domain = _rows.Domain;
        _factors.CopyFrom(probabilities);
        for (int j = 0; j <= domain.Columns.Length; j++)
        {
            var column = j < domain.Columns.Length ? domain.Columns[j] : null;
            int end = domain.Offsets[j] + (column?.Categories ?? 1);
            double weight = column?.Weight ?? 1;
            for (int entry = domain.Offsets[j]; entry < end && (logs || weight != 1); entry++)
            {
                foreach (ref double factor in _factors.Entry(entry))
                    factor =
                        weight == 0 ? (logs ? 0 : 1)
                        : logs ? weight * Math.Log(factor)
                        : Math.Pow(factor, weight);
            }

            if (column is { IgnoresBlanks: true })
                _factors.Entry(end).Fill(logs ? 0 : 1);
        }
    }

    /// <summary>
    /// A slot is one code of a fused field, and stands for a category in each of several columns. This multiplies those
    /// categories' factors, so that a row needs only one look-up for each field.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void Fuse(bool logs)
    {
        var layout = _rows.Layout;
        int vectors = _factors.Stride / Vector<double>.Count;
        var factors = Lanes.Of(_factors.Values.AsSpan());
        for (int vector = 0; vector < vectors; vector++)
        {
            double* target = _table.OfClass(vector * Vector<double>.Count);
            for (int slot = 0; slot < layout.Slots; slot++, target += _table.Width)
            {
                var all = logs ? Vector<double>.Zero : Vector<double>.One;
                foreach (int entry in layout.EntriesOf(slot))
                    all = logs ? all + factors[(entry * vectors) + vector] : all * factors[(entry * vectors) + vector];
                *(Vector<double>*)target = all;
            }
        }
    }

    /// <summary>
    /// The reverse of <see cref="Fuse"/>: adds a shard's count of each slot to the counts of the categories that the
    /// slot stands for.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void Unfuse(Planes shard)
    {
        var layout = _rows.Layout;
        int vectors = Counts.Stride / Vector<double>.Count;
        var counts = Lanes.Of(Counts.Values.AsSpan());
        for (int vector = 0; vector < vectors; vector++)
        {
            double* source = shard.OfClass(vector * Vector<double>.Count);
            for (int slot = 0; slot < layout.Slots; slot++, source += shard.Width)
            {
                foreach (int entry in layout.EntriesOf(slot))
                    counts[(entry * vectors) + vector] += *(Vector<double>*)source;
            }
        }
    }
}
