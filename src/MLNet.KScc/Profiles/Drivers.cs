using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Profiles;

/// <summary>
/// Warns of groups that are real but may not be what the user wants, because they differ mainly in how high people rate
/// everything, or in demographics. It works from the model's counts, without the rows.
/// </summary>
internal static class Drivers
{
    /// <summary>
    /// Each column's contribution to the clustering is measured by the square of its Cramér's V with the clusters. A
    /// warning is given if the general level of rating, or the demographic columns, account for at least this share of
    /// all columns' contributions.
    /// </summary>
    private const double MinDrivingShare = 0.5;

    /// <summary>Demographics get a warning only if this many other columns remain to cluster by instead.</summary>
    private const int MinOtherColumns = 4;

    [MethodImpl(Cold.Once)]
    public static KSccNotice[] Of(ModelState state, IReadOnlyList<KSccColumn> profiles)
    {
        var separations = profiles.ToDictionary(column => column.Name, column => column.Separation);
        double[] shares =
        [
            .. state.Columns.Select(
                (named, j) =>
                    state.Fitted.Domain.Columns[j].Weight > 0
                        ? Math.Pow(
                            named.Use == SlotUse.Joint
                                ? ColumnProfiles.Separation(state, j)
                                : separations.GetValueOrDefault(
                                    named.Use == SlotUse.Relative ? named.Source : named.Name
                                ),
                            2
                        )
                        : 0
            ),
        ];
        if (state.Fitted.Clusters == 1 || Lanes.Sum(shares) is not (> 0 and var all))
            return [];
        shares = Array.ConvertAll(shares, share => share / all);
        return [.. new[] { Level(state, shares), WhoTheyAre(state, shares) }.OfType<KSccNotice>()];
    }

    /// <summary>
    /// Returns a notice if the groups differ mainly in their general level of rating. A block is a set of columns that
    /// are rated on one scale.
    /// </summary>
    private static KSccNotice? Level(ModelState state, double[] shares)
    {
        var columns = state.Fitted.Domain.Columns;
        var slots = Enumerable
            .Range(0, columns.Length)
            .Where(j => columns[j].Weight > 0 && state.Columns[j] is { Use: SlotUse.Both, Format.IsScale: true })
            .ToDictionary(j => state.Columns[j].Name);
        var blocks = RatingBlocks.Find([
            .. from j in slots.Values
            let named = state.Columns[j]
            select new RatedColumn(named.Name, Stem: null, named.Format, [.. named.Categories.Zip(columns[j].Shares)]),
        ]);
        int[] SlotsOf(RatingBlock block) => [.. block.Names.Select(name => slots[name]).Order()];
        if (
            blocks.Sum(block => SlotsOf(block).Sum(j => shares[j]) * CommonShift(state, block, SlotsOf(block)))
            < MinDrivingShare
        )
            return null;
        return new KSccNotice(
            NoticeKind.Level,
            "The groups differ mainly in how high people rate everything. If that is not the point, cluster each rating against the person's own mean.",
            new Wording(state).Sources(blocks.SelectMany(SlotsOf)),
            FlagName.Relative
        )
        {
            Ceiling = Trust.Fair,
        };
    }

    /// <summary>
    /// The share of the variation between the clusters' mean ratings that comes from all columns of a block moving up
    /// or down together. It is 1 if each cluster is shifted by the same amount on every column.
    /// </summary>
    private static double CommonShift(ModelState state, RatingBlock block, int[] slots)
    {
        double common = 0,
            all = 0;
        for (int l = 0; l < state.Fitted.Clusters; l++)
        {
            double[] shifts = [.. slots.Select(j => Shift(state, block, j, l))];
            common += state.Fitted.Members.Sizes[l] * Math.Pow(Lanes.Sum(shifts), 2) / shifts.Length;
            all += state.Fitted.Members.Sizes[l] * Lanes.Dot(shifts, shifts);
        }

        return all > 0 ? common / all : 0;
    }

    /// <summary>A cluster's mean on a column less the overall mean, in points of the scale.</summary>
    private static double Shift(ModelState state, RatingBlock block, int column, int cluster)
    {
        int[] places = Array.ConvertAll(state.Columns[column].Categories, block.PlaceOf);
        double Mean(double[] counts) =>
            counts.Select((count, v) => Math.Max(0, places[v]) * count).Sum()
            / counts.Where((_, v) => places[v] >= 0).Sum();
        double shift =
            Mean(state.Fitted.Members.Categories(column, cluster)) - Mean(state.Fitted.Domain.Columns[column].Shares);
        return double.IsNaN(shift) ? 0 : shift;
    }

    private static KSccNotice? WhoTheyAre(ModelState state, double[] shares)
    {
        int[] ranked = [.. Enumerable.Range(0, shares.Length).OrderByDescending(j => shares[j])];
        bool IsDemographic(int j) =>
            state.Fitted.Domain.Columns[j].Weight > 0
            && Demographics.Is(state.Columns[j].Source, state.Columns[j].Categories, state.Columns[j].Format);

        // Testing the name of every column of a wide table is slow. Demographics can hardly drive the groups unless one
        // is among the three columns that separate them most, so those are tested first.
        if (!ranked.Take(3).Any(IsDemographic))
            return null;
        int[] who = Array.FindAll(ranked, IsDemographic);
        if (
            who.Sum(j => shares[j]) < MinDrivingShare
            || ColumnProfiles.MostTelling(state).Except(who).Count() < MinOtherColumns
        )
            return null;
        var wording = new Wording(state);
        return new KSccNotice(
            NoticeKind.Demographics,
            $"The groups follow who people are: {wording.Columns(who)}. To group people by the other columns, only describe them by these.",
            wording.Sources(who),
            wording.Flag(FlagName.Describe, who)
        );
    }
}
