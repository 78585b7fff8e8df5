using MLNet.KScc.Data;

namespace MLNet.KScc.Analysis;

/// <summary>
/// Tests whether a table's columns depend on each other more than they do after each is shuffled independently.
/// Dependence is measured by the largest eigenvalue of the correlations between categories of different columns. In a
/// small table it is also measured by the total mutual information of all pairs of columns.
/// </summary>
/// <param name="Gap">How far the table's dependence exceeds that of the shuffles, in their standard deviations.</param>
internal sealed record StructureTest(double Gap)
{
    /// <summary>
    /// The table has structure if <see cref="Gap"/> exceeds this many standard deviations. The limit is high because
    /// both measures of dependence have a long upper tail, and their standard deviation is only estimated from the
    /// shuffles.
    /// </summary>
    public const double Threshold = 5;

    private const int UsualShuffles = 20;

    /// <summary>A small table gets more shuffles, since they are cheap and its measures vary more.</summary>
    private const int SmallTableShuffles = 60;

    private const int MaxSmallTableRows = 300;
    private const int MaxSmallTableColumns = 100;

    /// <summary>
    /// A test that saves effort ends after one of these numbers of shuffles if the gap is so far above the threshold
    /// that the rough standard deviation of so few shuffles does not matter.
    /// </summary>
    private static readonly Dictionary<int, double> ClearGaps = new()
    {
        [4] = 8 * Threshold,
        [8] = 4 * Threshold,
        [16] = 2 * Threshold,
    };

    public bool Found => Gap > Threshold;

    /// <summary>
    /// Whether there was nothing to test, since all columns but one are copies, or there is only one.
    /// </summary>
    public bool HasOneColumn { get; private init; }

    [MethodImpl(Cold.Once)]
    public static StructureTest Run(
        CodedColumn[] columns,
        KeySlot[] slots,
        SearchSettings settings,
        CancellationToken cancellation
    )
    {
        if (columns.Length < 2)
            return new StructureTest(0) { HasOneColumn = true };
        bool small = columns[0].Codes.Length <= MaxSmallTableRows && columns.Length <= MaxSmallTableColumns;

        // A multiple-answer question (with cells such as "tea;ale") becomes one yes/no column for each possible answer.
        // Those columns always depend on each other a little, since a filled cell has at least one "yes". So record
        // which question each column came from, and skip pairs of columns from the same question.
        int[] questions = Array.ConvertAll(small ? columns : [], column =>
            Array.FindIndex(slots, slot => slot.Source == slots[column.Slots[0]].Source)
        );
        var axis = new LeadingAxis(columns);
        CodedColumn[] table = small
            ? Array.ConvertAll(columns, column => column with { Codes = [.. column.Codes] })
            : [];
        var spare = new int[columns[0].Codes.Length];
        List<(double Axis, double Information)> measures = [];
        for (int i = 0; i <= (small ? SmallTableShuffles : UsualShuffles); i++)
        {
            var random = new SplitMix(settings.Seed, RowSample.Streams.Dependence + i);
            for (int j = 0; j < columns.Length && i > 0; j++)
            {
                int[] codes = small ? table[j].Codes : spare;
                columns[j].Shuffle(random, codes);
                axis.Replace(j, codes);
            }

            measures.Add((axis.Strength(random, cancellation), small ? PairInformation.Total(table, questions) : 0));
            if (settings.SavesEffort && ClearGaps.TryGetValue(i, out double clear) && GapSoFar() >= clear)
                break;
        }

        double GapSoFar()
        {
            double ofAxis = Deviations(measures.ConvertAll(found => found.Axis), 0.004);
            return small ? Math.Max(ofAxis, Deviations(measures.ConvertAll(found => found.Information), 1)) : ofAxis;
        }

        return new StructureTest(Math.Round(GapSoFar(), 6));
    }

    /// <summary>
    /// By how many standard deviations the first measure, the table's own, exceeds those of its shuffles.
    /// </summary>
    /// <param name="measures">The measures.</param>
    /// <param name="leastDeviation">
    /// A lower limit on the standard deviation. Otherwise, where all shuffles give nearly the same value, a tiny
    /// difference would count as many deviations.
    /// </param>
    private static double Deviations(List<double> measures, double leastDeviation)
    {
        double[] shuffled = [.. measures[1..]];
        double level = shuffled.Average(),
            deviation = Math.Sqrt(shuffled.Sum(value => Math.Pow(value - level, 2)) / (shuffled.Length - 1));
        return (measures[0] - level) / Math.Max(leastDeviation, deviation);
    }
}
