using System.Globalization;

namespace MLNet.KScc.Tables.Formats;

/// <summary>A file's records as they stand, with titles, headers and empty ones among them.</summary>
internal abstract class Records : IDisposable
{
    public const int MostColumns = 10_000;
    public const int LongestCell = 100_000;

    /// <summary>The number of cells in the current record.</summary>
    public abstract int Count { get; }

    /// <summary>The line, or the sheet's row, that the current record starts on, from 1.</summary>
    public long Line { get; protected set; }

    /// <summary>Whether records have as many cells as they need, so that a short one is no fault.</summary>
    public virtual bool ArePadded => true;

    /// <summary>How many cells so far took the value of the merged cell that covers them.</summary>
    public long FilledCells { get; protected set; }

    public abstract ReadOnlySpan<char> this[int cell] { get; }

    /// <summary>A stored number as a cell: a whole one with at least so many digits, any other to 15 of them.</summary>
    public static string NumberText(double value, int digits = 1) =>
        double.IsInteger(value) && Math.Abs(value) < 1e18
            ? ((long)value).ToString($"D{digits}", CultureInfo.InvariantCulture)
            : value.ToString("G15", CultureInfo.InvariantCulture);

    /// <summary>A cell, unless it is over the limit on length.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<char> Checked(ReadOnlySpan<char> cell, int column, string lineWord, long line) =>
        cell.Length <= LongestCell ? cell : throw TooLong(cell.Length, column, lineWord, line);

    public abstract bool Read();

    /// <summary>
    /// Says that the next records are rows of a table so wide. From then on cells are as the file's own program shows
    /// them, and not as they are stored: percentages, merged cells and times of day.
    /// </summary>
    public virtual void ShowCells(int width) { }

    public abstract void Dispose();

    /// <summary>Runs a parser of a binary format, whose errors on a damaged file can be of any type.</summary>
    protected static T Guarded<T>(string format, Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (Exception error) when (error is not (OperationCanceledException or UnauthorizedAccessException))
        {
            throw new InvalidDataException(
                $"The file cannot be read as {format}: {error.GetBaseException().Message}",
                error
            );
        }
    }

    private static InvalidDataException TooLong(int length, int column, string lineWord, long line) =>
        new($"Cell {column + 1} on {lineWord} {line} has {length} characters; the limit is {LongestCell}.");
}
