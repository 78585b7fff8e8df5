using MLNet.KScc.Featurizing;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Preparing;
using MLNet.KScc.Tables.Reading;
using MLNet.KScc.Tables.Roles;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>
/// Decides, from the training file, what each column becomes when each person's several rows are folded (combined) into
/// one.
/// </summary>
/// <remarks>
/// A pass over the file must know in advance how to read each column, but only the whole file can show that. So a first
/// plan is guessed from the first rows. After each full pass the plan is worked out again from all the data, and the
/// file is read again only if the plan has changed.
/// </remarks>
internal sealed class FoldPlanner(TableSource file, ColumnOptions options)
{
    private const int GuessRows = 20_000;

    /// <summary>A column of categories becomes a yes/no column for each of at most this many values.</summary>
    private const int MaxYesNoColumns = 50;

    /// <summary>
    /// In a column with many distinct values, a value is common, and can get a yes/no column, if at least
    /// <c>MinCommonShare</c> of the people and at least <c>MinCommonPeople</c> people have it.
    /// </summary>
    private const double MinCommonShare = 0.02,
        MinCommonPeople = 3;

    private readonly Func<string, string> _newName = file.NewNames();
    private readonly ILookup<string, string> _ownMissing = ColumnKinds.OwnMissing(file.Finder, options);

    /// <summary>
    /// By column, the values for which the next pass records which people have them. By default a pass tracks the first
    /// values that occur, and a column is listed here only if that missed a common value.
    /// </summary>
    private readonly Dictionary<string, string[]> _commonest = [];

    /// <inheritdoc cref="TableSource.AppliedConditions"/>
    public List<string> AppliedConditions { get; } = [];

    /// <summary>What the user should hear about the file's columns, which the folded table no longer shows.</summary>
    public List<KSccNotice> Notices { get; } = [];

    /// <summary>Makes the plan, and the pass from which it can be carried out.</summary>
    public (FoldPlan Plan, FoldPass Pass) Run()
    {
        var plan = WithConditions(Outline());
        for (long maxRows = GuessRows; ; maxRows = long.MaxValue)
        {
            var pass = new FoldPass(file, plan, takesSamples: true, maxRows);
            if (pass.Rows == 0)
                throw new InvalidDataException($"No row is left to fold by {CellText.Name(plan.By)}.");
            bool sawAll = pass.Rows < maxRows;
            var kinds = new ColumnKinds(file, options, plan, pass);
            var revised = plan with
            {
                Sources = plan.Sources.ToDictionary(
                    source => source.Key,
                    source => sawAll ? Revise(source.Key, source.Value, kinds, pass) : kinds.Source(source.Key, pass)
                ),
            };
            if (sawAll && revised.ToJson() == plan.ToJson())
                return (Complete(plan, pass, kinds), pass);
            plan = revised;
        }
    }

    private static IEnumerable<string> Commonest(IEnumerable<(string Text, long? Count)> values) =>
        values
            .OrderByDescending(value => value.Count)
            .ThenBy(value => value.Text, StringComparer.Ordinal)
            .Select(value => value.Text);

    /// <summary>
    /// The fewest people who must have a value for it to count as common. It is 1 in a column with few distinct values.
    /// </summary>
    private static double MinPeople(int values, FoldPass pass) =>
        values > ColumnFacts.MostCodes ? Math.Max(MinCommonPeople, MinCommonShare * pass.Ids.Count) : 1;

    /// <summary>
    /// The initial plan, which reads every column as categories and has no output columns (steps) yet.
    /// </summary>
    private FoldPlan Outline()
    {
        string by = file.Finder.One(options.By!);
        var (question, answer) = options.Pivot is { } pivot ? SplitPivot(pivot, by) : default;
        file.RequireReadable(name => name == by || name == question || name == answer);
        return new(
            by,
            question,
            answer,
            options.TextFolding,
            [.. options.MissingValues],
            [],
            file.Headings.Select(heading => heading.Name)
                .Where(name => name != by && name != question && name != answer)
                .ToDictionary(name => name, _ => new FoldSource([], null)),
            []
        )
        {
            MissingAnswers = answer is null ? null : [.. _ownMissing[answer]],
        };
    }

    /// <summary>
    /// Adds the user's filter conditions on the file's columns to a plan. If a condition's column varies among a
    /// person's rows, the condition drops single rows. Otherwise it selects whole people. Telling the two apart takes
    /// an extra pass over the whole file.
    /// </summary>
    private FoldPlan WithConditions(FoldPlan plan)
    {
        var texts = options.Where.Distinct().ToLookup(text => WhereText.ColumnOf(file, text));
        var tested = texts
            .Select(column => column.Key)
            .OfType<string>()
            .ToDictionary(
                name => name,
                name => new FoldSource([.. plan.MissingValues, .. _ownMissing[name]], null) { Tracked = [] }
            );
        if (tested.Count == 0)
            return plan;

        var rules = new TextRules(plan.Normalising, plan.MissingValues);
        List<FoldCondition> conditions = [];
        foreach (var (name, cells) in new FoldPass(file, plan with { Question = null, Sources = tested }).Columns)
        {
            // A condition that chooses people is parsed again on the folded table, and gets its notices there.
            bool dropsRows = !cells.IsConstant;
            conditions.AddRange(
                from text in texts[name]
                let parsed = WhereText.Parse(file, text, rules, other => _ownMissing[other], dropsRows ? Notices : [])
                select new FoldCondition(name, [.. parsed.Values], parsed.IsNegated) { DropsRows = dropsRows }
            );
            if (dropsRows)
                AppliedConditions.AddRange(texts[name]);
        }

        return plan with { Where = [.. conditions] };
    }

