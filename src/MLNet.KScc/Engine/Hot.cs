namespace MLNet.KScc.Engine;

internal static class Hot
{
    /// <summary>Optimise at the first call: a search is often over before tiered compilation would step in.</summary>
    public const MethodImplOptions Loop = MethodImplOptions.AggressiveOptimization;
}

internal static class Cold
{
    /// <summary>For long methods that run once and touch no rows: optimising them takes longer than running them.</summary>
    public const MethodImplOptions Once = MethodImplOptions.NoOptimization;
}
