using System.Numerics;

namespace MLNet.KScc.Engine.Assigning;

/// <summary>
/// The assignment step (line 7 of Algorithm 1 in the k-SCC paper): gives each row its nearest cluster, which is called
/// its label, and counts how often each category occurs in each cluster.
/// </summary>
/// <remarks>
/// Rows are stored in blocks, which are the unit of work for a thread, and a block consists of tiles of 128 rows. A row
/// is packed into a few numbers called fields (see <see cref="RowLayout"/>). Each tile first goes to the
/// <see cref="Screen"/>, a fast approximate kernel. It decides every row whose nearest cluster is ahead of the next by
/// a safe margin, called the lead, and the exact <see cref="SumKernel"/> decides the rest. Labels and counts are kept
/// from pass to pass, so that only rows that moved to another cluster need recounting. While many rows still move, it
/// is faster to count all rows anew with the bit masks of <see cref="RowBits"/>.
/// </remarks>
internal sealed unsafe class Assigner(RowSet rows, int clusters, Kernel kernel, Workers workers)
{
    private const int TileRows = RowBlock.TileRows;
    private const int TilesPerBatch = 8;

    /// <summary>
    /// If the screen leaves more than this many of a tile's first 64 rows undecided, the whole tile is summed exactly.
    /// </summary>
    private const int MaxUndecidedRows = 24;

    private readonly RowSet _rows = rows;
    private readonly Workers _workers = workers;
    private readonly SumKernel _exact = new(rows, clusters);
    private readonly Screen? _screen = Screen.For(rows.Layout, clusters, kernel);
    private readonly Workspace?[] _workspaces = new Workspace[workers.Threads];
    private readonly IExtraTally? _extra = (rows as IExtraColumns)?.NewTally(clusters);

    /// <summary>
    /// Whether the threads' running counts (each a <see cref="Tally"/>) match the current <see cref="Labels"/>.
    /// </summary>
    private bool _counted;

    /// <summary>About how many rows moved in the last pass.</summary>
    private int _moves;

    /// <summary>Each row's cluster, in an array for each block.</summary>
    public ushort[][] Labels { get; } =
        workers.Map(rows.Blocks.Length, block => new ushort[rows.Blocks[block].Weights.Length]);

    /// <summary>
    /// How often each fast path has been taken. The fast paths change no result, so tests read these numbers to check
    /// that they ran.
    /// </summary>
    public (long TilesScreened, long BlocksCountedByBits) Shortcuts =>
        (_workspaces.Sum(w => w?.TilesScreened ?? 0), _workspaces.Sum(w => w?.BlocksCountedByBits ?? 0));

    /// <summary>
    /// Discards the running counts, so that this object can serve a new run with different starting centres.
    /// </summary>
    public void Reset()
    {
        _counted = false;
        _extra?.Clear();
        ClearCounts();
    }

    /// <summary>
    /// Gives each row its nearest cluster. If <paramref name="members"/> is given, it receives the count of each
    /// category in each cluster.
    /// </summary>
    public void Assign(DistanceTable distances, ClusterTable? members)
    {
        _exact.Load(distances, SumKernel.DistanceBits);
        _screen?.Load(_exact);
        ushort? lead = _screen?.Lead(_exact.ExtraLead);
        bool byBits = members is not null && BreakEvenMoves() is { } many && (!_counted || _moves > many);
        if (byBits)
            ClearCounts();
        int moves = 0;
        _workers.For(_rows.Blocks.Length, (worker, block) =>
        {
            var workspace = WorkspaceOf(worker);
            Interlocked.Add(
                ref moves,
                byBits || !_counted ? AssignAnew(block, lead, workspace) : Reassign(block, lead, workspace)
            );
            if (byBits)
            {
                workspace.Tally.AddByBits(block, Labels[block]);
                workspace.BlocksCountedByBits++;
            }
            else if (!_counted && members is not null)
            {
                workspace.Tally.AddBlock(_rows.Blocks[block], Labels[block]);
            }
        });
        _moves = _counted ? moves : _rows.Count;
        _counted = members is not null;
        if (members is not null)
            Count(members);
    }

    /// <summary>
    /// Refills each empty cluster with the row that is farthest from its own centre. A row that is alone in its cluster
    /// is not taken, since that would only empty another cluster.
    /// </summary>
    public void Reseed(ClusterTable members)
    {
        for (int empty; (empty = members.Sizes.IndexOf(0)) >= 0;)
        {
            var farthest = _workers.Map(_rows.Blocks.Length, block => Farthest(block, members));
            int b = Array.IndexOf(farthest, farthest.MaxBy(found => found.Distance)),
                row = farthest[b].Row;
            WorkspaceOf(0).Tally.Apply(_rows.Blocks[b], [new Move(row, Labels[b][row], (ushort)empty)]);
            Labels[b][row] = (ushort)empty;
            Count(members);
        }
    }

