using System.Numerics;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine;

/// <summary>
/// The assignment step (line 7 of Algorithm 1). It remembers labels, and recounts only rows that moved.
/// </summary>
internal sealed class Assigner
{
    private const int TileRows = RowBlock.TileRows;
    private const int TilesInABatch = 8;

    private readonly RowSet _rows;
    private readonly Workers _workers;
    private readonly SumKernel _exact;
    private readonly Screen? _screen;
    private readonly Workspace?[] _workspaces;
    private bool _counted;

    public Assigner(RowSet rows, int clusters, Kernel kernel, Workers workers)
    {
        (_rows, _workers) = (rows, workers);
        _exact = new SumKernel(rows, clusters);
        _screen = Screen.For(rows.Layout, clusters, kernel);
        _workspaces = new Workspace[workers.Threads];
        Labels = workers.Map(rows.Blocks.Length, block => new ushort[rows.Blocks[block].Weights.Length]);
    }

    /// <summary>Each row's cluster, by block.</summary>
    public ushort[][] Labels { get; }

    /// <summary>Forgets the counts, for a run from another start.</summary>
    public void Reset()
    {
        _counted = false;
        foreach (var workspace in _workspaces)
            workspace?.Tally.Clear();
    }

    /// <summary>
    /// Gives each row its nearest cluster, and counts the clusters into <paramref name="members"/> if given.
    /// </summary>
    public void Assign(DistanceTable distances, ClusterTable? members)
    {
        _exact.Load(distances, SumKernel.DistanceBits);
        _screen?.Load(_exact);
        _workers.For(_rows.Blocks.Length, (worker, block) =>
            AssignBlock(block, WorkspaceOf(worker), members is not null)
        );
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

    /// <summary>A bit for each of 64 rows whose screened cluster is not its label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Differences(ReadOnlySpan<byte> screened, ReadOnlySpan<ushort> labels)
    {
        var found = MemoryMarshal.Cast<byte, Vector128<byte>>(screened)[..4];
        var held = MemoryMarshal.Cast<ushort, Vector128<ushort>>(labels)[..8];
        return ~(
            Same(found[0], held[0], held[1])
            | (Same(found[1], held[2], held[3]) << 16)
            | (Same(found[2], held[4], held[5]) << 32)
            | (Same(found[3], held[6], held[7]) << 48)
        );

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static ulong Same(Vector128<byte> found, Vector128<ushort> lower, Vector128<ushort> upper) =>
            Vector128.Equals(found, Vector128.Narrow(lower, upper)).ExtractMostSignificantBits();
    }

    /// <returns>
    /// 1 if the row moved, and 0 if the log's entry is to be written over. A branch here would be hard to predict.
    /// </returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Relabel(int tile, int row, int nearest, Span<ushort> labels, ref Move entry)
    {
        ushort before = labels[row];
        entry = new Move((tile * TileRows) + row, before, labels[row] = (ushort)nearest);
        return before != nearest ? 1 : 0;
    }

    private Workspace WorkspaceOf(int worker) =>
        _workspaces[worker] ??= new Workspace(
            new Tally(_rows.Layout, _exact.Clusters),
            new int[TileRows * _exact.Stride],
            new byte[_screen?.ScratchBytes ?? 0]
        );

    private void Count(ClusterTable members)
    {
        Array.Clear(members.Values);
        foreach (var workspace in _workspaces)
            workspace?.Tally.AddTo(members);
    }

    [MethodImpl(Hot.Loop)]
    private void AssignBlock(int index, Workspace workspace, bool count)
    {
        var block = _rows.Blocks[index];
        int moves = 0;
        for (int tile = 0; tile < block.Tiles; tile++)
        {
            var labels = Labels[index].AsSpan(tile * TileRows, TileRows);
            var log = workspace.Moves.AsSpan(moves, TileRows);
            moves += _screen is null
                ? AssignExactly(block, tile, labels, workspace, log)
                : AssignByScreen(block, tile, labels, workspace, log);
            if (count && !_counted)
                workspace.Tally.AddTile(block, tile, labels);

            // Moves are counted a few tiles at a time, while their rows are still in the cache.
            if (tile % TilesInABatch == TilesInABatch - 1 || tile == block.Tiles - 1)
            {
                workspace.Tally.Apply(block, workspace.Moves.AsSpan(0, _counted ? moves : 0));
                moves = 0;
            }
        }
    }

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
            moves += Relabel(tile, row, SumKernel.Nearest(sums.Slice(row * stride, clusters)), labels, ref log[moves]);
        return moves;
    }

    /// <returns>How many rows moved.</returns>
    [MethodImpl(Hot.Loop)]
    private int AssignByScreen(RowBlock block, int tile, Span<ushort> labels, Workspace workspace, Span<Move> log)
    {
        Span<byte> screened = workspace.Screened;
        _screen!.Decide(block, tile, workspace.Scratch, screened);
        int moves = 0;
        for (int first = 0; first < TileRows; first += 64)
        {
            for (ulong open = Differences(screened[first..], labels[first..]); open != 0; open &= open - 1)
            {
                int row = first + BitOperations.TrailingZeroCount(open),
                    nearest = screened[row];
                if (nearest == Screen.Undecided)
                {
                    _exact.SumRow(block, (tile * TileRows) + row, workspace.Sums);
                    nearest = SumKernel.Nearest(workspace.Sums.AsSpan(0, _exact.Clusters));
                }

                moves += Relabel(tile, row, nearest, labels, ref log[moves]);
            }
        }

        return moves;
    }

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

    private sealed record Workspace(Tally Tally, int[] Sums, byte[] Scratch)
    {
        public byte[] Screened { get; } = new byte[TileRows];

        public Move[] Moves { get; } = new Move[TilesInABatch * TileRows];
    }
}
