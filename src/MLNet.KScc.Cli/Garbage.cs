namespace MLNet.KScc.Cli;

/// <summary>
/// A search and its checks leave large tables behind. The runtime would let that garbage grow to twice the rest, and keep
/// the memory of one kind of array from the next step's kind.
/// </summary>
internal static class Garbage
{
    private const long Much = 48 << 20;

    private static long _nextCollection = Much;

    /// <summary>Collects it and gives its memory back, if much may have built up.</summary>
    public static void Limit()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) < _nextCollection)
            return;
        _nextCollection = long.MaxValue;
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        long live = GC.GetTotalMemory(forceFullCollection: false);
        _nextCollection = live + Math.Max(Much, live / 4);
    }

    /// <summary>Collects what the step before left, and limits the garbage of one that reports no progress.</summary>
    public static T LimitDuring<T>(Func<T> step)
    {
        _nextCollection = Much / 3;
        Limit();
        using var timer = new Timer(_ => Limit(), null, dueTime: 500, period: 250);
        return step();
    }
}
