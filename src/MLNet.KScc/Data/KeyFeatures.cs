using System.Numerics;
using Microsoft.ML;
using Microsoft.ML.Data;

namespace MLNet.KScc.Data;

/// <summary>
/// Reads the columns to cluster as one flat array of ML.NET keys (category numbers, with 0 for a blank) for each row.
/// Each column may be a single key or a vector of keys. A position in the flat array is called a slot.
/// </summary>
internal sealed class KeyFeatures
{
    /// <param name="schema">The data's schema.</param>
    /// <param name="names">The key columns and key vectors.</param>
    /// <param name="skips">Which of their slots to leave out, as if they were not there.</param>
    public KeyFeatures(DataViewSchema schema, IEnumerable<string> names, Predicate<KeySlot>? skips = null)
    {
        Columns = [.. names.Select(name => Data.Columns.Find(schema, name, MissingStep(name)))];
        HashSet<string> taken = [];
        List<KeySlot> slots = [];
        foreach (var column in Columns)
        {
            var vector = column.Type as VectorDataViewType;
            var key = (vector?.ItemType ?? column.Type) as KeyDataViewType;
            Check(column.Name, key is not null, vector is { IsKnownSize: false }, column.Type.ToString());
            if (Data.Columns.Annotation<uint>(column, KeySlot.ExcludedKey) is [var excluded])
                Exclusions = [.. Exclusions, (slots.Count, excluded)];
            foreach (var slot in KeySlot.Of(column, key!).Select(slot => WithHint(slot, schema)))
            {
                if (skips?.Invoke(slot) == true)
                    Skipped.Add(slots.Count + Skipped.Count);
                else
                    slots.Add(slot.Renamed(CellText.FreeName(slot.Name, name => !taken.Add(name))));
            }
        }

        Slots =
            slots.Count <= Limits.Columns
                ? [.. slots]
                : throw new ArgumentException(
                    $"There are {slots.Count} columns to cluster; the limit is {Limits.Columns}."
                );
    }

    /// <summary>Gives the current row's keys, which are valid until the next call.</summary>
    public delegate ReadOnlySpan<uint> Reader();

    public DataViewSchema.Column[] Columns { get; }

    public KeySlot[] Slots { get; }

    /// <summary>The positions, among all the keys of <see cref="Columns"/>, of those that are left out.</summary>
    public List<int> Skipped { get; } = [];

    /// <summary>The position of each of the <see cref="Slots"/> among all the keys of <see cref="Columns"/>.</summary>
    public int[] Positions => [.. Enumerable.Range(0, Slots.Length + Skipped.Count).Except(Skipped)];

    /// <summary>
    /// The markers of excluded rows. A featurizer (the step that makes the keys) can have a row filter, and marks a row
    /// that fails it by writing a special key into the first slot of its output. Each element here is such a slot and
    /// its special key.
    /// </summary>
    public (int Slot, uint Key)[] Exclusions { get; } = [];

    public static void Check(SchemaShape shape, string name)
    {
        var column = Data.Columns.Find(shape, name, MissingStep(name));
        bool single = column.Kind == SchemaShape.Column.VectorKind.Scalar;
        Check(
            name,
            column.IsKey,
            column.Kind == SchemaShape.Column.VectorKind.VariableVector,
            single ? column.ItemType.ToString() : $"Vector<{column.ItemType}>"
        );
    }

    private static KeySlot WithHint(KeySlot slot, DataViewSchema schema) =>
        slot.Selection == Selection.Prepared
        && schema.GetColumnOrNull(slot.Source) is { } input
        && ColumnHint.Of(input) is { DerivedFrom: [_, ..] sources }
            ? slot with
            {
                DerivedFrom = sources,
            }
            : slot;

    /// <summary>Whether a row is marked as failing a row filter, so that it is neither fitted nor scored.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool IsExcluded(ReadOnlySpan<uint> keys)
    {
        foreach (var (slot, key) in Exclusions)
        {
            if (keys[slot] == key)
                return true;
        }

        return false;
    }

