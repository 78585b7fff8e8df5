using System.Text;
using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Reading;

/// <summary>
/// A random sample of a file's rows, drawn in one pass by reservoir sampling (Vitter's algorithm R) and kept in the
/// file's order.
/// </summary>
internal sealed class DrawnRows
{
    /// <summary>Keeps these random numbers apart from others that are made from the same seed.</summary>
    private const long RandomStream = 5L << 32;

    /// <summary>
    /// A drawn row is packed into one string, in which each cell is preceded by its length, stored as a char. A length
    /// char with this maximum value means that the next char must be added to the length.
    /// </summary>
    private const char LengthContinues = char.MaxValue;

    private readonly List<(long Number, long Line, string Cells)> _rows = [];
    private readonly int _width;

    /// <param name="rows">The file's rows.</param>
    /// <param name="kept">For each column, whether to keep its cells. The others are stored as empty.</param>
    /// <param name="most">How many rows to draw.</param>
    /// <param name="seed">The same seed draws the same rows.</param>
    public DrawnRows(RowReader rows, bool[] kept, int most, int seed)
    {
        var random = new SplitMix(seed, RandomStream);
        var packed = new StringBuilder();
        _width = kept.Length;
        for (long number = 0; rows.Read(); number++)
        {
            long place = number < most ? number : (long)(random.NextDouble() * (number + 1));
            if (place >= most)
                continue;
            packed.Clear();
            for (int column = 0; column < kept.Length; column++)
            {
                var cell = kept[column] ? rows[column] : default;
                packed
                    .Append(LengthContinues, cell.Length / LengthContinues)
                    .Append((char)(cell.Length % LengthContinues))
                    .Append(cell);
            }

            if (number < most)
                _rows.Add(default);
            _rows[(int)place] = (number, rows.Line, packed.ToString());
        }

        _rows.Sort((a, b) => a.Number.CompareTo(b.Number));
        Totals = rows.Totals;
    }

    /// <summary>The row totals of the whole file, not only of the drawn rows.</summary>
    public RowTotals Totals { get; }

    public int Count => _rows.Count;

    public Records Open() => new Reader(this);

    private sealed class Reader(DrawnRows drawn) : Records
    {
        private readonly Range[] _cells = new Range[drawn._width];
        private int _next;
        private string _row = "";

        public override int Count => _cells.Length;

        public override ReadOnlySpan<char> this[int cell] => _row.AsSpan(_cells[cell]);

        public override bool Read()
        {
            if (_next == drawn.Count)
                return false;
            (_, Line, _row) = drawn._rows[_next++];
            for (int cell = 0, at = 0; cell < _cells.Length; cell++)
            {
                int length = 0;
                do
                    length += _row[at];
                while (_row[at++] == LengthContinues);
                _cells[cell] = at..(at += length);
            }

            return true;
        }

        public override void Dispose() { }
    }
}
