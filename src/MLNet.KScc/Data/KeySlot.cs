using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Storage;

namespace MLNet.KScc.Data;

/// <summary>
/// Whether a <see cref="KeySlot"/> is used for clustering, shown in the descriptions of the clusters, or both. Saved
/// models contain these numbers, so they must not change.
/// </summary>
internal enum SlotUse
{
    Both = 0,

    /// <summary>
    /// The original answer of a rating that is clustered relative to the person's mean. It is shown but not clustered,
    /// and the next slot is its <see cref="Relative"/> counterpart.
    /// </summary>
    AsGiven = 1,

    /// <summary>How far a rating lies above or below the person's own mean. It is clustered but not shown.</summary>
    Relative = 2,

    /// <summary>
    /// One of several columns that the user joined. It is shown, and a <see cref="Joint"/> slot is clustered instead.
    /// </summary>
    Part = 3,

    /// <summary>The combination of the answers in several joined columns. It is clustered but not shown.</summary>
    Joint = 4,

    /// <summary>
    /// A tick-box column that the user left out of the clustering, while including other boxes of the same question. It
    /// is neither clustered nor shown. It is read because a tick in it shows that the row answered the question, so
    /// that the other boxes' blanks mean "not ticked".
    /// </summary>
    Sibling = 5,

    /// <summary>
    /// A column with a different category in nearly every row, such as an id. It is clustered but not shown. Only a
    /// model's columns have this use, since the trainer decides it.
    /// </summary>
    Id = 6,
}

/// <summary>
/// How a column came to be among the features. Saved models contain these numbers, so they must not change.
/// </summary>
internal enum Selection
{
    /// <summary>The caller named it.</summary>
    Named = 0,

    /// <summary>The featurizer was given no column names, and none of its options mentions the column.</summary>
    Automatic = 1,

    /// <summary>A prepared table gave it its role, and that table's own notices tell of any faults in it.</summary>
    Prepared = 2,
}

/// <summary>What follows from a <see cref="SlotUse"/>.</summary>
internal static class SlotUses
{
    public static bool IsShown(this SlotUse use) => use is SlotUse.Both or SlotUse.AsGiven or SlotUse.Part;

    public static bool IsClustered(this SlotUse use) =>
        use is SlotUse.Both or SlotUse.Relative or SlotUse.Joint or SlotUse.Id;
}

/// <summary>
/// Describes one categorical variable in ML.NET's terms. A key is the number of a category, from 1, and key 0 is a
/// missing cell. A key vector holds a row's keys for all variables, and a slot is one position in that vector. The
/// description travels from the featurizer to the trainer in the vector's annotations.
/// </summary>
/// <param name="Name">The user's name for the column.</param>
/// <param name="KeyNames">
/// The text of each key, with key 1 at index 0. No two are equal, and none is <see cref="Missing"/>.
/// </param>
/// <param name="KeysInOrder">The keys from 1, sorted in a way that does not depend on the order of the rows.</param>
/// <param name="OrderedKeys">For an ordered column, how many of the first keys lie on its scale. Otherwise 0.</param>
internal sealed record KeySlot(string Name, string[] KeyNames, int[] KeysInOrder, int OrderedKeys)
{
    /// <summary>The name of key 0.</summary>
    public const string Missing = "";

    /// <summary>
    /// The name of the key after a column's categories, which stands for any value that was not seen in training.
    /// </summary>
    public const string Other = "\0other";

    /// <summary>
    /// The annotation that every key vector from <c>CategoricalToKey</c> has: the key names of all slots, one slot
    /// after another.
    /// </summary>
    public const string CategoryNames = "KScc.CategoryNames";

    /// <summary>
    /// The annotation that is present if the featurizer filters rows by conditions. It gives the special key that is
    /// put into every slot of a row that fails them.
    /// </summary>
    public const string ExcludedKey = "KScc.ExcludedKey";

    private const string CategoryCounts = "KScc.CategoryCounts";
    private const string OrderedSlots = "KScc.OrderedSlots";
    private const string SlotSources = "KScc.SlotSources";
    private const string SlotUses = "KScc.SlotUses";
    private const string SlotSelections = "KScc.SlotSelections";
    private const string SlotJoints = "KScc.SlotJoints";
    private const string EdgeCounts = "KScc.EdgeCounts";
    private const string GradeEdges = "KScc.GradeEdges";

    /// <summary>
    /// The annotation with every slot's <see cref="Format"/>, serialised in the same way as in a saved model.
    /// </summary>
    private const string SlotFormats = "KScc.SlotFormats";

    /// <summary>
    /// The annotation with the featurizer's notices, as three texts for each: its kind, its message, and its columns
    /// joined by NULs.
    /// </summary>
    private const string Notices = "KScc.NoticeFields";

    /// <summary>
    /// For a key column that another featurizer made, the limit on its number of keys times its number of slots. Each
    /// key of each slot takes memory.
    /// </summary>
    private const long MaxTotalKeys = 100_000_000;

