using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// Decides whether each column of a table writes its numbers with a decimal point or a decimal comma. Most columns show
/// that themselves, but one such as 1,234 / 2,500 can be read either way, and follows the rest of its file.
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
        !IsComputed(file, column)
        && (file.Options.DecimalComma ?? column.DecimalComma ?? Known(column) ?? file.Source.SuggestsDecimalComma);

    /// <summary>Whether the mark changes a column's numbers, and nothing says which one is meant.</summary>
    public bool IsGuessed(ColumnSurvey column) =>
        !IsComputed(file, column) && Known(column) is null && column.IsAmbiguous;

    /// <summary>
    /// The means and counts of a folded table have a point, whichever mark the file has. That also holds once they are
    /// written to a file, unless another program has saved them with commas since.
    /// </summary>
    private static bool IsComputed(TableSource file, ColumnSurvey column) =>
        file.Headings[column.Raw.Index].IsAmount && !column.Raw.Texts.Any(text => text.Contains(','));

    /// <summary>
    /// The mark on which all columns that show one agree. If none does and the format stores real numbers, our reader
    /// wrote them with a point.
    /// </summary>
    private static bool? ShownBy(TableSource file, IEnumerable<ColumnSurvey> columns)
    {
        var marks = columns.Where(column => !IsComputed(file, column)).Select(column => column.DecimalComma);
        return marks.OfType<bool>().Distinct().ToArray() switch
        {
            [var agreed] => agreed,
            [] when file.Source.StoresNumbers => false,
            _ => null,
        };
    }

    private bool? Known(ColumnSurvey column) => Saved.TryGetValue(column.Raw.Name, out bool comma) ? comma : OfFile;
}