    /// <summary>
    /// The number of moved rows above which counting all rows anew with bit masks is faster than recounting only
    /// the moved rows. It is null if the bit masks never pay.
    /// </summary>
    private double? BreakEvenMoves()
    {
        if (_screen is null || !_rows.SuitsBits)
            return null;

        // These are rough costs in processor cycles. Counting a row anew costs about one cycle for each field, or
        // byBits cycles with the bit masks. Recounting a moved row costs 25 cycles, plus 3 for each field.
        double byBits =
                (_rows.BitEntries.Length + 8)
                * (_exact.Clusters - 1)
                / (Kernels.Fastest == Kernel.Shuffle512 ? 200.0 : 100.0),
            fields = _rows.Layout.Fields;
        return byBits < fields ? 1.5 * _rows.Count * (byBits + 0.5) / (25 + (3 * fields)) : null;
    }

    private Workspace WorkspaceOf(int worker) =>
        _workspaces[worker] ??= new Workspace(
            new Tally(_rows, _exact.Clusters),
            new int[TileRows * _exact.Stride],
            new byte[_screen?.ScratchBytes ?? 0]
        );

    private void ClearCounts()
    {
        foreach (var workspace in _workspaces)
            workspace?.Tally.Clear();
    }

    private void Count(ClusterTable members)
    {
        Array.Clear(members.Values);
        foreach (var workspace in _workspaces)
            workspace?.Tally.AddTo(members);
        _extra?.Count(Labels, members);
    }

    /// <summary>Labels a block's rows without counting them, for a pass in which many labels change.</summary>
    /// <returns>
    /// An estimate of how many rows moved, in which every row that the screen left undecided counts as moved.
    /// </returns>
    [MethodImpl(Hot.Loop)]
    private int AssignAnew(int index, ushort? lead, Workspace workspace)
    {
        var block = _rows.Blocks[index];
        Span<byte> screened = workspace.Screened;
        int moves = 0;
        for (int tile = 0; tile < block.Tiles; tile++)
        {
            var labels = Labels[index].AsSpan(tile * TileRows, TileRows);
            if (!TryScreen(block, tile, lead, workspace))
            {
                moves += AssignExactly(block, tile, labels, workspace, workspace.Moves);
                continue;
            }

            moves +=
                BitOperations.PopCount(ScreenedLabels.Differences(screened, labels))
                + BitOperations.PopCount(ScreenedLabels.Differences(screened[64..], labels[64..]));
            var found = Lanes.Of(screened);
            var held = Lanes.Of(labels);
            for (int i = 0; i < found.Length; i++)
                Vector.Widen(found[i], out held[2 * i], out held[(2 * i) + 1]);
            for (int first = 0; first < TileRows; first += 64)
            {
                for (ulong open = RowBits.Equal(screened[first..], Screen.Undecided); open != 0; open &= open - 1)
                {
                    int row = first + BitOperations.TrailingZeroCount(open);
                    labels[row] = (ushort)ExactNearest(block, (tile * TileRows) + row, workspace.Sums);
                }
            }
        }

        return moves;
    }

    /// <summary>Labels a block's rows, and recounts those that moved.</summary>
    /// <returns>How many rows moved.</returns>
    [MethodImpl(Hot.Loop)]
    private int Reassign(int index, ushort? lead, Workspace workspace)
    {
        var block = _rows.Blocks[index];
        int moves = 0,
            total = 0;
        for (int tile = 0, tiles = block.Tiles; tile < tiles; tile++)
        {
            var labels = Labels[index].AsSpan(tile * TileRows, TileRows);
            var log = workspace.Moves.AsSpan(moves, TileRows);
            moves += TryScreen(block, tile, lead, workspace)
                ? AssignByScreen(block, tile, labels, workspace, log)
                : AssignExactly(block, tile, labels, workspace, log);

            // Moves are counted a few tiles at a time, while their rows are still in the cache.
            if (tile % TilesPerBatch != TilesPerBatch - 1 && tile != tiles - 1)
                continue;
            workspace.Tally.Apply(block, workspace.Moves.AsSpan(0, moves));
            total += moves;
            moves = 0;
        }

        return total;
    }

