namespace MLNet.KScc;

/// <summary>What several <see cref="ColumnRole"/>s have in common.</summary>
internal static class ColumnRoles
{
    /// <summary>Whether a cell lists several options, each of which has a slot of its own.</summary>
    public static bool IsList(ColumnRole? role) => role is ColumnRole.Multi or ColumnRole.Ranking;
}
