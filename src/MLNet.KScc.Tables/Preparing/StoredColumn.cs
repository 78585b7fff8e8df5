using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Tables.Cells;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// A column of a <see cref="PreparedTable"/>: a code for each row, and a text or a number for each code.
/// </summary>
internal sealed record StoredColumn(string Name, RawColumn Raw, IReadOnlyList<string>? Texts, double[]? Numbers)
{
    /// <summary>For numbers, how they were read from their texts.</summary>
    public ColumnSurvey.Reading? Reading { get; init; }

    public ColumnUse Use { get; init; }

    /// <summary>
    /// The column as it was typed, for a condition to read. If it holds numbers, the featurizer parses them by its
    /// style.
    /// </summary>
    public StoredColumn AsText() => this with { Texts = Raw.Texts, Numbers = null };

    public DataViewSchema.DetachedColumn Describe()
    {
        var annotations = new DataViewSchema.Annotations.Builder();
        new ColumnHint(Use, Reading?.Style).AddTo(annotations);
        if (Texts is null)
            return new(Name, NumberDataViewType.Double, annotations.ToAnnotations());

        // A key type cannot be empty, though a table can.
        int count = Math.Max(1, Texts.Count);
        var values = new VBuffer<ReadOnlyMemory<char>>(
            count,
            [.. Texts.DefaultIfEmpty("").Select(text => text.AsMemory())]
        );
        annotations.Add(
            "KeyValues",
            new VectorDataViewType(TextDataViewType.Instance, count),
            (ref VBuffer<ReadOnlyMemory<char>> target) => values.CopyTo(ref target)
        );
        var rows = new VBuffer<long>(count, [.. Enumerable.Range(0, Texts.Count).Select(Raw.Rows).DefaultIfEmpty()]);
        annotations.Add(
            ResultNames.KeyCounts,
            new VectorDataViewType(NumberDataViewType.Int64, count),
            (ref VBuffer<long> target) => rows.CopyTo(ref target)
        );
        return new(Name, new KeyDataViewType(typeof(uint), count), annotations.ToAnnotations());
    }
}