    /// <summary>Runs the screen on one tile, and leaves its decisions in <see cref="Workspace.Screened"/>.</summary>
    /// <returns>
    /// False if the tile must be summed exactly instead, because no screen is available (<paramref name="lead"/> is
    /// null) or because the screen left too many rows undecided.
    /// </returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryScreen(RowBlock block, int tile, ushort? lead, Workspace workspace)
    {
        if (lead is not { } least)
            return false;
        Span<byte> screened = workspace.Screened;
        _screen!.Decide(block, tile, least, workspace.Scratch, screened);
        if (BitOperations.PopCount(RowBits.Equal(screened, Screen.Undecided)) > MaxUndecidedRows)
            return false;
        workspace.TilesScreened++;
        return true;
    }

    /// <summary>
    /// Labels a tile's rows by their exact distances, and records each change of label in <paramref name="log"/>.
    /// </summary>
    /// <returns>How many rows moved.</returns>
    [MethodImpl(Hot.Loop)]
    private int AssignExactly(RowBlock block, int tile, Span<ushort> labels, Workspace workspace, Span<Move> log)
    {
        Span<int> sums = workspace.Sums;
        _exact.SumTile(block, tile, sums);
        int clusters = _exact.Clusters,
            stride = _exact.Stride,
            moves = 0;
        for (int row = 0; row < labels.Length; row++)
        {
            // A move is written for every row, but the log advances only if the row really moved. This avoids a branch
            // that the processor would often mispredict.
            ushort before = labels[row],
                nearest = labels[row] = (ushort)SumKernel.Nearest(sums.Slice(row * stride, clusters));
            log[moves] = new Move((tile * TileRows) + row, before, nearest);
            moves += Unsafe.BitCast<bool, byte>(before != nearest);
        }

        return moves;
    }

    /// <summary>
    /// Labels a tile's rows from the screen's decisions, and records each change of label in <paramref name="log"/>. It
    /// visits only the rows that the screen left undecided or put into a different cluster than before.
    /// </summary>
    /// <returns>How many rows moved.</returns>
    [MethodImpl(Hot.Loop)]
    private int AssignByScreen(RowBlock block, int tile, Span<ushort> labels, Workspace workspace, Span<Move> log)
    {
        Span<byte> screened = workspace.Screened;
        int moves = 0;
        fixed (byte* found = screened)
        fixed (ushort* held = labels)
        fixed (Move* entries = log)
        {
            for (int first = 0; first < TileRows; first += 64)
            {
                ulong open = ScreenedLabels.Differences(screened[first..], labels[first..]);
                for (; open != 0; open &= open - 1)
                {
                    int row = first + BitOperations.TrailingZeroCount(open),
                        nearest = found[row],
                        before = held[row];
                    if (nearest == Screen.Undecided)
                        nearest = ExactNearest(block, (tile * TileRows) + row, workspace.Sums);
                    entries[moves] = new Move((tile * TileRows) + row, (ushort)before, held[row] = (ushort)nearest);
                    moves += before != nearest ? 1 : 0;
                }
            }
        }

        return moves;
    }

    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    private int ExactNearest(RowBlock block, int row, int[] sums)
    {
        _exact.SumRow(block, row, sums);
        return SumKernel.Nearest(sums.AsSpan(0, _exact.Clusters));
    }

    /// <summary>
    /// Finds the row of a block that is farthest from its own cluster's centre, skipping rows that are alone in their
    /// cluster.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private (int Row, int Distance) Farthest(int index, ClusterTable members)
    {
        var block = _rows.Blocks[index];
        var sums = new int[_exact.Stride];
        (int Row, int Distance) farthest = (0, -1);
        for (int row = 0; row < block.Count; row++)
        {
            int label = Labels[index][row];
            _exact.SumRow(block, row, sums);
            if (sums[label] > farthest.Distance && members.Sizes[label] > block.Weights[row])
                farthest = (row, sums[label]);
        }

        return farthest;
    }

    /// <summary>One thread's counts and working memory.</summary>
    private sealed record Workspace(Tally Tally, int[] Sums, byte[] Scratch)
    {
        /// <summary>
        /// For each row of the tile that was screened last, its nearest cluster or <see cref="Screen.Undecided"/>.
        /// </summary>
        public byte[] Screened { get; } = new byte[TileRows];

        public Move[] Moves { get; } = new Move[TilesPerBatch * TileRows];

        public long TilesScreened { get; set; }

        public long BlocksCountedByBits { get; set; }
    }
}