    /// <summary>
    /// A row's weight, or 0 if the row is left out because it fails a row filter or has too few answers. Training and
    /// all later statistics use this method, so they leave out the same rows. The weight cell of a row that is left out
    /// is not read, since it is often blank.
    /// </summary>
    /// <param name="keys">The row's keys.</param>
    /// <param name="getWeight">Reads the row's weight.</param>
    /// <param name="answers">How many answers a row needs, or null if that is not limited or not yet known.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double CountedWeight(ReadOnlySpan<uint> keys, Func<double> getWeight, AnswerRule? answers = null) =>
        IsExcluded(keys) || answers?.Admits(keys) == false ? 0 : getWeight();

    /// <summary>The positions, from 0, of the rows that are unanswered by a rule.</summary>
    public HashSet<long> Unanswered(IDataView data, AnswerRule answers, CancellationToken cancellation)
    {
        HashSet<long> positions = [];
        using var cursor = data.GetRowCursorSet(Columns, 1).Single();
        var getKeys = CreateReader(cursor);
        for (long position = 0; cursor.MoveNext(); position++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (answers.IsUnanswered(getKeys()))
                positions.Add(position);
        }

        return positions;
    }

    /// <summary>
    /// Removes from a rule the columns that nobody was asked: a constant, and a fold's count of rows. Such a column is
    /// filled in every row that has any value, unlike a tick mark. The data is read only if there may be one.
    /// </summary>
    public AnswerRule WithoutUnasked(IDataView data, AnswerRule rule, bool isFolded, CancellationToken cancellation)
    {
        bool MayBeUnasked(KeySlot slot) => slot.IsSingleValued || (isFolded && slot.Source == ResultNames.FoldCount);
        List<int[]> unasked = [.. rule.Items.Where(item => item is [var j] && MayBeUnasked(Slots[j]))];
        if (unasked is [])
            return rule;
        using var cursor = data.GetRowCursorSet(Columns, 1).Single();
        var getKeys = CreateReader(cursor);
        while (unasked.Count > 0 && cursor.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            var keys = getKeys();
            if (IsExcluded(keys) || rule.IsUnanswered(keys))
                continue;
            for (int i = unasked.Count - 1; i >= 0; i--)
            {
                if (keys[unasked[i][0]] == 0)
                    unasked.RemoveAt(i);
            }
        }

        return rule with
        {
            Items = [.. rule.Items.Except(unasked)],
        };
    }

    public Reader CreateReader(DataViewRow row)
    {
        var getAll = ReaderOfAllKeys(row);
        if (Skipped.Count == 0)
            return getAll;
        int[] positions = Positions;
        var keys = new uint[positions.Length];
        return () =>
        {
            var all = getAll();
            for (int j = 0; j < keys.Length; j++)
                keys[j] = all[positions[j]];
            return keys;
        };
    }

    private Reader ReaderOfAllKeys(DataViewRow row)
    {
        var keys = new uint[Slots.Length + Skipped.Count];
        if (Columns is [var only] && only.Type.RawType == typeof(VBuffer<uint>))
        {
            var getter = row.GetGetter<VBuffer<uint>>(only);
            VBuffer<uint> vector = default;
            return [MethodImpl(Hot.Loop)]
            () =>
            {
                getter(ref vector);
                if (vector.IsDense && vector.Length == keys.Length)
                    return vector.GetValues();
                Copy(in vector, keys, only);
                return keys;
            };
        }

        int[] starts = Domain.Starts(Columns.Select(column => (column.Type as VectorDataViewType)?.Size ?? 1));
        Action[] parts = [.. Columns.Select((column, i) => Part(row, column, keys.AsMemory(starts[i]..starts[i + 1])))];
        return () =>
        {
            foreach (var part in parts)
                part();
            return keys;
        };
    }

