using System.Numerics;

namespace MLNet.KScc.Engine;

/// <summary>
/// The assignment step (line 7 of Algorithm 1). It remembers labels, and recounts only rows that moved. Late in a run,
/// when few do, it reads only those of the <see cref="Border"/>.
/// </summary>
internal sealed unsafe class Assigner
{
    private const int TileRows = RowBlock.TileRows;
    private const int TilesInABatch = 8;

    /// <summary>Among a tile's first 64 rows.</summary>
    private const int ManyOpen = 24;

    private readonly RowSet _rows;
    private readonly Workers _workers;
    private readonly SumKernel _exact;
    private readonly Screen? _screen;
    private readonly Workspace?[] _workspaces;
    private readonly Border? _border;
    private readonly WideTally? _wide;

    /// <summary>Above so many moves in a pass it is faster to count all rows anew by their bits, if they can be.</summary>
    private readonly double? _manyMoves;
    private bool _counted;
    private int _moves;

    public Assigner(RowSet rows, int clusters, Kernel kernel, Workers workers)
    {
        (_rows, _workers) = (rows, workers);
        _exact = new SumKernel(rows, clusters);
        _screen = Screen.For(rows.Layout, clusters, kernel);
        _border = Border.For(rows, _exact, _screen);
        if (_screen is not null && rows.SuitsBits)
        {
            // In cycles for a row.
            double byBits =
                    (rows.BitEntries.Length + 8)
                    * (clusters - 1)
                    / (Kernels.Fastest == Kernel.Shuffle512 ? 200.0 : 100.0),
                fields = rows.Layout.Fields;
            _manyMoves = byBits < fields ? 1.5 * rows.Count * (byBits + 0.5) / (25 + (3 * fields)) : null;
        }

        _wide = rows.Layout.WideFields > 0 ? new WideTally(rows, clusters) : null;
        _workspaces = new Workspace[workers.Threads];
        Labels = workers.Map(rows.Blocks.Length, block => new ushort[rows.Blocks[block].Weights.Length]);
    }

    /// <summary>Each row's cluster, by block.</summary>
    public ushort[][] Labels { get; }

    /// <summary>Forgets the counts, for a run from another start.</summary>
    public void Reset()
    {
        _counted = false;
        _border?.Forget();
        _wide?.Clear();
        ClearCounts();
    }

    /// <inheritdoc cref="Border.Release"/>
    public void Release() => _border?.Release();

