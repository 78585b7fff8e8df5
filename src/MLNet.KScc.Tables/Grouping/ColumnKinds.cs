using MLNet.KScc.Featurizing;
using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Formats;
using MLNet.KScc.Tables.Headers;
using MLNet.KScc.Tables.Preparing;
using MLNet.KScc.Tables.Reading;
using MLNet.KScc.Tables.Roles;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>
/// Decides what each column holds before a person's several rows are folded (combined) into one: amounts, several
/// answers per cell, categories or nothing of use. In a pivot, where each row has one question and its answer, it
/// decides that for each question too. It sees only how often each value occurs, so the row order cannot matter.
/// </summary>
internal sealed class ColumnKinds
{
    private readonly ILookup<string, ColumnRole?> _givenRoles;
    private readonly Dictionary<string, ColumnFacts> _facts;

    /// <param name="file">The file.</param>
    /// <param name="options">The user's wishes.</param>
    /// <param name="plan">The plan by which the file was read in <paramref name="pass"/>.</param>
    /// <param name="pass">A pass over the file that sampled each column's values.</param>
    public ColumnKinds(TableSource file, ColumnOptions options, FoldPlan plan, FoldPass pass)
    {
        var newName = file.NewNames();
        Questions =
        [
            .. from answers in pass.Pivot?.Questions ?? []
            let name = newName(answers.Question)
            select new Heading(answers.Question)
            {
                Name = name,
                PlainName = name,
                Declared = file.Finder.HeadingOf(plan.Answer!).Declared,
            },
        ];
        var finder = new ColumnFinder([.. file.Headings, .. Questions]);
        var ownMissing = OwnMissing(finder, options);
        var roles = options.Roles.Concat(options.Cuts.Keys.Select(key => KeyValuePair.Create(key, ColumnRole.Numeric)));
        _givenRoles = (from role in roles from name in finder.NamesIn(role.Key) select (name, role.Value)).ToLookup(
            given => given.name,
            given => (ColumnRole?)given.Value
        );

        ColumnSurvey Survey(string name, string column, IEnumerable<(string, long)> texts) =>
            new(
                RawColumn.FromCounts(name, file.Finder.IndexOf(column), texts),
                new TextRules(options.TextFolding, [.. options.MissingValues, CellText.Null, .. ownMissing[name]])
            );
        ColumnSurvey[] surveys =
        [
            .. pass.Columns.Select(column => Survey(column.Key, column.Key, column.Value.Sample!.Finish())),
            .. Questions.Select(question => Survey(question.Name, plan.Answer!, pass.Pivot![question.Typed].Texts())),
        ];
        DecimalMarks = new DecimalMarks(file, surveys);
        ColumnFacts Facts(ColumnSurvey survey) =>
            new(
                finder.HeadingOf(survey.Raw.Name),
                survey,
                DecimalMarks.IsComma(survey),
                new TableFacts(null, survey.Raw.RowCount)
            );
        _facts = surveys.ToDictionary(survey => survey.Raw.Name, Facts);

        // Find the values that mean "no answer", such as 99. In a pivot, do so only for the questions: the other
        // columns are copied unchanged into the folded table, and are checked there.
        NonAnswers = Roles.NonAnswers.In([
            .. _facts.Values.Where(column =>
                !column.Heading.IsBookkeeping && (plan.Question is null || !pass.Columns.ContainsKey(column.Name))
            ),
        ]);
        foreach (var (name, texts) in options.DetectMissingValues == true ? NonAnswers : [])
            _facts[name] = Facts(_facts[name].Survey.Without(texts));
    }

    /// <summary>The questions of a pivot, under the names that their folded columns get.</summary>
    public Heading[] Questions { get; }

    public DecimalMarks DecimalMarks { get; }

    /// <summary>By column or question, the texts that seem to mean no answer.</summary>
    public Dictionary<string, string[]> NonAnswers { get; }

    public ColumnSurvey this[string name] => _facts[name].Survey;

    /// <summary>By a column's name, the texts that the options make missing in that column but not in all.</summary>
    public static ILookup<string, string> OwnMissing(ColumnFinder finder, ColumnOptions options) =>
        (
            from list in options.ColumnMissingValues
            from name in finder.NamesIn(list.Key)
            from text in list.Value
            select (Name: name, Text: finder.HeadingOf(name).Declared.LabelOf(text) ?? text)
        ).ToLookup(missing => missing.Name, missing => missing.Text);

