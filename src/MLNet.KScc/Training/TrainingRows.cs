using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Training;

/// <summary>
/// The training rows, ready for clustering. Rows with too few answers and flat raters are left out, and equal rows are
/// merged into one of greater weight. Columns that repeat each other are discounted: given lower weights, so that together they count
/// as one.
/// </summary>
/// <param name="Rows">The distinct rows.</param>
/// <param name="CategoryKeys">
/// Maps the category numbers in <c>Rows</c> (codes) back to the input data's category numbers (ML.NET keys). It is
/// indexed by column and then by code.
/// </param>
/// <param name="Columns">The columns, with their weights after discounting.</param>
/// <param name="Intake">What was left out or discounted.</param>
internal sealed record TrainingRows(RowSet Rows, int[][] CategoryKeys, KeyColumn[] Columns, Intake Intake)
{
    private const int MaxRowsToFindCopies = 10_000;
    private const int MaxCellsToFindCopies = 2_000_000;
    private const long CopiesStream = 4L << 32;

    /// <summary>
    /// Prepares the rows. To read a model's rows again, pass its columns as <paramref name="discounted"/>. They then
    /// take the place of a new search for redundant columns.
    /// </summary>
    public static TrainingRows From(
        KeyRows keys,
        KeySlot[] slots,
        TrainingPlan plan,
        Workers workers,
        AnswerRule? answers = null,
        KeyColumn[]? discounted = null
    )
    {
        answers ??= plan.AnyAnswer(slots, keys.Columns);
        var intake = new Intake(keys.Count, 0, keys.Unanswered, []) { Answers = answers };
        if (plan.Missing == MissingCells.Ignore && JoinedSlots.Of(slots) is [_, ..] joints)
            keys = WithoutHalfAnswers(keys, joints);
        if (plan.MinAnswers > 0 || plan.Missing == MissingCells.Ignore)
            (keys, intake) = WithoutSparse(keys, slots, plan, intake);
        (var flat, keys) = FlatRating.Find(keys, slots, plan);
        intake = intake with
        {
            Flat = flat,
            Sparse = intake.Sparse + flat.LeftOut,
            Weights = RowWeights.KindOf(keys, plan.SurveyWeights),
        };

        // Scale declared survey weights to a mean of 1. Merging would do that anyway, but scaling twice can change a
        // weight's last digit, and earlier releases scaled twice. This step keeps their results reproducible.
        if (plan.SurveyWeights && keys.Weighted)
            RowWeights.Normalise(keys);
        var read = Merged(keys, intake, plan, workers);
        if (discounted is not null)
            read = Merged(keys.Copy(discounted, _ => true), intake, plan, workers);
        else if (plan.DiscountsRedundantColumns)
            read = read.Discounted(keys, slots, plan, workers);
        plan.UnsplitKind.Prepare(read.Rows);
        return read;
    }

    private static TrainingRows Merged(KeyRows keys, Intake intake, TrainingPlan plan, Workers workers)
    {
        int fusedCodes = plan.UnsplitKind.FusedCodes(plan.Search.Kernel, keys.Count);
        var (rows, categoryKeys) = RowMerger.Merge(keys, plan.Missing, workers, fusedCodes, intake.Weights);
        return new TrainingRows(rows, categoryKeys, keys.Columns, intake);
    }

    /// <summary>
    /// All rows if their total weight is at most <paramref name="most"/>, and otherwise a random sample of that size,
    /// drawn by weight. The sample does not depend on the order of the rows. Equal rows stay merged, and each row's
    /// weight is the number of times that it was drawn.
    /// </summary>
    public TrainingRows Drawn(int most, SplitMix random, Workers workers) =>
        this with
        {
            Rows = Rows.Subset(Rows.Draw((int)Math.Min(most, Math.Round(Rows.TotalWeight)), random, workers), workers),
        };

    /// <summary>Undoes the merging: each row as keys, repeated as often as its weight, which must be whole.</summary>
    [MethodImpl(Hot.Loop)]
    public KeyRows ToKeys()
    {
        var all = new KeyRows(Columns, weighted: false);
        var keys = new uint[CategoryKeys.Length];
        for (int row = 0; row < Rows.Count; row++)
        {
            Rows.Unpack(row, CategoryKeys, keys);
            for (int times = (int)Rows.Weight(row); times > 0; times--)
                all.Add(keys);
        }

        return all;
    }

