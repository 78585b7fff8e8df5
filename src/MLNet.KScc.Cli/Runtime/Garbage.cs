namespace MLNet.KScc.Cli;

/// <summary>
/// Lowers the tool's peak memory by collecting garbage early. A search leaves large arrays behind. The runtime would
/// let them grow to twice the live data, and would keep their memory although the next step needs other sizes.
/// </summary>
internal static class Garbage
{
    /// <summary>The fewest new bytes that are worth a collection during a step.</summary>
    private const long Much = 48 << 20;

    /// <summary>The size of the heap at which <see cref="Limit"/> collects next.</summary>
    private static long _nextCollection = Much;
    private static bool _givesBack = true;

    /// <summary>
    /// Collects garbage if much may have built up. A step's first collection gives the freed memory back to the
    /// operating system. Later ones keep it, since the step will soon need as much again.
    /// </summary>
    public static void Limit()
    {
        if (GC.GetTotalMemory(forceFullCollection: false) < _nextCollection)
            return;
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

    /// <summary>Collects what the previous step left before the next one starts, unless the heap is small.</summary>
    public static void StartStep()
    {
        (_nextCollection, _givesBack) = (Much / 3, true);
        Limit();
    }
}
