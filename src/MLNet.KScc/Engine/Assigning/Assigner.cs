using System.Numerics;

namespace MLNet.KScc.Engine.Assigning;

/// <summary>
/// The assignment step (line 7 of Algorithm 1): gives each row its nearest cluster, and counts the clusters.
/// </summary>
/// <remarks>
/// A <see cref="Screen"/> settles most rows, and the <see cref="SumKernel"/> the rest. The labels and counts are kept
/// from pass to pass, so that only the rows that moved need recounting. While many still move, all rows are counted
/// anew through their <see cref="RowBits"/> instead.
/// </remarks>
internal sealed unsafe class Assigner
{
    private const int TileRows = RowBlock.TileRows;
    private const int TilesInABatch = 8;

    /// <summary>
    /// If the screen leaves more than this many of a tile's first 64 rows undecided, the whole tile is summed exactly.
    /// </summary>
    private const int MostUndecided = 24;

    private readonly RowSet _rows;
    private readonly Workers _workers;
    private readonly SumKernel _exact;
    private readonly Screen? _screen;
    private readonly Workspace?[] _workspaces;
    private readonly IExtraTally? _extra;

    /// <summary>
    /// After a pass in which more rows moved than this, it is faster to count all rows anew by their bits. It is null
    /// if the bits never pay.
    /// </summary>
    private readonly double? _manyMoves;

    /// <summary>Whether the tallies hold the counts of the present labels.</summary>
    private bool _counted;

    /// <summary>About how many rows moved in the last pass.</summary>
    private int _moves;

    public Assigner(RowSet rows, int clusters, Kernel kernel, Workers workers)
    {
        (_rows, _workers) = (rows, workers);
        _exact = new SumKernel(rows, clusters);
        _screen = Screen.For(rows.Layout, clusters, kernel);
        if (_screen is not null && rows.SuitsBits)
        {
            // Rough costs in processor cycles. Counting a row anew takes about one for each field without the bits, and
            // byBits with them. Recounting a row that moved takes 25, and 3 for each field.
            double byBits =
                    (rows.BitEntries.Length + 8)
                    * (clusters - 1)
                    / (Kernels.Fastest == Kernel.Shuffle512 ? 200.0 : 100.0),
                fields = rows.Layout.Fields;
            _manyMoves = byBits < fields ? 1.5 * rows.Count * (byBits + 0.5) / (25 + (3 * fields)) : null;
        }

        _extra = (rows as IExtraColumns)?.NewTally(clusters);
        _workspaces = new Workspace[workers.Threads];
        Labels = workers.Map(rows.Blocks.Length, block => new ushort[rows.Blocks[block].Weights.Length]);
    }

    /// <summary>Each row's cluster, in an array for each block.</summary>
    public ushort[][] Labels { get; }

    /// <summary>
    /// How often each shortcut was taken so far. No result shows that, so tests read it here.
    /// </summary>
    public (long TilesScreened, long BlocksCountedByBits) Shortcuts =>
        (_workspaces.Sum(w => w?.TilesScreened ?? 0), _workspaces.Sum(w => w?.BlocksCountedByBits ?? 0));

    /// <summary>Forgets the counts, for a run from another start.</summary>
    public void Reset()
    {
        _counted = false;
        _extra?.Clear();
        ClearCounts();
    }

    /// <summary>
    /// Gives each row its nearest cluster, and counts the clusters into <paramref name="members"/> if given.
    /// </summary>
    public void Assign(DistanceTable distances, ClusterTable? members)
    {
        _exact.Load(distances, SumKernel.DistanceBits);
        _screen?.Load(_exact);
        ushort? lead = _screen?.Lead(_exact.ExtraLead);
        bool byBits = members is not null && _manyMoves is { } many && (!_counted || _moves > many);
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
    /// Gives each empty cluster the row that is farthest from its centre and not alone in its cluster.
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
    /// <returns>About how many rows moved. A row that the screen left undecided counts as one.</returns>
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
            if (tile % TilesInABatch != TilesInABatch - 1 && tile != tiles - 1)
                continue;
            workspace.Tally.Apply(block, workspace.Moves.AsSpan(0, moves));
            (total, moves) = (total + moves, 0);
        }

        return total;
    }

    /// <summary>Screens a tile into <see cref="Workspace.Screened"/>.</summary>
    /// <returns>False if there is no lead to screen by, or if it leaves too many rows undecided to be of use.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool TryScreen(RowBlock block, int tile, ushort? lead, Workspace workspace)
    {
        if (lead is not { } least)
            return false;
        Span<byte> screened = workspace.Screened;
        _screen!.Decide(block, tile, least, workspace.Scratch, screened);
        if (BitOperations.PopCount(RowBits.Equal(screened, Screen.Undecided)) > MostUndecided)
            return false;
        workspace.TilesScreened++;
        return true;
    }

    /// <summary>Labels a tile's rows by their exact sums, and writes their moves to the log.</summary>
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
            // Every row is logged, and the next one overwrites it unless it moved. A branch would be hard to predict.
            ushort before = labels[row],
                nearest = labels[row] = (ushort)SumKernel.Nearest(sums.Slice(row * stride, clusters));
            log[moves] = new Move((tile * TileRows) + row, before, nearest);
            moves += Unsafe.BitCast<bool, byte>(before != nearest);
        }

        return moves;
    }

    /// <summary>
    /// Labels a screened tile's rows, and writes their moves to the log. It visits only the rows for which the screen
    /// named another cluster than their label, or none.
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

    /// <summary>A block's row that is farthest from its own centre, among those not alone in their cluster.</summary>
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
        /// <summary>What the screen decided for each row of the last tile.</summary>
        public byte[] Screened { get; } = new byte[TileRows];

        public Move[] Moves { get; } = new Move[TilesInABatch * TileRows];

        public long TilesScreened { get; set; }

        public long BlocksCountedByBits { get; set; }
    }
}
