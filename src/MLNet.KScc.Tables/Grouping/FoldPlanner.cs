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
    /// <summary>The first rows show what kind of values a column holds, and how it writes them.</summary>
    private const int HeadRows = 20_000;

    /// <summary>A category becomes a column for each of at most this many values.</summary>
    private const int MostValues = 50;

    /// <summary>Among many values, one is common if this share of the people have it.</summary>
    private const double Common = 0.02;

    private readonly TableSource _file;
    private readonly ColumnOptions _options;
    private readonly HashSet<string> _taken;

    /// <summary>
    /// The columns that hold dates, row numbers or bookkeeping, and are kept only if they are constant.
    /// </summary>
    private readonly HashSet<string> _useless = [];

    /// <summary>The values to keep bits for, in the columns where those are not simply the first that occur.</summary>
    private readonly Dictionary<string, string[]> _tracked = [];

    public FoldPlanner(TableSource file, ColumnOptions options)
    {
        (_file, _options) = (file, options);
        _taken = new(file.Headings.Select(heading => heading.Name), StringComparer.OrdinalIgnoreCase);
    }

    /// <summary>The conditions on the file's own columns, by their texts.</summary>
    public Dictionary<string, RowCondition> Conditions { get; } = [];

    /// <summary>What the user should hear about the file's columns, which the folded table no longer shows.</summary>
    public List<KSccNotice> Notices { get; } = [];

    /// <summary>Makes the plan, and the pass that it can be carried out with.</summary>
    public (FoldPlan Plan, FoldPass Pass) Run()
    {
        var plan = Outline();
        FoldPass Pass() =>
            new(_file, plan, name =>
                new(plan.Sources[name], plan.Normalising, _tracked.GetValueOrDefault(name), mayForget: true)
            );
        var pass = Pass();
        if (pass.Rows == 0)
            throw new InvalidDataException($"No row is left to fold by {CellText.Name(plan.By)}.");

        // Bits are kept for the first values that occur. If a common one came later, as in a file that is sorted by
        // product, a second pass keeps them for the values with the most rows.
        var categories = pass
            .Columns.Where(column =>
                plan.Question is null && !column.Value.IsConstant && !_tracked.ContainsKey(column.Key)
            )
            .ToArray();
        if (categories.Any(column => MayLackCommonValue(column.Value, pass.Ids.Count)))
        {
            foreach (var (name, cells) in categories)
                _tracked[name] = [.. Commonest(cells.Values, value => value.Rows).Take(PersonCells.MostTracked)];
            pass = Pass();
        }

        FoldStep[] steps = [.. _file.Headings.SelectMany(heading => Steps(heading.Name, plan, pass))];
        if (plan.Question is null)
            steps = [.. steps, new(Free("rows"), plan.By, FoldRule.Count)];
        return steps.Length < Records.MostColumns
            ? (plan with { Steps = steps }, pass)
            : throw new InvalidDataException(
                $"The folded table has {steps.Length + 1} columns; the limit is {Records.MostColumns}."
            );
    }

    private static IEnumerable<string> Commonest(
        IEnumerable<(string Text, long Rows, long? People)> values,
        Func<(string Text, long Rows, long? People), long?> count
    ) =>
        values.OrderByDescending(count).ThenBy(value => value.Text, StringComparer.Ordinal).Select(value => value.Text);

    /// <summary>Whether a column only says when a row was made, or which row it is.</summary>
    private static bool OnlyPlacesRow(ColumnFacts column) =>
        ColumnWords.NamesPartOfDate(column.Words)
        || (ValueRules.Dates(column) ?? BookkeepingRules.DataFrameIndex(column) ?? IdRules.SerialNumbers(column))
            is not null;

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
        foreach (string text in _options.Where.Where(text => WhereText.FitsFile(_file, text)))
            Conditions[text] = WhereText.Parse(_file, text, _options, Notices);
        FoldCondition[] where =
        [
            .. Conditions.Values.Select(one => new FoldCondition(one.Column, [.. one.Values], one.IsNegated)),
        ];
        var others = Array.FindAll(_file.Headings, heading =>
            heading.Name != by
            && heading.Name != question
            && heading.Name != answer
            && where.All(one => one.Column != heading.Name)
        );
        var head = Array.ConvertAll(others, heading => new RawColumn(heading.Name, _file.Schema[heading.Name].Index));
        using (var rows = _file.ReadRows())
        {
            for (int row = 0; row < HeadRows && rows.Read(); row++)
                Array.ForEach(head, column => column.Add(rows[column.Index], rows.Line));
        }

        var facts = others.Zip(head, Facts).ToArray();
        var nonAnswers = NonAnswers.In(
            Array.FindAll(facts, column => !column.Heading.IsBookkeeping && question is null)
        );
        bool detects = _options.DetectMissingValues == true;
        if (nonAnswers.Count > 0)
        {
            var names = new NameList(_file.Headings.Select(heading => heading.Name));
            Notices.Add(NonAnswerNotes.Notice([.. nonAnswers.Keys], nonAnswers, detects, names, FlagName.Auto));
        }

        var sources = facts.ToDictionary(
            column => column.Name,
            column => Source(column, detects ? nonAnswers.GetValueOrDefault(column.Name, []) : [])
        );
        string[] missing = answer is null ? [.. _options.MissingValues, CellText.Null] : MissingValues(answer);
        return new(by, question, answer, _options.TextFolding, missing, where, sources, []);
    }

    private (string Question, string Answer) SplitPivot(string text, string by)
    {
        int[] signs = [.. Enumerable.Range(0, text.Length).Where(at => text[at] == '=')];
        if (signs is [])
            throw new ArgumentException(
                $"The pivot is {CellText.Name(text)}, but must be two columns, as QUESTION=ANSWER."
            );
        int sign = signs.FirstOrDefault(at => _file.Finder.Has(text[..at]), signs[0]);
        var (question, answer) = (_file.Finder.One(text[..sign]), _file.Finder.One(text[(sign + 1)..]));
        return question != answer && question != by && answer != by
            ? (question, answer)
            : throw new ArgumentException("The person, the question and the answer must be three different columns.");
    }

    private string[] MissingValues(string column) =>
        [.. _options.MissingValues, CellText.Null, .. WhereText.OwnMissing(_file, column, _options)];

    private ColumnFacts Facts(Heading heading, RawColumn head)
    {
        head.Codes.Cut();
        var survey = new ColumnSurvey(head, _options.TextFolding, MissingValues(heading.Name));
        bool comma = _file.Options.DecimalComma ?? survey.DecimalComma ?? _file.Source.SuggestsDecimalComma;
        return new ColumnFacts(heading, survey, comma, new TableFacts(null, head.RowCodes().Count()));
    }

    /// <summary>Decides whether a column holds amounts, lists, categories or nothing of use.</summary>
    private FoldSource Source(ColumnFacts typed, string[] nonAnswers)
    {
        var (name, heading) = (typed.Name, typed.Heading);
        var column = new ColumnFacts(heading, typed.Survey.Without(nonAnswers), typed.DecimalComma, typed.Table);
        var source = new FoldSource([.. MissingValues(name), .. nonAnswers], null);
        var role = _options
            .Roles.Where(one => _file.Finder.Selects(one.Key, name))
            .Select(one => (ColumnRole?)one.Value)
            .FirstOrDefault();
        if (role is null && column.Survey.Filled > 0)
        {
            if (heading.IsBookkeeping || OnlyPlacesRow(column))
                _useless.Add(name);
            else
                role = HoldsAmounts(column)
                    ? ColumnRole.Numeric
                    : (ListRules.StoredLists(column) ?? ListRules.SeveralAnswers(column))?.Role;
        }

        if (role is ColumnRole.Numeric or ColumnRole.Multi || _useless.Contains(name))
            _tracked[name] = role == ColumnRole.Multi ? ListRules.Options(column) : [];
        var labels = heading.Declared.ValueLabels.DistinctBy(label => label.Text);
        return role != ColumnRole.Numeric
            ? source with { IsList = role == ColumnRole.Multi }
            : source with
            {
                Style = column.Reading.Style,
                Codes = column.HoldsNumbers ? null : labels.ToDictionary(label => label.Text, label => label.Code),
            };
    }

    private static bool HoldsAmounts(ColumnFacts column) =>
        (
            column.HoldsNumbers
            || (column.Numbers.Length > ColumnFacts.MostCodes && 2 * column.Reading.Rows > column.Survey.Filled)
        )
        && !ValueRules.NamesCode(column.Name)
        && !ColumnWords.NamesId(column.Words)
        && column.Heading.Declared is not ({ Level: MeasurementLevel.Nominal } or { ValueLabels.Count: > 1 })
        && !column.Some.Any(Numerals.IsCode);

    private IEnumerable<FoldStep> Steps(string name, FoldPlan plan, FoldPass pass)
    {
        if (name != plan.By && plan.Where.Any(condition => condition.Column == name))
            yield return new(name, name, FoldRule.Tested);
        foreach (string question in name == plan.Question ? pass.Pivot!.Questions : [])
            yield return new(
                Free(question),
                plan.Answer!,
                pass.Pivot!.HasAmounts(question) ? FoldRule.MeanAnswer : FoldRule.Answer,
                question
            );
        if (!pass.Columns.TryGetValue(name, out var cells))
            yield break;
        if (cells.IsConstant)
        {
            yield return new(name, name, FoldRule.First);
        }
        else if (plan.Question is null && plan.Sources[name].Style is not null)
        {
            yield return new(Free($"{name} (mean)"), name, FoldRule.Mean);
        }
        else if (plan.Question is null)
        {
            double least = plan.Sources[name].IsList ? 1 : LeastPeople(cells, pass.Ids.Count);
            var common = Commonest(cells.Values.Where(value => value.People >= least), value => value.People);
            foreach (string value in common.Take(MostValues).InNaturalOrder(text => text))
                yield return new(Free($"{name} [{value}]"), name, FoldRule.Has, value);
        }
    }

    private string Free(string name) => CellText.FreeName(name, other => !_taken.Add(other));
}
