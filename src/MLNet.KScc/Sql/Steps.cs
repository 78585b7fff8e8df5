namespace MLNet.KScc.Sql;

/// <summary>
/// Collects the named SQL expressions, called values, that a query computes for each row. They are sorted into steps,
/// such that a value uses only values of earlier steps. A <see cref="Dialect"/> then lays the steps out as one query.
/// </summary>
/// <param name="dialect">The database.</param>
/// <param name="columns">
/// The table's columns that the query reads. Generated names are chosen so as not to clash with them.
/// </param>
internal sealed class Steps(Dialect dialect, IEnumerable<string> columns)
{
    private readonly string _prefix = Enumerable
        .Range(1, int.MaxValue - 1)
        .Select(length => "kscc_" + new string('v', length))
        .First(prefix => !columns.Any(name => name.Contains(prefix, StringComparison.OrdinalIgnoreCase)));

    private readonly List<List<Value>> _steps = [];
    private readonly Dictionary<string, int> _stepOf = [];

    public Dialect Dialect => dialect;

    /// <summary>
    /// The names of values that many others use, which a dialect may want to compute only once. A shared value must not
    /// use another shared value.
    /// </summary>
    public HashSet<string> Shared { get; } = [];

    /// <summary>
    /// Defines a value and returns its generated name. It is placed in the earliest step that follows all the values
    /// that it uses.
    /// </summary>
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

    /// <summary>The values that a piece of SQL uses, directly or indirectly, grouped by step.</summary>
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

    /// <summary>One named expression, with the names of the other values that it uses.</summary>
    public sealed record Value(string Name, string Expression, string[] Uses)
    {
        public override string ToString() => $"{Expression} AS {Name}";
    }
}
