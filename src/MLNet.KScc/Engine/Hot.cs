namespace MLNet.KScc.Engine;

internal static class Hot
{
    /// <summary>
    /// Marks a method with a hot loop, so that the runtime optimises it fully at its first call. Otherwise the
    /// clustering would often finish before tiered compilation had optimised the method.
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
