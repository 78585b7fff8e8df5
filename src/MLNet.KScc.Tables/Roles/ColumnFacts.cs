using System.Runtime.InteropServices;
using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Headers;

namespace MLNet.KScc.Tables.Roles;

/// <summary>
/// The facts about a column from which the rules decide its role. Costly ones are computed on first use.
/// </summary>
/// <param name="Heading">What the header says.</param>
/// <param name="Survey">
/// The column's distinct texts and their counts. Each text is identified by an index, called its code.
/// </param>
/// <param name="DecimalComma">Whether its numbers are written with a decimal comma.</param>
/// <param name="Table">The facts about the table that it belongs to.</param>
internal sealed record ColumnFacts(Heading Heading, ColumnSurvey Survey, bool DecimalComma, TableFacts Table)
{
    /// <summary>
    /// A column of numbers with at most this many distinct values holds category codes rather than amounts.
    /// </summary>
    public const int MostCodes = Featurizing.ColumnLearner.MostCodes;

    /// <summary>
    /// The fewest values from which to conclude anything from their all being different, as ids and free texts are.
    /// </summary>
    public const int FairSize = 20;

    /// <summary>The rules that look at individual rows read only this many from the start of the file.</summary>
    private const int MaxHeadRows = 50_000;

    private const int MaxSampledValues = 1000;

    /// <summary>
    /// A column may hold ids or free text if at least this share of its values are distinct, or occur only once.
    /// </summary>
    private const double MinUniqueShare = 0.8;

    public string Name => Heading.Name;

    /// <summary>Whether the file was recognised as the export of a survey platform.</summary>
    public bool InExport => Table.Platform is not null;

    public bool NearlyUnique => Survey.Filled >= FairSize && Survey.Distinct >= MinUniqueShare * Survey.Filled;

    public bool MostlyOnce =>
        Survey.Values.Count(code => Survey.Raw.Rows(code) == 1) >= MinUniqueShare * Survey.Values.Length;

    public ColumnSurvey.Reading Reading => Survey.Read(DecimalComma);

    public bool HoldsNumbers => Survey.AreMost(Reading.Rows);

    /// <summary>Its distinct numbers, in order of first appearance.</summary>
    public double[] Numbers => field ??= [.. Reading.Numbers.Where(number => !double.IsNaN(number)).Distinct()];

    /// <summary>
    /// Whether the column holds only whole numbers, with too many distinct values to be category codes. Values with a
    /// leading zero count as text.
    /// </summary>
    public bool HoldsManyWholeNumbers =>
        Survey.Distinct > MostCodes
        && HoldsNumbers
        && Reading.Style.Unit == ""
        && Numbers.Length > MostCodes
        && Array.TrueForAll(Numbers, double.IsInteger);

    /// <summary>The share of its filled rows that have its commonest text.</summary>
    public double TopShare => Survey.Values.Max(Survey.Raw.Rows) / (double)Survey.Filled;

    /// <summary>
    /// The code of the text in each of the first rows, for rules that look at the rows' order or compare columns.
    /// </summary>
    public int[] Head => field ??= [.. Survey.Raw.RowCodes().Take(MaxHeadRows)];

    /// <summary>
    /// Its name in lower case, with a space between its words: <c>customer id</c> for <c>CustomerID</c>.
    /// </summary>
    public string Words => field ??= ColumnWords.Of(Heading);

    /// <summary>
    /// Its distinct values, or a sample of them if they are many. The sample goes by a hash of each text, so that it
    /// does not depend on the order of the rows.
    /// </summary>
    public string[] Some =>
        field ??= [
            .. Survey
                .Values.Select(code => Survey.Raw.Texts[code])
                .OrderBy(text =>
                    Survey.Values.Length > MaxSampledValues ? Crc32.Of(MemoryMarshal.AsBytes(text.AsSpan())) : 0
                )
                .Take(MaxSampledValues)
                .Select(text => text.Trim()),
        ];

    /// <summary>
    /// Each distinct answer with its number of rows. Empty if there are too many for a survey question.
    /// </summary>
    public (string Text, double Rows)[] Answers =>
        field ??= Survey.Distinct > AnswerFormat.MaxAnswers ? [] : [.. Survey.Categories()];

    /// <summary>
    /// The kind of column that its answers suggest, such as a rating scale. A declared order is not considered.
    /// </summary>
    public AnswerFormat Format => field ??= Heading.IsAmount ? AnswerFormat.Grades : AnswerFormat.Of(Answers);

    /// <summary>The mean of a function of its numbers, over the rows that have one.</summary>
    public double MeanOf(Func<double, double> function) =>
        Survey
            .Values.Where(code => !double.IsNaN(Reading.Numbers[code]))
            .Sum(code => function(Reading.Numbers[code]) * Survey.Raw.Rows(code)) / Reading.Rows;
}

/// <summary>The facts about a whole table, for the rules that compare a column with the others.</summary>
/// <param name="Platform">The survey platform that wrote it, if it is recognised.</param>
/// <param name="Rows">Its number of rows.</param>
internal sealed record TableFacts(Platform? Platform, long Rows)
{
    /// <summary>The columns that are used together, in the file's order.</summary>
    public List<ColumnFacts> Columns { get; } = [];

    /// <summary>
    /// Maps the name of each tick box (a column for one option of a multiple-choice question) to its question. Tick
    /// boxes are looked for among all columns of the file, including those that are not used.
    /// </summary>
    public Dictionary<string, string> Questions { get; init; } = [];

    /// <inheritdoc cref="ColumnOptions.IsAuto"/>
    public bool IsAuto { get; init; }

    /// <summary>
    /// The names of the columns that together record a random order, such as the order in which items were shown.
    /// </summary>
    public HashSet<string> Shuffled => field ??= DesignRules.ShuffledColumns(Columns);

    /// <summary>The names of the columns that record how long a person spent on a page of the survey.</summary>
    public HashSet<string> Timers => field ??= TimerRules.TimerColumns(this);

    /// <summary>
    /// The columns that were read in full rather than sampled, so that the same index in their
    /// <see cref="ColumnFacts.Head"/> arrays means the same row.
    /// </summary>
    public IEnumerable<ColumnFacts> Aligned => Columns.Where(column => column.Survey.Raw.Sketch is null);
}
