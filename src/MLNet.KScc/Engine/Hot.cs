namespace MLNet.KScc.Engine;

internal static class Hot
{
    /// <summary>Optimise at the first call: a search is often over before tiered compilation would step in.</summary>
    public const MethodImplOptions Loop = MethodImplOptions.AggressiveOptimization;
}
