using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Engine;

namespace MLNet.KScc.Data;

/// <summary>
/// One of the user's columns, as a slot of a key vector or as a key column. Annotations carry it through a pipeline.
/// </summary>
/// <param name="Name">The user's name for the column.</param>
/// <param name="KeyNames">The text of each key from 1. No two are equal, and none is <see cref="Missing"/>.</param>
/// <param name="KeysInOrder">Those keys in an order that the order of the rows did not decide.</param>
/// <param name="OrderedKeys">How many keys, from the first, are grades of one scale.</param>
internal sealed record KeySlot(string Name, string[] KeyNames, int[] KeysInOrder, int OrderedKeys)
{
    /// <summary>The name of key 0.</summary>
    public const string Missing = "";

    /// <summary>
    /// The name of the key after a column's categories, which stands for all values that its dictionary lacks.
    /// </summary>
    public const string Other = "\0other";

    private const string CategoryNames = "KScc.CategoryNames";
    private const string CategoryCounts = "KScc.CategoryCounts";
    private const string OrderedSlots = "KScc.OrderedSlots";
    private const string SlotSources = "KScc.SlotSources";
    private const string Notices = "KScc.Notices";
    private const long MostKeys = 100_000_000;

    /// <summary>The column that it was made from. Several slots share one that lists answers.</summary>
    public string Source { get; private init; } = Name;

    /// <summary>The key vector that holds the given columns.</summary>
    public static DataViewSchema.DetachedColumn Describe(
        string name,
        IReadOnlyList<(string Name, string Source, IReadOnlyList<string> Categories, bool Ordered)> slots,
        string[] notices
    )
    {
        var annotations = new DataViewSchema.Annotations.Builder();
        annotations.AddTexts(Columns.SlotNames, slots.Select(slot => slot.Name));
        annotations.AddTexts(SlotSources, slots.Select(slot => slot.Source));
        annotations.AddTexts(CategoryNames, slots.SelectMany(slot => slot.Categories.Append(Other)));
        annotations.AddVector(
            CategoryCounts,
            NumberDataViewType.Int32,
            slots.Select(slot => slot.Categories.Count + 1).ToArray()
        );
        annotations.AddVector(OrderedSlots, BooleanDataViewType.Instance, slots.Select(slot => slot.Ordered).ToArray());
        annotations.AddTexts(Notices, notices.DefaultIfEmpty(""));
        var key = new KeyDataViewType(typeof(uint), slots.Max(slot => slot.Categories.Count) + 1);
        return new(name, new VectorDataViewType(key, slots.Count), annotations.ToAnnotations());
    }

    public static bool IsOurs(DataViewSchema.Column column) =>
        column.Annotations.Schema.GetColumnOrNull(CategoryNames) is not null;

    /// <summary>What the featurizer of a key vector had to say about its columns.</summary>
    public static IEnumerable<string> NoticesOf(DataViewSchema.Column column) =>
        (Columns.TextAnnotation(column, Notices) ?? []).Where(notice => notice != "");

    /// <summary>The slots of a key column or key vector.</summary>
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
            int[] starts = Domain.Starts(counts);
            string[]? sources = Columns.TextAnnotation(column, SlotSources);
            return
            [
                .. counts.Select(
                    (count, j) =>
                        new KeySlot(
                            NameOf(j),
                            categories[starts[j]..starts[j + 1]],
                            [.. Enumerable.Range(1, count)],
                            ordered[j] ? count - 1 : 0
                        )
                        {
                            Source = sources?[j] ?? NameOf(j),
                        }
                ),
            ];
        }

        if (key.Count > (ulong)(MostKeys / names.Length))
        {
            throw new ArgumentException(
                $"Column {CellText.Name(column.Name)} has {key.Count} keys for each of {names.Length} values, and the "
                    + $"limit is {MostKeys} in all. Use Transforms.Categorical.CategoricalToKey, which numbers only what occurs."
            );
        }

        // MapValueToKey numbers values as it meets them, and all of a vector's slots share its dictionary.
        string[]? values = Columns.TextAnnotation(column, Columns.KeyValues);
        if (values is null || (ulong)values.Append(Missing).Distinct().Count() != key.Count + 1)
            values = [.. Enumerable.Range(1, (int)key.Count).Select(CellText.Of)];
        int[] order = [.. Enumerable.Range(1, values.Length).InNaturalOrder(k => values[k - 1])];
        return [.. Enumerable.Range(0, names.Length).Select(j => new KeySlot(NameOf(j), values, order, 0))];
    }

    public KeySlot Renamed(string name) => name == Name ? this : this with { Name = name, Source = name };

    public string NameOfKey(int key) => key == 0 ? Missing : KeyNames[key - 1];
}
