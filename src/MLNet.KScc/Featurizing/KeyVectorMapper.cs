using Microsoft.Data.Analysis;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Data;
using MLNet.KScc.Interop;

namespace MLNet.KScc.Featurizing;

/// <summary>
/// Binds a fitted featurizer to one input schema, finding its columns by name, and computes each row's key vector. That
/// vector has a category number (key) at each position (slot), as <see cref="KeyVectorLayout"/> arranges them.
/// </summary>
internal sealed class KeyVectorMapper : IOnnxMapper
{
    private readonly DataViewSchema.DetachedColumn _output;
    private readonly KeyVectorLayout _layout;
    private readonly Action _onExport;
    private readonly RowFilter _filter;

    /// <summary>The inputs that fill one slot each.</summary>
    private readonly List<Input> _cells = [];

    /// <summary>
    /// The multiple-answer inputs, with cells such as <c>tea;coffee</c>. Each fills one slot for every possible answer.
    /// </summary>
    private readonly List<Input> _lists = [];

    public KeyVectorMapper(
        DataViewSchema.DetachedColumn output,
        KeyVectorLayout layout,
        DataViewSchema schema,
        DataFrame? frame,
        Action onExport
    )
    {
        _output = output;
        _layout = layout;
        _onExport = onExport;
        _filter = new RowFilter(layout.Conditions, schema, frame);
        Dictionary<string, VectorSlots> vectors = [];
        CellSource Source(CategoricalColumn column)
        {
            // A column that was part of an input vector in training is read from that vector, unless the data lacks the
            // vector and has a separate column of that name.
            if (
                column.Origin is not var (name, slot, size)
                || (
                    schema.GetColumnOrNull(name)?.Type is not VectorDataViewType
                    && schema.GetColumnOrNull(column.Name) is not null
                )
            )
                return new CellSource(schema, column.Name, frame);
            var whole = Columns.Find(schema, name);
            if ((whole.Type as VectorDataViewType)?.Size != size)
                throw new ArgumentException(
                    $"Column {CellText.Name(name)} has type {whole.Type}, but in training it was a vector of {size} values."
                );
            var vector = vectors.GetValueOrDefault(name) ?? (vectors[name] = new VectorSlots(whole));
            int named = vector.Names[slot] == column.Name ? slot : Array.IndexOf(vector.Names, column.Name);
            return new CellSource(vector, named >= 0 ? named : slot, column.Name);
        }

        for (int j = 0; j < layout.Columns.Length; j++)
        {
            var column = layout.Columns[j];
            int slot = layout.Starts[j];
            bool Has(string name) => schema.GetColumnOrNull(name) is not null;
            if (layout.Encoders[j] is { } encoder)
            {
                _cells.Add(new(Source(column), j, slot, encoder));
            }
            else if (Has(column.Origin?.Vector ?? column.Name) || Has(column.Name) || !column.SlotNames.All(Has))
            {
                _lists.Add(new(Source(column), j, slot, null));
            }
            else
            {
                // Instead of the multiple-answer column, the data has a yes/no column for each possible answer. An ONNX
                // export needs that form, since ONNX cannot split a text.
                foreach (string option in column.SlotNames)
                {
                    var source = new CellSource(schema, option, frame);
                    _cells.Add(new(source, j, slot++, layout.OptionEncoder(column, option)));
                }
            }
        }

        foreach (var cell in _cells)
            cell.Encoder!.CheckType(cell.Source);
    }

    public DataViewSchema.DetachedColumn[] OutputColumns => [_output];

    public IEnumerable<DataViewSchema.Column> InputColumns =>
        _cells
            .Concat(_lists)
            .Select(input => input.Source.Column)
            .Concat(_filter.Columns)
            .DistinctBy(column => column.Index);

    public Reader CreateReader(DataViewRow row) => new(this, row);

    public Delegate[] CreateGetters(DataViewRow input)
    {
        var reader = CreateReader(input);
        int slots = _layout.Slots.Length;
        ValueGetter<VBuffer<uint>> getter = [MethodImpl(Hot.Loop)]
        (ref VBuffer<uint> vector) =>
        {
            var editor = VBufferEditor.Create(ref vector, slots);
            reader.Read(editor.Values, null);
            vector = editor.Commit();
        };
        return [getter];
    }

