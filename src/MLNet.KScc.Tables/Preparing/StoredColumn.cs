using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Data;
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

    /// <summary>Whether a number can be a row's weight.</summary>
    public static bool IsWeight(double number) => number >= 0 && double.IsFinite(number);

    /// <summary>Stores a column's texts unchanged, under the given name.</summary>
    public static StoredColumn AsTyped(ColumnSurvey column, string name) =>
        new(name, column.Raw, column.Raw.Texts, null);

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

        // ML.NET's key types must have at least one value, so a table without rows gets a blank one.
        annotations.AddTexts("KeyValues", Texts.DefaultIfEmpty(""));
        annotations.AddVector(
            ResultNames.KeyCounts,
            NumberDataViewType.Int64,
            Enumerable.Range(0, Texts.Count).Select(Raw.Rows).DefaultIfEmpty().ToArray()
        );
        return new(Name, new KeyDataViewType(typeof(uint), Math.Max(1, Texts.Count)), annotations.ToAnnotations());
    }
}
