using MLNet.KScc.Featurizing;
using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Roles;

/// <summary>The rules that recognise a column whose cells list several answers, such as "tea; coffee".</summary>
internal static class ListRules
{
    /// <summary>
    /// To save time, a column with more distinct texts than this is judged by an evenly spaced sample of about this
    /// size, together with its common texts.
    /// </summary>
    private const int MaxSampledTexts = 3000;

    /// <summary>A text in more than this share of the filled rows is common, and is always in the sample.</summary>
    private const double MinCommonShare = 0.001;

    /// <summary>
    /// With fewer options, a ranking has at most 24 orders, which serve as categories. Its places would depend on each
    /// other so strongly that they made groups by themselves.
    /// </summary>
    private const int MinRanked = 5;

    /// <summary>
    /// The rule for a column whose cells the file itself stores as lists, such as JSON arrays. If no list element
    /// occurs in several rows, as with lists of ids, or if the lists are rankings, it returns null and the later rules
    /// decide.
    /// </summary>
    public static Decision? StoredLists(ColumnFacts column) =>
        column.Heading.Declared.IsList && Ranking(column) is null && Options(column) is { Length: > 0 } options
            ? new(ColumnRole.Multi, "several answers in a cell") { Answers = options }
            : null;

    public static Decision? SeveralAnswers(ColumnFacts column) =>
        SeparatedCells(column) is { } cells
        && AnswerLists.Recognise(cells, column.Survey.Rules.Normalising) is { Options.Length: > 0 } lists
            ? new(ColumnRole.Multi, "several answers in a cell")
            {
                Answers = cells.Length == column.Survey.Values.Length ? lists.Options : Options(column),
            }
            : null;

    /// <summary>
    /// The rule for a column in which nearly every cell lists the same options, in an order that varies. In a clean
    /// table without the recommended settings, it applies only to a column that would otherwise be left out.
    /// </summary>
    public static Decision? Ranking(ColumnFacts column)
    {
        var survey = column.Survey;
        bool MayChange() =>
            column.Table.IsAuto
            || column.InExport
            || column.Heading.Declared.IsList
            || (ValueRules.Ids(column) ?? ValueRules.FreeText(column)) is not null;
        if (
            survey.Distinct < ColumnFacts.FairSize
            || SeparatedCells(column) is not { } cells
            || !MayChange()
            || AnswerLists.RankedOptions(cells, survey.Rules.Normalising) is not { Length: >= MinRanked } options
        )
            return null;

        // The rule for random designs knows only the plainest ways to write an order, so repeat its tests here.
        var encoder = new ListEncoder(options, pools: false, survey.Rules, ranks: true);
        string[] Order(string cell)
        {
            var places = new uint[options.Length];
            encoder.Encode(cell, places);
            return [.. options.Zip(places).OrderBy(pair => pair.Second).Select(pair => pair.First)];
        }

        return
            DesignRules.AreShuffles(cells.Select(cell => (Order(cell.Text), (long)cell.Rows)))
            && DesignRules.IsUnrelated(column, code => Order(survey.Raw.Texts[code])[0], [column])
            ? DesignRules.RandomOrder
            : new(ColumnRole.Ranking, "the same options in each cell, in some order") { Answers = options };
    }

    public static string[] Options(ColumnFacts column) => Read(column.Survey, column.Heading.Declared).Options;

    /// <summary>Reads all of a column's cells as lists.</summary>
    public static AnswerLists Read(ColumnSurvey survey, Declaration declared)
    {
        var cells = Cells(survey, _ => true).Select(cell => (declared.WithMarkedAnswers(cell.Text), cell.Rows));
        return AnswerLists.Read([.. cells], survey.Rules.Normalising);
    }

    /// <summary>A sample of the column's cells, or null if they have no separator or are numbers.</summary>
    private static (string Text, double Rows)[]? SeparatedCells(ColumnFacts column)
    {
        var survey = column.Survey;
        int step = 1 + (survey.Values.Length / MaxSampledTexts);
        bool separated = false;
        for (int i = 0; i < survey.Values.Length && !separated; i += step)
            separated = survey.Normalised[survey.Values[i]].AsSpan().ContainsAny(AnswerLists.Separators);
        if (!separated || AreNumbers(column))
            return null;
        return Cells(survey, code => code % step == 0 || survey.Raw.Rows(code) >= MinCommonShare * survey.Filled + 1);
    }

    /// <summary>
    /// Whether the column holds numbers rather than lists. A cell such as <c>1,3</c> could be either, so it counts as a
    /// number unless some cell, such as <c>1,3,4</c>, has several commas and cannot be read as one.
    /// </summary>
    private static bool AreNumbers(ColumnFacts column) =>
        column.Survey.Read(true) is var reading
        && (column.Survey.AreMost(reading.Rows) || column.Survey.AreMost(column.Survey.Read(false).Rows))
        && !reading
            .Faults.Intersect(column.Survey.Read(false).Faults)
            .Any(code => column.Survey.Normalised[code].Count(',') > 1);

    private static (string Text, double Rows)[] Cells(ColumnSurvey survey, Func<int, bool> where) =>
        [.. survey.Values.Where(where).Select(code => (survey.Raw.Texts[code], (double)survey.Raw.Rows(code)))];
}
