using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// Decides whether each column of a table writes its numbers with a decimal point or a decimal comma. In most columns
/// the values show which it is. A column with only values such as <c>1,234</c> and <c>2,500</c> can be read either way,
/// and follows the rest of its file.
/// </summary>
/// <param name="file">The table.</param>
/// <param name="columns">The columns whose numbers count as evidence.</param>
internal sealed class DecimalMarks(TableSource file, IEnumerable<ColumnSurvey> columns)
{
    /// <summary>
    /// True if the file as a whole has decimal commas, false for points, and null if that is unknown.
    /// </summary>
    public bool? OfFile { get; } = file.Options.DecimalComma ?? file.Source.DecimalComma ?? ShownBy(file, columns);

    /// <summary>By a column's name, whether it had decimal commas when a model was fitted on it.</summary>
    public Dictionary<string, bool> Saved { get; } = [];

    public bool IsComma(ColumnSurvey column) =>
        !HasOurPoint(file, column)
        && (file.Options.DecimalComma ?? column.DecimalComma ?? Known(column) ?? file.Source.SuggestsDecimalComma);

    /// <summary>Whether the mark changes a column's numbers, and nothing says which one is meant.</summary>
    public bool IsGuessed(ColumnSurvey column) =>
        !HasOurPoint(file, column) && Known(column) is null && column.IsAmbiguous;

    /// <summary>
    /// Whether we formatted a column's numbers: means or counts of each person's rows, or a program's typed numbers.
    /// Those always have a decimal point, whichever mark the file uses. If such a column contains a comma, another
    /// program has saved it since, and it is treated like any other column.
    /// </summary>
    private static bool HasOurPoint(TableSource file, ColumnSurvey column) =>
        file.Headings[column.Raw.Index] is { IsAmount: true } or { Declared.HasDecimalPoint: true }
        && !column.Raw.Texts.Any(text => text.Contains(','));

    /// <summary>
    /// The decimal mark on which the unambiguous columns agree, or null if they disagree. If there are no such columns
    /// and the file format stores binary numbers, it is a point, because our reader formats those with a point.
    /// </summary>
    private static bool? ShownBy(TableSource file, IEnumerable<ColumnSurvey> columns)
    {
        var marks = columns.Where(column => !HasOurPoint(file, column)).Select(column => column.DecimalComma);
        return marks.OfType<bool>().Distinct().ToArray() switch
        {
            [var agreed] => agreed,
            [] when file.Source.StoresNumbers => false,
            _ => null,
        };
    }

    private bool? Known(ColumnSurvey column) => Saved.TryGetValue(column.Raw.Name, out bool comma) ? comma : OfFile;
}
