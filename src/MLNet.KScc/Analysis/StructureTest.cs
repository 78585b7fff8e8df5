using MLNet.KScc.Data;

namespace MLNet.KScc.Analysis;

/// <summary>Do a table's columns depend on each other more than they do once each is shuffled?</summary>
/// <param name="Gap">By how much, in standard deviations of the shuffles.</param>
internal sealed record StructureTest(double Gap)
{
    /// <summary>Both measures have a long upper tail, and their deviation is known only from the shuffles.</summary>
    public const double Threshold = 5;

    private const int Shuffles = 20;

    /// <summary>A small table is cheap to shuffle often, and needs the second measure.</summary>
    private const int ShufflesOfFewRows = 60;

    private const int FewRows = 300;
    private const int FewColumns = 100;

    public bool Found => Gap > Threshold;

    [MethodImpl(Cold.Once)]
    public static StructureTest Run(CodedColumn[] columns, KeySlot[] slots, int seed, CancellationToken cancellation)
    {
        if (columns.Length < 2)
            return new StructureTest(0);
        bool small = columns[0].Codes.Length <= FewRows && columns.Length <= FewColumns;

        // The options of one list depend on each other a little by construction, since no filled cell lacks them all.
        int[] questions = Array.ConvertAll(small ? columns : [], column =>
            Array.FindIndex(slots, slot => slot.Source == slots[column.Slots[0]].Source)
        );
        var axis = new LeadingAxis(columns);
        CodedColumn[] table = small
            ? Array.ConvertAll(columns, column => column with { Codes = [.. column.Codes] })
            : [];
        var spare = new int[columns[0].Codes.Length];
        var measures = new double[1 + (small ? ShufflesOfFewRows : Shuffles)][];
        for (int i = 0; i < measures.Length; i++)
        {
            var random = new SplitMix(seed, RowSample.Streams.Dependence + i);
            for (int j = 0; j < columns.Length && i > 0; j++)
            {
                int[] codes = small ? table[j].Codes : spare;
                columns[j].Shuffle(random, codes);
                axis.Replace(j, codes);
            }

            measures[i] = [axis.Strength(random, cancellation), small ? PairInformation.Total(table, questions) : 0];
        }

        // Where all shuffles are nearly alike, a trifle must not be many deviations.
        double Deviations(int measure, double leastDeviation)
        {
            double[] shuffled = [.. measures.Skip(1).Select(found => found[measure])];
            double level = shuffled.Average(),
                deviation = Math.Sqrt(shuffled.Sum(value => Math.Pow(value - level, 2)) / (shuffled.Length - 1));
            return (measures[0][measure] - level) / Math.Max(leastDeviation, deviation);
        }

        return new StructureTest(
            Math.Round(small ? Math.Max(Deviations(0, 0.004), Deviations(1, 1)) : Deviations(0, 0.004), 6)
        );
    }
}
