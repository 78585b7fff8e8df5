using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Reading;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>
/// One streaming pass over a file with several rows for each person. It gathers what is needed to fold (combine) each
/// person's rows into one.
/// </summary>
internal sealed class FoldPass
{
    private readonly TextIndex _ids = new();
    private readonly TestedCells[] _tested;
    private int[] _rowsOf = [];

    /// <param name="file">The file.</param>
    /// <param name="plan">
    /// Which columns and conditions to read. The plan's list of output columns (its steps) is not used.
    /// </param>
    /// <param name="takesSamples">Whether to sample each column's values, as planning needs.</param>
    /// <param name="maxRows">The pass stops early once <see cref="Rows"/> reaches this.</param>
    public FoldPass(TableSource file, FoldPlan plan, bool takesSamples = false, long maxRows = long.MaxValue)
    {
        Columns = plan.Sources.ToDictionary(
            source => source.Key,
            source => new PersonCells(source.Value, plan.Normalising, takesSamples)
        );
        Pivot = plan.Question is null ? null : new PivotCells(plan);
        _tested =
        [
            .. from condition in plan.Where
            select new TestedCells(
                condition,
                file.Finder.IndexOf(condition.Column),
                condition.ToRowCondition().CreateTest(plan.Normalising, plan.MissingValues)
            ),
        ];
        Read(file, plan, maxRows);
    }

    public Dictionary<string, PersonCells> Columns { get; }

    public PivotCells? Pivot { get; }

    /// <summary>The people's ids, in the order in which they first occur.</summary>
    public IReadOnlyList<string> Ids => _ids.Texts;

    /// <summary>How many rows were used, which are those that have an id and meet all filter conditions.</summary>
    public long Rows { get; private set; }

    /// <summary>How many rows were skipped because they have no id.</summary>
    public long Anonymous { get; private set; }

    /// <summary>How many rows were skipped because of <see cref="FoldCondition.DropsRows"/>.</summary>
    public long Dropped { get; private set; }

    /// <summary>Makes the function that gives each person's cell in a folded column.</summary>
    public Func<int, string> Cells(FoldStep step) =>
        step.Rule switch
        {
            FoldRule.First => Columns[step.Column].First,
            FoldRule.Mean => Columns[step.Column].Mean,
            FoldRule.Has => Columns[step.Column].Has(step.Value),
            FoldRule.Count => person => CellText.Of(_rowsOf[person]),
            FoldRule.Tested => _tested.First(column => column.Condition.Column == step.Column).Cell,
            _ => Pivot![step.Value].Cells(step),
        };

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Read(TableSource file, FoldPlan plan, long maxRows)
    {
        int by = file.Finder.IndexOf(plan.By),
            question = file.Finder.IndexOf(plan.Question ?? plan.By),
            answer = file.Finder.IndexOf(plan.Answer ?? plan.By);
        var columns = Columns.Select(column => (file.Finder.IndexOf(column.Key), column.Value)).ToArray();
        HashSet<string> noIds = ["", CellText.Null, .. plan.MissingValues];
        var ids = new TextBatch();
        var people = new int[PersonCells.BatchRows];
        var counts = new bool[PersonCells.BatchRows];
        using var rows = file.ReadRows();
        for (bool more = true; more && Rows < maxRows; ids.Clear())
        {
            while (ids.Count < people.Length && (more = rows.Read()))
            {
                int row = ids.Count;
                bool isKept = counts[row] = true;
                foreach (var column in _tested)
                {
                    bool holds = column.Read(row, rows);
                    counts[row] &= holds;
                    isKept &= holds || column.Condition.DropsRows != true;
                }

                if (isKept)
                    ids.Add(rows[by].Trim());
                else
                    Dropped++;
                if (!counts[row])
                    continue;
                ulong hashOfId = TextHash.Of(ids[row]);
                foreach (var (place, cells) in columns)
                    cells.Read(row, rows[place], hashOfId);
                Pivot?.Read(row, rows[question], rows[answer]);
            }

            var batch = people.AsSpan(0, ids.Count);
            for (int row = 0; row < batch.Length; row++)
                batch[row] = _ids.Find(ids[row]);
            for (int row = 0; row < batch.Length; row++)
            {
                int person = batch[row] >= 0 ? batch[row] : Admit(ids[row].ToString(), noIds);
                batch[row] = person >= 0 ? Count(person, row, counts[row]) : -1;
            }

            foreach (var (_, cells) in columns)
                cells.Add(batch);
            Pivot?.Add(batch);
        }
    }

    /// <summary>Counts a row of the batch for its person.</summary>
    /// <returns>The person, or -1 if the row fails a condition.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Count(int person, int row, bool meetsConditions)
    {
        foreach (var column in _tested)
            column.Keep(person, row, replaces: meetsConditions && _rowsOf[person] == 0);
        if (!meetsConditions)
            return -1;
        _rowsOf[person]++;
        Rows++;
        return person;
    }

    /// <summary>
    /// Returns the index of the person with this id, adding the person if new. Returns -1 if the id is blank or a
    /// missing value.
    /// </summary>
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
    /// The column that one filter condition tests. For each person it keeps the cell of the first row that meets all
    /// conditions, or else of the first row, so that the filter gives the right result on the folded row too.
    /// </summary>
    private sealed class TestedCells(FoldCondition condition, int place, Func<string, bool> test)
    {
        private readonly TextIndex _texts = new();
        private readonly List<bool> _holds = [];
        private readonly List<int> _ofPerson = [];
        private readonly int[] _batch = new int[PersonCells.BatchRows];

        public FoldCondition Condition { get; } = condition;

        /// <summary>Reads the cell of one row of a batch, and tells whether it meets the condition.</summary>
        public bool Read(int row, RowReader cells)
        {
            if ((_batch[row] = _texts.Add(cells[place])) == _holds.Count)
                _holds.Add(test(_texts.Texts[^1]));
            return _holds[_batch[row]];
        }

        public void Keep(int person, int row, bool replaces)
        {
            if (person == _ofPerson.Count)
                _ofPerson.Add(_batch[row]);
            else if (replaces)
                _ofPerson[person] = _batch[row];
        }

        public string Cell(int person) => _texts.Texts[_ofPerson[person]];
    }
}
