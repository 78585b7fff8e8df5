using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine.Runs;

/// <summary>
/// Picks the rows that serve as the first cluster centres of a restart (line 4 of Algorithm 1 in the k-SCC paper). One
/// list is picked for all numbers of clusters, and a run with k clusters takes its first k rows. So the result for a k
/// does not depend on which other k are tried.
/// </summary>
internal sealed class Starts(RowSet rows, ClusteringMethod method, CancellationToken cancellation)
{
    private const int TileRows = RowBlock.TileRows;

    /// <summary>
    /// At each step, greedy k-means++ draws this many trial rows, favouring rows far from those already picked, and
    /// keeps the best. The distances of four trials fill one 128-bit vector.
    /// </summary>
    private const int TrialsPerStep = 4;

    private readonly SumKernel _kernel = new(rows, TrialsPerStep);
    private readonly ClusterTable _counts = rows.NewCounts(TrialsPerStep);
    private readonly ClusterTable _centres = new(rows.Domain, TrialsPerStep);
    private readonly DistanceTable _distances = method.NewDistances(rows.Domain, TrialsPerStep);

    /// <summary>
    /// Each row's distance from the nearest picked row. The vector has one element for each trial row, which gives the
    /// distance as if that trial row were picked too.
    /// </summary>
    private readonly Vector128<int>[] _nearest = new Vector128<int>[Lanes.RoundUp(rows.Count, TileRows)];

    /// <summary>
    /// For each tile (a run of 128 rows), the sum of the distances in <see cref="_nearest"/> times the rows' weights.
    /// k-means++ calls such a sum a potential.
    /// </summary>
    private readonly Vector128<float>[] _potentials = new Vector128<float>[
        Lanes.RoundUp(rows.Count, TileRows) / TileRows
    ];

    /// <summary>
    /// The index of the trial row that was picked in the last step, and so of its element in the vectors above.
    /// </summary>
    private int _winner;

    public int[] Pick(int count, StartRule rule, SplitMix random)
    {
        List<int> picked = [];
        if (rule == StartRule.KMeansPlusPlus)
            PickFarApart(picked, count, random);

        // Under the random rule, all rows are picked here. k-means++ needs this only if every remaining row is at
        // distance 0 from a picked one, which can happen when blanks are ignored.
        HashSet<int> taken = [.. picked];
        while (picked.Count < count)
        {
            int row = random.Next(rows.Count);
            if (taken.Add(row))
                picked.Add(row);
        }

        return [.. picked];
    }

    private void PickFarApart(List<int> picked, int count, SplitMix random)
    {
        Array.Fill(_nearest, Vector128.Create(int.MaxValue));
        var trials = new int[TrialsPerStep];
        Array.Fill(trials, rows.Draw(1, random, new Workers(1, cancellation)) is [var first, ..] ? first.Row : 0);
        while (true)
        {
            double potential = Try(trials);
            picked.Add(trials[_winner]);
            if (picked.Count == count || potential == 0)
                return;
            for (int t = 0; t < TrialsPerStep; t++)
                trials[t] = RowAt(random.NextDouble() * potential);
        }
    }

    /// <summary>Sets the winner to the trial that leaves the least potential, and returns that potential.</summary>
    [MethodImpl(Hot.Loop)]
    private double Try(int[] trials)
    {
        method.Describe(rows.Singletons(trials, _counts), _centres, _distances);
        _kernel.Load(_distances, SumKernel.DistanceBits);
        int stride = _kernel.Stride,
            winner = _winner,
            at = 0;
        Span<int> sums = stackalloc int[TileRows * stride];
        var totals = new double[TrialsPerStep];
        foreach (var block in rows.Blocks)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int tile = 0; tile < block.Tiles; tile++, at++)
            {
                _kernel.SumTile(block, tile, sums);
                var weights = block.Weights.AsSpan(tile * TileRows, TileRows);
                var nearest = _nearest.AsSpan(at * TileRows, TileRows);
                var before = System.Runtime.InteropServices.MemoryMarshal.Cast<Vector128<int>, int>(nearest);
                var potential = Vector128<float>.Zero;
                for (int row = 0; row < TileRows; row++)
                {
                    var distances = Vector128.Create<int>(sums[(row * stride)..]);
                    nearest[row] = distances = Vector128.Min(
                        distances,
                        Vector128.Create(before[(row * TrialsPerStep) + winner])
                    );
                    potential += Vector128.ConvertToSingle(distances) * (float)weights[row];
                }

                _potentials[at] = potential;
                for (int t = 0; t < TrialsPerStep; t++)
                    totals[t] += potential[t];
            }
        }

        // If a row was drawn twice, only its first trial can win.
        for (int t = 0; t < TrialsPerStep; t++)
            totals[t] = Array.IndexOf(trials, trials[t]) == t ? totals[t] : double.PositiveInfinity;
        _winner = Array.IndexOf(totals, totals.Min());
        return totals[_winner];
    }

    /// <summary>
    /// The row at which the running sum of weighted distances first exceeds <paramref name="point"/>. With a random
    /// point, this draws a row with a probability proportional to its weighted distance, and never a row at distance 0.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private int RowAt(double point)
    {
        int tile = 0,
            found = 0;
        for (int t = 0; t < _potentials.Length && point >= 0; t++)
        {
            if (_potentials[t][_winner] > 0)
            {
                tile = t;
                point -= _potentials[t][_winner];
            }
        }

        point = Math.Max(0, point + _potentials[tile][_winner]);
        for (int row = tile * TileRows; row < (tile + 1) * TileRows && point >= 0; row++)
        {
            double share = rows.Weight(row) * _nearest[row][_winner];
            if (share > 0)
            {
                found = row;
                point -= share;
            }
        }

        return found;
    }
}