    /// <summary>How to read a column of the file.</summary>
    /// <param name="name">The column.</param>
    /// <param name="pass">The pass that sampled it.</param>
    public FoldSource Source(string name, FoldPass pass)
    {
        var column = _facts[name];
        var categories = new FoldSource([.. column.Survey.Rules.MissingValues], null);
        var role = _givenRoles[name].FirstOrDefault();

        // A useless column, or any extra column of a pivot, is kept only if it has the same value in all of a person's
        // rows. So there is no need to track which people have which value.
        if (pass.Pivot is not null || (role is null && IsUseless(column, pass)))
            return categories with { Tracked = [] };
        return (role ?? FindRole(column)) switch
        {
            ColumnRole.Numeric => Amounts(column),
            ColumnRole.Multi => categories with
            {
                IsList = true,
                Tracked = [.. ListRules.Options(column).Order(StringComparer.Ordinal)],
            },
            _ => categories,
        };
    }

    /// <summary>
    /// Decides how one question of a pivot becomes a column of the folded table. Numbers are averaged only if that
    /// gives many different means or the question was asked repeatedly, since a few distinct numbers may be the codes
    /// of ticked options, and never if one has a leading zero. If no person gave two different answers, the cells stay
    /// as typed, so that the column is treated exactly as in a table with one row for each person.
    /// </summary>
    public FoldStep Step(Heading question, string answerColumn, QuestionAnswers answers)
    {
        var column = _facts[question.Name];
        var role = _givenRoles[question.Name].FirstOrDefault();
        var amounts = Amounts(column);
        if (role is null && answers.Joined > 0 && answers.WasAskedRepeatedly && FindRole(column) == ColumnRole.Numeric)
            return new(question.Name, answerColumn, FoldRule.Amount, question.Typed, amounts);
        var means = column.HoldsNumbers && answers.Joined > 0 ? answers.Means(amounts).Distinct() : column.Numbers;
        bool averages = role is ColumnRole.Numeric or ColumnRole.Multi
            ? role == ColumnRole.Numeric
            : column.HoldsNumbers && !column.Some.Any(Numerals.IsCode) && means.Skip(ColumnFacts.MostCodes).Any();
        if (!averages)
            return new(question.Name, answerColumn, FoldRule.Answer, question.Typed, new(amounts.MissingValues, null));
        var rule =
            answers.Joined > 0 && (role ?? FindRole(column)) == ColumnRole.Numeric
                ? FoldRule.Amount
                : FoldRule.MeanAnswer;
        return new(question.Name, answerColumn, rule, question.Typed, amounts);
    }

    private static FoldSource Amounts(ColumnFacts column) =>
        new([.. column.Survey.Rules.MissingValues], column.Reading.Style with { SkipsText = true })
        {
            Tracked = [],
            Codes = column.HoldsNumbers ? null : ColumnSurvey.CodesOf(column.Heading.Declared.ValueLabels),
        };

    /// <summary>Whether a column was added by the survey platform, or holds only dates or row numbers.</summary>
    private static bool IsUseless(ColumnFacts column, FoldPass pass) =>
        column.Survey.Filled > 0
        && (
            column.Heading.IsBookkeeping
            || ColumnWords.NamesPartOfDate(column.Words)
            || (ValueRules.Dates(column) ?? BookkeepingRules.DataFrameIndex(column) ?? IdRules.SerialNumbers(column))
                is not null
            // In a sparse sample of a long file even amounts would not repeat. So row numbers are recognised there by
            // their range, which is about the number of rows.
            || (
                pass.Columns[column.Name].Sample!.IsPartial
                && !ColumnWords.NamesAmount(column.Words)
                && ValueRules.NumbersRows(column, pass.Rows)
            )
        );

    private static ColumnRole? FindRole(ColumnFacts column) =>
        column.Survey.Filled == 0 ? null
        : HoldsAmounts(column) ? ColumnRole.Numeric
        : (ListRules.StoredLists(column) ?? ListRules.SeveralAnswers(column))?.Role;

    private static bool HoldsAmounts(ColumnFacts column) =>
        (
            column.HoldsNumbers
            || (column.Numbers.Length > ColumnFacts.MostCodes && 2 * column.Reading.Rows > column.Survey.Filled)
        )
        && !ValueRules.CodeName().IsMatch(column.Name)
        && !ColumnWords.NamesId(column.Words)
        && column.Heading.Declared is not ({ Level: MeasurementLevel.Nominal } or { ValueLabels.Count: > 1 })
        && !column.Some.Any(Numerals.IsCode);
}