    /// <summary>
    /// The name of the input column that the slot was made from. A multiple-answer column, with cells such as
    /// <c>tea;coffee</c>, has one slot for each possible answer, and those all have the same source.
    /// </summary>
    public string Source { get; private init; } = Name;

    /// <summary>
    /// For a numeric column that was cut into ranges, their boundaries: the least training value, the cut points, and
    /// the greatest training value. Otherwise empty.
    /// </summary>
    public double[] Edges { get; private init; } = [];

    public SlotUse Use { get; init; }

    public Selection Selection { get; init; }

    /// <summary>The input columns from which a prepared table found this one to be computed.</summary>
    public string[] DerivedFrom { get; init; } = [];

    /// <summary>Whether <c>CategoricalToKey</c> made it. Only such a slot has a key for unseen values.</summary>
    public bool IsFromFeaturizer => KeyNames is [.., Other];

    /// <summary>Whether it has at most one category, as a constant or a tick mark has.</summary>
    public bool IsSingleValued => KeyNames.Count(text => text != Other) < 2;

    /// <summary>The kind of the column's answers, such as a rating or yes/no, as the featurizer decided.</summary>
    public AnswerFormat Format { get; init; } = AnswerFormat.Categories;

    /// <summary>For a <see cref="SlotUse.Part"/>, the name of the slot that is clustered in its place.</summary>
    public string? Joint { get; init; }

    /// <summary>
    /// Describes a slot of <c>CategoricalToKey</c>, which has a key for each category and one more for unseen values.
    /// </summary>
    public static KeySlot For(
        string name,
        string source,
        IReadOnlyList<string> categories,
        bool ordered,
        double[] edges
    ) =>
        new(
            name,
            [.. categories, Other],
            [.. Enumerable.Range(1, categories.Count + 1)],
            ordered ? categories.Count : 0
        )
        {
            Source = source,
            Edges = edges,
        };

    /// <summary>
    /// Describes the output column for the given slots, with the annotations from which <see cref="Of"/> reads them
    /// back.
    /// </summary>
    public static DataViewSchema.DetachedColumn Describe(
        string name,
        KeySlot[] slots,
        KSccNotice[] notices,
        string? tableWeight = null,
        uint? excludedKey = null,
        string? foldRecipe = null,
        KSccQuestion[]? questions = null
    )
    {
        var annotations = new DataViewSchema.Annotations.Builder();
        annotations.AddQuestions(questions ?? []);
        annotations.AddTexts(Columns.SlotNames, slots.Select(slot => slot.Name));
        annotations.AddTexts(SlotSources, slots.Select(slot => slot.Source));
        annotations.AddTexts(CategoryNames, slots.SelectMany(slot => slot.KeyNames));
        annotations.AddVector(
            CategoryCounts,
            NumberDataViewType.Int32,
            Array.ConvertAll(slots, slot => slot.KeyNames.Length)
        );
        annotations.AddVector(
            OrderedSlots,
            BooleanDataViewType.Instance,
            Array.ConvertAll(slots, slot => slot.OrderedKeys > 0)
        );
        annotations.AddVector(SlotSelections, NumberDataViewType.Int32, [.. slots.Select(slot => (int)slot.Selection)]);
        var formats = new PayloadWriter();
        formats.List(slots, slot => formats.Format(slot.Format));
        annotations.AddVector(SlotFormats, NumberDataViewType.Byte, formats.Finish());
        annotations.AddVector(EdgeCounts, NumberDataViewType.Int32, Array.ConvertAll(slots, slot => slot.Edges.Length));

        // An annotation cannot be an empty vector, so the edges get a spare 0 and the notices a spare "".
        annotations.AddVector(GradeEdges, NumberDataViewType.Double, [.. slots.SelectMany(slot => slot.Edges), 0]);
        annotations.AddTexts(
            Notices,
            notices
                .SelectMany(notice => new[] { notice.Kind, notice.Message, string.Join('\0', notice.Columns) })
                .DefaultIfEmpty("")
        );
        if (slots.Any(slot => slot.Use != SlotUse.Both))
            annotations.AddVector(SlotUses, NumberDataViewType.Int32, Array.ConvertAll(slots, slot => (int)slot.Use));
        if (slots.Any(slot => slot.Joint is not null))
            annotations.AddTexts(SlotJoints, slots.Select(slot => slot.Joint ?? ""));
        if (tableWeight is not null)
            annotations.AddTexts(TableHints.WeightAnnotation, [tableWeight]);
        if (foldRecipe is not null)
            annotations.AddPrimitiveValue(ResultNames.FoldRecipe, TextDataViewType.Instance, foldRecipe.AsMemory());
        if (excludedKey is { } excluded)
            annotations.AddVector(ExcludedKey, NumberDataViewType.UInt32, [excluded]);
        var key = new KeyDataViewType(typeof(uint), (int?)excludedKey ?? slots.Max(slot => slot.KeyNames.Length));
        return new(name, new VectorDataViewType(key, slots.Length), annotations.ToAnnotations());
    }

