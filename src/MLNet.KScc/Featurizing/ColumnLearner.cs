using MLNet.KScc.Data;

namespace MLNet.KScc.Featurizing;

/// <summary>Decides one column's role, and makes its categories or grades from its distinct values.</summary>
/// <remarks>A column from a prepared table comes with the style in which its file wrote numbers.</remarks>
internal sealed class ColumnLearner(
    string name,
    ColumnRole? role,
    DistinctValues values,
    CategoricalToKeyEstimator.Options options,
    NumberStyle? style
)
{
    /// <summary>Numbers with at most this many distinct values are taken for codes.</summary>
    public const int MostCodes = 12;

    private readonly TextRules _rules = TextRules.Of(name, options);
    private readonly string[]? _answers = options.Answers.TryGetValue(name, out string[]? answers) ? answers : null;
    private double _missing;

    private CellRules Plain => new(options.ColumnMissingValues.TryGetValue(name, out string[]? own) ? own : []);

    public static ArgumentException NotANumber(string column, ReadOnlySpan<char> text) =>
        new($"Column {CellText.Name(column)} must hold numbers, but has the value {CellText.Quote(text)}.");

    /// <param name="question">The question that the column is a tick box of, if any.</param>
    public CategoricalColumn Learn(TickCounter? question)
    {
        bool pools = _answers is not null || options.WriteInColumnNames.Contains(name);
        if (
            (pools || question is not null || role == ColumnRole.Multi)
            && (options.Orders.ContainsKey(name) || role is ColumnRole.Numeric or ColumnRole.Ordered)
        )
        {
            throw new ArgumentException(
                $"Column {CellText.Name(name)} is numeric or ordered, so it cannot also list answers, pool them or be a tick box."
            );
        }

        if (question is not null)
            return role == ColumnRole.Multi
                ? throw new ArgumentException(
                    $"Column {CellText.Name(name)} is a tick box, and also has the role {role}."
                )
                : AsTickBox(question);
        if (role == ColumnRole.Multi || (role is null && !pools && !options.Orders.ContainsKey(name) && HoldsArrays()))
            return AsLists();
        if (pools)
            return Pooled();

        if (options.Orders.TryGetValue(name, out string[]? order))
        {
            return role is null or ColumnRole.Ordered
                ? InGivenOrder(order)
                : throw new ArgumentException(
                    $"Column {CellText.Name(name)} is given an order, and also the role {role}."
                );
        }

        if (role == ColumnRole.Numeric || (role is null && values.AreNumbers))
        {
            var numbers = Numbers();
            if (role is not null || numbers.Count > MostCodes)
            {
                double[] finite = [.. numbers.Select(number => number.Value).Where(double.IsFinite)];
                double[] cuts = Grades.Cuts(numbers, options.NumberOfGrades, options.GradeCuts);
                string[] grades = Grades.Names(cuts);
                return new(name, ColumnRole.Numeric, options.OrderedGrades, grades, cuts, 0, _missing, Plain)
                {
                    Range = finite.Length > 0 ? (finite.Min(), finite.Max()) : null,
                };
            }
        }

        var (categories, merged) = Categories();
        string[] sorted = [.. categories.InNaturalOrder(category => category.Key).Select(category => category.Value)];
        if (role == ColumnRole.Ordered && sorted.FirstOrDefault(text => !CellText.TryParse(text, out _)) is { } word)
        {
            throw new ArgumentException(
                $"Column {CellText.Name(name)} is ordered, but {CellText.Quote(word)} is not a number. List its categories in order."
            );
        }

        return Unquantified(role ?? ColumnRole.Categorical, sorted, merged);
    }

    private bool HoldsArrays() =>
        !values.AreNumbers
        && ArrayText.AreArrays(
            values.Ids.Select(values.Text).Where(text => !_rules.IsMissing(_rules.Normalising.Normalise(text)))
        );

    private CategoricalColumn Unquantified(ColumnRole kind, string[] categories, int merged) =>
        kind == ColumnRole.Ordered && categories.Length > Limits.OrderedLevels
            ? throw new ArgumentException(
                $"The ordered column {CellText.Name(name)} has {categories.Length} levels; the limit is {Limits.OrderedLevels}."
            )
            : new(name, kind, kind == ColumnRole.Ordered, categories, [], merged, _missing, Plain);

    private CategoricalColumn AsTickBox(TickCounter question)
    {
        // A box for write-ins has many texts. Any other with two, such as 0 and 1, would be ticked in every row.
        string[] marks = _answers is null ? [.. Categories().Spellings.Values.Order(StringComparer.Ordinal)] : [];
        if (marks.Contains(ResultNames.NotTicked))
            marks = [.. marks.Except([ResultNames.NotTicked]).DefaultIfEmpty(ResultNames.Ticked)];
        if (marks is [var one, var other, ..])
        {
            throw new ArgumentException(
                $"Column {CellText.Name(name)} is a tick box, but has both {CellText.Quote(one)} and {CellText.Quote(other)}. "
                    + "Make the value of an empty box a missing value, or give the column an empty list of Answers."
            );
        }

        var rules = Plain with { Question = question.Name, Tick = marks.FirstOrDefault("") };
        return new(name, ColumnRole.Categorical, false, CellRules.Ticks, [], 0, question.Unanswered, rules);
    }

    private CategoricalColumn AsLists()
    {
        (string Text, double Rows)[] cells = [.. values.Ids.Select(id => (values.Text(id), values.Weight(id)))];
        var blank = cells.ToLookup(cell => _rules.IsMissing(_rules.Normalising.Normalise(cell.Text)));
        cells = [.. blank[false].OrderBy(cell => cell.Text, StringComparer.Ordinal)];

        // Fractional weights count no rows, so one of the rarer cells stands for one row.
        double unit = cells.All(cell => double.IsInteger(cell.Rows))
            ? 1
            : cells.Select(cell => cell.Rows).Order().ElementAt(cells.Length / 4);
        string[] offered = Offered(
            _answers
                ?? AnswerLists
                    .Read(
                        [.. cells.Select(cell => (cell.Text, Math.Max(1, Math.Round(cell.Rows / unit))))],
                        _rules.Normalising
                    )
                    .Options
        );
        var encoder = new ListEncoder(offered, pools: false, _rules);
        var keys = new uint[offered.Length];
        bool pools = offered.Length == 0 || cells.Any(cell => !encoder.Encode(cell.Text, keys));
        return WithPool(
            ColumnRole.Multi,
            offered,
            pools ? Pooling.Unlisted : Pooling.None,
            blank[true].Sum(cell => cell.Rows)
        );
    }

    private CategoricalColumn Pooled()
    {
        var (categories, _) = Categories();
        var own = categories.InNaturalOrder(category => category.Key).Select(category => category.Value);
        return WithPool(
            ColumnRole.Categorical,
            Offered(_answers ?? own.Where(text => !WriteIns.IsMarked(text))),
            _answers is null ? Pooling.Marked : Pooling.Unlisted,
            _missing
        );
    }

    private string[] Offered(IEnumerable<string> answers) =>
        [
            .. answers
                .DistinctBy(text => _rules.Normalising.Normalise(text))
                .Where(text =>
                    _rules.Normalising.Normalise(text) is var normalised && !_rules.IsMissing(normalised) && normalised != WriteIns.Pool
                ),
        ];

    private CategoricalColumn WithPool(ColumnRole kind, string[] offered, Pooling pooling, double missing) =>
        new(
            name,
            kind,
            false,
            pooling == Pooling.None ? offered : [.. offered, WriteIns.Pool],
            [],
            0,
            missing,
            Plain with
            {
                Pooling = pooling,
            }
        );

    private CategoricalColumn InGivenOrder(string[] order)
    {
        HashSet<string> listed = [];
        foreach (string level in order)
        {
            if (_rules.Normalising.Normalise(level ?? "") is var normalised && (_rules.IsMissing(normalised) || !listed.Add(normalised)))
            {
                throw new ArgumentException(
                    $"The order of column {CellText.Name(name)} has {CellText.Quote(level)} twice, or it means a missing cell."
                );
            }
        }

        var (categories, merged) = Categories();
        return categories.FirstOrDefault(category => !listed.Contains(category.Key)).Value is { } stray
            ? throw new ArgumentException(
                $"Column {CellText.Name(name)} has the value {CellText.Quote(stray)}, which its order does not list."
            )
            : Unquantified(ColumnRole.Ordered, order, merged);
    }

    /// <summary>The commonest spelling of each normalised text, and how many other spellings there were.</summary>
    private (Dictionary<string, string> Spellings, int Merged) Categories()
    {
        Dictionary<string, (double Weight, string Text)> best = [];
        int spellings = 0;
        _missing = 0;
        foreach (int id in values.Ids)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            string text = values.Text(id),
                normalised = _rules.Normalising.Normalise(text);
            double weight = values.Weight(id);
            if (_rules.IsMissing(normalised))
            {
                _missing += weight;
                continue;
            }

            spellings++;
            text = _rules.Normalising.HasFlag(TextFolding.Spaces) ? text.Trim() : text;
            if (
                !best.TryGetValue(normalised, out var held)
                || weight > held.Weight
                || (weight == held.Weight && string.CompareOrdinal(text, held.Text) < 0)
            )
            {
                best[normalised] = (weight, text);
            }
        }

        return (best.ToDictionary(category => category.Key, category => category.Value.Text), spellings - best.Count);
    }

    private List<(double Value, double Weight)> Numbers()
    {
        HashSet<double> missingNumbers =
        [
            .. _rules.MissingValues.Select(text => CellText.TryParse(text, out double n) ? n : double.NaN),
        ];
        List<(double Value, double Weight)> numbers = [];
        foreach (int id in values.Ids)
        {
            double number = values.AreNumbers ? values.Number(id) : Parse(values.Text(id));
            if (double.IsNaN(number) || missingNumbers.Contains(number))
                _missing += values.Weight(id);
            else
                numbers.Add((number, values.Weight(id)));
        }

        return numbers;
    }

    /// <summary>The number that a text spells, or NaN for a missing cell.</summary>
    private double Parse(string text) =>
        _rules.IsMissing(_rules.Normalising.Normalise(text)) ? double.NaN
        : style is not null ? style.Parse(text) ?? (style.SkipsText ? double.NaN : throw NotANumber(name, text))
        : CellText.TryParse(text.AsSpan().TrimEnd('%'), out double number) ? number
        : throw NotANumber(name, text);
}