    public void Export(OnnxGraph graph)
    {
        if (_lists is [var list, ..])
            throw new NotSupportedException(OnnxGaps.CannotSplit(_layout.Columns[list.Column]));
        _onExport();
        var keys = new string[_layout.Slots.Length];
        foreach (var cell in _cells)
            keys[cell.Slot] = new KeyVectorOnnx(graph, cell.Encoder!).Keys(cell.Source);
        foreach (var block in _layout.Blocks)
        {
            foreach (var (slot, grade) in block.Slots.Zip(KeyVectorOnnx.Graded(graph, block, keys)))
                keys[slot + 1] = grade;
        }

        foreach (var boxes in _layout.Questions)
        {
            foreach (var (slot, key) in boxes.Zip(KeyVectorOnnx.Unticked(graph, [.. boxes.Select(box => keys[box])])))
                keys[slot] = key;
        }

        foreach (var joint in _layout.Joints)
            keys[joint.Slot] = joint
                .Parts.Zip(joint.Places, (part, place) =>
                    graph.Node("Mul", [keys[part], graph.Constant([(long)place])])
                )
                .Aggregate((one, other) => graph.Node("Add", [one, other]));
        string vector = graph.Node("Concat", keys, ("axis", 1));
        foreach (var (test, source) in _filter.Tests)
        {
            // A row that fails the filter's condition must get the layout's ExcludedKey in every slot. That key is
            // greater than all others, so take the maximum of each slot and a floor, which is ExcludedKey for such a
            // row and 0 for any other.
            float[] floors = Array.ConvertAll(test.HoldsFor, holds => holds ? 0f : _layout.ExcludedKey!.Value);
            string key = new KeyVectorOnnx(graph, test.Encoder).Keys(source);
            vector = graph.Node(
                "Max",
                [graph.Cast<float>(vector), graph.Node("Gather", [graph.Constant(floors), key])]
            );
        }

        graph.Output(_output.Name, _output.Type, graph.Cast<uint>(vector));
    }

    /// <summary>One source of cells in the data, and where its keys go.</summary>
    /// <param name="Source">Reads the cells.</param>
    /// <param name="Column">The index of the featurizer's column that the cells belong to.</param>
    /// <param name="Slot">The first slot that they fill.</param>
    /// <param name="Encoder">Turns a cell into a key. It is null if the cells list several answers.</param>
    private sealed record Input(CellSource Source, int Column, int Slot, ColumnEncoder? Encoder)
    {
        /// <summary>
        /// If the input column is of ML.NET's key type and has few distinct keys, a table that maps its keys to the
        /// featurizer's. Otherwise null.
        /// </summary>
        public uint[]? Recoding => field ??= Source.KeyNames is { } names ? Encoder?.Recoding(names) : null;
    }

    /// <summary>Gives the keys of the row that a cursor is at.</summary>
    public sealed class Reader(KeyVectorMapper mapper, DataViewRow row)
    {
        private readonly KeyVectorMapper _mapper = mapper;
        private readonly KeyVectorLayout _layout = mapper._layout;
        private readonly Func<bool>? _isWanted = mapper._filter.Getter(row);

        private readonly (int Slot, Func<uint> Key)[] _cells =
        [
            .. from cell in mapper._cells
            where cell.Recoding is null
            select (cell.Slot, cell.Source.Visit(row, cell.Encoder!)),
        ];

        /// <summary>
        /// The inputs that are of ML.NET's key type, each with a table that maps its keys to the featurizer's. The
        /// table saves one delegate call for each cell.
        /// </summary>
        private readonly (int Slot, ValueGetter<uint> Getter, uint[] Keys)[] _recoded =
        [
            .. from cell in mapper._cells
            where cell.Recoding is not null
            select (cell.Slot, cell.Source.KeyGetter(row), cell.Recoding!),
        ];

        private readonly Func<ReadOnlyMemory<char>>[] _lists =
        [
            .. mapper._lists.Select(list => list.Source.Visit(row, mapper._layout.Lists[list.Column]!)),
        ];

        /// <param name="keys">Receives the key of each slot.</param>
        /// <param name="unseen">If given, counts by column the cells with a value that training did not see.</param>
        [MethodImpl(Hot.Loop)]
        public void Read(Span<uint> keys, long[]? unseen)
        {
            if (_isWanted?.Invoke() == false)
            {
                keys.Fill(_layout.ExcludedKey!.Value);
                return;
            }

            foreach (var (slot, key) in _cells)
                keys[slot] = key();
            uint given = 0;
            foreach (ref readonly var column in _recoded.AsSpan())
            {
                column.Getter(ref given);
                keys[column.Slot] = given < column.Keys.Length ? column.Keys[given] : 0;
            }

            if (
                _lists.Length > 0
                || _layout.Questions.Length + _layout.Blocks.Length + _layout.Joints.Length > 0
                || unseen is not null
            )
                ReadRest(keys, unseen);
        }

        /// <summary>
        /// Does the work that most tables do not need: it fills the slots of multiple-answer columns, marks blank tick
        /// boxes as not ticked, compares ratings with the row's mean, combines joined columns, and counts the values
        /// that training did not see.
        /// </summary>
        private void ReadRest(Span<uint> keys, long[]? unseen)
        {
            for (int i = 0; i < _lists.Length; i++)
            {
                int j = _mapper._lists[i].Column;
                bool known = _layout.Lists[j]!.Encode(_lists[i]().Span, keys[_layout.Starts[j].._layout.Starts[j + 1]]);
                unseen?[j] += known ? 0 : 1;
            }

            foreach (var boxes in _layout.Questions)
            {
                uint any = 0;
                foreach (int box in boxes)
                    any |= keys[box];
                foreach (int box in boxes)
                    keys[box] = any != 0 && keys[box] == 0 ? CellRules.NotTicked : keys[box];
            }

            foreach (var block in _layout.Blocks)
                block.Grade(keys);
            foreach (var joint in _layout.Joints)
                joint.Join(keys);
            if (unseen is null)
                return;
            foreach (var cell in _mapper._cells)
                unseen[cell.Column] += keys[cell.Slot] == cell.Encoder!.UnseenKey ? 1 : 0;
        }
    }
}
