using System.ComponentModel;
using MLNet.KScc.Featurizing;
using MLNet.KScc.ModelData;
using MLNet.KScc.Scoring;

namespace MLNet.KScc;

/// <summary>
/// A model as points to add up: a row's cluster is the one with the highest total. It has all that another program,
/// such as the typing workbook, needs in order to give the model's very labels.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ScoreCard
{
    internal ScoreCard(CategoricalToKeyTransformer featurizer, ModelState state)
    {
        var layout = featurizer.Layout;
        var fitted = state.Fitted;
        var table = fitted.Distances;
        int[] lanes = [.. Enumerable.Range(0, fitted.Clusters).Select(l => Array.IndexOf(fitted.Precedence, l))];
        double[] Points(int entry)
        {
            double farthest = lanes.Max(lane => table[entry, lane]);
            return Array.ConvertAll(lanes, lane => (farthest - table[entry, lane]) / table.Scale);
        }

        // To settle ties as the model does, each cluster gets a bonus that is smaller than the least possible
        // difference between two distances.
        double part = 1 / table.Scale / System.Numerics.BitOperations.RoundUpToPowerOf2((uint)lanes.Length);
        Start =
        [
            .. Points(fitted.Domain.EveryRow).Select((points, l) => points + (part * (lanes.Length - 1 - lanes[l]))),
        ];
        GivesProbabilities = state.GivesProbabilities;

        var translation = new KeyTranslation(layout.Slots, state.Columns, fitted.Domain);
        NamedColumn[] named = Array.ConvertAll(layout.Slots, slot =>
            NamedColumn.Of(slot, [.. Enumerable.Range(0, slot.KeyNames.Length + 1)])
        );
        var questions = new Questionnaire(named, state.Questions);
        ScoreCardSlot Slot(int j) =>
            new()
            {
                Question = questions[j],
                Lines =
                [
                    .. translation
                        .EntryOfKey[j]
                        .Select(
                            (entry, key) => (questions.Answer(j, key), translation.IsKnown(j, entry), Points(entry))
                        ),
                ],
                Format = questions.FormatOf(j),
            };
        Columns =
        [
            .. layout.Columns.Select(
                (column, c) =>
                    ScoreCardColumn.Of(
                        layout,
                        c,
                        [.. Enumerable.Range(layout.Starts[c], column.SlotNames.Count).Select(Slot)]
                    )
            ),
        ];
        ScoreCardSlot[] own = [.. Columns.SelectMany(column => column.Slots)];
        Joints =
        [
            .. layout.Joints.Select(joint =>
                (Slot(joint.Slot), joint.Parts.Zip(joint.Places, (part, place) => (own[part], place)).ToArray())
            ),
        ];
    }

    /// <summary>Each cluster's points before any answer.</summary>
    public IReadOnlyList<double> Start { get; }

    /// <summary>
    /// Whether the totals are the clusters' log probabilities up to a constant, so that they can be turned into
    /// probabilities.
    /// </summary>
    public bool GivesProbabilities { get; }

    /// <summary>The input columns.</summary>
    public IReadOnlyList<ScoreCardColumn> Columns { get; }

    /// <summary>
    /// The slots of columns that were joined into one. A joint key is the sum of its parts' keys, each multiplied by
    /// its place value.
    /// </summary>
    public IReadOnlyList<(ScoreCardSlot Slot, (ScoreCardSlot Slot, int Place)[] Parts)> Joints { get; }
}

/// <summary>How one input column's cells become keys, and the points of those keys.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ScoreCardColumn
{
    internal ScoreCardColumn() { }

    /// <summary>The column's name, role and cuts.</summary>
    public CategoricalColumn Column { get; internal init; } = null!;

    /// <summary>The column's slots in the key vector: one, or one for each option of a list.</summary>
    public IReadOnlyList<ScoreCardSlot> Slots { get; internal init; } = [];

    /// <summary>
    /// Each known text with its key, which is 0 for a text that means a blank. For a list, the key is the number of an
    /// option, from 1.
    /// </summary>
    public IReadOnlyList<(string Text, int Key)> Spellings { get; internal init; } = [];

    /// <summary>The key of any other text. For a list it is the option that takes it, or 0 if none does.</summary>
    public int UnknownKey { get; internal init; }

    /// <summary>Whether a text that starts like "Other:" gets the key of the last category.</summary>
    public bool PoolsWriteIns { get; internal init; }

    /// <summary>If the column is a tick box, the question that it belongs to.</summary>
    public string? TickSet { get; internal init; }

    /// <summary>How the column's numbers are written.</summary>
    public (bool DecimalComma, string Unit) Numbers { get; internal init; }

    /// <summary>For a relative rating: its block, the points of the scale, and the cuts between its grades.</summary>
    public (int Number, int Points, IReadOnlyList<int> Cuts)? Block { get; internal init; }

    internal static ScoreCardColumn Of(KeyVectorLayout layout, int place, ScoreCardSlot[] slots)
    {
        var column = layout.Columns[place];
        var encoder = layout.Encoders[place];
        return new()
        {
            Column = column,
            Slots = slots,
            TickSet = column.Rules.Question,
            Spellings = encoder is null
                ? [.. layout.Lists[place]!.Known.Select(known => (known.Text, known.Option + 1))]
                : [.. encoder.KnownInLowerCase.Select(known => (known.Text, (int)known.Key))],
            UnknownKey = (int?)encoder?.UnknownKey ?? (column.Rules.Pooling == Pooling.None ? 0 : slots.Length),
            PoolsWriteIns = column.Rules.Pooling == Pooling.Marked,
            Numbers = (column.Style?.DecimalComma ?? false, column.Style?.Unit ?? ""),
            Block = column.Rules.Block is { } block
                ? (block.Number, block.Points, new RelativeBlock([], block.Points).Cuts)
                : null,
        };
    }
}

/// <summary>One slot of a <see cref="ScoreCardColumn"/>.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ScoreCardSlot
{
    internal ScoreCardSlot() { }

    /// <summary>The slot's wording, for display.</summary>
    public KSccQuestion Question { get; internal init; } = null!;

    /// <summary>
    /// For each key from 0, which is a blank, to the last, which is any other answer: its words, whether training saw
    /// it, and its points for each cluster.
    /// </summary>
    public IReadOnlyList<(string Answer, bool IsKnown, double[] Points)> Lines { get; internal init; } = [];

    /// <summary>What kind of answers the slot's column holds.</summary>
    internal AnswerFormat Format { get; init; } = AnswerFormat.Categories;
}
