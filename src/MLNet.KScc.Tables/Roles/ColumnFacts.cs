using System.Runtime.InteropServices;
using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Headers;

namespace MLNet.KScc.Tables.Roles;

/// <summary>What a rule may know about a column.</summary>
/// <param name="Heading">What the header says.</param>
/// <param name="Survey">Its values.</param>
/// <param name="DecimalComma">How its numbers are written.</param>
/// <param name="Table">Its table.</param>
internal sealed record ColumnFacts(Heading Heading, ColumnSurvey Survey, bool DecimalComma, TableFacts Table)
{
    /// <summary>As in the library, numbers with at most this many distinct values are taken for codes.</summary>
    public const int MostCodes = 12;

    /// <summary>With fewer values than this, that they all differ says little.</summary>
    public const int FairSize = 20;

    private const int HeadRows = 50_000;
    private const int MaxSampledValues = 1000;

    public string Name => Heading.Name;

    public bool InExport => Table.Platform is not null;

    public bool NearlyUnique => Survey.Filled >= FairSize && Survey.Distinct >= 0.8 * Survey.Filled;

    public bool MostlyOnce => Survey.Values.Count(code => Survey.Raw.Rows(code) == 1) >= 0.8 * Survey.Values.Length;

    public ColumnSurvey.Reading Reading => Survey.Read(DecimalComma);

    public bool HoldsNumbers => Survey.AreMost(Reading.Rows);

    /// <summary>Its distinct numbers, in order of first appearance.</summary>
    public double[] Numbers => field ??= [.. Reading.Numbers.Where(number => !double.IsNaN(number)).Distinct()];

    /// <summary>
    /// Whether it holds only whole numbers, and more of them than codes have. A leading zero makes them text.
    /// </summary>
    public bool HoldsManyWholeNumbers =>
        Survey.Distinct > MostCodes
        && HoldsNumbers
        && Reading.Style.Unit == ""
        && Numbers.Length > MostCodes
        && Array.TrueForAll(Numbers, double.IsInteger);

    /// <summary>The share of its filled rows that have its commonest text.</summary>
    public double TopShare => Survey.Values.Max(Survey.Raw.Rows) / (double)Survey.Filled;

    /// <summary>The codes of its first rows, for the rules that look at their order or compare columns.</summary>
    public int[] Head => field ??= [.. Survey.Raw.RowCodes().Take(HeadRows)];

    /// <summary>
    /// Its name in lower case, with a space between its words: <c>customer id</c> for <c>CustomerID</c>.
    /// </summary>
    public string Words => field ??= ColumnWords.Of(Heading);

    /// <summary>
    /// Its distinct values, or a sample of them if they are many. The sample goes by a hash of each text, so that it
    /// does not depend on the order of the rows.
    /// </summary>
    public string[] Some =>
        field ??=
        [
            .. Survey
                .Values.Select(code => Survey.Raw.Texts[code])
                .OrderBy(text => Survey.Values.Length > MaxSampledValues ? Crc32.Of(MemoryMarshal.AsBytes(text.AsSpan())) : 0)
                .Take(MaxSampledValues)
                .Select(text => text.Trim()),
        ];

    /// <summary>Each distinct answer with its number of rows, or none if they are too many to be a question's.</summary>
    public (string Text, double Rows)[] Answers =>
        field ??= Survey.Distinct > AnswerFormat.MaxAnswers ? [] : [.. Survey.Categories()];

    /// <summary>What its answers show it to be, if no order is declared for it.</summary>
    public AnswerFormat Format => field ??= AnswerFormat.Of(Answers);
}

/// <summary>What a rule may know about a column's table.</summary>
/// <param name="Platform">The survey platform that wrote it, if it is recognised.</param>
/// <param name="Rows">Its number of rows.</param>
internal sealed record TableFacts(Platform? Platform, long Rows)
{
    /// <summary>The columns that are used together, in the file's order.</summary>
    public List<ColumnFacts> Columns { get; } = [];

    /// <summary>
    /// The question of each tick box, by the box's name. These are found among all columns of the file, whichever of
    /// them are used.
    /// </summary>
    public Dictionary<string, string> Questions { get; init; } = [];

    /// <summary>The names of the columns that together hold a random order.</summary>
    public HashSet<string> Shuffled => field ??= DesignRules.ShuffledColumns(Columns);

    /// <summary>
    /// The columns that were read in full, so that their <see cref="ColumnFacts.Head"/> rows line up.
    /// </summary>
    public IEnumerable<ColumnFacts> Aligned => Columns.Where(column => column.Survey.Raw.Sketch is null);
}