    private (string Question, string Answer) SplitPivot(string text, string by)
    {
        int[] signs = [.. Enumerable.Range(0, text.Length).Where(at => text[at] == '=')];
        if (signs is [])
            throw new ArgumentException(
                $"The pivot is {CellText.Name(text)}, but must be two columns, as QUESTION=ANSWER."
            );
        int sign = signs.FirstOrDefault(at => file.Finder.Has(text[..at]), signs[0]);
        string question = file.Finder.One(text[..sign]),
            answer = file.Finder.One(text[(sign + 1)..]);
        return question != answer && question != by && answer != by
            ? (question, answer)
            : throw new ArgumentException("The person, the question and the answer must be three different columns.");
    }

    /// <summary>How a column should have been read, given what a pass over the whole file saw.</summary>
    private FoldSource Revise(string name, FoldSource followed, ColumnKinds kinds, FoldPass pass)
    {
        var source = kinds.Source(name, pass);
        var cells = pass.Columns[name];

        // Only the first values that occur were tracked. If a common one came later, as in a file that is sorted by
        // product, the next pass tracks the values with the most rows.
        if (source.Tracked is null && !_commonest.ContainsKey(name) && !cells.IsConstant)
        {
            var values = cells.Values();
            long lastKept = values
                .Select(value => value.People ?? 0)
                .OrderDescending()
                .ElementAtOrDefault(MaxYesNoColumns - 1);
            double minRows = Math.Max(MinPeople(values.Length, pass), lastKept);
            if (followed.Tracked is null && values.Any(value => value.People is null && value.Rows >= minRows))
                _commonest[name] =
                [
                    .. Commonest(values.Select(value => (value.Text, (long?)value.Rows))).Take(PersonCells.MaxTracked),
                ];
        }

        return source with
        {
            Tracked = source.Tracked ?? _commonest.GetValueOrDefault(name),
            KeepsAllTexts = followed.KeepsAllTexts || (cells.IsFull && cells.IsConstant),
        };
    }

    /// <summary>
    /// Finishes a plan that a full pass has confirmed: adds its output columns (steps), and the notices on what was
    /// guessed.
    /// </summary>
    private FoldPlan Complete(FoldPlan plan, FoldPass pass, ColumnKinds kinds)
    {
        FoldStep[] steps = [.. file.Headings.SelectMany(heading => Steps(heading.Name, plan, pass, kinds))];
        if (plan.Question is null)
            steps = [.. steps, new(_newName(ResultNames.FoldCount), plan.By, FoldRule.Count)];
        if (steps.Length >= Records.MostColumns)
            throw new InvalidDataException(
                $"The folded table has {steps.Length + 1} columns; the limit is {Records.MostColumns}."
            );

        string[] averaged =
        [
            .. steps.Where(step => step.Rule == FoldRule.Mean).Select(step => step.Column),
            .. steps.Where(step => step.Rule == FoldRule.Amount).Select(step => step.Name),
        ];
        var names = new NameList(file.Headings.Concat(kinds.Questions).Select(heading => heading.Name));
        string[] coded = [.. kinds.NonAnswers.Keys.Where(name => plan.Question is null || averaged.Contains(name))];
        if (coded.Length > 0)
            Notices.Add(
                NonAnswerNotes.Notice(
                    coded,
                    kinds.NonAnswers,
                    options.DetectMissingValues == true,
                    names,
                    FlagName.Auto
                )
            );
        if (Array.FindAll(averaged, name => kinds.DecimalMarks.IsGuessed(kinds[name])) is [var first, ..] guessed)
            Notices.Add(
                new(
                    NoticeKind.DecimalMark,
                    $"Read the numbers of {names.Of(guessed)} with a decimal {(kinds.DecimalMarks.IsComma(kinds[first]) ? "comma" : "point")}. "
                        + "If that is wrong, name the decimal mark.",
                    guessed,
                    FlagName.Decimal
                )
            );
        return plan.WithSteps(steps) with { DecimalComma = kinds.DecimalMarks.OfFile };
    }

    /// <summary>The folded columns that one column of the file becomes.</summary>
    private IEnumerable<FoldStep> Steps(string name, FoldPlan plan, FoldPass pass, ColumnKinds kinds)
    {
        // The folded table keeps the column of a condition that chooses people, so that the featurizer can apply it.
        FoldStep[] tested =
            name != plan.By && plan.Where.Any(condition => condition.Column == name && condition.DropsRows == false)
                ? [new(name, name, FoldRule.Tested)]
                : [];
        if (name == plan.Question)
            return [.. tested, .. kinds.Questions.Select(one => kinds.Step(one, plan.Answer!, pass.Pivot![one.Typed]))];
        if (tested is not [] || !pass.Columns.TryGetValue(name, out var cells))
            return tested;
        if (cells.IsConstant)
            return [new(name, name, FoldRule.First)];
        if (plan.Sources[name].Style is not null)
            return [new(_newName($"{name} (mean)"), name, FoldRule.Mean)];

        // A column is named after its value's commonest spelling, because the first one depends on the rows' order.
        var spellings = kinds[name].Categories().ToLookup(one => plan.Normalising.Normalise(one.Text), one => one.Text);
        var values = cells.Values();
        double minPeople = plan.Sources[name].IsList ? 1 : MinPeople(values.Length, pass);
        var common =
            from value in values
            where value.People >= minPeople
            select (spellings[plan.Normalising.Normalise(value.Text)].FirstOrDefault(value.Text), value.People);
        return Commonest(common)
            .Take(MaxYesNoColumns)
            .InNaturalOrder(value => value)
            .Select(value => new FoldStep(_newName($"{name} [{value}]"), name, FoldRule.Has, value));
    }
}
