using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Headers;

namespace MLNet.KScc.Tables.Reading;

/// <summary>
/// The rows of data in a file: after the header, without the empty ones, and each of the header's width.
/// </summary>
internal sealed class RowReader(Records records, TableShape shape, int formatVersion, CancellationToken cancellation)
    : IDisposable
{
    private bool _started;
    private int _count;
    private long _rows,
        _lastLine,
        _empty,
        _firstEmptyLine,
        _trailing;

    public Records Records => records;

    /// <summary>How many of the table's columns the records have.</summary>
    public required int Width { get; init; }

    /// <summary>For each column, what replaces its texts, if anything. Null if no column is recoded.</summary>
    public Recoding?[]? Recodings { get; init; }

    public long Line => records.Line;

    /// <summary>The counts of rows and lines. They are complete once <see cref="Read"/> has returned false.</summary>
    public RowTotals Totals =>
        new(_rows, records.Line - 1, _lastLine, _empty, _firstEmptyLine, _trailing, records.FilledCells);

    public ReadOnlySpan<char> this[int column]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Recodings?[column] is { } recoding ? Recoded(column, recoding) : Stored(column);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Read()
    {
        if (!_started)
            Start();
        while (records.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            _count = records.Count;
            if (shape.SkipsEmptyRows && IsEmptyFrom(0))
            {
                (_firstEmptyLine, _empty, _trailing) = (
                    _empty == 0 ? Line : _firstEmptyLine,
                    _empty + 1,
                    _trailing + 1
                );
                continue;
            }

            int width = Width;
            if (_count != width && (_count < width ? !records.ArePadded : !IsEmptyFrom(width)))
            {
                throw new InvalidDataException(
                    $"The table has {width} columns, but {shape.LineWord} {Line} has {_count} cell{(_count == 1 ? "" : "s")}. "
                        + $"It starts with {CellText.Quote(records[0])}."
                        + (
                            _count > width && !records.ArePadded
                                ? " A cell that holds the separator must be in quotes."
                                : ""
                        )
                );
            }

            (_rows, _lastLine, _trailing) = (_rows + 1, Line, 0);
            return true;
        }

        return false;
    }

    public void Dispose() => records.Dispose();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ReadOnlySpan<char> Stored(int column) =>
        column < _count ? Records.Checked(records[column], column, shape.LineWord, records.Line) : default;

    private ReadOnlySpan<char> Recoded(int column, Recoding recoding) =>
        recoding.Parts is [] ? recoding.Apply(Stored(column)) : Listed(recoding);

    private string Listed(Recoding list) =>
        string.Join(
            '|',
            list.Parts.Select(part => list.Apply(Stored(part)).ToString()).Where(answer => answer != "").Distinct()
        );

    private void Start()
    {
        _started = true;
        for (int i = 0; i < shape.RecordsBefore && records.Read(); i++)
            cancellation.ThrowIfCancellationRequested();
        records.ShowCells(Width, formatVersion);
    }

    private bool IsEmptyFrom(int first)
    {
        for (int cell = first; cell < _count; cell++)
        {
            if (!records[cell].IsWhiteSpace())
                return false;
        }

        return true;
    }
}
