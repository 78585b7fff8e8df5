using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>
/// One pass over a file that codes some of its columns, on all threads if the file comes in parts. A column that may be
/// left out is only sketched once it has very many distinct values.
/// </summary>
internal sealed class ColumnReading
{
    private const int ManyValues = 30_000;

    /// <summary>While parts are read, a line's number has its part above these bits.</summary>
    private const int LineBits = 40;

    private readonly TableFile _file;
    private readonly string[] _names;
    private readonly bool[] _maySketch;
    private readonly bool[] _sketched;
    private readonly RowTotals[] _parts;

    private ColumnReading(TableFile file, string[] names, Func<string, bool> maySketch, Func<RowReader>[] parts)
    {
        (_file, _names, _maySketch, _sketched) = (file, names, Array.ConvertAll(names, name => maySketch(name)), new bool[names.Length]);
        _parts = new RowTotals[parts.Length];
        var workers = file.Workers;
        var shares = new Share?[workers.Threads];
        workers.For(parts.Length, (thread, part) =>
        {
            using var rows = parts[part]();
            (shares[thread] ??= new Share(this)).Read(rows, part);
            _parts[part] = rows.Totals;
        });

        if (parts.Length > 1 && _parts[0].Rows == 0)
            throw new InvalidDataException("The header goes on beyond the first part.");
        var linesBefore = new long[parts.Length];
        for (int part = 1; part < parts.Length; part++)
            linesBefore[part] = linesBefore[part - 1] + _parts[part - 1].Lines;
        Totals = _parts.Aggregate((before, part) => before.Then(part));
        Columns = new RawColumn[names.Length];
        Share[] used = [.. shares.OfType<Share>()];
        long LineOf(long line) => linesBefore[line >> LineBits] + (line & ((1L << LineBits) - 1));
        (workers with { Threads = used.Length }).For(names.Length, (_, j) => Columns[j] = Joined(used, j, LineOf));
    }

    public RawColumn[] Columns { get; }

    public RowTotals Totals { get; }

    public static ColumnReading Of(TableFile file, string[] names, bool asStored, Func<string, bool> maySketch)
    {
        if (file.ReadParts() is { Length: > 1 } parts)
        {
            try
            {
                return new ColumnReading(file, names, maySketch, parts);
            }
            catch (InvalidDataException)
            {
                // Either a cut fell inside a quoted cell, or the file has a fault, which only a whole reading can place.
            }
        }

        return new ColumnReading(file, names, maySketch, [() => file.ReadRows(asStored)]);
    }

    /// <summary>Amounts are clustered however many they are. Whole numbers may be ids.</summary>
    private static bool HoldsAmounts(RawColumn column) =>
        column.Texts.TakeLast(20).Count(text => text.AsSpan().ContainsAnyExceptInRange('0', '9') && (Numerals.Parse(text, false) ?? Numerals.Parse(text, true)) is not null) > 10;

    private RawColumn Joined(Share[] shares, int j, Func<long, long> lineOf)
    {
        if (!_sketched[j])
            return _parts.Length == 1 ? shares[0].Columns[j]! : RawColumn.Join(Array.ConvertAll(shares, share => share.Columns[j]!), lineOf);
        var whole = new ColumnSketch();
        foreach (var share in shares)
            whole.Add(share.Sketch(j));
        return whole.Sample(_names[j], _file.Schema[_names[j]].Index);
    }

    /// <summary>What one thread has read. Each column is either kept or sketched.</summary>
    private sealed class Share(ColumnReading reading)
    {
        private readonly int[] _places = Array.ConvertAll(reading._names, name => reading._file.Schema[name].Index);
        private readonly ColumnSketch?[] _sketches = new ColumnSketch?[reading._names.Length];

        public RawColumn?[] Columns { get; } = Array.ConvertAll(reading._names, name => new RawColumn(name, reading._file.Schema[name].Index));

        public ColumnSketch Sketch(int j)
        {
            if (Columns[j] is { } kept)
            {
                (Columns[j], _sketches[j]) = (null, new ColumnSketch());
                _sketches[j]!.Add(kept);
            }

            return _sketches[j]!;
        }

        public void Read(RowReader rows, int part)
        {
            for (int j = 0; j < Columns.Length; j++)
            {
                if (reading._sketched[j])
                    Sketch(j);
                Columns[j]?.Codes.Part = part;
            }

            ReadRows(rows, part);
            foreach (var column in Columns)
                column?.Codes.Cut();
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private void ReadRows(RowReader rows, int part)
        {
            var (columns, places) = (Columns, _places);
            for (long row = ColumnSketch.RowNumber(part, 0); rows.Read(); row++)
            {
                long line = ((long)part << LineBits) + rows.Line;
                for (int j = 0; j < columns.Length; j++)
                {
                    var cell = rows[places[j]];
                    if (columns[j] is not { } column)
                        _sketches[j]!.Add(cell, row);
                    else if (column.Add(cell, line))
                        Grown(j, column);
                }
            }
        }

        private void Grown(int j, RawColumn column)
        {
            if (column.Texts.Count != ManyValues || !reading._maySketch[j] || HoldsAmounts(column))
                return;
            reading._sketched[j] = true;
            Sketch(j);
        }
    }
}
