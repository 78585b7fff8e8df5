namespace MLNet.KScc.Sql;

/// <summary>Values that a query works out for each row, in steps. A step may use the values of earlier ones.</summary>
/// <param name="dialect">The database.</param>
/// <param name="columns">The table's columns that the query reads. No value gets a name that one of them has.</param>
internal sealed class Steps(Dialect dialect, IEnumerable<string> columns)
{
    private readonly string _prefix = Enumerable
        .Range(1, int.MaxValue - 1)
        .Select(length => "kscc_" + new string('v', length))
        .First(prefix => !columns.Any(name => name.Contains(prefix, StringComparison.OrdinalIgnoreCase)));

    private readonly List<List<Value>> _steps = [];
    private readonly Dictionary<string, int> _stepOf = [];

    public Dialect Dialect => dialect;

    /// <summary>Values that many others use, and of which none uses another.</summary>
    public HashSet<string> Shared { get; } = [];

    /// <summary>Names an expression, in the first step after those of the values that it uses.</summary>
    public string Let(string expression)
    {
        string name = $"{_prefix}{_stepOf.Count + 1}";
        string[] uses = [.. Dialect.NamesIn(expression).Where(_stepOf.ContainsKey)];
        int step = _stepOf[name] = uses.Select(used => _stepOf[used] + 1).DefaultIfEmpty().Max();
        if (step == _steps.Count)
            _steps.Add([]);
        _steps[step].Add(new Value(name, expression, uses));
        return name;
    }

    /// <summary>The values that some SQL needs, by step.</summary>
    public Value[][] For(string sql)
    {
        HashSet<string> needed = [.. Dialect.NamesIn(sql)];
        List<Value[]> steps = [];
        foreach (var step in Enumerable.Reverse(_steps))
        {
            steps.Insert(0, [.. step.Where(value => needed.Contains(value.Name))]);
            needed.UnionWith(steps[0].SelectMany(value => value.Uses));
        }

        return [.. steps.Where(step => step.Length > 0)];
    }

    /// <summary>An expression with its name, and the names in it.</summary>
    public sealed record Value(string Name, string Expression, string[] Uses)
    {
        public override string ToString() => $"{Expression} AS {Name}";
    }
}
