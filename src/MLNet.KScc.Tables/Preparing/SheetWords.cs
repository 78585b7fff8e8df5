namespace MLNet.KScc.Tables.Preparing;

/// <summary>The words in a column sheet's cells <c>role</c> and <c>kind</c>, and which of them fit a plan.</summary>
internal static class SheetWords
{
    public const string Cluster = "cluster";
    public const string Describe = "describe";
    public const string Ignore = "ignore";
    public const string Weight = "weight";

    public const string Missing = "missing";
    public const string Answer = "answer";

    public const string Rating = "rating";
    private const string TickBox = "tick box";
    private const string WriteIns = "write-ins";

    public static readonly string[] ColumnRoles = [Cluster, Describe, Ignore, Weight];

    public static readonly string[] ValueRoles = [Missing, Answer];

    /// <summary>The roles that a kind can ask for. Ratings are made relative by an option, for whole blocks.</summary>
    private static readonly Dictionary<string, ColumnRole> RolesByKind = Enum.GetValues<ColumnRole>()
        .Where(role => role != ColumnRole.Relative)
        .ToDictionary(KindOf);

    public static readonly string[] Kinds = [.. RolesByKind.Keys, Rating, TickBox, WriteIns];

    /// <summary>The role that a kind asks for, or null if only the role rules can find a column to be that.</summary>
    public static ColumnRole? RoleFor(string kind) =>
        RolesByKind.TryGetValue(kind == Rating ? KindOf(ColumnRole.Ordered) : kind, out var role) ? role : null;

    public static string RoleOf(ColumnPlan plan, ColumnWishes wishes) =>
        plan.Column switch
        {
            { Role: not null } => Cluster,
            { IsDescribed: true } => Describe,
            _ => plan.Name == wishes.Weight ? Weight : Ignore,
        };

    /// <summary>How a column's cells are read, or "" if it is neither clustered nor described.</summary>
    public static string KindOf(ColumnPlan plan) =>
        plan.Decision switch
        {
            null or { Omission: not null } => "",
            { Question: not null } => TickBox,
            { Role: ColumnRole.Categorical, Recodes: true } => WriteIns,
            { Role: ColumnRole.Categorical } when plan.Facts!.Format.IsScale => Rating,
            var decision => KindOf(decision.Role!.Value),
        };

    /// <summary>The points of a column's scale from low to high. Empty if it is not read as a scale.</summary>
    public static string[] PointsOf(ColumnPlan plan) =>
        RoleFor(KindOf(plan)) == ColumnRole.Ordered ? plan.Decision!.FormatOf(plan.Facts!).Points : [];

    private static string KindOf(ColumnRole role) =>
        role switch
        {
            ColumnRole.Categorical => "categories",
            ColumnRole.Numeric => "number",
            ColumnRole.Multi => "list",
            ColumnRole.Relative => Rating,
            _ => role.ToString().ToLowerInvariant(),
        };
}
