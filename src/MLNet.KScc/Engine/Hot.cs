namespace MLNet.KScc.Engine;

internal static class Hot
{
    /// <summary>
    /// Marks a hot loop, which the runtime then optimises at its first call. A search is often over before tiered
    /// compilation would get to it.
    /// </summary>
    public const MethodImplOptions Loop = MethodImplOptions.AggressiveOptimization;
}

internal static class Cold
{
    /// <summary>
    /// Marks a long method that runs once and loops over no rows. Optimising it would take longer than running it.
    /// </summary>
    public const MethodImplOptions Once = MethodImplOptions.NoOptimization;
}
