namespace MLNet.KScc.Cli;

/// <summary>
/// Lowers the tool's peak memory by collecting garbage early. The search for clusters leaves large dead arrays behind.
/// Left alone, the runtime would let the heap grow to twice the live data, and would keep the freed memory although the
/// next step of the fit needs arrays of other sizes.
/// </summary>
internal static class Garbage
{
    /// <summary>
    /// Within a step of the fit, the heap must grow by at least this many bytes before it is collected again.
    /// </summary>
    private const long MinBytesBetweenCollections = 48 << 20;

    /// <summary>Between two steps, a smaller heap than this is not worth collecting.</summary>
    private const long MinBytesAtStepStart = 16 << 20;

    /// <summary>The size of the heap at which <see cref="Limit"/> collects next.</summary>
    private static long _nextCollection = MinBytesBetweenCollections;
    private static bool _givesBack = true;

    /// <summary>
    /// Collects garbage if the heap has grown enough. The first collection in a step of the fit gives the freed memory
    /// back to the operating system. Later ones keep it, since the step will soon need as much again.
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
        _nextCollection = live + Math.Max(MinBytesBetweenCollections, live / 4);
    }

    /// <summary>Collects what the previous step left before the next one starts, unless the heap is small.</summary>
    public static void StartStep()
    {
        _nextCollection = MinBytesAtStepStart;
        _givesBack = true;
        Limit();
    }
}
