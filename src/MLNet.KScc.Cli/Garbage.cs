namespace MLNet.KScc.Cli;

/// <summary>
/// A search and its checks leave large tables behind. The runtime would let that garbage grow to twice the rest, and keep
/// the memory of one kind of array from the next step's kind.
/// </summary>
internal static class Garbage
{
    private const long Much = 48 << 20;

    private static long _nextCollection = Much;
    private static bool _givesBack = true;

    /// <summary>
    /// Collects it, if much may have built up. A step's first collection gives the memory back. Later ones keep it, since
    /// the step will want the same again.
    /// </summary>
    public static void Limit()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) < _nextCollection)
            return;
        _nextCollection = long.MaxValue;
        GC.Collect(
            GC.MaxGeneration,
            _givesBack ? GCCollectionMode.Aggressive : GCCollectionMode.Forced,
            blocking: true,
            compacting: true
        );
        _givesBack = false;
        long live = GC.GetTotalMemory(forceFullCollection: false);
        _nextCollection = live + Math.Max(Much, live / 4);
    }

    /// <summary>Collects what the step before left, and limits the garbage of one that reports no progress.</summary>
    public static T LimitDuring<T>(Func<T> step)
    {
        (_nextCollection, _givesBack) = (Much / 3, true);
        Limit();
        using var timer = new Timer(_ => Limit(), null, dueTime: 500, period: 40);
        return step();
    }
}
