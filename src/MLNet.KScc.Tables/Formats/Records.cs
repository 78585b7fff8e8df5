using System.Globalization;

namespace MLNet.KScc.Tables.Formats;

/// <summary>Reads all of a file's records in order, including any title, header and empty rows.</summary>
/// <param name="startsWithNames">
/// Whether the format stores the columns' names apart from the rows. They are then read as record 0.
/// </param>
internal abstract class Records(bool startsWithNames = false) : IDisposable
{
    public const int MostColumns = 10_000;
    public const int LongestCell = 100_000;
    public const int LongestLine = 1 << 24;
    public const int MaxRows = 2_000_000_000;

    /// <summary>The number of cells in the current record.</summary>
    public abstract int Count { get; }

    /// <summary>The line, or the sheet's row, that the current record starts on, from 1.</summary>
    public long Line { get; protected set; } = startsWithNames ? -1 : 0;

    /// <summary>Whether a record with too few cells counts as padded with empty ones. If not, it is an error.</summary>
    public virtual bool ArePadded => true;

    /// <summary>How many cells so far took the value of the merged cell that covers them.</summary>
    public long FilledCells { get; protected set; }

    /// <summary>The format version of the saved model that will score the cells; see <see cref="ShowCells"/>.</summary>
    protected int FormatVersion { get; private set; } = int.MaxValue;

    public abstract ReadOnlySpan<char> this[int cell] { get; }

    /// <summary>
    /// Formats a stored number as a cell. A whole number is padded with zeros to <paramref name="digits"/> digits, and
    /// any other has up to 15 significant digits.
    /// </summary>
    public static string NumberText(double value, int digits = 1) =>
        double.IsInteger(value) && Math.Abs(value) < 1e18
            ? ((long)value).ToString($"D{digits}", CultureInfo.InvariantCulture)
            : value.ToString("G15", CultureInfo.InvariantCulture);

    /// <summary>Returns the cell, or throws if it is longer than <see cref="LongestCell"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ReadOnlySpan<char> Checked(ReadOnlySpan<char> cell, int column, string lineWord, long line) =>
        cell.Length <= LongestCell ? cell : throw TooLong(cell.Length, column, lineWord, line);

    /// <summary>Refuses a file by the size that it declares, before any work is spent on its rows.</summary>
    public static void CheckSize(long columns, double rows)
    {
        if (columns > MostColumns)
            throw new InvalidDataException($"The file has {columns} columns; the limit is {MostColumns}.");
        if (rows > MaxRows)
            throw new InvalidDataException($"The file has {NumberText(rows)} rows; the limit is {MaxRows}.");
    }

    /// <summary>
    /// Whether a parser's exception means that the file is damaged. Cancellation, denied access and lack of memory do
    /// not.
    /// </summary>
    public static bool IsDamage(Exception error) =>
        error is not (OperationCanceledException or UnauthorizedAccessException)
        && error.GetBaseException() is not OutOfMemoryException;

    public abstract bool Read();

    /// <summary>
    /// Tells the reader that the header is over. From then on percentages, merged cells and times of day are given as
    /// the file's own program shows them, not as they are stored.
    /// </summary>
    /// <param name="width">The number of the table's columns.</param>
    /// <param name="formatVersion">
    /// When scoring with an older saved model, that model's format version. Cells are then formatted as they were when
    /// the model was trained, so that they match its categories.
    /// </param>
    public virtual void ShowCells(int width, int formatVersion) => FormatVersion = formatVersion;

    public abstract void Dispose();

    /// <summary>
    /// Runs a parser, which may throw any type of exception on a damaged file, and rethrows such an exception as an
    /// InvalidDataException that names the format.
    /// </summary>
    public static T Guarded<T>(string format, Func<T> parse)
    {
        try
        {
            return parse();
        }
        catch (Exception error) when (IsDamage(error))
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
