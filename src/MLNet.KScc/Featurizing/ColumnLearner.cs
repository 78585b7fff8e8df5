using MLNet.KScc.Data;

namespace MLNet.KScc.Featurizing;

/// <summary>
/// Decides one column's role from its distinct values and the options, and lists its categories. The categories of a
/// numeric column are the ranges (grades) that it is cut into.
/// </summary>
/// <remarks>If the column was read from a file, <c>style</c> says how that file wrote its numbers.</remarks>
internal sealed class ColumnLearner(
    string name,
    ColumnRole? role,
    DistinctValues values,
    CategoricalToKeyEstimator.Options options,
    NumberStyle? style
)
{
    /// <summary>
    /// Unless a role is given, a column of numbers with at most this many distinct values is treated as categorical,
    /// and is not cut into grades.
    /// </summary>
    public const int MostCodes = 12;

    private readonly TextRules _rules = TextRules.Of(name, options);
    private readonly string[]? _answers = options.Answers.TryGetValue(name, out string[]? answers) ? answers : null;
    private readonly string[] _ownMissingValues = options.ColumnMissingValues.TryGetValue(name, out var own) ? own : [];

    /// <summary>
    /// The total weight of the missing cells. It is set by whichever method goes through the column's values.
    /// </summary>
    private double _missingWeight;

    public static ArgumentException NotANumber(string column, ReadOnlySpan<char> text) =>
        new($"Column {CellText.Name(column)} must hold numbers, but has the value {CellText.Quote(text)}.");

    /// <param name="question">The question that the column is a tick box of, if any.</param>
    public CategoricalColumn Learn(TickCounter? question)
    {
        var column = LearnCategories(question);
        column.Rules = column.Rules with { MissingValues = _ownMissingValues };
        column.Format = column.DeclaredFormat() ?? AnswerFormat.Of(CountAnswers(column));
        return column;
    }

    /// <summary>
    /// Returns each of a column's answers with its number of rows, or nothing if there are too many for a survey
    /// question. Weights are ignored, since they must not change what kind of column it is.
    /// </summary>
    public (string Text, double Rows)[] CountAnswers(CategoricalColumn column)
    {
        if (column.Categories.Count > AnswerFormat.MaxAnswers)
            return [];

        // Group the different spellings of each answer. The categories are put before the cells so that each group is
        // named by its category's spelling. If the column merges free-text answers (write-ins) into one category, any
        // groups beyond the categories are such answers, and are dropped.
        var answers = column
            .Categories.Select(text => (Text: text, Rows: 0.0))
            .Concat(Cells())
            .GroupBy(cell => _rules.Normalising.Normalise(cell.Text))
            .Select(same => (same.First().Text, same.Sum(cell => cell.Rows)));
        return [.. column.Rules.Pooling == Pooling.None ? answers : answers.Take(column.Categories.Count)];
    }

    /// <summary>The distinct texts that are not missing values, each with its number of rows.</summary>
    private IEnumerable<(string Text, double Rows)> Cells() =>
        values
            .AllIds.Select(id => (Text: values.Text(id), (double)values.RowsOf(id)))
            .Where(cell => !IsMissing(cell.Text));

    private bool IsMissing(string text) =>
        _rules.IsMissing(_rules.Normalising.Normalise(text.TrimStart(AnswerLists.ItemMark)));

    private CategoricalColumn LearnCategories(TickCounter? question)
    {
        bool pools = _answers is not null || options.WriteInColumnNames.Contains(name);
        bool isList = ColumnRoles.IsList(role);
        if (options.Cuts.ContainsKey(name) && role != ColumnRole.Numeric)
            throw new ArgumentException($"Column {CellText.Name(name)} is given cuts, and also the role {role}.");
        if (
            (pools || question is not null || isList)
            && (options.Orders.ContainsKey(name) || role is ColumnRole.Numeric or ColumnRole.Ordered)
        )
        {
            throw new ArgumentException(
                $"Column {CellText.Name(name)} is numeric or ordered, so it cannot also list answers, pool them or be a tick box."
            );
        }

        if (question is not null)
            return isList
                ? throw new ArgumentException(
                    $"Column {CellText.Name(name)} is a tick box, and also has the role {role}."
                )
                : AsTickBox(question);
        if (isList || (role is null && !pools && !options.Orders.ContainsKey(name) && HoldsArrays()))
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
                return AsGrades(numbers);
        }

        var (categories, merged) = Categories();
        string[] sorted = [.. categories.InNaturalOrder(category => category.Key).Select(category => category.Value)];
        if (role == ColumnRole.Ordered && sorted.FirstOrDefault(text => !CellText.TryParse(text, out _)) is { } word)
        {
            throw new ArgumentException(
                $"Column {CellText.Name(name)} is ordered, but {CellText.Quote(word)} is not a number. List its categories in order."
            );
        }

        return WithCategories(role ?? ColumnRole.Categorical, sorted, merged);
    }

    private CategoricalColumn AsGrades(List<(double Value, double Weight)> numbers)
    {
        double[] finite = [.. numbers.Select(number => number.Value).Where(double.IsFinite)];
        var bands = options.Cuts.TryGetValue(name, out double[]? starts)
            ? new OwnBands(starts, AreWhole: starts.Concat(finite).All(double.IsInteger))
            : null;
        double[] cuts = bands?.Cuts ?? Grades.Cuts(numbers, options.NumberOfGrades, options.GradeCuts);
        return new(name, ColumnRole.Numeric, bands?.Names ?? Grades.Names(cuts))
        {
            Format = bands is null ? AnswerFormat.Grades : AnswerFormat.Of(bands),
            IsOrdered = options.OrderedGrades,
            Cuts = cuts.AsReadOnly(),
            MissingCount = _missingWeight,
            Range = finite.Length > 0 ? (finite.Min(), finite.Max()) : null,
        };
    }

    private bool HoldsArrays() => !values.AreNumbers && ArrayText.AreArrays(Cells().Select(cell => cell.Text));

    private CategoricalColumn WithCategories(ColumnRole kind, string[] categories, int merged) =>
        kind == ColumnRole.Ordered && categories.Length > Limits.OrderedLevels
            ? throw new ArgumentException(
                $"The ordered column {CellText.Name(name)} has {categories.Length} levels; the limit is {Limits.OrderedLevels}."
            )
            : new(name, kind, categories)
            {
                IsOrdered = kind == ColumnRole.Ordered,
                MergedSpellings = merged,
                MissingCount = _missingWeight,
            };

    private CategoricalColumn AsTickBox(TickCounter question)
    {
        // Any value that is not blank counts as a tick, so a box may have only one such value: with 0 and 1, every row
        // would seem to be ticked. The exception is a free-text field for "Other". The caller marks such a field by
        // giving it an entry in the Answers option.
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

        return new(name, ColumnRole.Categorical, CellRules.Ticks)
        {
            MissingCount = question.Unanswered,
            Rules = new([], Question: question.Name, Tick: marks.FirstOrDefault("")),
        };
    }

    /// <summary>
    /// Learns a multiple-answer column or a ranking, with cells such as <c>tea;coffee</c>. Its categories are the
    /// individual answers that the question offered.
    /// </summary>
    private CategoricalColumn AsLists()
    {
        (string Text, double Rows)[] cells = [.. Cells().OrderBy(cell => cell.Text, StringComparer.Ordinal)];
        string[] offered = Offered(
            _answers
                ?? (role == ColumnRole.Ranking ? AnswerLists.RankedOptions(cells, _rules.Normalising) : null)
                ?? AnswerLists.Read(cells, _rules.Normalising).Options
        );
        var isBlank = values.Ids.ToLookup(id => IsMissing(values.Text(id)));
        _missingWeight = isBlank[true].Sum(values.Weight);
        if (role == ColumnRole.Ranking)
        {
            return offered.Length is > 1 and <= Limits.OrderedLevels
                ? WithPool(ColumnRole.Ranking, offered, Pooling.None)
                : throw new ArgumentException(
                    $"The ranking {CellText.Name(name)} has {offered.Length} option(s); "
                        + $"from 2 to {Limits.OrderedLevels} are needed."
                );
        }

        var encoder = new ListEncoder(offered, pools: false, _rules);
        var keys = new uint[offered.Length];
        bool pools = offered.Length == 0 || isBlank[false].Any(id => !encoder.Encode(values.Text(id), keys));
        return WithPool(ColumnRole.Multi, offered, pools ? Pooling.Unlisted : Pooling.None);
    }

    /// <summary>Learns a column whose write-ins (texts typed under "Other") are pooled in one last category.</summary>
    private CategoricalColumn Pooled()
    {
        var own = Categories().Spellings.InNaturalOrder(category => category.Key).Select(category => category.Value);
        return WithPool(
            ColumnRole.Categorical,
            Offered(_answers ?? own.Where(text => !WriteIns.IsMarked(text))),
            _answers is null ? Pooling.Marked : Pooling.Unlisted
        );
    }

    /// <summary>
    /// The given answers without repeats, missing values, or <c>(other)</c>, which is reserved for the category of
    /// free-text answers.
    /// </summary>
    private string[] Offered(IEnumerable<string> answers) =>
        [
            .. answers
                .DistinctBy(text => _rules.Normalising.Normalise(text))
                .Where(text => !IsMissing(text) && _rules.Normalising.Normalise(text) != WriteIns.Pool),
        ];

    private CategoricalColumn WithPool(ColumnRole kind, string[] offered, Pooling pooling) =>
        new(name, kind, pooling == Pooling.None ? offered : [.. offered, WriteIns.Pool])
        {
            MissingCount = _missingWeight,
            Rules = new([], pooling),
        };

    private CategoricalColumn InGivenOrder(string[] order)
    {
        HashSet<string> listed = [];
        foreach (string level in order)
        {
            if (IsMissing(level) || !listed.Add(_rules.Normalising.Normalise(level)))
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
            : WithCategories(ColumnRole.Ordered, order, merged);
    }

    /// <summary>The commonest spelling of each normalised text, and how many other spellings there were.</summary>
    private (Dictionary<string, string> Spellings, int Merged) Categories()
    {
        Dictionary<string, (double Weight, string Text)> best = [];
        int spellings = 0;
        _missingWeight = 0;
        foreach (int id in values.Ids)
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            string text = values.Text(id),
                normalised = _rules.Normalising.Normalise(text);
            double weight = values.Weight(id);
            if (_rules.IsMissing(normalised))
            {
                _missingWeight += weight;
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
                _missingWeight += values.Weight(id);
            else
                numbers.Add((number, values.Weight(id)));
        }

        return numbers;
    }

    /// <summary>The number that a text spells, or NaN for a missing cell.</summary>
    private double Parse(string text)
    {
        if (IsMissing(text))
            return double.NaN;
        if (style is not null)
            return style.Parse(text) ?? (style.SkipsText ? double.NaN : throw NotANumber(name, text));
        return CellText.TryParse(text.AsSpan().TrimEnd('%'), out double number) ? number : throw NotANumber(name, text);
    }
}
