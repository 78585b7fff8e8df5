using MLNet.KScc.Data;

namespace MLNet.KScc.Featurizing;

/// <summary>
/// Messages about the steps of a featurizer that ONNX cannot perform, and that the user must therefore apply before
/// calling an exported model.
/// </summary>
internal static class OnnxGaps
{
    public static IEnumerable<string> Of(TextFolding normalising, IReadOnlyList<CategoricalColumn> columns)
    {
        (TextFolding Flag, string Step)[] steps =
        [
            (TextFolding.Spaces, "trim it"),
            (TextFolding.UnicodeForm, "normalise it to NFC"),
            (TextFolding.Case, "make it lower case"),
        ];
        if (normalising != TextFolding.None)
        {
            yield return "ONNX cannot normalise text as this model does. Before passing text to the ONNX model, "
                + $"{string.Join(", ", steps.Where(step => normalising.HasFlag(step.Flag)).Select(step => step.Step))}. "
                + "Otherwise any but the commonest spelling of a category may count as unseen.";
        }

        string Names(Func<CategoricalColumn, bool> where) =>
            string.Join(", ", columns.Where(where).Select(column => CellText.Name(column.Name)));
        if (Names(column => column.Role == ColumnRole.Multi) is not "" and var lists)
        {
            yield return $"ONNX cannot split a cell with several answers, so it takes {lists} as one input for each option, "
                + "called 'column [option]'. Pass 'yes' or 'no', or an empty text in all of them if the cell is blank. "
                + "'column [other]', if there is one, is 'yes' for any answer that is no option.";
        }

        if (Names(column => column.Role == ColumnRole.Ranking) is not "" and var rankings)
        {
            yield return $"ONNX cannot split a ranking, so it takes {rankings} as one input for each option, called "
                + "'column [option]'. Pass its place as '1st', '2nd' and so on, or an empty text if it has none.";
        }

        if (Names(column => column.Rules.Pooling == Pooling.Marked) is not "" and var pooled)
        {
            yield return $"ONNX cannot pool write-ins. In {pooled}, pass '{WriteIns.Pool}' in place of any answer such as "
                + "'Other' or 'Other (please specify): ...'. Otherwise it counts as unseen.";
        }
    }

    public static string CannotSplit(CategoricalColumn column) =>
        $"ONNX cannot split the cells of column {CellText.Name(column.Name)}, which list several answers. Export with data "
        + "that has, in its place, a text column of "
        + (column.Role == ColumnRole.Ranking ? "places such as '1st'" : "'yes', 'no'")
        + " or blanks for each of its SlotNames: "
        + $"{string.Join(", ", column.SlotNames.Select(CellText.Name))}.";
}
