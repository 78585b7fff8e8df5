using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Training;

/// <summary>
/// Finds, in a sample of rows, the columns that repeat others: copies, columns that were computed from others, and blocks
/// of one-hot columns that encode one question. It also computes column weights under which each fact counts once.
/// Applying those weights is called discounting.
/// </summary>
internal sealed class Redundancy
{
    [MethodImpl(Cold.Once)]
    public Redundancy(KeySlot[] slots, KeyRows rows)
    {
        // The columns are sorted by name, so that their order in the table changes nothing. Of two copies, the one with
        // the shorter name is taken as the original.
        CodedColumn[] columns =
        [
            .. Enumerable
                .Range(0, slots.Length)
                .Where(j => slots[j].Use.IsClustered())
                .OrderBy(j => slots[j].Name.Length)
                .ThenBy(j => slots[j].Name, StringComparer.OrdinalIgnoreCase)
                .Select(j => CodedColumn.Of([j], rows.Column(j), blank: 0)),
        ];

        // If most columns hold only one value or a blank, as tick marks do, a blank in them is the answer "no".
        IsMarks =
            2 * columns.Count(column => column.Counts.Length == 1 && column.Filled < rows.Count)
            > columns.Count(column => column.Filled > 0);
        if (IsMarks)
            columns = Array.ConvertAll(columns, c =>
                c.Counts.Length == 1 ? CodedColumn.Of(c.Slots, c.Codes, blank: null) : c
            );
        columns = Array.FindAll(columns, column => column.Counts.Length > 1);
        foreach (var (column, sources) in Derived(slots, rows, columns))
        {
            // A column that only merges the categories of one other is a copy, whichever test found it.
            Found.Add(
                sources is [var source] && Copies.IsRecode(source, column)
                    ? new Redundant(RedundantKind.Copies, [.. source.Slots, .. column.Slots])
                    : new Redundant(RedundantKind.Derived, [.. sources.Prepend(column).Select(one => one.Slots[0])])
            );
            Weights[column.Slots[0]] = 0;
        }

        columns = Array.FindAll(columns, column => !Weights.ContainsKey(column.Slots[0]));

        int? Yes(CodedColumn column)
        {
            int[] keys = rows.Column(column.Slots[0]);
            bool Says(int code) =>
                AnswerWords
                    .MeaningOf(slots[column.Slots[0]].NameOfKey(keys[Array.IndexOf(column.Codes, code)]))
                    .IsAffirmative();
            return Says(0) != Says(1) ? (Says(0) ? 0 : 1) : null;
        }

        var blocks = OneHotBlocks.Find(columns, column => slots[column.Slots[0]].Name, Yes).ToArray();
        HashSet<int> inBlocks = [.. blocks.SelectMany(block => block.Whole.Slots)];
        var families = Copies.Find(
            columns.Where(c => !inBlocks.Contains(c.Slots[0])).Concat(blocks.Select(block => block.Whole))
        );
        Columns = [.. families.Select(family => family.Original)];

        foreach (var (whole, weight) in blocks)
        {
            Found.Add(new Redundant(RedundantKind.OneHot, whole.Slots));
            Array.ForEach(whole.Slots, slot => Weights[slot] = weight);
        }

        foreach (var (original, copies) in families.Where(family => family.Copies.Count > 0))
        {
            int[] dropped = [.. copies.SelectMany(copy => copy.Slots)];
            Found.Add(new Redundant(RedundantKind.Copies, [original.Slots[0], .. dropped]));
            Array.ForEach(dropped, slot => Weights[slot] = 0);
        }
    }

    /// <summary>
    /// The sample's columns without the constant ones and the copies, and with each one-hot block as one column.
    /// </summary>
    public CodedColumn[] Columns { get; }

    /// <summary>
    /// Whether most columns are like tick boxes, holding either one value or a blank. A blank in such a column is then
    /// treated as the answer "no", and not as missing.
    /// </summary>
    public bool IsMarks { get; }

    public List<Redundant> Found { get; } = [];

    /// <summary>
    /// The weight that discounting gives each redundant column, by column index. It is 0 for a copy. The columns of a
    /// one-hot block all get the same weight.
    /// </summary>
    public Dictionary<int, double> Weights { get; } = [];

    /// <summary>
    /// The columns that were computed from others. A prepared table has already found them, from its numbers before
    /// they were cut into grades. Otherwise they are sought among the keys.
    /// </summary>
    private static IEnumerable<(CodedColumn Column, CodedColumn[] Sources)> Derived(
        KeySlot[] slots,
        KeyRows rows,
        CodedColumn[] columns
    )
    {
        KeySlot SlotOf(CodedColumn column) => slots[column.Slots[0]];
        columns = Array.FindAll(columns, column => rows.Columns[column.Slots[0]].Weight > 0);
        if (Array.TrueForAll(columns, column => SlotOf(column).Selection == Selection.Prepared))
        {
            var bySource = columns.ToLookup(column => SlotOf(column).Source);
            return columns
                .Select(column => (Column: column, Names: SlotOf(column).DerivedFrom))
                .Where(one => one.Names is not [] && one.Names.All(bySource.Contains))
                .Select(one => (one.Column, Array.ConvertAll(one.Names, name => bySource[name].First())));
        }

        columns = Array.FindAll(columns, column => SlotOf(column).Use == SlotUse.Both);
        var numbered = Array.ConvertAll(columns, column => WithNumbers(column, SlotOf(column), rows));
        bool[] mayBeDerived = Array.ConvertAll(columns, column => !SlotOf(column).Format.IsChoice);
        return new Derivations(numbered, mayBeDerived, new Workers(1)).Found.Select(one =>
            (columns[one.Column], Array.ConvertAll(one.Sources, j => columns[j]))
        );
    }

    /// <summary>A column with its answers' own numbers, or else with their places if they have an order.</summary>
    private static CodedColumn WithNumbers(CodedColumn column, KeySlot slot, KeyRows rows)
    {
        string[] order = slot.OrderedKeys > 0 ? slot.KeyNames[..slot.OrderedKeys] : slot.Format.Points;
        double NumberOf(string answer) =>
            CellText.TryParse(answer, out double number) && slot.Edges is [] ? number
            : Array.IndexOf(order, answer) is >= 0 and var place ? place
            : double.NaN;
        double[] ofKeys = [double.NaN, .. slot.KeyNames.Select(NumberOf)];
        if (ofKeys.Count(double.IsFinite) < 2)
            return column.AsFlag();
        int[] keys = rows.Column(column.Slots[0]);
        return column.WithNumbers(row => ofKeys[keys[row]]) with { IsAmount = slot.Edges is not [] };
    }
}
