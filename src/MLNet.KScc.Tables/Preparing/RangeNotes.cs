using MLNet.KScc.Tables.Cells;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// Adds a notice if a numeric column lies mostly outside the range that the model was fitted on, which suggests another
/// unit.
/// </summary>
internal static class RangeNotes
{
    /// <summary>
    /// Training bins a numeric column into ranges, called grades. With at least this many rows, it cannot be chance if
    /// all of them fall into the lowest or the highest grade.
    /// </summary>
    private const int MinRowsInEndGrade = 20;

    public static void Add(CategoricalColumn column, RawColumn cells, double[] numbers, bool areSample, NoteList notes)
    {
        long Rows(Func<double, bool> counts) =>
            numbers.Select((number, code) => counts(number) ? cells.Rows(code) : 0).Sum();
        static string Shown(double number) => CellText.Of((float)number);
        long all = Rows(number => !double.IsNaN(number));
        string? fault = column switch
        {
            { Range: var (least, greatest) }
                when Rows(number => number < least || number > greatest) is var outside && 2 * outside > all =>
                $"{outside} of {all} values lie outside the training range, {Shown(least)} to {Shown(greatest)}",

            // The range check can miss a change of unit: fractions from 0 to 1 lie inside percentages from 0 to 100.
            // Also, a model saved in format version 1 has no range. So check too whether all values fall into the
            // lowest or the highest grade. That proves nothing with the user's own bands, which may be very unequal.
            _ when all < MinRowsInEndGrade || column.Format.Bands is not null => null,
            { Cuts: [var low, .., _] } when Rows(number => number <= low) == all =>
                $"all {all} values are in the lowest grade, up to {Shown(low)}",
            { Cuts: [_, .., var high] } when Rows(number => number > high) == all =>
                $"all {all} values are in the highest grade, over {Shown(high)}",
            _ => null,
        };
        if (fault is not null)
            notes.AddForColumn(
                NoticeKind.OutOfRange,
                cells.Name,
                name => $"In {(areSample ? "a sample of " : "")}column {name}, {fault}.",
                "Is the unit the same as in training?"
            );
    }
}
