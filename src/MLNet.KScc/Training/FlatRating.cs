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

    /// <summary>Returns what was found, and the rows to fit.</summary>
    public static (FlatRaters Flat, KeyRows Kept) Find(KeyRows keys, KeySlot[] slots, TrainingPlan plan)
    {
        var flat = new FlatRaters(Grids(slots, keys.Columns));
        if (flat.Grids is [])
            return (flat, keys);

        // A count weight stands for that many people, and a survey weight for one.
        bool areCounts = RowWeights.KindOf(keys, plan.SurveyWeights) == WeightKind.Counts;
        (int Rows, double People) Count(KeyRows.RowFilter test)
        {
            var (rows, people) = (0, 0.0);
            keys.ForEach(
                (row, weight) =>
                    (rows, people) = test(row) ? (rows + 1, people + (areCounts ? weight : 1)) : (rows, people)
            );
            return (rows, people);
        }

        var test = new FlatTest(flat, slots);
        var found = Count(test.IsFlat);
        flat = flat with { Rows = found.Rows };
        double everyone = areCounts ? keys.Weights.Sum() : keys.Count,
            least = ReplicabilitySearch.LeastClusterSize(everyone);
        if (!plan.IsAuto || plan.KeepsFlatRaters || found.People < least)
            return (flat, keys);

        var without = flat with
        {
            Grids = Array.ConvertAll(flat.Grids, grid =>
                grid with
                {
                    IsLeftOut = !new GridAnswers(grid, test, keys, areCounts).MayBeSincere,
                }
            ),
            LeastCells = (int)Math.Ceiling(MinShareOfColumns * keys.Columns.Count(column => column.Weight > 0)),
        };
        test = new FlatTest(without, slots);
        var leftOut = Count(test.LeavesOut);

        // If most people are flat, that is how the questions are answered, and too few would be left.
        return leftOut.People < least || 2 * leftOut.People > everyone
            ? (flat, keys)
            : (without with { LeftOut = leftOut.Rows }, keys.Copy(keys.Columns, row => !test.LeavesOut(row)));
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
}
