using MLNet.KScc.Engine.Dependence;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// Marks the clustered columns that were computed from others, and so add no evidence of groups. Under
/// <see cref="ColumnOptions.DescribeDerived"/> they are only described. See docs/methods/columns.md.
/// </summary>
internal static class DerivedColumns
{
    /// <summary>
    /// A column that the user describes may be a known class, which determines many real answers. So if more columns
    /// than this follow from its few categories, they are not taken for recodes.
    /// </summary>
    private const int MaxRecodesOfAClass = 2;

    public static ColumnPlan[] Mark(ColumnPlan[] plans, LoadedColumns loaded, ColumnWishes wishes)
    {
        bool describes = wishes.Options.DescribeDerived == true;
        if (!describes && wishes.Options.SkipsChecks)
            return plans;
        bool IsFree(ColumnPlan plan) =>
            plan.Column.Role is not null && !(describes && (wishes.Keeps(plan.Name) || wishes.GivesRole(plan.Name)));
        if (describes)
            plans = OwnColumns.SetAside(plans, IsFree, wishes, loaded.Notes);

        var used = Array.FindAll(plans, plan =>
            (plan.Column.Role is not null || (describes && plan.Column.IsDescribed))
            && plan.Decision!.Role != ColumnRole.Multi
        );
        var columns = ColumnSample.Of(used, loaded);
        bool[] isFree = Array.ConvertAll(used, plan => IsFree(plan) && plan.AsBox is null);
        var found = new Derivations(columns, isFree, loaded.Workers).Found;

        AddRecodes(found, used, columns, isFree);

        // Whoever only describes the items of a scale means to cluster its total.
        bool IsAskedToDescribe(int j) => used[j] is { Column.IsDescribed: true, IsDemographic: false };
        found.RemoveAll(one => one.Sources.Length > 2 && Array.Exists(one.Sources, IsAskedToDescribe));
        var bySource = found.Where(one => one.Sources.Length == 1).ToLookup(one => one.Sources[0]);
        found.RemoveAll(one =>
            one.Sources is [var source]
            && IsAskedToDescribe(source)
            && !columns[source].IsAmount
            && bySource[source].Count() > MaxRecodesOfAClass
            && columns[one.Column].Counts.Length < columns[source].Counts.Length
        );
        if (found.Count == plans.Count(plan => plan.Column.Role is not null))
            return plans;

        var sources = found.ToDictionary(
            one => used[one.Column].Name,
            one => Array.ConvertAll(one.Sources, j => used[j].Name)
        );
        plans = Array.ConvertAll(plans, plan => !sources.TryGetValue(plan.Name, out string[]? own) ? plan
            : describes ? plan.AsDescribed($"follows from {loaded.Notes.Names.Of(own)}") with { DerivedFrom = own }
            : plan with { DerivedFrom = own });
        if (describes)
            AddNotice(Array.FindAll(plans, plan => plan.DerivedFrom is not []), loaded.Notes);
        return plans;
    }

    /// <summary>Adds the columns that are a recode of a described column, in whatever order of its categories.</summary>
    private static void AddRecodes(List<Derivation> found, ColumnPlan[] used, CodedColumn[] columns, bool[] isFree)
    {
        bool[] isOpen = [.. isFree];
        found.ForEach(one => isOpen[one.Column] = false);
        for (int source = 0; source < used.Length; source++)
        {
            for (int j = 0; j < used.Length && used[source].Column.IsDescribed; j++)
            {
                if (!isOpen[j] || !Copies.IsRecode(columns[source], columns[j]))
                    continue;
                found.Add(new(j, [source]));
                isOpen[j] = false;
            }
        }
    }

    private static void AddNotice(ColumnPlan[] derived, NoteList notes)
    {
        if (derived is not [var first, .. var others])
            return;
        string likewise = others is [] ? "" : $" Likewise {notes.Names.Of([.. others.Select(plan => plan.Name)])}.";
        notes.Add(
            NoticeKind.Derived,
            $"Only described {notes.Names.Of(first.Name)}, which follows from {notes.Names.Of(first.DerivedFrom)}.{likewise} "
                + "To cluster by such a column, give it a role.",
            derived.Select(plan => plan.Name),
            FlagName.Categorical
        );
    }
}
