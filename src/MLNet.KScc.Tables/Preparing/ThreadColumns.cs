using System.Text;
using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// What one thread has read of some columns. Each column is either kept in full or, if it has too many distinct values,
/// reduced to a <see cref="ColumnSketch"/>.
/// </summary>
/// <param name="file">The file.</param>
/// <param name="names">The columns.</param>
/// <param name="maySketch">Whether the column of that name may be left out, so that a sketch of it is enough.</param>
/// <param name="sketched">
/// For each column, whether any thread has begun to sketch it. All threads share this array.
/// </param>
internal sealed class ThreadColumns(TableSource file, string[] names, Func<string, bool> maySketch, bool[] sketched)
{
    /// <summary>When a column reaches this many distinct texts, it is checked for whether a sketch will do.</summary>
    public const int MinSketchedTexts = 30_000;

    private readonly int[] _places = Array.ConvertAll(names, name => file.Schema[name].Index);
    private readonly ColumnSketch?[] _sketches = new ColumnSketch?[names.Length];
    private PlainLines? _lines;
    private ShortCells[]? _short;
    private char[] _decoded = [];

    public RawColumn?[] Columns { get; } =
        Array.ConvertAll(names, name => new RawColumn(name, file.Schema[name].Index));

    /// <summary>The sketch of column j. If the column was kept in full so far, it is turned into one.</summary>
    public ColumnSketch Sketch(int j)
    {
        var sketch = _sketches[j] ??= new ColumnSketch();
        if (Columns[j] is { } kept)
            sketch.Add(kept);
        Columns[j] = null;
        return sketch;
    }

    /// <summary>Reads one part of the file. A thread must be given its parts in the file's order.</summary>
    public RowTotals Read(RecordPart part, int number)
    {
        for (int j = 0; j < Columns.Length; j++)
        {
            if (sketched[j])
                Sketch(j);
            Columns[j]?.Codes.Part = number;
        }

        RowTotals totals = default;
        bool isRead = false;
        if (part.OpenUtf8 is { } open && !file.IsRecoded)
        {
            using var stream = open();
            (_lines ??= new(part.Separator, file.Headings.Length)).Load(stream);
            long plain = ReadPlain(_lines, number);
            totals = new()
            {
                Rows = plain,
                Lines = plain,
                LastLine = plain,
            };
            isRead = _lines.Position == stream.Length;
        }

        if (!isRead)
        {
            // The full parser reads the rest of the part, from the first line that the fast path for simple lines did
            // not read.
            using var rows = file.ReadRows(
                part.Open(part.OpenUtf8 is null ? 0 : _lines?.Position ?? 0),
                isStart: number == 0
            );
            ReadParsed(rows, PartPlace.Of(number, totals.Rows));
            totals = totals.Then(rows.Totals);
        }

        foreach (var column in Columns)
            column?.Codes.Cut();
        return totals;
    }

    /// <summary>
    /// Whether most of the column's latest distinct values are numbers with a character other than a digit, such as
    /// 12.5 or $3. Those are amounts, which are clustered however many distinct ones there are. Plain digits may be
    /// ids.
    /// </summary>
    private static bool HoldsAmounts(RawColumn column) =>
        column
            .Texts.TakeLast(20)
            .Count(text =>
                text.AsSpan().ContainsAnyExceptInRange('0', '9')
                && (Numerals.Parse(text, false) ?? Numerals.Parse(text, true)) is not null
            ) > 10;

    /// <summary>
    /// The fast path: reads the simple lines that need no full CSV parser, in batches, one column at a time.
    /// </summary>
    /// <returns>How many rows there were.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long ReadPlain(PlainLines lines, int part)
    {
        var known = _short ??= Array.ConvertAll(_places, _ => new ShortCells());
        Span<byte> codes = stackalloc byte[PlainLines.MaxBatchLines];
        long row = PartPlace.Of(part, 0);
        for (int count; (count = lines.Read()) > 0; row += count)
        {
            for (int j = 0; j < known.Length; j++)
            {
                var cells = lines.Column(_places[j]);
                for (int line = 0; line < count; line++)
                {
                    if (Columns[j] is { } column && known[j].Find(cells, line, codes[line..count]) is > 0 and int found)
                    {
                        column.Add(codes.Slice(line, found));
                        line += found;
                    }

                    if (line < count && Decode(j, cells[line], row + line) is >= 0 and int code)
                        known[j].Add(cells, line, code);
                }
            }
        }

        return PartPlace.Within(row);
    }

    /// <inheritdoc cref="Add"/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private int Decode(int j, ReadOnlySpan<byte> cell, long row)
    {
        if (_decoded.Length < cell.Length)
            _decoded = new char[2 * cell.Length];
        return Add(j, _decoded.AsSpan(0, Encoding.UTF8.GetChars(cell, _decoded)), row, row + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReadParsed(RowReader rows, long before)
    {
        int[] places = _places;
        for (long row = before; rows.Read(); row++)
        {
            for (int j = 0; j < places.Length; j++)
                Add(j, rows[places[j]], row, before + rows.Line);
        }
    }

    /// <returns>
    /// The index of the cell's text among the column's distinct values, or -1 if the column is only sketched.
    /// </returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Add(int j, ReadOnlySpan<char> cell, long row, long line)
    {
        if (Columns[j] is not { } column)
        {
            _sketches[j]!.Add(cell, row);
            return -1;
        }

        int code = column.Add(cell, line);
        if (code == MinSketchedTexts)
            SketchIfUseless(j, column);
        return code;
    }

    private void SketchIfUseless(int j, RawColumn column)
    {
        if (column.Rows(MinSketchedTexts) > 1 || !maySketch(names[j]) || HoldsAmounts(column))
            return;
        sketched[j] = true;
        Sketch(j);
    }
}
