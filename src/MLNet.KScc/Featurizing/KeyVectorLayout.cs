using MLNet.KScc.Data;

namespace MLNet.KScc.Featurizing;

/// <summary>Which slots of the key vector each column fills, and by which encoder.</summary>
internal sealed class KeyVectorLayout
{
    /// <summary>The most combinations of joined columns' answers. Each is a parameter of every class.</summary>
    private const int MostJoined = 400;

    public KeyVectorLayout(CategoricalColumn[] columns, TextRules rules, RowCondition[] where, string[][]? joins = null)
    {
        (Columns, Rules, Joins) = (columns, rules, joins ?? []);
        HashSet<string> taken = [.. columns.Select(column => column.Name)];
        Encoders = new ColumnEncoder?[columns.Length];
        Lists = new ListEncoder?[columns.Length];
        Starts = new int[columns.Length + 1];
        Dictionary<string, List<int>> questions = [];
        for (int j = 0; j < columns.Length; j++)
        {
            var column = columns[j];
            var own = rules.With(column.Rules.MissingValues);
            if (column.Role == ColumnRole.Multi)
            {
                Lists[j] = new ListEncoder(column.Categories, column.Rules.Pooling != Pooling.None, own);
                column.SlotNames = [.. column.Categories.Select(option => SlotName(column, option, taken))];
            }
            else
            {
                Encoders[j] = new ColumnEncoder(column, own);
                column.SlotNames =
                    column.Role == ColumnRole.Relative
                        ? [column.Name, CellText.FreeName($"{column.Name} (relative)", name => !taken.Add(name))]
                        : [column.Name];
            }

            Starts[j + 1] = Starts[j] + column.SlotNames.Count;
            if (column.Rules.Question is { } question && !questions.TryAdd(question, [Starts[j]]))
                questions[question].Add(Starts[j]);
        }

        Questions = [.. questions.Values];
        Blocks =
        [
            .. from j in Enumerable.Range(0, columns.Length)
            where columns[j].Rules.Block is not null
            group Starts[j] by columns[j].Rules.Block into block
            select new RelativeBlock([.. block], block.Key.Points),
        ];
        Slots = [.. columns.SelectMany(column => column.SlotNames.Select(name => Slot(column, name)))];
        foreach (string[] names in Joins)
        {
            int[] parts = Parts(names);
            string name = CellText.FreeName(string.Join(" & ", parts.Select(slot => Slots[slot].Name)), text =>
                !taken.Add(text)
            );
            Array.ForEach(parts, slot => Slots[slot] = Slots[slot] with { Use = SlotUse.Part, Joint = name });
            Slots = [.. Slots, JoinedSlots.Describe(name, Array.ConvertAll(parts, slot => Slots[slot]))];
        }

        Joints = JoinedSlots.Of(Slots);
        Conditions = Array.ConvertAll(where, condition => new ConditionEncoder(condition, rules));
        ExcludedKey = where is [] ? null : (uint)Slots.Max(slot => slot.KeyNames.Length) + 1;
    }

    /// <summary>The conditions that a row must meet.</summary>
    public ConditionEncoder[] Conditions { get; }

    /// <summary>The key that a row has in every slot if it fails a condition. Null if there are none.</summary>
    public uint? ExcludedKey { get; }

    public CategoricalColumn[] Columns { get; }

    public TextRules Rules { get; }

    /// <summary>Each column's encoder, or null if the column lists answers.</summary>
    public ColumnEncoder?[] Encoders { get; }

    /// <summary>The encoder of each column that lists answers, and null for the others.</summary>
    public ListEncoder?[] Lists { get; }

    /// <summary>Each column's first slot, and last where the columns' slots end. Joint slots come after them.</summary>
    public int[] Starts { get; }

    /// <summary>The vector's slots, as the trainer will see them.</summary>
    public KeySlot[] Slots { get; }

    /// <summary>The slots of each question's tick boxes.</summary>
    public List<int>[] Questions { get; }

    public RelativeBlock[] Blocks { get; }

    /// <summary>The names of each set of columns that is clustered as one.</summary>
    public string[][] Joins { get; }

    public JoinedSlots[] Joints { get; }

    /// <summary>The encoder of one option that comes as a column of its own, with yes, no or a blank.</summary>
    public ColumnEncoder OptionEncoder(string slot) =>
        new(new(slot, ColumnRole.Categorical, ListEncoder.Categories), new(Rules.Normalising, []));

    /// <summary>The slots of some columns that are to be joined, if they can be.</summary>
    private int[] Parts(string[] names)
    {
        int PartOf(string name)
        {
            int j = Array.FindIndex(Columns, column => column.Name == name);
            string? fault = Columns.ElementAtOrDefault(j) switch
            {
                null or { IsSibling: true } => "it is not one of the clustered columns",
                { Role: ColumnRole.Multi } => "it lists several answers",
                { Role: ColumnRole.Relative } => "it is a relative rating",
                _ when Slots[Starts[j]].Joint is not null => "it is already joined. Name all the columns in one join",
                _ => null,
            };
            return fault is null
                ? Starts[j]
                : throw new ArgumentException($"{CellText.Name(name)} cannot be joined: {fault}.");
        }

        int[] parts = [.. names.Distinct().Select(PartOf).Order()];
        if (parts.Length < 2)
            throw new ArgumentException($"A join needs two different columns, but one has {parts.Length}.");
        if (
            parts.Aggregate(1.0, (all, slot) => all * Math.Max(2, Slots[slot].KeyNames.Length - 1)) > MostJoined
            || parts.Length > 5
        )
            throw new ArgumentException(
                $"{string.Join(" and ", names.Select(CellText.Name))} are too much to join. The limits are 5 columns and {MostJoined} combinations of answers."
            );
        return parts;
    }

    private static KeySlot Slot(CategoricalColumn column, string name) =>
        column switch
        {
            { IsSibling: true } => PlainSlot(column, name) with { Use = SlotUse.Sibling },
            { Role: not ColumnRole.Relative } => PlainSlot(column, name),
            _ when name == column.Name => PlainSlot(column, name) with { Use = SlotUse.AsGiven },
            _ => KeySlot.For(name, column.Name, RelativeBlock.Grades, ordered: true, []) with
            {
                Use = SlotUse.Relative,
                Format = new(AnswerKind.Ordered, RelativeBlock.Grades, []),
            },
        };

    private static KeySlot PlainSlot(CategoricalColumn column, string name) =>
        KeySlot.For(
            name,
            column.Name,
            column.Role == ColumnRole.Multi ? ListEncoder.Categories : column.Categories,
            column.IsOrdered,
            column.Role == ColumnRole.Numeric
                ?
                [
                    column.Range?.Least ?? double.NegativeInfinity,
                    .. column.Cuts,
                    column.Range?.Greatest ?? double.PositiveInfinity,
                ]
                : []
        ) with
        {
            Format = column.Format,
        };

    private static string SlotName(CategoricalColumn column, string option, HashSet<string> taken) =>
        CellText.FreeName($"{column.Name} [{(option == WriteIns.Pool ? "other" : option)}]", name => !taken.Add(name));
}
