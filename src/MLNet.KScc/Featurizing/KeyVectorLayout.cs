using MLNet.KScc.Data;

namespace MLNet.KScc.Featurizing;

/// <summary>
/// The layout of the featurizer's output, a vector with one category number (key) at each position (slot). It says
/// which slots each input column fills, and holds the encoders that turn the column's cells into keys.
/// </summary>
internal sealed class KeyVectorLayout
{
    /// <summary>
    /// Joined columns are clustered as one column, whose categories are the combinations of their answers. The number
    /// of combinations is limited because a latent class model estimates a probability for each one in every class.
    /// </summary>
    private const int MaxJoinedCombinations = 400;

    /// <summary>A single join may combine at most this many columns.</summary>
    private const int MaxJoinedColumns = 5;

    public KeyVectorLayout(CategoricalColumn[] columns, TextRules rules, RowCondition[] where, string[][]? joins = null)
    {
        Columns = columns;
        Rules = rules;
        Joins = joins ?? [];
        Encoders = Array.ConvertAll(columns, column =>
            column.IsList ? null : new ColumnEncoder(column, rules.With(column.Rules.MissingValues))
        );
        Lists = Array.ConvertAll(columns, column =>
            column is { IsList: true, Rules: var own }
                ? new ListEncoder(
                    column.Categories,
                    pools: own.Pooling != Pooling.None,
                    rules.With(own.MissingValues),
                    ranks: column.Role == ColumnRole.Ranking
                )
                : null
        );

        HashSet<string> taken = [.. columns.Select(column => column.Name)];
        foreach (var column in columns)
            column.SlotNames = SlotNames(column, taken);
        Starts = Domain.Starts(Array.ConvertAll(columns, column => column.SlotNames.Count));
        Questions =
        [
            .. from j in Enumerable.Range(0, columns.Length)
            where columns[j].Rules.IsTickBox
            group Starts[j] by columns[j].Rules.Question into boxes
            select boxes.ToList(),
        ];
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
            string name = Reserve(string.Join(" & ", parts.Select(slot => Slots[slot].Name)), taken);
            Array.ForEach(parts, slot => Slots[slot] = Slots[slot] with { Use = SlotUse.Part, Joint = name });
            Slots = [.. Slots, JoinedSlots.Describe(name, Array.ConvertAll(parts, slot => Slots[slot]))];
        }

        Joints = JoinedSlots.Of(Slots);
        Conditions = Array.ConvertAll(where, condition => new ConditionEncoder(condition, rules));
        ExcludedKey = where is [] ? null : (uint)Slots.Max(slot => slot.KeyNames.Length) + 1;
    }

    /// <summary>The conditions that a row must meet.</summary>
    public ConditionEncoder[] Conditions { get; }

    /// <summary>
    /// The special key that fills every slot of a row that fails one of the <see cref="Conditions"/>. Null if there are
    /// no conditions.
    /// </summary>
    public uint? ExcludedKey { get; }

    public CategoricalColumn[] Columns { get; }

    public TextRules Rules { get; }

    /// <summary>
    /// Each column's encoder. It is null for a multiple-answer column, with cells such as <c>tea;coffee</c>, whose
    /// encoder is in <see cref="Lists"/>.
    /// </summary>
    public ColumnEncoder?[] Encoders { get; }

    /// <summary>The encoder of each multiple-answer column, and null for the other columns.</summary>
    public ListEncoder?[] Lists { get; }

    /// <summary>
    /// The index of each column's first slot, followed by the index after the last column's slots. The slots for the
    /// combinations of joined columns start there.
    /// </summary>
    public int[] Starts { get; }

    /// <summary>The vector's slots, as the trainer will see them.</summary>
    public KeySlot[] Slots { get; }

    /// <summary>For each question that is answered by tick boxes, the indexes of its boxes' slots.</summary>
    public List<int>[] Questions { get; }

    public RelativeBlock[] Blocks { get; }

    /// <summary>The names of each set of columns that is clustered as one.</summary>
    public string[][] Joins { get; }

    public JoinedSlots[] Joints { get; }

    /// <summary>
    /// Makes the encoder for one possible answer of a multiple-answer column. It is used when the data has a separate
    /// column for each answer, holding yes, no, a place or a blank, instead of cells such as <c>tea;coffee</c>.
    /// </summary>
    public ColumnEncoder OptionEncoder(CategoricalColumn list, string slot) =>
        new(new(slot, ColumnRole.Categorical, [.. list.SlotCategories]), new(Rules.Normalising, []));

    /// <summary>Throws if a column is a ranking, for an export that cannot find an option's place in a text.</summary>
    public void RefuseRankings(string export)
    {
        if (Array.Find(Columns, column => column.Role == ColumnRole.Ranking) is { } ranking)
            throw new NotSupportedException(
                $"Column {CellText.Name(ranking.Name)} is a ranking, which {export} cannot read. "
                    + $"Leave it out with {FlagName.Ignore}, in 'kscc fit' or 'kscc shorten'."
            );
    }

    /// <summary>Returns the slots of the named columns, and throws if those columns cannot be joined.</summary>
    private int[] Parts(string[] names)
    {
        int PartOf(string name)
        {
            int j = Array.FindIndex(Columns, column => column.Name == name);
            string? fault = Columns.ElementAtOrDefault(j) switch
            {
                null or { IsSibling: true } => "it is not one of the clustered columns",
                { IsList: true } => "it lists several answers",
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
            parts.Aggregate(1.0, (all, slot) => all * Math.Max(2, Slots[slot].KeyNames.Length - 1))
                > MaxJoinedCombinations
            || parts.Length > MaxJoinedColumns
        )
            throw new ArgumentException(
                $"{string.Join(" and ", names.Select(CellText.Name))} are too much to join. The limits are {MaxJoinedColumns} columns and {MaxJoinedCombinations} combinations of answers."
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
            column.SlotCategories,
            column.IsOrdered || column.Role == ColumnRole.Ranking,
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
            Selection = column.Selection,
        };

    private static string[] SlotNames(CategoricalColumn column, HashSet<string> taken) =>
        column.Role switch
        {
            _ when column.IsList =>
            [
                .. column.Categories.Select(option =>
                    Reserve($"{column.Name} [{(option == WriteIns.Pool ? "other" : option)}]", taken)
                ),
            ],
            ColumnRole.Relative => [column.Name, Reserve($"{column.Name} (relative)", taken)],
            _ => [column.Name],
        };

    /// <summary>Returns the wanted name, or a variant of it if it is taken, and marks the result as taken.</summary>
    private static string Reserve(string wanted, HashSet<string> taken) =>
        CellText.FreeName(wanted, name => !taken.Add(name));
}
