using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>One pass over a file, which gathers each person's rows as they stream by.</summary>
internal sealed class FoldPass
{
    private readonly TextIndex _ids = new();
    private readonly Dictionary<string, TestedCells> _tested = [];
    private int[] _rowsOf = [];

    /// <param name="file">The file.</param>
    /// <param name="plan">What to read. Its steps are not used.</param>
    /// <param name="create">Makes the cells of one of the plan's sources, given its name.</param>
    public FoldPass(TableSource file, FoldPlan plan, Func<string, PersonCells> create)
    {
        int Place(string name) => file.Schema[file.Finder.Named(name)].Index;
        Columns = plan.Sources.Keys.ToDictionary(name => name, create);
        Pivot = plan.Question is null ? null : new PivotCells(plan.Question, plan.Normalising, plan.MissingValues);
        foreach (var conditions in plan.Where.GroupBy(condition => condition.Column))
            _tested[conditions.Key] = new TestedCells(Place(conditions.Key), conditions, plan);
        using var rows = file.ReadRows();
        Read(
            rows,
            Place(plan.By),
            [.. plan.MissingValues.Prepend("")],
            [.. Columns.Select(column => (Place(column.Key), column.Value))],
            Pivot is null ? default : (Place(plan.Question!), Place(plan.Answer!))
        );
    }

    public Dictionary<string, PersonCells> Columns { get; }

    public PivotCells? Pivot { get; }

    /// <summary>The people's ids, in the order in which they first occur.</summary>
    public IReadOnlyList<string> Ids => _ids.Texts;

    /// <summary>How many rows counted for a person.</summary>
    public long Rows { get; private set; }

    /// <summary>How many rows were passed over because they name nobody.</summary>
    public long Anonymous { get; private set; }

    /// <summary>Gives each person's cell in a folded column.</summary>
    public Func<int, string> Cells(FoldStep step) =>
        step.Rule switch
        {
            FoldRule.First => Columns[step.Column].First,
            FoldRule.Mean => Columns[step.Column].Mean,
            FoldRule.Has => Columns[step.Column].Has(step.Value),
            FoldRule.Count => person => CellText.Of(_rowsOf[person]),
            FoldRule.Answer or FoldRule.MeanAnswer => Pivot!.Answers(step.Value, step.Rule == FoldRule.MeanAnswer),
            _ => _tested[step.Column].Cell,
        };

    /// <summary>Whether a column that a condition reads differs between the rows of some person.</summary>
    public bool Varies(string tested) => _tested[tested].Varies;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(
        RowReader rows,
        int by,
        HashSet<string> noIds,
        (int Place, PersonCells Cells)[] columns,
        (int Question, int Answer) pivot
    )
    {
        TestedCells[] tested = [.. _tested.Values];
        var (ids, people) = (new TextBatch(), new int[PersonCells.BatchRows]);
        for (bool more = true; more; ids.Clear())
        {
            while (ids.Count < people.Length && (more = rows.Read()))
            {
                foreach (var column in tested)
                    column.Read(ids.Count, rows);
                foreach (var (place, cells) in columns)
                    cells.Read(ids.Count, rows[place]);
                Pivot?.Read(ids.Count, rows[pivot.Question], rows[pivot.Answer]);
                ids.Add(rows[by].Trim());
            }

            var batch = people.AsSpan(0, ids.Count);
            for (int row = 0; row < batch.Length; row++)
                batch[row] = _ids.Find(ids[row]);
            for (int row = 0; row < batch.Length; row++)
            {
                int person = batch[row] >= 0 ? batch[row] : Admit(ids[row].ToString(), noIds);
                batch[row] = person >= 0 && Counts(person, row, tested) ? person : -1;
            }

            foreach (var (_, cells) in columns)
                cells.Add(batch);
            Pivot?.Add(batch);
        }
    }

    /// <summary>Counts a row of the batch for its person, if it meets the conditions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Counts(int person, int row, TestedCells[] tested)
    {
        bool counts = true;
        foreach (var column in tested)
            counts &= column.Holds(row);
        foreach (var column in tested)
            column.Keep(person, row, replaces: counts && _rowsOf[person] == 0);
        if (counts)
            (_rowsOf[person], Rows) = (_rowsOf[person] + 1, Rows + 1);
        return counts;
    }

    /// <summary>Gives an id its number, which is new if need be, or -1 if it means a missing cell.</summary>
    private int Admit(string id, HashSet<string> noIds)
    {
        if (noIds.Contains(id))
        {
            Anonymous++;
            return -1;
        }

        int person = _ids.Add(id);
        if (person == _rowsOf.Length)
        {
            Array.Resize(ref _rowsOf, person + (person / 2) + 1024);
            foreach (var column in Columns.Values)
                column.Grow(_rowsOf.Length);
        }

        return person;
    }

    /// <summary>Copies of a batch's ids, side by side in one buffer.</summary>
    private sealed class TextBatch
    {
        private readonly int[] _starts = new int[PersonCells.BatchRows + 1];
        private char[] _chars = [];

        public int Count { get; private set; }

        public ReadOnlySpan<char> this[int row] => _chars.AsSpan(_starts[row].._starts[row + 1]);

        public void Add(ReadOnlySpan<char> text)
        {
            int end = _starts[Count] + text.Length;
            if (end > _chars.Length)
                Array.Resize(ref _chars, 2 * end);
            text.CopyTo(_chars.AsSpan(_starts[Count]));
            _starts[++Count] = end;
        }

        public void Clear() => Count = 0;
    }

    /// <summary>
    /// A column that conditions read. A person keeps the cell of a row that meets them all, if there is one, so that
    /// the same conditions hold for the folded row.
    /// </summary>
    private sealed class TestedCells(int place, IEnumerable<FoldCondition> conditions, FoldPlan plan)
    {
        private readonly Func<string, bool>[] _tests =
        [
            .. from condition in conditions
            let parsed = new RowCondition(condition.Column, condition.Values, condition.IsNegated)
            select parsed.CreateTest(plan.Normalising, plan.MissingValues),
        ];

        private readonly TextIndex _texts = new();
        private readonly List<bool> _holds = [];
        private readonly List<int> _ofPerson = [];
        private readonly int[] _batch = new int[PersonCells.BatchRows];

        public bool Varies { get; private set; }

        /// <summary>Reads the cell of one row of a batch.</summary>
        public void Read(int row, RowReader cells)
        {
            if ((_batch[row] = _texts.Add(cells[place])) == _holds.Count)
                _holds.Add(Array.TrueForAll(_tests, test => test(_texts.Texts[^1])));
        }

        public bool Holds(int row) => _holds[_batch[row]];

        public void Keep(int person, int row, bool replaces)
        {
            if (person == _ofPerson.Count)
                _ofPerson.Add(_batch[row]);
            Varies |= _ofPerson[person] != _batch[row];
            if (replaces)
                _ofPerson[person] = _batch[row];
        }

        public string Cell(int person) => _texts.Texts[_ofPerson[person]];
    }
}
