using System.ComponentModel;
using MLNet.KScc.Featurizing;
using MLNet.KScc.ModelData;
using MLNet.KScc.Scoring;

namespace MLNet.KScc;

/// <summary>
/// A model as a table of points. Each answer gives some points to each cluster, and a row belongs to the cluster with
/// the highest total. It has everything that another program, such as a spreadsheet, needs in order to assign exactly
/// the same clusters as the model.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ScoreCard
{
    internal ScoreCard(CategoricalToKeyTransformer featurizer, ModelState state)
    {
        var layout = featurizer.Layout;
        layout.RefuseRankings("a typing workbook or score card");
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
        ScoreCardSlot[] all = [.. own, .. Joints.Select(joint => joint.Slot)];
        NeededItems = Array.ConvertAll(state.Intake.Answers.Items, item => Array.ConvertAll(item, j => all[j]));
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
    /// The variables that the user made by joining several columns, each with the slots of its parts. A joint
    /// variable's key (category number) is the sum of its parts' keys, each multiplied by that part's <c>Place</c>.
    /// </summary>
    public IReadOnlyList<(ScoreCardSlot Slot, (ScoreCardSlot Slot, int Place)[] Parts)> Joints { get; }

    /// <summary>
    /// A row gets a cluster only if it has an answer in every slot of one of these items. If there are none, every row
    /// gets a cluster.
    /// </summary>
    internal ScoreCardSlot[][] NeededItems { get; }
}

/// <summary>
/// How the cells of one input column are converted to keys (category numbers, with 0 for a blank), and the points that
/// each key gives to each cluster.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ScoreCardColumn
{
    internal ScoreCardColumn() { }

    /// <summary>
    /// The column's name, how it is read, and for a numeric column the cut points between its ranges.
    /// </summary>
    public CategoricalColumn Column { get; internal init; } = null!;

    /// <summary>
    /// The variables (slots) that the column is encoded as. Most columns have one. A multiple-answer column, with cells
    /// such as <c>tea;ale</c>, has one for each possible answer.
    /// </summary>
    public IReadOnlyList<ScoreCardSlot> Slots { get; internal init; } = [];

    /// <summary>
    /// Each known cell value with its key, which is 0 for a value that means a blank. For a multiple-answer column,
    /// these are the single answers, and the key is the position of the answer's slot, counted from 1.
    /// </summary>
    public IReadOnlyList<(string Text, int Key)> Spellings { get; internal init; } = [];

    /// <summary>
    /// The key of any value that is not in <see cref="Spellings"/>. For a multiple-answer column, it is the position of
    /// the slot that collects all other answers, or 0 if there is no such slot.
    /// </summary>
    public int UnknownKey { get; internal init; }

    /// <summary>
    /// Whether free-text answers such as "Other: kites" are all counted in the column's last category.
    /// </summary>
    public bool PoolsWriteIns { get; internal init; }

    /// <summary>If the column is a tick box, the question that it belongs to.</summary>
    public string? TickSet { get; internal init; }

    /// <summary>How the column's numbers are written.</summary>
    public (bool DecimalComma, string Unit) Numbers { get; internal init; }

    /// <summary>
    /// Set only for a rating that is clustered by its distance from the person's mean over a block of ratings. It has
    /// the block's number, the number of points on the rating scale, and the cut points that divide that distance into
    /// ranges.
    /// </summary>
    public (int Number, int Points, IReadOnlyList<int> Cuts)? Block { get; internal init; }

    /// <summary>The <see cref="Spellings"/> with the training file's codes before them. Empty for a list.</summary>
    internal (string Text, int Key)[] WithCodes { get; init; } = [];

    internal static ScoreCardColumn Of(KeyVectorLayout layout, int place, ScoreCardSlot[] slots)
    {
        var column = layout.Columns[place];
        var encoder = layout.Encoders[place];
        var coded = column.Variable is { } variable ? encoder?.WithCodes(variable) : encoder;
        return new()
        {
            Column = column,
            Slots = slots,
            TickSet = column.Rules.Question,
            Spellings = encoder is null
                ? [.. layout.Lists[place]!.Known.Select(known => (known.Text, known.Option + 1))]
                : [.. encoder.KnownInLowerCase.Select(known => (known.Text, (int)known.Key))],
            WithCodes = [.. coded?.KnownInLowerCase.Select(known => (known.Text, (int)known.Key)) ?? []],
            UnknownKey = (int?)encoder?.UnknownKey ?? (column.Rules.Pooling == Pooling.None ? 0 : slots.Length),
            PoolsWriteIns = column.Rules.Pooling == Pooling.Marked,
            Numbers = (column.Style?.DecimalComma ?? false, column.Style?.Unit ?? ""),
            Block = column.Rules.Block is { } block
                ? (block.Number, block.Points, new RelativeBlock([], block.Points).Cuts)
                : null,
        };
    }
}

/// <summary>One encoded variable of a <see cref="ScoreCardColumn"/>, with the points of each of its answers.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class ScoreCardSlot
{
    internal ScoreCardSlot() { }

    /// <summary>The slot's wording, for display.</summary>
    public KSccQuestion Question { get; internal init; } = null!;

    /// <summary>
    /// One line for each key: the answer's text, whether training saw it, and its points for each cluster. Key 0 is a
    /// blank, and the last key stands for any answer that is not listed.
    /// </summary>
    public IReadOnlyList<(string Answer, bool IsKnown, double[] Points)> Lines { get; internal init; } = [];

    /// <summary>What kind of answers the slot's column holds.</summary>
    internal AnswerFormat Format { get; init; } = AnswerFormat.Categories;
}
