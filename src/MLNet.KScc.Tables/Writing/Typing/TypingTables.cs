namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// The two sheets that a typing workbook's formulas look things up in. Users' texts stand only there, as plain cells,
/// so that no formula has any in it.
/// </summary>
internal sealed class TypingTables
{
    public const string Blank = "blank",
        Unknown = "unknown";

    /// <summary>The scores start below their header and the line of starting points.</summary>
    private const int FirstScoreRow = 3;
    private const int FirstSegmentColumn = 4;

    private readonly Dictionary<ScoreCardSlot, int> _firstRows = [];

    /// <summary>The lines of the sheet of scores.</summary>
    public List<(string Question, string Answer, string Note, double[] Points)> Scores { get; } = [];

    /// <summary>The lines of the sheet of lookups: a text or a number, and beside a spelling its key plus 1.</summary>
    public List<(string? Text, double? Number)> Lookups { get; } = [];

    public static string Letters(int column) => SpreadCheetah.SpreadsheetUtility.GetColumnName(column);

    public static string Start(int segment) => $"Scores!${Letters(FirstSegmentColumn + segment)}$2";

    public void AddScores(ScoreCardSlot slot, string question)
    {
        _firstRows[slot] = FirstScoreRow + Scores.Count;

        // A column of weight 0 knows no answer, and none is worth a flag.
        bool counts = slot.Lines.Any(line => line.IsKnown);
        foreach (var ((answer, isKnown, points), key) in slot.Lines.Select((line, key) => (line, key)))
        {
            string words = key == 0 ? "(blank)" : key == slot.Lines.Count - 1 ? "(any other answer)" : answer;
            Scores.Add((question, words, key == 0 ? Blank : isKnown || !counts ? "" : Unknown, points));
        }
    }

    /// <summary>A formula for a segment's points at a key.</summary>
    public string Points(ScoreCardSlot slot, int segment, string key) => AtKey(slot, FirstSegmentColumn + segment, key);

    /// <summary>A formula for <see cref="Blank"/>, <see cref="Unknown"/> or the empty text.</summary>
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

    /// <summary>Adds one text, and gives its cell.</summary>
    public string AddText(string text) => AddTexts([text]).Split(':')[0];

    private string AtKey(ScoreCardSlot slot, int column, string key) =>
        $"INDEX(Scores!${Letters(column)}${_firstRows[slot]}:${Letters(column)}${_firstRows[slot] + slot.Lines.Count - 1},{key}+1)";
}
