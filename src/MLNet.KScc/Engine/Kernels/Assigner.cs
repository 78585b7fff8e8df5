using System.Numerics;
using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine;

/// <summary>The assignment step (line 7 of Algorithm 1). It remembers labels, and recounts only rows that moved.</summary>
internal sealed class Assigner
{
    private const int TileRows = RowBlock.TileRows;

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
        Labels = Array.ConvertAll(rows.Blocks, block => new ushort[block.Weights.Length]);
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

    /// <summary>Gives each row its nearest cluster, and counts the clusters into <paramref name="members"/> if given.</summary>
    public void Assign(DistanceTable distances, ClusterTable? members)
    {
        _exact.Load(distances, SumKernel.DistanceBits);
        _screen?.Load(_exact);
        _workers.For(_rows.Blocks.Length, (worker, block) => AssignBlock(block, WorkspaceOf(worker), members is not null));
        _counted = members is not null;
        if (members is not null)
            Count(members);
    }

    /// <summary>Gives each empty cluster the row that is farthest from its centre and not alone in its cluster.</summary>
    public void Reseed(ClusterTable members)
    {
        for (int empty; (empty = members.Sizes.IndexOf(0)) >= 0;)
        {
            var farthest = _workers.Map(_rows.Blocks.Length, block => Farthest(block, members));
            int b = Array.IndexOf(farthest, farthest.MaxBy(found => found.Distance)), row = farthest[b].Row;
            WorkspaceOf(0).Tally.Move(_rows.Blocks[b], row, Labels[b][row], empty);
            Labels[b][row] = (ushort)empty;
            Count(members);
        }
    }

    /// <summary>A bit for each row whose screened cluster is not its label.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong Differences(ReadOnlySpan<byte> screened, ReadOnlySpan<ushort> labels)
    {
        ulong same = 0;
        for (int row = 0; row < TileRows; row += 16)
        {
            var narrowed = Vector128.Narrow(Vector128.Create(labels[row..]), Vector128.Create(labels[(row + 8)..]));
            same |= (ulong)Vector128.Equals(narrowed, Vector128.Create(screened[row..])).ExtractMostSignificantBits() << row;
        }

        return ~same;
    }

    private Workspace WorkspaceOf(int worker) => _workspaces[worker] ??= new Workspace(
        new Tally(_rows.Layout, _exact.Clusters), new int[TileRows * _exact.Stride], new byte[_screen?.ScratchBytes ?? 0]);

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
        int clusters = _exact.Clusters, stride = _exact.Stride;
        bool counted = _counted;
        Span<byte> screened = stackalloc byte[TileRows];
        for (int tile = 0; tile < block.Tiles; tile++)
        {
            var labels = Labels[index].AsSpan(tile * TileRows, TileRows);
            int rows = Math.Min(TileRows, block.Count - (tile * TileRows));
            ulong open = ulong.MaxValue >> (TileRows - rows);
            if (_screen is null)
            {
                _exact.SumTile(block, tile, workspace.Sums);
            }
            else
            {
                _screen.Decide(block, tile, workspace.Scratch, screened);
                open &= Differences(screened, labels);
            }

            for (; open != 0; open &= open - 1)
            {
                int row = BitOperations.TrailingZeroCount(open), nearest = screened[row];
                if (_screen is null)
                {
                    nearest = SumKernel.Nearest(workspace.Sums.AsSpan(row * stride, clusters));
                }
                else if (nearest == Screen.Undecided)
                {
                    _exact.SumRow(block, (tile * TileRows) + row, workspace.Sums);
                    nearest = SumKernel.Nearest(workspace.Sums.AsSpan(0, clusters));
                }

                if (counted && nearest != labels[row])
                    workspace.Tally.Move(block, (tile * TileRows) + row, labels[row], nearest);
                labels[row] = (ushort)nearest;
            }

            if (count && !counted)
                workspace.Tally.AddTile(block, tile, labels[..rows]);
        }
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

    private sealed record Workspace(Tally Tally, int[] Sums, byte[] Scratch);
}
