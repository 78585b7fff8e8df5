namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// The contents of the sheets Scores and Lookups, in which the formulas of a typing workbook (one that assigns people
/// to clusters) look things up. Users' texts appear only in plain cells, never inside a formula. A slot is one input of
/// the model, a key is the number of one of its answers, and a segment is a cluster.
/// </summary>
internal sealed class TypingTables
{
    public const string Blank = "blank",
        Unknown = "unknown";

    /// <summary>
    /// The first row of answers on the sheet Scores. Above it are the header and the row of each cluster's base score.
    /// </summary>
    private const int FirstScoreRow = 3;
    private const int FirstSegmentColumn = 4;

    private readonly Dictionary<ScoreCardSlot, int> _firstRows = [];

    /// <summary>The lines of the sheet of scores.</summary>
    public List<(string Question, string Answer, string Note, double[] Points)> Scores { get; } = [];

    /// <summary>
    /// The lines of the sheet Lookups. Each holds a text, a number, or both: a spelling of an answer and that answer's
    /// key plus 1. Adding 1 lets a look-up return 0 for "not found".
    /// </summary>
    public List<(string? Text, double? Number)> Lookups { get; } = [];

    public static string Letters(int column) => SpreadCheetah.SpreadsheetUtility.GetColumnName(column);

    public static string Start(int segment) => $"Scores!${Letters(FirstSegmentColumn + segment)}$2";

    public void AddScores(ScoreCardSlot slot, string question)
    {
        _firstRows[slot] = FirstScoreRow + Scores.Count;

        // A column with weight 0 has no known answers. It does not affect the result, so its answers are not flagged as
        // unknown.
        bool counts = slot.Lines.Any(line => line.IsKnown);
        foreach (var ((answer, isKnown, points), key) in slot.Lines.Select((line, key) => (line, key)))
        {
            string words = key == 0 ? "(blank)" : key == slot.Lines.Count - 1 ? "(any other answer)" : answer;
            Scores.Add((question, words, key == 0 ? Blank : isKnown || !counts ? "" : Unknown, points));
        }
    }

    /// <summary>
    /// A formula for the points that a slot gives a segment, where <paramref name="key"/> is the cell that holds the
    /// slot's key.
    /// </summary>
    public string Points(ScoreCardSlot slot, int segment, string key) => AtKey(slot, FirstSegmentColumn + segment, key);

    /// <summary>
    /// A formula for the flag of a slot's answer, which is <see cref="Blank"/>, <see cref="Unknown"/> or empty.
    /// </summary>
    public string Note(ScoreCardSlot slot, string key) => $"{AtKey(slot, FirstSegmentColumn - 1, key)}&\"\"";

    /// <summary>Adds lines to the lookups, and gives the range of their texts and that of their numbers.</summary>
    public (string Texts, string Numbers) Add(IEnumerable<(string? Text, double? Number)> lines)
    {
        int first = Lookups.Count + 1;
        Lookups.AddRange(lines);
        return ($"Lookups!$A${first}:$A${Lookups.Count}", $"Lookups!$B${first}:$B${Lookups.Count}");
    }

    public string AddTexts(IEnumerable<string> texts) =>
        Add(texts.Select(text => ((string?)text, (double?)null))).Texts;

    public string AddNumbers(IEnumerable<double> numbers) =>
        Add(numbers.Select(number => ((string?)null, (double?)number))).Numbers;

    /// <summary>Adds one text to the sheet Lookups, and returns a reference to its cell.</summary>
    public string AddText(string text) => AddTexts([text]).Split(':')[0];

    private string AtKey(ScoreCardSlot slot, int column, string key) =>
        $"INDEX(Scores!${Letters(column)}${_firstRows[slot]}:${Letters(column)}${_firstRows[slot] + slot.Lines.Count - 1},{key}+1)";
}