    /// <summary>Whether a column is a key vector from <c>CategoricalToKey</c>.</summary>
    public static bool IsOurs(DataViewSchema.Column column) =>
        column.Annotations.Schema.GetColumnOrNull(CategoryNames) is not null;

    /// <summary>The featurizer's notices on the columns, read back from a key vector's annotations.</summary>
    public static IEnumerable<KSccNotice> NoticesOf(DataViewSchema.Column column) =>
        from fields in (Columns.TextAnnotation(column, Notices) ?? []).Chunk(3)
        where fields.Length == 3
        select new KSccNotice(fields[0], fields[1], fields[2].Split('\0', StringSplitOptions.RemoveEmptyEntries));

    /// <summary>
    /// Reads the slots of a key column or key vector, whether our featurizer made it or another one did.
    /// </summary>
    public static KeySlot[] Of(DataViewSchema.Column column, KeyDataViewType key)
    {
        string[] names = column.Type is VectorDataViewType vector
            ? Columns.TextAnnotation(column, Columns.SlotNames) ?? new string[vector.Size]
            : [column.Name];
        string NameOf(int slot) => string.IsNullOrEmpty(names[slot]) ? $"{column.Name}.{slot}" : names[slot];

        if (
            Columns.TextAnnotation(column, CategoryNames) is { } categories
            && Columns.Annotation<int>(column, CategoryCounts) is { } counts
            && Columns.Annotation<bool>(column, OrderedSlots) is { } ordered
        )
        {
            // A schema that an earlier release saved may lack the annotations SlotSources, GradeEdges and SlotFormats.
            string[]? sources = Columns.TextAnnotation(column, SlotSources);
            double[] edges = Columns.Annotation<double>(column, GradeEdges) ?? [];
            int[] starts = Domain.Starts(counts),
                edgeStarts = Domain.Starts(Columns.Annotation<int>(column, EdgeCounts) ?? new int[counts.Length]);
            int[]? uses = Columns.Annotation<int>(column, SlotUses);
            int[]? selections = Columns.Annotation<int>(column, SlotSelections);
            string[]? joints = Columns.TextAnnotation(column, SlotJoints);
            var saved = Columns.Annotation<byte>(column, SlotFormats) is { } bytes ? new PayloadReader(bytes) : null;
            var formats = saved?.List(counts.Length, counts.Length, "formats", saved.Format);
            KeySlot Slot(int j)
            {
                string source = sources?[j] ?? NameOf(j);
                string[] own = categories[starts[j]..(starts[j + 1] - 1)];
                double[] ownEdges = edges[edgeStarts[j]..edgeStarts[j + 1]];
                return For(NameOf(j), source, own, ordered[j], ownEdges) with
                {
                    Use = (SlotUse)(uses?[j] ?? 0),
                    Selection = (Selection)(selections?[j] ?? 0),
                    Joint = joints?[j] is [_, ..] joint ? joint : null,
                    Format = formats?[j]
                        ?? SavedAnswerFormats.Recover(NameOf(j), source, own, ordered[j], ownEdges is not []),
                };
            }

            return [.. Enumerable.Range(0, counts.Length).Select(Slot)];
        }

        if (key.Count > (ulong)(MaxTotalKeys / names.Length))
        {
            throw new ArgumentException(
                $"Column {CellText.Name(column.Name)} has {key.Count} keys for each of {names.Length} values, and the "
                    + $"limit is {MaxTotalKeys} in all. Use Transforms.Categorical.CategoricalToKey, which numbers only what occurs."
            );
        }

        // The keys come from another featurizer, such as MapValueToKey. It numbers values in the order in which it
        // meets them, so the keys are sorted here by their text. It also uses one dictionary for all slots of a vector,
        // so every slot gets the same key names.
        string[]? values = Columns.TextAnnotation(column, Columns.KeyValues);
        if (values is null || (ulong)values.Append(Missing).Distinct().Count() != key.Count + 1)
            values = [.. Enumerable.Range(1, (int)key.Count).Select(CellText.Of)];
        int[] order = [.. Enumerable.Range(1, values.Length).InNaturalOrder(k => values[k - 1])];
        var format = AnswerFormat.Of(values);
        return [.. names.Select((_, j) => new KeySlot(NameOf(j), values, order, 0) { Format = format })];
    }

    /// <summary>
    /// Returns the slot under another name. If it stands for one answer of a multiple-answer column, as
    /// <c>drinks [tea]</c> does, it becomes a plain yes/no column, because the new name no longer says which column the
    /// answer belongs to. An option of a ranking likewise becomes a plain ordered column.
    /// </summary>
    public KeySlot Renamed(string name) =>
        name == Name
            ? this
            : this with
            {
                Name = name,
                Source = name,
                Format = Format.Kind switch
                {
                    AnswerKind.Option => Format with { Kind = AnswerKind.YesNo },
                    AnswerKind.Place => Format with { Kind = AnswerKind.Ordered },
                    _ => Format,
                },
            };

    public string NameOfKey(int key) => key == 0 ? Missing : KeyNames[key - 1];
}
