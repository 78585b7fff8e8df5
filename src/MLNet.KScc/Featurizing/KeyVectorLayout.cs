using Microsoft.ML;
using MLNet.KScc.Data;

namespace MLNet.KScc.Featurizing;

/// <summary>Which slots of the key vector each column fills, and by which encoder.</summary>
internal sealed class KeyVectorLayout
{
    public KeyVectorLayout(CategoricalColumn[] columns, TextRules rules)
    {
        (Columns, Rules) = (columns, rules);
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
            }

            Starts[j + 1] = Starts[j] + column.SlotNames.Count;
            if (column.Rules.Question is { } question && !questions.TryAdd(question, [Starts[j]]))
                questions[question].Add(Starts[j]);
        }

        Questions = [.. questions.Values];
    }

    public CategoricalColumn[] Columns { get; }

    public TextRules Rules { get; }

    /// <summary>By column; null for one that lists answers.</summary>
    public ColumnEncoder?[] Encoders { get; }

    /// <summary>By column; null for all but those that list answers.</summary>
    public ListEncoder?[] Lists { get; }

    /// <summary>Each column's first slot, and last the number of slots.</summary>
    public int[] Starts { get; }

    public int Slots => Starts[^1];

    /// <summary>The slots of each question's tick boxes.</summary>
    public List<int>[] Questions { get; }

    public DataViewSchema.DetachedColumn Describe(string name, string[] notices) =>
        KeySlot.Describe(
            name,
            [
                .. Columns.SelectMany(column =>
                    column.SlotNames.Select(slot =>
                        (
                            slot,
                            column.Name,
                            column.Role == ColumnRole.Multi ? ListEncoder.Categories : column.Categories,
                            column.IsOrdered
                        )
                    )
                ),
            ],
            notices
        );

    /// <summary>The encoder of one option that comes as a column of its own, with yes, no or a blank.</summary>
    public ColumnEncoder OptionEncoder(string slot) =>
        new(
            new(slot, ColumnRole.Categorical, false, ListEncoder.Categories, [], 0, 0, new([])),
            new(Rules.Folding, [])
        );

    private static string SlotName(CategoricalColumn column, string option, HashSet<string> taken) =>
        CellText.FreeName($"{column.Name} [{(option == WriteIns.Pool ? "other" : option)}]", name => !taken.Add(name));
}
