using MLNet.KScc.Objects;

namespace MLNet.KScc.Tables.Memory;

/// <summary>
/// Copies objects or dictionaries into columns. A column is made when its name first occurs, and is blank in the rows
/// that lack it.
/// </summary>
internal sealed class ObjectColumns
{
    private readonly List<MemoryColumn> _columns = [];
    private readonly Dictionary<string, MemoryColumn> _byName = [];
    private readonly Dictionary<Type, (Member Member, MemoryColumn Column)[]> _byType = [];
    private long _rows;

    /// <summary>Enumerates the rows once, on the calling thread.</summary>
    public static List<MemoryColumn> Read<T>(IEnumerable<T> rows, CancellationToken cancellation)
    {
        // The declared type gives the columns, so that an ORM's proxy class adds none of its own. Under object or an
        // interface, each row's own type gives them.
        var declared = Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T);
        bool isOpen = declared == typeof(object) || declared.IsInterface;
        var table = new ObjectColumns();
        foreach (object? row in rows)
        {
            cancellation.ThrowIfCancellationRequested();
            if (row is null)
                throw new ArgumentException($"Row {table._rows + 1} is null.");
            if (NamedValues.EntriesOf(row) is { } entries)
                table.AddEntries(entries);
            else
                table.AddMembers(row, isOpen ? row.GetType() : declared);
            table._rows++;
        }

        if (table._rows == 0 && !isOpen && !declared.IsAssignableTo(typeof(System.Collections.IEnumerable)))
            table.ColumnsOf(declared);
        table._columns.ForEach(column => column.FillTo(table._rows));
        return table._columns;
    }

    private void AddEntries(IEnumerable<KeyValuePair<string, object?>> entries)
    {
        foreach (var (name, value) in entries)
        {
            var column = Named(name);
            if (column.Rows > _rows)
                throw new ArgumentException($"Row {_rows + 1} has two values for {CellText.Name(name)}.");
            column.FillTo(_rows);
            column.Add(value);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddMembers(object row, Type type)
    {
        foreach (var (member, column) in ColumnsOf(type))
        {
            // A property that leads to other objects may run a query for each row, so it is not read again.
            if (column.UnreadableType is not null)
                continue;
            column.FillTo(_rows);
            column.Add(member.Get(row));
        }
    }

    private (Member, MemoryColumn)[] ColumnsOf(Type type)
    {
        if (_byType.TryGetValue(type, out var known))
            return known;
        if (type.IsAssignableTo(typeof(IFormattable)) || NamedValues.MembersOf(type) is not [_, ..] members)
            throw NamedValues.NoNames(type);
        return _byType[type] = Array.ConvertAll(members, member => (member, Named(member.Name)));
    }

    private MemoryColumn Named(string name)
    {
        if (!_byName.TryGetValue(name, out var column))
        {
            column = _byName[name] = new MemoryColumn(name);
            _columns.Add(column);
            Formats.Records.CheckSize(_columns.Count, 0);
        }

        return column;
    }
}
