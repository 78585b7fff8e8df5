using System.Numerics;

namespace MLNet.KScc.Engine;

/// <summary>
/// The distances of <see cref="WideCentres"/> in a kernel's whole numbers. A category's are worked out when a row asks for
/// them, and a common one's are kept for its other rows.
/// </summary>
/// <param name="column">The column.</param>
/// <param name="vectors">How many vectors a row's sums take up.</param>
internal sealed class WideDistances(WideColumn column, int vectors)
{
    private readonly int[] _groupOf = column.Measure.GroupOf;
    private readonly int[] _placeOf = column.CommonPlaces;

    /// <summary>By group, the distances of a category that no cluster has.</summary>
    private readonly Vector<int>[] _lacking = new Vector<int>[column.Measure.WithinGroup.Length * vectors];

    /// <summary>By common category, its distances, and the load that they are from.</summary>
    private readonly Vector<int>[] _kept = new Vector<int>[column.CommonCategories * vectors];
    private readonly int[] _keptFrom = new int[column.CommonCategories];
    private int _loads;
    private WideCentres _centres = null!;
    private double _scale;

    /// <returns>The most that a category's distances from two clusters can differ.</returns>
    public long Load(WideCentres centres, double scale)
    {
        (_centres, _scale, _loads) = (centres, scale, _loads + 1);
        return centres.WriteLacking(Whole(_lacking), vectors * Vector<int>.Count, scale);
    }

    /// <summary>Adds a code's distance from each cluster. An ignored blank adds nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void AddTo(Span<Vector<int>> sums, int code)
    {
        if (code >= _placeOf.Length)
            return;
        int place = _placeOf[code];
        if (place < 0 || Volatile.Read(ref _keptFrom[place]) != _loads)
        {
            WorkOut(sums, code, place);
            return;
        }

        for (int lane = 0; lane < sums.Length; lane++)
            sums[lane] += _kept[(place * sums.Length) + lane];
    }

    private static Span<int> Whole(Span<Vector<int>> values) =>
        System.Runtime.InteropServices.MemoryMarshal.Cast<Vector<int>, int>(values);

    /// <summary>Two threads may keep the same category at once. Both write only its finished distances.</summary>
    [MethodImpl(Hot.Loop | MethodImplOptions.NoInlining)]
    private void WorkOut(Span<Vector<int>> sums, int code, int place)
    {
        var lacking = _lacking.AsSpan(_groupOf[code] * vectors, vectors);
        if (place < 0)
        {
            for (int lane = 0; lane < sums.Length; lane++)
                sums[lane] += lacking[lane];
            _centres.Correct(Whole(sums), Whole(lacking), code, _scale);
            return;
        }

        Span<Vector<int>> own = stackalloc Vector<int>[sums.Length];
        lacking.CopyTo(own);
        _centres.Correct(Whole(own), Whole(lacking), code, _scale);
        for (int lane = 0; lane < sums.Length; lane++)
            sums[lane] += _kept[(place * sums.Length) + lane] = own[lane];
        Volatile.Write(ref _keptFrom[place], _loads);
    }
}