    /// <summary>
    /// Gives each row its nearest cluster, and counts the clusters into <paramref name="members"/> if given.
    /// </summary>
    public void Assign(DistanceTable distances, ClusterTable? members)
    {
        _exact.Load(distances, SumKernel.DistanceBits);
        _screen?.Load(_exact);
        var (lead, apart) = (_screen?.Lead(_exact.WideLead), _border?.LeadToSetApart());
        bool byBits =
            members is not null
            && _border is not { IsSetApart: true }
            && _manyMoves is { } many
            && (!_counted || _moves > many);
        if (byBits)
            ClearCounts();
        int moves = 0;
        _workers.For(_rows.Blocks.Length, (worker, block) =>
        {
            var workspace = WorkspaceOf(worker);
            if (apart is { } wide)
                _border!.SetApart(block, Labels[block], wide, workspace.Scratch, workspace.Screened);
            Interlocked.Add(
                ref moves,
                byBits || !_counted ? AssignAnew(block, lead, workspace) : Reassign(block, lead, workspace)
            );
            if (byBits)
                workspace.Tally.AddBlock(block, Labels[block]);
            for (int tile = 0; !byBits && !_counted && members is not null && tile < _rows.Blocks[block].Tiles; tile++)
                workspace.Tally.AddTile(_rows.Blocks[block], tile, Labels[block].AsSpan(tile * TileRows, TileRows));
        });
        _moves = _counted ? moves : _rows.Count;
        _border?.AfterPass(members is null ? _rows.Count : _moves);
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
            _border?.Forget();
            var farthest = _workers.Map(_rows.Blocks.Length, block => Farthest(block, members));
            int b = Array.IndexOf(farthest, farthest.MaxBy(found => found.Distance)),
                row = farthest[b].Row;
            WorkspaceOf(0).Tally.Apply(_rows.Blocks[b], [new Move(row, Labels[b][row], (ushort)empty)]);
            Labels[b][row] = (ushort)empty;
            Count(members);
        }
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
        _wide?.Count(Labels, members);
    }

    /// <summary>Labels a block's rows without counting them, for a pass in which many labels change.</summary>
    /// <returns>About how many did.</returns>
    [MethodImpl(Hot.Loop)]
    private int AssignAnew(int index, ushort? lead, Workspace workspace)
    {
        var block = _rows.Blocks[index];
        Span<byte> screened = workspace.Screened;
        int moves = 0;
        for (int tile = 0; tile < block.Tiles; tile++)
        {
            var labels = Labels[index].AsSpan(tile * TileRows, TileRows);
            if (!Screens(block, tile, lead, workspace))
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
                    labels[row] = (ushort)Exactly(block, (tile * TileRows) + row, workspace.Sums);
                }
            }
        }

        return moves;
    }

    /// <summary>Labels a block's rows, or its near ones, and recounts those that moved.</summary>
    /// <returns>How many did.</returns>
    [MethodImpl(Hot.Loop)]
    private int Reassign(int index, ushort? lead, Workspace workspace)
    {
        var near = _border?.NearRowsOf(index);
        var (block, all) = (near?.Block ?? _rows.Blocks[index], near?.Labels ?? Labels[index]);
        int moves = 0,
            total = 0,
            rows = near?.Count ?? all.Length,
            tiles = (rows + TileRows - 1) / TileRows;
        for (int tile = 0; tile < tiles; tile++)
        {
            var labels = all.AsSpan(tile * TileRows, TileRows);
            var log = workspace.Moves.AsSpan(moves, TileRows);
            int count = Math.Min(TileRows, rows - (tile * TileRows));
            moves += Screens(block, tile, lead, workspace)
                ? AssignByScreen(block, tile, count, labels, workspace, log)
                : AssignExactly(block, tile, labels[..count], workspace, log);

            // Moves are counted a few tiles at a time, while their rows are still in the cache.
            if (tile % TilesInABatch != TilesInABatch - 1 && tile != tiles - 1)
                continue;
            var batch = workspace.Moves.AsSpan(0, moves);
            workspace.Tally.Apply(block, batch);
            foreach (var move in near is null ? [] : batch)
                Labels[index][near!.Places[move.Row]] = move.To;

            (total, moves) = (total + moves, 0);
        }

        return total;
    }

    /// <summary>Screens a tile into the workspace.</summary>
    /// <returns>False if it cannot, or if it leaves so many rows open that the whole tile is summed faster.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Screens(RowBlock block, int tile, ushort? lead, Workspace workspace)
    {
        if (lead is not { } least)
            return false;
        Span<byte> screened = workspace.Screened;
        _screen!.Decide(block, tile, least, workspace.Scratch, screened);
        return BitOperations.PopCount(RowBits.Equal(screened, Screen.Undecided)) <= ManyOpen;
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
    private int AssignByScreen(
        RowBlock block,
        int tile,
        int rows,
        Span<ushort> labels,
        Workspace workspace,
        Span<Move> log
    )
    {
        Span<byte> screened = workspace.Screened;
        int moves = 0;
        fixed (byte* found = screened)
        fixed (ushort* held = labels)
        fixed (Move* entries = log)
        {
            for (int first = 0; first < rows; first += 64)
            {
                ulong open = ScreenedLabels.Differences(screened[first..], labels[first..]);
                for (open &= RowBlock.FirstRows(rows - first); open != 0; open &= open - 1)
                {
                    int row = first + BitOperations.TrailingZeroCount(open),
                        nearest = found[row],
                        before = held[row];
                    if (nearest == Screen.Undecided)
                        nearest = Exactly(block, (tile * TileRows) + row, workspace.Sums);
                    entries[moves] = new Move((tile * TileRows) + row, (ushort)before, held[row] = (ushort)nearest);
                    moves += before != nearest ? 1 : 0;
                }
            }
        }

        return moves;
    }

    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    private int Exactly(RowBlock block, int row, int[] sums)
    {
        _exact.SumRow(block, row, sums);
        return SumKernel.Nearest(sums.AsSpan(0, _exact.Clusters));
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
