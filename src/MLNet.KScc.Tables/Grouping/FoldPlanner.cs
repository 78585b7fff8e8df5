using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Headers;
using MLNet.KScc.Tables.Preparing;
using MLNet.KScc.Tables.Reading;
using MLNet.KScc.Tables.Roles;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>Decides, from the file that is fitted, what each column becomes when the rows are folded.</summary>
internal sealed class FoldPlanner
{
    /// <summary>The first rows show how a column writes its numbers, and whether it holds dates.</summary>
    private const int HeadRows = 5000;

    /// <summary>A category becomes a column for each of at most this many values.</summary>
    private const int MostValues = 50;

    /// <summary>Among many values, one is common if this share of the people have it.</summary>
    private const double Common = 0.02;

    private readonly TableSource _file;
    private readonly ColumnOptions _options;
    private readonly HashSet<string> _taken;

    /// <summary>The columns that hold dates, row numbers or bookkeeping, and are kept only if they are constant.</summary>
    private readonly HashSet<string> _useless = [];

    /// <summary>The columns whose first rows hold numbers.</summary>
    private readonly HashSet<string> _amounts = [];

    private FoldPlanner(TableSource file, ColumnOptions options)
    {
        (_file, _options) = (file, options);
        _taken = new(file.Headings.Select(heading => heading.Name), StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>Makes the plan, and the pass that it can be carried out with.</summary>
    public static (FoldPlan Plan, FoldPass Pass) Run(TableSource file, ColumnOptions options) =>
        new FoldPlanner(file, options).Run();

    private (FoldPlan, FoldPass) Run()
    {
        var plan = Outline();
        Dictionary<string, string[]> tracked = _useless.Union(_amounts).ToDictionary(name => name, _ => Array.Empty<string>());
        FoldPass Pass() =>
            new(_file, plan, name => new(plan.Sources[name], plan.Folding, tracked.GetValueOrDefault(name), mayForget: true));
        var pass = Pass();
        if (pass.Rows == 0)
            throw new InvalidDataException($"No row is left to fold by {CellText.Name(plan.By)}.");

        // Bits are kept for the first values that occur. If a common one came later, as in a file that is sorted by
        // product, a second pass keeps them for the values with the most rows.
        var categories = pass.Columns.Where(column => plan.Question is null && IsCategory(column.Key, column.Value)).ToArray();
        if (categories.Any(column => MayLackCommonValue(column.Value, pass.Ids.Count)))
        {
            foreach (var (name, cells) in categories)
                tracked[name] = [.. Commonest(cells.Values, value => value.Rows).Take(PersonCells.MostTracked)];
            pass = Pass();
        }

        FoldStep[] steps = [.. _file.Headings.SelectMany(heading => Steps(heading.Name, plan, pass))];
        if (plan.Question is null)
            steps = [.. steps, new(Free("rows"), plan.By, FoldRule.Count)];
        return steps.Length < Records.MostColumns
            ? (plan with { Steps = steps }, pass)
            : throw new InvalidDataException($"The folded table has {steps.Length + 1} columns; the limit is {Records.MostColumns}.");
    }

    private static IEnumerable<string> Commonest(
        IEnumerable<(string Text, long Rows, long? People)> values,
        Func<(string Text, long Rows, long? People), long?> count
    ) => values.OrderByDescending(count).ThenBy(value => value.Text, StringComparer.Ordinal).Select(value => value.Text);

    /// <summary>Whether a column only says when a row was made, or which row it is.</summary>
    private static bool OnlyPlacesRow(ColumnFacts column) =>
        ColumnWords.NamesPartOfDate(column.Words)
        || (ValueRules.Dates(column) ?? BookkeepingRules.DataFrameIndex(column) ?? IdRules.SerialNumbers(column)) is not null;

    /// <summary>The fewest people that make a value common. In a column of few values, every one is.</summary>
    private static double LeastPeople(PersonCells cells, int people) =>
        cells.Values.Skip(ColumnFacts.MostCodes).Any() ? Math.Max(3, Common * people) : 1;

    private static bool MayLackCommonValue(PersonCells cells, int people)
    {
        var values = cells.Values.ToArray();
        long last = values.Select(value => value.People ?? 0).OrderDescending().ElementAtOrDefault(MostValues - 1);
        double least = Math.Max(LeastPeople(cells, people), last);
        return values.Any(value => value.People is null && value.Rows >= least);
    }

    /// <summary>The plan without its steps.</summary>
    private FoldPlan Outline()
    {
        string by = _file.Finder.One(_options.By!);
        var (question, answer) = _options.Pivot is { } pivot ? SplitPivot(pivot, by) : default;
        FoldCondition[] where =
        [
            .. from text in _options.Where
            where WhereText.FitsFile(_file, text)
            let condition = WhereText.Parse(_file, text, _options, [])
            select new FoldCondition(condition.Column, [.. condition.Values], condition.IsNegated),
        ];
        var others = Array.FindAll(_file.Headings, heading =>
            heading.Name != by && heading.Name != question && heading.Name != answer && where.All(one => one.Column != heading.Name)
        );
        var head = Array.ConvertAll(others, heading => new RawColumn(heading.Name, _file.Schema[heading.Name].Index));
        using (var rows = _file.ReadRows())
        {
            for (int row = 0; row < HeadRows && rows.Read(); row++)
                Array.ForEach(head, column => column.Add(rows[column.Index], rows.Line));
        }

        var sources = others.Zip(head).ToDictionary(column => column.First.Name, column => Source(column.First, column.Second));
        return new(by, question, answer, _options.TextFolding, [.. _options.MissingValues], where, sources, []);
    }

    private (string Question, string Answer) SplitPivot(string text, string by)
    {
        int[] signs = [.. Enumerable.Range(0, text.Length).Where(at => text[at] == '=')];
        if (signs is [])
            throw new ArgumentException($"The pivot is {CellText.Name(text)}, but must be two columns, as QUESTION=ANSWER.");
        int sign = signs.FirstOrDefault(at => _file.Finder.Has(text[..at]), signs[0]);
        var (question, answer) = (_file.Finder.One(text[..sign]), _file.Finder.One(text[(sign + 1)..]));
        return question != answer && question != by && answer != by
            ? (question, answer)
            : throw new ArgumentException("The person, the question and the answer must be three different columns.");
    }

    private FoldSource Source(Heading heading, RawColumn head)
    {
        string name = heading.Name;
        string[] missing =
        [
            .. _options.MissingValues,
            .. _options.ColumnMissingValues.Where(list => Selects(list.Key, name)).SelectMany(list => list.Value),
        ];
        head.Codes.Cut();
        var survey = new ColumnSurvey(head, _options.TextFolding, missing);
        bool comma = _file.Options.DecimalComma ?? survey.DecimalComma ?? _file.Source.SuggestsDecimalComma;
        var facts = new ColumnFacts(heading, survey, comma, new TableFacts(null, head.RowCodes().Count()));
        var role = _options.Roles.Where(one => Selects(one.Key, name)).Select(one => (ColumnRole?)one.Value).FirstOrDefault();
        if (role is null && (heading.IsBookkeeping || (survey.Filled > 0 && OnlyPlacesRow(facts))))
            _useless.Add(name);

        bool isCode =
            ValueRules.NamesCode(name)
            || ColumnWords.NamesId(facts.Words)
            || heading.Declared is { Level: Level.Nominal } or { ValueLabels.Count: > 1 }
            || facts.Some.Any(Numerals.IsCode);
        bool mayBeAmount = role is null ? !isCode && facts.HoldsNumbers && !_useless.Contains(name) : role == ColumnRole.Numeric;
        if (mayBeAmount && survey.Filled > 0)
            _amounts.Add(name);
        return new(missing, mayBeAmount ? facts.Reading.Style : null);
    }

    /// <summary>Whether a selection means a column of the file. It need not mean any, as it may be a folded column's.</summary>
    private bool Selects(string selection, string name)
    {
        try
        {
            return _file.Finder.Select(selection).Exists(found => found.Name == name);
        }
        catch (ArgumentException)
        {
            return false;
        }
    }

    private bool IsCategory(string name, PersonCells cells) =>
        !cells.IsConstant && !_useless.Contains(name) && cells.Cells.Numbers < 0.9 * cells.Cells.Filled;

    private IEnumerable<FoldStep> Steps(string name, FoldPlan plan, FoldPass pass)
    {
        if (name != plan.By && plan.Where.Any(condition => condition.Column == name))
            yield return new(name, name, FoldRule.Tested);
        foreach (string question in name == plan.Question ? pass.Pivot!.Questions : [])
            yield return new(Free(question), plan.Answer!, FoldRule.Answer, question);
        if (!pass.Columns.TryGetValue(name, out var cells))
            yield break;
        if (cells.IsConstant)
        {
            yield return new(name, name, FoldRule.First);
        }
        else if (plan.Question is null && IsCategory(name, cells))
        {
            double least = LeastPeople(cells, pass.Ids.Count);
            var common = Commonest(cells.Values.Where(value => value.People >= least), value => value.People);
            foreach (string value in common.Take(MostValues).InNaturalOrder(text => text))
                yield return new(Free($"{name} [{value}]"), name, FoldRule.Has, value);
        }
        else if (plan.Question is null && !_useless.Contains(name))
        {
            yield return new(Free($"{name} (mean)"), name, FoldRule.Mean);
        }
    }

    private string Free(string name) => CellText.FreeName(name, other => !_taken.Add(other));
}