    /// <summary>
    /// The user can join several columns into one, whose categories are the combinations of their answers. This method
    /// makes such a joint column blank in every row where one of its parts is blank. Otherwise a partial answer would
    /// be a category of its own, and the blanks would influence the clusters.
    /// </summary>
    private static KeyRows WithoutHalfAnswers(KeyRows keys, JoinedSlots[] joints)
    {
        var copy = new KeyRows(keys.Columns, keys.Weighted);
        var whole = new uint[keys.Columns.Length];
        keys.ForEach(
            (row, weight) =>
            {
                row.CopyTo(whole);
                foreach (var joint in joints)
                    joint.BlankHalfAnswer(whole);
                copy.Add(whole, weight);
            }
        );
        return Array.Find(joints, joint => copy.DistinctAnswers(joint.Slot) == 0) is { } empty
            ? throw new ArgumentException(
                $"No row has an answer in all of {CellText.Name(keys.Columns[empty.Slot].Name)}, so those columns cannot be joined."
            )
            : copy;
    }

    private static (KeyRows, Intake) WithoutSparse(KeyRows keys, KeySlot[] slots, TrainingPlan plan, Intake intake)
    {
        // Choose the columns in which to count a row's answers. A multiple-answer column (with cells such as "tea;ale")
        // counts once. A column with only one distinct value, such as a tick box, is not counted, because a blank there
        // means "no". If all columns are of that kind, no row is left out.
        int[] used =
        [
            .. Enumerable
                .Range(0, slots.Length)
                .Where(j => keys.Columns[j].Weight > 0)
                .DistinctBy(j => slots[j].Source),
        ];
        int[] varied = Array.FindAll(used, j => keys.DistinctAnswers(j) > 1);
        if (!used.Any(j => keys.Seen[keys.Cells[j].FirstKey]))
            return (keys, intake);

        var counter = new AnswerRule(varied.Length > 0 ? varied : used);
        var histogram = new long[counter.Questions.Length + 1];
        keys.ForEach((row, _) => histogram[counter.Answers(row)]++);
        int least = varied.Length > 0 ? AnswerRule.ShareOfMedian(histogram, plan.MinAnswers) : 0;
        intake = intake with
        {
            Answers = intake.Answers with { Questions = varied, Least = least },
            Sparse = (int)histogram.Take(least).Sum(),
        };
        if (!intake.SkipsUnanswered && least == 0 && plan.Missing == MissingCells.Ignore)
            intake = intake with { Unanswered = (int)histogram[0] };
        if (intake.Sparse == 0)
            return (keys, intake);
        var screener = FindScreener(keys, slots, intake.Answers.Admits, intake.Sparse);
        return (keys.Copy(keys.Columns, intake.Answers.Admits), intake with { Screener = screener });
    }

    private static Screener? FindScreener(KeyRows keys, KeySlot[] slots, KeyRows.RowFilter isKept, int leftOut)
    {
        double[][] sparse = Array.ConvertAll(slots, slot => new double[slot.KeyNames.Length + 1]);
        double[][] kept = Array.ConvertAll(slots, slot => new double[slot.KeyNames.Length + 1]);
        keys.ForEach(
            (row, _) =>
            {
                double[][] counts = isKept(row) ? kept : sparse;
                for (int j = 0; j < counts.Length; j++)
                    counts[j][row[j]]++;
            }
        );
        var columns = Array.ConvertAll(slots, slot =>
            NamedColumn.Of(slot, [.. Enumerable.Range(1, slot.KeyNames.Length), 0])
        );
        static double[] BlanksLast(double[] byKey) => [.. byKey[1..], byKey[0]];
        return Screener.Find(columns, j => (BlanksLast(sparse[j]), BlanksLast(kept[j])), leftOut);
    }

    private TrainingRows Discounted(KeyRows keys, KeySlot[] slots, TrainingPlan plan, Workers workers)
    {
        int most = Math.Clamp(MaxCellsToFindCopies / slots.Length, 1000, MaxRowsToFindCopies);
        var sample = Drawn(most, new SplitMix(plan.Search.Seed, CopiesStream), workers);
        var redundancy = new Redundancy(slots, sample.ToKeys());

        // Discounting never changes a column weight that the user gave.
        bool IsFree(int j) =>
            !plan.ColumnWeights.ContainsKey(slots[j].Name) && !plan.ColumnWeights.ContainsKey(slots[j].Source);
        Redundant[] discounted = [.. redundancy.Found.Where(found => found.Reweighted.All(IsFree))];
        if (discounted.Length == 0)
            return this;
        KeyColumn[] columns = [.. Columns];
        foreach (
            int j in discounted
                .SelectMany(found => found.Slots)
                .Where(j => IsFree(j) && redundancy.Weights.ContainsKey(j))
        )
            columns[j] = columns[j] with { Weight = redundancy.Weights[j] };
        return Merged(keys.Copy(columns, _ => true), Intake with { Discounted = discounted }, plan, workers);
    }
}
