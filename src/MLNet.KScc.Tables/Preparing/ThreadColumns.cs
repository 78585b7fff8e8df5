using System.Text;
using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>What one thread has read of some columns. Each is either kept or sketched.</summary>
/// <param name="file">The file.</param>
/// <param name="names">The columns.</param>
/// <param name="maySketch">Whether a column may be left out.</param>
/// <param name="sketched">By column, whether any thread has begun to sketch it.</param>
internal sealed class ThreadColumns(TableFile file, string[] names, Func<string, bool> maySketch, bool[] sketched)
{
    private const int ManyValues = 30_000;

    /// <summary>Beyond this, the tables of <see cref="ShortCells"/> would take more memory than they save time.</summary>
    private const int MostPlainColumns = 500;

    private readonly int[] _places = Array.ConvertAll(names, name => file.Schema[name].Index);
    private readonly ColumnSketch?[] _sketches = new ColumnSketch?[names.Length];
    private ShortCells[]? _short;
    private char[] _decoded = [];

    public RawColumn?[] Columns { get; } =
        Array.ConvertAll(names, name => new RawColumn(name, file.Schema[name].Index));

    public ColumnSketch Sketch(int j)
    {
        if (Columns[j] is { } kept)
        {
            (Columns[j], _sketches[j]) = (null, new ColumnSketch());
            _sketches[j]!.Add(kept);
        }

        return _sketches[j]!;
    }

    /// <summary>Reads a part that comes after those that it has read.</summary>
    public RowTotals Read(RecordPart part, int number, bool asStored)
    {
        for (int j = 0; j < Columns.Length; j++)
        {
            if (sketched[j])
                Sketch(j);
            Columns[j]?.Codes.Part = number;
        }

        var (plain, bytes) = (0L, 0);
        if (part.OpenUtf8 is { } open && names.Length <= MostPlainColumns)
        {
            using var stream = open();
            using var lines = new PlainLines(stream, part.Separator, file.Headings.Length);
            (plain, bytes) = (ReadPlain(lines, number), lines.Position);
        }

        using var rows = file.ReadRows(part.Open(bytes), isStart: number == 0, asStored);
        ReadParsed(rows, PartPlace.Of(number, plain));
        foreach (var column in Columns)
            column?.Codes.Cut();
        return new RowTotals
        {
            Rows = plain,
            Lines = plain,
            LastLine = plain,
        }.Then(rows.Totals);
    }

    /// <summary>Amounts are clustered however many they are. Whole numbers may be ids.</summary>
    private static bool HoldsAmounts(RawColumn column) =>
        column
            .Texts.TakeLast(20)
            .Count(text =>
                text.AsSpan().ContainsAnyExceptInRange('0', '9')
                && (Numerals.Parse(text, false) ?? Numerals.Parse(text, true)) is not null
            ) > 10;

    /// <returns>How many rows there were.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private long ReadPlain(PlainLines lines, int part)
    {
        var (columns, places, known) = (Columns, _places, _short ??= Array.ConvertAll(_places, _ => new ShortCells()));
        long row = PartPlace.Of(part, 0);
        for (; lines.Read(); row++)
        {
            for (int j = 0; j < columns.Length; j++)
            {
                if (known[j].Find(lines.Key(places[j])) is >= 0 and int code && columns[j] is { } column)
                    column.Add(code);
                else
                    Decode(lines, j, row);
            }
        }

        return PartPlace.Within(row);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Decode(PlainLines lines, int j, long row)
    {
        var cell = lines[_places[j]];
        if (_decoded.Length < cell.Length)
            _decoded = new char[2 * cell.Length];
        if (Add(j, _decoded.AsSpan(0, Encoding.UTF8.GetChars(cell, _decoded)), row, row + 1) is >= 0 and int code)
            _short![j].Add(lines.Key(_places[j]), code);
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

    /// <returns>The cell's code, or -1 if the column is sketched.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Add(int j, ReadOnlySpan<char> cell, long row, long line)
    {
        if (Columns[j] is not { } column)
        {
            _sketches[j]!.Add(cell, row);
            return -1;
        }

        int code = column.Add(cell, line);
        if (code == ManyValues)
            SketchIfUseless(j, column);
        return code;
    }

    private void SketchIfUseless(int j, RawColumn column)
    {
        if (column.Rows(ManyValues) > 1 || !maySketch(names[j]) || HoldsAmounts(column))
            return;
        sketched[j] = true;
        Sketch(j);
    }
}
