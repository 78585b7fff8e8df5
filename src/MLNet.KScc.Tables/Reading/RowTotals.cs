namespace MLNet.KScc.Tables.Reading;

/// <summary>What a file, or a part of it, turned out to hold.</summary>
/// <param name="Rows">The rows of data.</param>
/// <param name="Lines">The number of lines, including the header and empty ones.</param>
/// <param name="LastLine">The line of the last row of data.</param>
/// <param name="Empty">The empty rows below the header.</param>
/// <param name="FirstEmptyLine">The line of the first empty row.</param>
/// <param name="Trailing">How many empty rows follow the last row of data.</param>
/// <param name="FilledCells">The cells that took the value of a merged cell.</param>
internal readonly record struct RowTotals(
    long Rows,
    long Lines,
    long LastLine,
    long Empty,
    long FirstEmptyLine,
    long Trailing,
    long FilledCells
)
{
    /// <summary>The totals of this part together with the part that follows it.</summary>
    public RowTotals Then(RowTotals next) =>
        new(
            Rows + next.Rows,
            Lines + next.Lines,
            next.Rows > 0 ? Lines + next.LastLine : LastLine,
            Empty + next.Empty,
            Empty > 0 ? FirstEmptyLine : Lines + next.FirstEmptyLine,
            next.Trailing + (next.Rows > 0 ? 0 : Trailing),
            FilledCells + next.FilledCells
        );
}
