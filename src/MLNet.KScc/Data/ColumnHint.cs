using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Data;

namespace MLNet.KScc;

/// <summary>The purpose of a column in a table that <c>TableFile.Prepare</c> has prepared.</summary>
internal enum ColumnUse
{
    Clustered,
    Weight,
    Label,
    Described,

    /// <summary>
    /// The column is not clustered, and is read for one of two reasons. Either a row filter tests it, or it is an
    /// unused tick box of a question whose other boxes are used, and helps to show whether the row answered that
    /// question.
    /// </summary>
    Tested,
}

/// <summary>
/// What <c>TableFile.Prepare</c> decided about a column. It travels down the pipeline in the column's annotations, so
/// that the featurizer and the trainer follow it without being told again.
/// </summary>
/// <param name="Use">What the column is for.</param>
/// <param name="Style">For a numeric column, how the file wrote its numbers. Otherwise null.</param>
internal sealed record ColumnHint(ColumnUse Use, NumberStyle? Style)
{
    /// <summary>The annotation that every column of a prepared table has.</summary>
    public const string UseAnnotation = "KScc.Use";

    private const string Sources = "KScc.DerivedFrom";
    private const string Unit = "KScc.Unit";
    private const string DecimalComma = "KScc.DecimalComma";
    private const string SkipsText = "KScc.SkipsText";

    /// <summary>The columns from which this one was computed, if its values show that.</summary>
    public string[] DerivedFrom { get; init; } = [];

    /// <summary>
    /// Reads the hint from a column's annotations. It is null unless the column comes from a prepared table.
    /// </summary>
    public static ColumnHint? Of(DataViewSchema.Column column)
    {
        var style = column.AnnotationValue<ReadOnlyMemory<char>>(Unit) is { } unit
            ? new NumberStyle(
                column.AnnotationValue<bool>(DecimalComma) == true,
                unit.ToString(),
                column.AnnotationValue<bool>(SkipsText) == true
            )
            : null;
        return column.AnnotationValue<int>(UseAnnotation) is { } use
            ? new((ColumnUse)use, style) { DerivedFrom = Columns.TextAnnotation(column, Sources) ?? [] }
            : null;
    }

    public void AddTo(DataViewSchema.Annotations.Builder annotations)
    {
        annotations.AddPrimitiveValue(UseAnnotation, NumberDataViewType.Int32, (int)Use);
        if (DerivedFrom is not [])
            annotations.AddTexts(Sources, DerivedFrom);
        if (Style is null)
            return;
        annotations.AddPrimitiveValue(Unit, TextDataViewType.Instance, Style.Unit.AsMemory());
        annotations.AddPrimitiveValue(DecimalComma, BooleanDataViewType.Instance, Style.DecimalComma);
        annotations.AddPrimitiveValue(SkipsText, BooleanDataViewType.Instance, Style.SkipsText);
    }
}
