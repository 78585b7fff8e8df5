namespace MLNet.KScc.Engine;

/// <summary>Scores one row after another for one thread, without allocating.</summary>
internal sealed class RowScorer(FittedClusters fitted)
{
    private readonly CellTable _distances = fitted.Distances;
    private readonly int[] _sums = new int[fitted.Distances.Stride];
    private int[]? _means;
    private int _nearestLane;

    /// <summary>
    /// The row: a <see cref="CellTable"/> entry for each column. Fill it, then call <see cref="Assign"/>.
    /// </summary>
    public int[] Entries { get; } = new int[fitted.Domain.Columns.Length];

    /// <summary>The row's cluster, from 0.</summary>
    public int Cluster => fitted.Precedence[_nearestLane];

    [MethodImpl(Hot.Loop)]
    public void Assign()
    {
        _distances.Sum(Entries, _sums);
        _nearestLane = SumKernel.Nearest(_sums.AsSpan(0, fitted.Clusters));
    }

    /// <summary>
    /// Eq. 15. A cluster that lost a tie is put one step farther, so the least score is always the label's.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    public void WriteScores(Span<float> scores)
    {
        int[] precedence = fitted.Precedence;
        int least = _sums[_nearestLane];
        double step = 1 / _distances.Scale;
        for (int lane = 0; lane < precedence.Length; lane++)
            scores[precedence[lane]] = (float)((_sums[lane] == least ? least + 1 : _sums[lane]) * step);
        scores[Cluster] = (float)(least * step);
    }

    /// <summary>The next nearest cluster from 0, or -1 if there is no other.</summary>
    public int RunnerUp() => fitted.Clusters == 1 ? -1 : fitted.Precedence[SecondLane()];

    /// <summary>What each column adds to the row's lead over its runner-up, and last what every row has.</summary>
    public void WriteLead(Span<float> parts)
    {
        int second = SecondLane();
        for (int j = 0; j <= Entries.Length; j++)
        {
            int entry = j < Entries.Length ? Entries[j] : fitted.Domain.EveryRow;
            parts[j] = (float)((_distances[entry, second] - _distances[entry, _nearestLane]) / _distances.Scale);
        }
    }

    [MethodImpl(Hot.Loop)]
    public double Silhouette()
    {
        var table = fitted.MeanDissimilarities;
        table.Sum(Entries, _means ??= new int[table.Stride]);
        return Silhouettes.OfRow(_means, Cluster, fitted.Members.Sizes, out _);
    }

    private int SecondLane()
    {
        int second = _nearestLane;
        for (int lane = 0; lane < fitted.Clusters; lane++)
            second = lane != _nearestLane && (second == _nearestLane || _sums[lane] < _sums[second]) ? lane : second;
        return second;
    }
}