    /// <summary>
    /// Reads into memory all rows that pass the row filters and have a weight above 0, but for those that are
    /// unanswered by <paramref name="answers"/>. It calls <paramref name="read"/> periodically with the number of rows
    /// read so far.
    /// </summary>
    public KeyRows ReadAll(
        IDataView data,
        KeyColumn[] columns,
        string? weightColumn,
        Workers workers,
        AnswerRule? answers = null,
        Action<long>? read = null
    )
    {
        var weights = new WeightSource(data, weightColumn);
        long total = 0;

        [MethodImpl(Hot.Loop)]
        KeyRows Read(DataViewRowCursor cursor, KeyRows rows)
        {
            const int RowsPerReport = 65536;
            var getKeys = CreateReader(cursor);
            var getWeight = weights.Getter(cursor);
            for (long count = 0; cursor.MoveNext(); count++)
            {
                workers.Cancellation.ThrowIfCancellationRequested();
                if (count % RowsPerReport == 0)
                {
                    lock (weights)
                        read?.Invoke(total += count == 0 ? 0 : RowsPerReport);
                }

                var keys = getKeys();
                if (answers?.IsUnanswered(keys) == true && !IsExcluded(keys))
                    rows.Unanswered++;
                else if (CountedWeight(keys, getWeight) is > 0 and var weight)
                    rows.Add(keys, weight);
            }

            return rows;
        }

        // Read in parallel only if the data is one of this library's in-memory tables (recognised by the KeyCounts
        // annotation), which can give each thread its own cursor. For other data, ML.NET would split one cursor among
        // the threads, which is slower. Weighted rows are always read with one cursor, so that the error for an invalid
        // weight can give the row's number.
        bool shared =
            !weights.Exists
            && data.GetRowCount() > 20_000
            && data.Schema.Any(column => column.HasAnnotation(ResultNames.KeyCounts));
        var cursors = data.GetRowCursorSet([.. Columns, .. weights.Columns], shared ? workers.Threads : 1);
        try
        {
            return (shared ? workers : workers.Alone)
                .Map(cursors.Length, i => Read(cursors[i], new KeyRows(columns, weights.Exists)))
                .Aggregate((all, more) => all.With(more));
        }
        finally
        {
            foreach (var cursor in cursors)
                cursor.Dispose();
        }
    }

    private static string MissingStep(string name) =>
        $" Make it with Transforms.Categorical.CategoricalToKey(\"{name}\", ...) before this step.";

    private static void Check(string name, bool isKey, bool variable, string? type)
    {
        if (!isKey)
        {
            throw new ArgumentException(
                $"Column {CellText.Name(name)} has type {type}, but keys are needed. Add "
                    + "Transforms.Categorical.CategoricalToKey on it or on the original columns (not their one-hot encoding) before this step."
            );
        }

        if (variable)
        {
            throw new ArgumentException(
                $"Column {CellText.Name(name)} is a vector whose length varies, but every row must have the same "
                    + "columns. Use Transforms.Categorical.CategoricalToKey on single values."
            );
        }
    }

    private static Action Part(DataViewRow row, DataViewSchema.Column column, Memory<uint> keys)
    {
        if (column.Type is not VectorDataViewType vectorType)
        {
            var getter = new CellSource(row.Schema, column.Name).KeyGetter(row);
            return () => getter(ref keys.Span[0]);
        }

        Action Vector<T>()
            where T : INumberBase<T>
        {
            var getter = row.GetGetter<VBuffer<T>>(column);
            VBuffer<T> vector = default;
            return () =>
            {
                getter(ref vector);
                Copy(in vector, keys.Span, column);
            };
        }

        return Type.GetTypeCode(vectorType.ItemType.RawType) switch
        {
            TypeCode.Byte => Vector<byte>(),
            TypeCode.UInt16 => Vector<ushort>(),
            TypeCode.UInt64 => Vector<ulong>(),
            _ => Vector<uint>(),
        };
    }

    private static void Copy<T>(in VBuffer<T> vector, Span<uint> keys, DataViewSchema.Column column)
        where T : INumberBase<T>
    {
        if (vector.Length != keys.Length)
        {
            throw new ArgumentException(
                $"A row has {vector.Length} keys in column {CellText.Name(column.Name)}, whose type says {keys.Length}."
            );
        }

        keys.Clear();
        var values = vector.GetValues();
        for (int i = 0; i < values.Length; i++)
            keys[vector.IsDense ? i : vector.GetIndices()[i]] = uint.CreateSaturating(values[i]);
    }
}
