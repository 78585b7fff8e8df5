using System.Numerics;

namespace MLNet.KScc.Engine;

/// <summary>The E step for one k: from probabilities to expected counts and the log-likelihood. It can be reused.</summary>
internal sealed unsafe class Expectation
{
    /// <summary>
    /// Fractions do not add exactly, so blocks are dealt to shards by their number, and the shards added in order.
    /// </summary>
    private const int MostShards = 32;

    private const int MostShardCells = 4 << 20;

    private readonly RowSet _rows;
    private readonly Workers _workers;
    private readonly ClusterTable _factors;
    private readonly Planes _table;
    private readonly Planes[] _shards;
    private readonly double[] _sums;
    private readonly ExpectationKernel?[] _kernels;

    public Expectation(RowSet rows, int classes, Workers workers)
    {
        (_rows, _workers) = (rows, workers);
        int slots = rows.Layout.Slots;
        long shards = Math.Clamp(MostShardCells / ((long)slots * classes), 2, MostShards);
        _factors = new ClusterTable(rows.Domain, classes);
        _table = new Planes(slots, classes);
        _shards = new Planes[Math.Min(shards, rows.Blocks.Length)];
        for (int shard = 0; shard < _shards.Length; shard++)
            _shards[shard] = new Planes(slots, classes);
        _sums = new double[_shards.Length];
        _kernels = new ExpectationKernel[workers.Threads];
        Counts = new ClusterTable(rows.Domain, classes);
    }

    /// <summary>The expected counts of the last pass.</summary>
    public ClusterTable Counts { get; }

    /// <param name="probabilities">The classes' shares and answer probabilities.</param>
    /// <param name="logs">Whether to work in logarithms. It is set once products turn out too small.</param>
    /// <returns>Their log-likelihood.</returns>
    public double Pass(ClusterTable probabilities, ref bool logs)
    {
        double sum = Pass(probabilities, logs);
        return double.IsNaN(sum) ? Pass(probabilities, logs = true) : sum;
    }

    private double Pass(ClusterTable probabilities, bool logs)
    {
        Weigh(probabilities, logs);
        Fuse(logs);
        _workers.For(_shards.Length, (worker, shard) =>
        {
            var kernel = _kernels[worker] ??= new ExpectationKernel(_rows.Layout, Counts.Clusters);
            _shards[shard].Clear();
            _sums[shard] = 0;
            for (int block = shard; block < _rows.Blocks.Length; block += _shards.Length)
            {
                _workers.Cancellation.ThrowIfCancellationRequested();
                _sums[shard] += kernel.Add(_rows.Blocks[block], _table, logs, _shards[shard]);
            }
        });

        Array.Clear(Counts.Values);
        double sum = 0;
        for (int shard = 0; shard < _shards.Length; shard++)
        {
            Unfuse(_shards[shard]);
            sum += _sums[shard];
        }

        return sum;
    }

    /// <summary>Each entry's factor: its probability to the power of its column's weight, and 1 for an ignored blank.</summary>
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
                    factor = logs ? weight * Math.Log(factor) : Math.Pow(factor, weight);
            }

            if (column is { IgnoresBlanks: true })
                _factors.Entry(end).Fill(logs ? 0 : 1);
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Fuse(bool logs)
    {
        var (layout, planes) = (_rows.Layout, _table.Count);
        var factors = Lanes.Of(_factors.Values.AsSpan());
        for (int plane = 0; plane < planes; plane++)
        {
            for (int slot = 0; slot < layout.Slots; slot++)
            {
                var all = logs ? Vector<double>.Zero : Vector<double>.One;
                foreach (int entry in layout.EntriesOf(slot))
                    all = logs ? all + factors[(entry * planes) + plane] : all * factors[(entry * planes) + plane];
                _table[plane][slot] = all;
            }
        }
    }

    [MethodImpl(Hot.Loop)]
    private void Unfuse(Planes shard)
    {
        var (layout, planes) = (_rows.Layout, shard.Count);
        var counts = Lanes.Of(Counts.Values.AsSpan());
        for (int plane = 0; plane < planes; plane++)
        {
            for (int slot = 0; slot < layout.Slots; slot++)
            {
                foreach (int entry in layout.EntriesOf(slot))
                    counts[(entry * planes) + plane] += shard[plane][slot];
            }
        }
    }
}
