using MLNet.KScc.Objects;

namespace MLNet.KScc.Tables.Memory;

/// <summary>
/// Copies objects or dictionaries into columns. A column is made when its name first occurs, and is blank in the rows
/// that lack it.
/// </summary>
internal sealed class ObjectColumns(MemoryTable table)
{
    private readonly Dictionary<string, MemoryColumn> _byName = [];
    private readonly Dictionary<Type, (MemoryColumn Column, Action<object> Add)[]> _byType = [];

    /// <summary>Reads the rows once. Enumerators and computed properties run on the calling thread.</summary>
    public void Copy<T>(IEnumerable<T> rows)
    {
        // The declared type gives the columns, so that an ORM's proxy class adds none of its own. Under object or an
        // interface, each row's own type gives them. A dictionary's keys give them too.
        var declared = Nullable.GetUnderlyingType(typeof(T)) ?? typeof(T);
        var columns = NamedValues.MayHaveEntries(declared) ? null : ColumnsOf(declared);
        if (columns is not null && rows is List<T> or T[] && NamedValues.MembersOf(declared).All(one => one.IsStored))
        {
            CopyInParallel((IReadOnlyList<T>)rows, columns);
            return;
        }

        foreach (object? given in rows)
        {
            object row = given ?? throw NullRow(table.Rows);
            if (columns is null && NamedValues.EntriesOf(row) is { } entries)
                AddEntries(entries);
            else
                AddMembers(row, table.Rows, columns ?? ColumnsOf(row.GetType()));
            table.EndRows();
        }
    }

    private static ArgumentException NullRow(long index) => new($"Row {index + 1} is null.");

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void AddMembers(object row, long index, (MemoryColumn, Action<object>)[] columns)
    {
        foreach (var (column, add) in columns)
        {
            // A property that leads to other objects may run a query for each row, so it is not read again.
            if (column.UnreadableType is not null)
                continue;
            column.FillTo(index);
            add(row);
        }
    }

    /// <summary>Each thread copies some of the columns of all rows.</summary>
    private void CopyInParallel<T>(IReadOnlyList<T> rows, (MemoryColumn, Action<object>)[] columns)
    {
        var workers = table.Workers;
        int threads = Math.Min(workers.Threads, columns.Length);
        workers.For(threads, (_, thread) =>
        {
            var share = columns.Where((_, j) => j % threads == thread).ToArray();
            for (int i = 0; i < rows.Count; i++)
            {
                workers.Cancellation.ThrowIfCancellationRequested();
                AddMembers((object?)rows[i] ?? throw NullRow(i), i, share);
            }
        });
        table.EndRows(rows.Count);
    }

    private void AddEntries(IEnumerable<KeyValuePair<string, object?>> entries)
    {
        foreach (var (name, value) in entries)
        {
            var column = Named(name);
            if (column.Rows > table.Rows)
                throw new ArgumentException($"Row {table.Rows + 1} has two values for {CellText.Name(name)}.");
            column.FillTo(table.Rows);
            column.Add(value);
        }
    }

    private (MemoryColumn, Action<object>)[] ColumnsOf(Type type)
    {
        if (_byType.TryGetValue(type, out var known))
            return known;
        if (type.IsAssignableTo(typeof(IFormattable)) || NamedValues.MembersOf(type) is not [_, ..] members)
            throw NamedValues.NoNames(type);
        return _byType[type] = Array.ConvertAll(members, member =>
            (Named(member.Name), Named(member.Name).Adder(member))
        );
    }

    private MemoryColumn Named(string name) =>
        _byName.TryGetValue(name, out var column) ? column : _byName[name] = table.AddColumn(name);
}
