using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Training;

/// <summary>Finds a table's grids and their flat raters, and decides whether to fit without those people.</summary>
internal static class FlatRating
{
    /// <summary>
    /// Flat ratings make a group only if they are this share of the clustered columns. One short grid in a long survey
    /// does not.
    /// </summary>
    private const double MinShareOfColumns = 0.25;

    /// <summary>Items point one way if they correlate with the mean of the other items at this on average.</summary>
    private const double MinMeanCorrelation = 0.2;

    /// <summary>An item points the other way if that correlation is below this.</summary>
    private const double MinCorrelation = -0.1;

    /// <summary>Returns what was found, and the rows to fit.</summary>
    public static (FlatRaters Flat, KeyRows Kept) Find(KeyRows keys, KeySlot[] slots, TrainingPlan plan)
    {
        var flat = new FlatRaters(Grids(slots, keys.Columns));
        if (flat.Grids is [])
            return (flat, keys);
        var test = new FlatTest(flat, slots);
        flat = flat with { Rows = Count(keys, test.IsFlat) };
        double least = SplitSeries.LeastClusterSize(keys.Count);
        if (!plan.IsAuto || plan.KeepsFlatRaters || flat.Rows < least)
            return (flat, keys);

        var without = flat with
        {
            Grids = Array.ConvertAll(flat.Grids, grid => grid with { IsLeftOut = !PointsOneWay(grid, test, keys) }),
            LeastCells = (int)Math.Ceiling(MinShareOfColumns * keys.Columns.Count(column => column.Weight > 0)),
        };
        test = new FlatTest(without, slots);
        int leftOut = Count(keys, test.LeavesOut);

        // If most people are flat, that is how the questions are answered, and too few would be left.
        return leftOut < least || 2 * leftOut > keys.Count
            ? (flat, keys)
            : (without with { LeftOut = leftOut }, keys.Copy(keys.Columns, row => !test.LeavesOut(row)));
    }

    /// <summary>
    /// The ratings on one scale, divided by their question or by their name without its number. If no such part is long
    /// enough, they are one grid together.
    /// </summary>
    private static RatingGrid[] Grids(KeySlot[] slots, KeyColumn[] columns)
    {
        int[] rated =
        [
            .. Enumerable
                .Range(0, slots.Length)
                .Where(j => slots[j].Format.IsScale && slots[j].Source == slots[j].Name)
                .Where(j => slots[j].Use == SlotUse.AsGiven || (slots[j].Use == SlotUse.Both && columns[j].Weight > 0)),
        ];
        if (rated.Length < FlatRaters.MinItems)
            return [];
        var slotOf = rated.ToDictionary(j => slots[j].Name);
        var blocks = RatingBlocks.Find([
            .. QuestionStems
                .Split(Array.ConvertAll(rated, j => slots[j].Name), _ => null)
                .Select(question => (question.Stem, Slot: slots[slotOf[question.Column]]))
                .Select(one => new RatedColumn(one.Slot.Name, one.Stem, one.Slot.Format, [])),
        ]);
        IEnumerable<RatedColumn[]> Parts(RatingBlock block) =>
            block
                .Columns.GroupBy(column => column.Stem ?? column.NameWithoutNumber)
                .Select(part => part.ToArray())
                .Where(part => part.Length >= FlatRaters.MinItems)
                .DefaultIfEmpty([.. block.Columns]);
        return
        [
            .. from part in blocks.SelectMany(Parts)
            where part.Length >= FlatRaters.MinItems
            select new RatingGrid([.. part.Select(column => slotOf[column.Name]).Order()]),
        ];
    }

    private static int Count(KeyRows keys, KeyRows.RowFilter test)
    {
        int count = 0;
        keys.ForEach((row, _) => count += test(row) ? 1 : 0);
        return count;
    }

    /// <summary>
    /// Whether a grid's items rise and fall together among the other people, as in a survey of satisfaction. One answer
    /// to all of them may then be sincere.
    /// </summary>
    private static bool PointsOneWay(RatingGrid grid, FlatTest test, KeyRows keys)
    {
        var withRest = new Correlation[grid.Slots.Length];
        keys.ForEach(
            (row, _) =>
            {
                if (test.IsFlatIn(grid, row))
                    return;
                int answered = 0,
                    total = 0;
                foreach (int j in grid.Slots)
                {
                    answered += test.Points[j][row[j]] == FlatTest.NoPoint ? 0 : 1;
                    total += test.Points[j][row[j]];
                }

                for (int i = 0; i < withRest.Length && answered > 1; i++)
                {
                    if (test.Points[grid.Slots[i]][row[grid.Slots[i]]] is not FlatTest.NoPoint and int point)
                        withRest[i].Add(point, (total - point) / (answered - 1.0));
                }
            }
        );
        double[] correlations = Array.ConvertAll(withRest, item => item.Value);
        return Lanes.Sum(correlations) >= MinMeanCorrelation * correlations.Length
            && Array.TrueForAll(correlations, correlation => correlation >= MinCorrelation);
    }
}
