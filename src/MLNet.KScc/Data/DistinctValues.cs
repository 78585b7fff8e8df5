using System.Runtime.InteropServices;
using Microsoft.ML;

namespace MLNet.KScc.Data;

/// <summary>
/// Reads a column row by row, gives each distinct value a number (its id), and sums the weight of the rows that have
/// each value.
/// </summary>
internal abstract class DistinctValues
{
    private (double Weight, long Rows)[] _totals = new (double, long)[16];

    /// <summary>The ids of the values that occur in at least one row of positive weight.</summary>
    public IEnumerable<int> Ids => AllIds.Where(id => Weight(id) > 0);

    /// <summary>The ids of the values that occur in any row, whatever its weight.</summary>
    public IEnumerable<int> AllIds => Enumerable.Range(0, _totals.Length).Where(id => RowsOf(id) > 0);

    /// <summary>How many rows were read, whatever their weight.</summary>
    public long Rows { get; set; }

    public virtual bool AreNumbers => false;

    public static DistinctValues For(CellSource source, DataViewRow row) => source.Visit(row, new Factory());

    /// <summary>
    /// Takes the values and their counts from the annotations of a key column, which avoids reading the rows. It
    /// returns null unless the column has such counts and they add up to the table's number of rows.
    /// </summary>
    public static DistinctValues? Stated(CellSource source, long? rows)
    {
        if (
            source is not { Slot: null, KeyNames: { } names }
            || Columns.Annotation<long>(source.Column, ResultNames.KeyCounts) is not { } counts
            || counts.Sum() != rows
        )
            return null;
        var values = new OfKeys(null!, names) { Rows = rows.Value };
        for (int key = 1; key <= counts.Length; key++)
            values.Count(key, counts[key - 1], counts[key - 1]);
        return values;
    }

    /// <summary>Counts the current row's value, and returns its id.</summary>
    public abstract int Read(double weight);

    /// <summary>A value's text, which is empty for a missing cell.</summary>
    public abstract string Text(int id);

    /// <summary>
    /// The numeric value for an id, or NaN for a missing cell. It is meaningful only if <see cref="AreNumbers"/> is
    /// true.
    /// </summary>
    public virtual double Number(int id) => double.NaN;

    public double Weight(int id) => _totals[id].Weight;

    public long RowsOf(int id) => _totals[id].Rows;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected int Count(int id, double weight, long rows = 1)
    {
        if (id >= _totals.Length)
            Array.Resize(ref _totals, 2 * id);
        _totals[id].Weight += weight;
        _totals[id].Rows += rows;
        return id;
    }

    private sealed class Factory : ICellVisitor<DistinctValues>
    {
        public DistinctValues Text(ValueGetter<ReadOnlyMemory<char>> getter) => new OfText(getter);

        public DistinctValues Keys(ValueGetter<uint> getter, string[] names) => new OfKeys(getter, names);

        public DistinctValues Values<T>(Func<T?> getter, Func<T, double>? toNumber)
            where T : struct, IParsable<T> => new OfValues<T>(getter, toNumber);
    }

    private sealed class OfText(ValueGetter<ReadOnlyMemory<char>> getter) : DistinctValues
    {
        private readonly TextIndex _index = new();

        [MethodImpl(Hot.Loop)]
        public override int Read(double weight)
        {
            ReadOnlyMemory<char> cell = default;
            getter(ref cell);
            return Count(_index.Add(cell.Span), weight);
        }

        public override string Text(int id) => _index.Texts[id];
    }

    private sealed class OfKeys(ValueGetter<uint> getter, string[] names) : DistinctValues
    {
        [MethodImpl(Hot.Loop)]
        public override int Read(double weight)
        {
            uint key = 0;
            getter(ref key);
            return Count(key <= names.Length ? (int)key : 0, weight);
        }

        public override string Text(int id) => id == 0 ? "" : names[id - 1];
    }

    private sealed class OfValues<T>(Func<T?> getter, Func<T, double>? toNumber) : DistinctValues
        where T : struct
    {
        private readonly Dictionary<T, int> _ids = [];
        private readonly List<T> _values = [];

        public override bool AreNumbers => toNumber is not null;

        public override int Read(double weight)
        {
            if (getter() is not { } value)
                return Count(0, weight);
            ref int id = ref CollectionsMarshal.GetValueRefOrAddDefault(_ids, value, out bool known);
            if (!known)
            {
                _values.Add(value);
                id = _values.Count;
            }

            return Count(id, weight);
        }

        public override string Text(int id) => id == 0 ? "" : CellText.Of(_values[id - 1]);

        public override double Number(int id) => id == 0 ? double.NaN : toNumber!(_values[id - 1]);
    }
}
