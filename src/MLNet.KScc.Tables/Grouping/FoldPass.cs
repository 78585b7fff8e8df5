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
        Pivot = plan.Question is null ? null : new PivotCells(plan.Question, plan.Folding);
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
            FoldRule.Answer => Pivot!.Answers(step.Value),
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
        while (rows.Read())
        {
            var id = rows[by].Trim();
            int person = _ids.Find(id);
            if (person < 0 && (person = Admit(id.ToString(), noIds)) < 0)
                continue;

            bool counts = true;
            foreach (var column in tested)
                counts &= column.Read(rows);
            foreach (var column in tested)
                column.Keep(person, replaces: counts && _rowsOf[person] == 0);
            if (!counts)
                continue;
            (_rowsOf[person], Rows) = (_rowsOf[person] + 1, Rows + 1);
            foreach (var (place, cells) in columns)
                cells.Add(person, rows[place]);
            Pivot?.Add(person, rows[pivot.Question], rows[pivot.Answer]);
        }
    }

    /// <summary>Gives a new id its number, or -1 if it means a missing cell.</summary>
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

    /// <summary>
    /// A column that conditions read. A person keeps the cell of a row that meets them all, if there is one, so that the
    /// same conditions hold for the folded row.
    /// </summary>
    private sealed class TestedCells(int place, IEnumerable<FoldCondition> conditions, FoldPlan plan)
    {
        private readonly Func<string, bool>[] _tests =
        [
            .. from condition in conditions
            let parsed = new RowCondition(condition.Column, condition.Values, condition.IsNegated)
            select parsed.CreateTest(plan.Folding, plan.MissingValues),
        ];

        private readonly TextIndex _texts = new();
        private readonly List<bool> _holds = [];
        private readonly List<int> _ofPerson = [];
        private int _current;

        public bool Varies { get; private set; }

        /// <summary>Reads the current row's cell, and tells whether it meets the conditions.</summary>
        public bool Read(RowReader row)
        {
            _current = _texts.Add(row[place]);
            if (_current == _holds.Count)
                _holds.Add(Array.TrueForAll(_tests, test => test(_texts.Texts[_current])));
            return _holds[_current];
        }

        public void Keep(int person, bool replaces)
        {
            if (person == _ofPerson.Count)
                _ofPerson.Add(_current);
            Varies |= _ofPerson[person] != _current;
            if (replaces)
                _ofPerson[person] = _current;
        }

        public string Cell(int person) => _texts.Texts[_ofPerson[person]];
    }
}
