using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Data;
using MLNet.KScc.Tables.Cells;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// A column of a <see cref="PreparedTable"/>, dictionary-encoded: each row has an integer code, which is an index into
/// <c>Texts</c> or <c>Numbers</c>.
/// </summary>
internal sealed record StoredColumn(string Name, RawColumn Raw, IReadOnlyList<string>? Texts, double[]? Numbers)
{
    /// <summary>For numbers, how they were read from their texts.</summary>
    public ColumnSurvey.Reading? Reading { get; init; }

    public ColumnUse Use { get; init; }

    /// <inheritdoc cref="ColumnHint.DerivedFrom"/>
    public string[] DerivedFrom { get; init; } = [];

    /// <summary>Whether a number can be a row's weight.</summary>
    public static bool IsWeight(double number) => number >= 0 && double.IsFinite(number);

    /// <summary>Stores a column's texts unchanged, under the given name.</summary>
    public static StoredColumn AsTyped(ColumnSurvey column, string name) =>
        new(name, column.Raw, column.Raw.Texts, null);

    /// <summary>
    /// The column as its original text, which is what a row filter compares. If it holds numbers, the featurizer parses
    /// them later, in the number format recorded in <see cref="Reading"/>.
    /// </summary>
    public StoredColumn AsText() => this with { Texts = Raw.Texts, Numbers = null };

    public DataViewSchema.DetachedColumn Describe()
    {
        var annotations = new DataViewSchema.Annotations.Builder();
        new ColumnHint(Use, Reading?.Style) { DerivedFrom = DerivedFrom }.AddTo(annotations);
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
