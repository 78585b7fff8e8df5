namespace MLNet.KScc.Engine.Scoring;

/// <summary>Scores one row after another for one thread, without allocating.</summary>
internal sealed class RowScorer(FittedClusters fitted)
{
    private readonly CellTable _distances = fitted.Distances;
    private readonly int[] _sums = new int[fitted.Distances.Stride];
    private int[]? _means;
    private int _nearestLane;

    /// <summary>
    /// The row to score: for each column, the index of the row's category in the <see cref="CellTable"/>. Fill it, then
    /// call <see cref="Assign"/>.
    /// </summary>
    public int[] Entries { get; } = new int[fitted.Domain.Columns.Length];

    /// <summary>The row's cluster, counted from 0.</summary>
    public int Cluster => fitted.Precedence[_nearestLane];

    [MethodImpl(Hot.Loop)]
    public void Assign()
    {
        _distances.Sum(Entries, _sums);
        _nearestLane = SumKernel.Nearest(_sums.AsSpan(0, fitted.Clusters));
    }

    /// <summary>
    /// Writes the row's distance from each cluster (Eq. 15 of the k-SCC paper). If another cluster ties with the
    /// nearest, its distance is raised by one unit of rounding, so that the lowest score is always that of
    /// <see cref="Cluster"/>.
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

    /// <summary>The second nearest cluster, counted from 0, or -1 if the model has only one.</summary>
    public int RunnerUp() => fitted.Clusters == 1 ? -1 : fitted.Precedence[SecondLane()];

    /// <summary>
    /// Splits the row's lead (its distance from the second nearest cluster minus that from the nearest) into one part
    /// for each column, plus a final part that does not depend on the row's answers. For latent classes, that final
    /// part comes from the sizes of the two clusters.
    /// </summary>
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
