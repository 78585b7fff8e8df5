using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// The featurizer and the scorer as spreadsheet formulas: the columns of the working sheet, which has a row for the
/// form and one for each pasted row. In a formula, <see cref="Row"/> stands for the number of its own row, and
/// <see cref="PastedRow"/> for that of the pasted one.
/// </summary>
/// <remarks>
/// Texts are compared with EXACT alone, since MATCH and its like take * and ? as wildcards, and 007 as 7.
/// </remarks>
internal sealed partial class TypingFormulas
{
    public const string Row = "{r}",
        PastedRow = "{p}";

    /// <summary>The first column that rows are pasted into, and the last that any spreadsheet has.</summary>
    public const int FirstPasted = 6;
    public const string LastPasted = "AMJ";

    private const string Ticked = "1",
        NotTicked = "2";

    private static readonly string[] AfterOther = [":", " :", "(", " (", " - ", ", please ", " please "];

    private readonly TypingTables _tables;
    private readonly TextFolding _folding;
    private readonly Func<ScoreCardSlot, string> _formCell;

    /// <summary>Each slot's key, as the cell that has it.</summary>
    private readonly Dictionary<ScoreCardSlot, string> _keys = [];
    private readonly Dictionary<ScoreCardColumn, string> _hasStrays = [];
    private string? _writeIns;

    /// <param name="card">The model.</param>
    /// <param name="columns">Those of its columns that are asked.</param>
    /// <param name="folding">Which differences between texts it passes over.</param>
    /// <param name="tables">The scores. The lookups are added here.</param>
    /// <param name="formCell">The cell of the form that answers a slot.</param>
    public TypingFormulas(
        ScoreCard card,
        ScoreCardColumn[] columns,
        TextFolding folding,
        TypingTables tables,
        Func<ScoreCardSlot, string> formCell
    )
    {
        (_tables, _folding, _formCell) = (tables, folding, formCell);
        foreach (var column in columns)
        {
            if (column.Column.Role == ColumnRole.Multi)
                ReadList(column);
            else
                _keys[column.Slots[0]] = Key(column);
        }

        foreach (
            var boxes in columns
                .Where(column => column.TickSet is not null)
                .GroupBy(column => column.TickSet, column => column.Slots[0])
        )
            FillBoxes([.. boxes]);
        foreach (
            var block in columns.Where(column => column.Block is not null).GroupBy(column => column.Block!.Value.Number)
        )
            Grade([.. block]);
        Notes = columns.ToDictionary(column => column, Note);
        string notes = $"{Notes[columns[0]]}:{Notes[columns[^1]]}";
        string[] totals =
        [
            .. card.Start.Select(
                (_, l) =>
                    Add(
                        $"total {l + 1}",
                        string.Join(
                            '+',
                            _keys.Select(key => tables.Points(key.Key, l, key.Value)).Prepend(TypingTables.Start(l))
                        )
                    )
            ),
        ];
        string all = $"{totals[0]}:{totals[^1]}";
        Segment = Add("segment", $"MATCH(MAX({all}),{all},0)");
        Sureness = Add(
            "how sure",
            card.GivesProbabilities ? $"1/SUMPRODUCT(EXP({all}-MAX({all})))" : $"MAX({all})-LARGE({all},2)"
        );
        string Counted(string note) =>
            $"IF(COUNTIF({notes},\"{note}\")>0,COUNTIF({notes},\"{note}\")&\" {note} \",\"\")";
        Flags = Add("flags", $"TRIM({Counted(TypingTables.Blank)}&{Counted(TypingTables.Unknown)})");
    }

    /// <summary>
    /// Each column's first cell, which is a heading or else finds a pasted column; its formula for the form; and that
    /// for a pasted row.
    /// </summary>
    public List<(string Top, bool Finds, string OfForm, string OfRow)> Columns { get; } = [];

    /// <summary>Each input column's note: blank, unknown or nothing.</summary>
    public Dictionary<ScoreCardColumn, string> Notes { get; }

    public string Segment { get; }

    public string Sureness { get; }

    public string Flags { get; }

    /// <summary>The pasted cells of a row.</summary>
    public static string Pasted(string row) => $"Rows!${TypingTables.Letters(FirstPasted)}{row}:${LastPasted}{row}";

    /// <summary>A text as TRIM leaves it.</summary>
    private static string Trimmed(string text) => Spaces().Replace(text, " ").Trim(' ');

    [GeneratedRegex(" {2,}")]
    private static partial Regex Spaces();

    private string Add(string heading, string ofRow, string? ofForm = null, bool finds = false)
    {
        Columns.Add((heading, finds, ofForm ?? ofRow, ofRow));
        return $"${TypingTables.Letters(Columns.Count)}{Row}";
    }

    private string Folded(string text)
    {
        text = _folding.HasFlag(TextFolding.Spaces) ? Trimmed(text) : text;
        return _folding.HasFlag(TextFolding.Case) ? text.ToLowerInvariant() : text;
    }

    /// <summary>
    /// A column's cell as folded text. A number is written with a point, whatever the spreadsheet's language.
    /// </summary>
    private string Text(ScoreCardColumn column, bool isOnForm)
    {
        string Of(string cell)
        {
            string mark = column.Numbers.DecimalComma ? "\".\",\",\"" : "\",\",\".\"",
                text = $"IF(ISNUMBER({cell}),SUBSTITUTE({cell}&\"\",{mark}),{cell}&\"\")";
            text = _folding.HasFlag(TextFolding.Spaces) ? $"TRIM({text})" : text;
            return _folding.HasFlag(TextFolding.Case) ? $"LOWER({text})" : text;
        }

        string name = _tables.AddText(Trimmed(column.Column.Name)),
            header = Pasted("$1"),
            place = $"${TypingTables.Letters(Columns.Count + 1)}$1";
        return Add(
            $"SUMPRODUCT(MAX(EXACT(LOWER(TRIM({header})),LOWER({name}))*(COLUMN({header})-{FirstPasted - 1})))",
            $"IF({place}=0,\"\",{Of($"INDEX({Pasted(PastedRow)},{place})")})",
            isOnForm ? Of(_formCell(column.Slots[0])) : "\"\"",
            finds: true
        );
    }

    private string Key(ScoreCardColumn column)
    {
        // The form offers each answer in its words, which need not be its text in the file.
        var lines = column.Slots[0].Lines;
        var offered = Enumerable
            .Range(1, column.TickSet is null ? lines.Count - 2 : 0)
            .Select(key => (Text: lines[key].Answer, Key: key));
        var (texts, keys) = _tables.Add(
            column
                .Spellings.Concat(offered)
                .Select(one => (Text: Folded(one.Text), one.Key))
                .Where(one => one.Text != "")
                .DistinctBy(one => one.Text)
                .Select(one => ((string?)one.Text, (double?)one.Key + 1))
        );
        string text = Text(column, isOnForm: column.TickSet is null),
            found = Add("spelling", $"IF({text}=\"\",1,SUMPRODUCT(EXACT({texts},{text})*{keys}))");
        return Add("key", $"IF({found}>0,{found}-1,{Unlisted(column, text)})");
    }

    /// <summary>
    /// The key of a text that is no known spelling: a number's grade, a write-in, or the key of any other.
    /// </summary>
    private string Unlisted(ScoreCardColumn column, string text)
    {
        if (column.Column.Role == ColumnRole.Numeric)
        {
            var (comma, unit) = column.Numbers;
            string digits = unit == "" ? text : $"SUBSTITUTE({text},{_tables.AddText(Folded(unit))},\"\")",
                number = Add(
                    "number",
                    $"IFERROR(_xlfn.NUMBERVALUE({digits},{(comma ? "\",\",\".\"" : "\".\",\",\"")}),\"\")"
                ),
                below = column.Column.Cuts.Count == 0
                    ? "0"
                    : $"SUMPRODUCT(--({_tables.AddNumbers(column.Column.Cuts)}<{number}))";
            return $"IF(ISNUMBER({number}),1+{below},0)";
        }

        if (!column.PoolsWriteIns)
            return $"{column.UnknownKey}";
        _writeIns ??= _tables.AddTexts(WriteIns.Words.SelectMany(word => AfterOther.Select(rest => word + rest)));
        return $"IF(SUMPRODUCT(--EXACT(LEFT(LOWER(TRIM({text}))&\":\",LEN({_writeIns})),{_writeIns}))>0,{column.Column.Categories.Count},{column.UnknownKey})";
    }

    /// <summary>Puts every answer between two semicolons, and then takes the options out, the longest first.</summary>
    private void ReadList(ScoreCardColumn column)
    {
        string[] separators = [.. AnswerLists.Separators.Where(mark => mark != ';').Select(mark => $"{mark}")];
        string Marked(string option) =>
            $";{Trimmed(separators.Aggregate(Folded(option), (done, mark) => done.Replace(mark, ";"))).Replace(" ;", ";").Replace("; ", ";")};";
        string joined = separators.Aggregate(Text(column, isOnForm: false), (done, mark) =>
            $"SUBSTITUTE({done},{(mark == "\n" ? "CHAR(10)" : $"\"{mark}\"")},\";\")"
        );

        // Doubled semicolons give each answer two of its own, so that taking one out leaves its neighbours whole.
        string rest = Add(
            "answers",
            $"\";\"&SUBSTITUTE(SUBSTITUTE(SUBSTITUTE(TRIM({joined}),\" ;\",\";\"),\"; \",\";\"),\";\",\";;\")&\";\""
        );
        var chosen = column.Slots.Select(_ => new List<string>()).ToArray();
        foreach (
            var (text, option) in column
                .Spellings.Where(one => one.Text != "")
                .OrderByDescending(one => one.Text.Length)
        )
        {
            string before = rest;
            rest = Add(
                "less one",
                $"SUBSTITUTE({before},{_tables.AddText($";{Marked(text)[1..^1].Replace(";", ";;")};")},\"\")"
            );
            if (option > 0)
                chosen[option - 1].Add($"LEN({rest})<LEN({before})");
        }

        string strays = Add("other answers", $"LEN(SUBSTITUTE({rest},\";\",\"\"))>0");
        if (column.UnknownKey > 0)
            chosen[column.UnknownKey - 1].Add(strays);
        else
            _hasStrays[column] = strays;
        string answered = Add("answered", $"OR({string.Join(',', chosen.SelectMany(tests => tests).Append(strays))})");
        foreach (var (slot, tests) in column.Slots.Zip(chosen))
            _keys[slot] = Add(
                "option",
                $"IF({answered},IF(OR({string.Join(',', tests.Append("FALSE"))}),2,1),0)",
                OnForm(slot, column.Slots, yes: "2", no: "1")
            );
    }

    /// <summary>A blank box is not ticked if another of its question has an answer.</summary>
    private void FillBoxes(ScoreCardSlot[] boxes)
    {
        string any = Add("answered", $"SUM({string.Join(',', boxes.Select(box => _keys[box]))})>0");
        foreach (var box in boxes)
            _keys[box] = Add(
                "box",
                $"IF(AND({any},{_keys[box]}=0),{NotTicked},{_keys[box]})",
                OnForm(box, boxes, Ticked, NotTicked)
            );
    }

    private string OnForm(ScoreCardSlot option, IReadOnlyList<ScoreCardSlot> all, string yes, string no) =>
        $"IF(COUNTA({string.Join(',', all.Select(_formCell))})=0,0,IF(LOWER(TRIM({_formCell(option)}))=\"{ResultNames.Chosen}\",{yes},{no}))";

    /// <summary>
    /// Grades each rating against the row's mean of its block, in the whole numbers that the featurizer uses.
    /// </summary>
    private void Grade(ScoreCardColumn[] block)
    {
        var (_, points, cuts) = block[0].Block!.Value;
        string[] keys = Array.ConvertAll(block, column => _keys[column.Slots[0]]);
        string IsPoint(string key) => $"({key}>0)*({key}<={points})";
        string answers = Add("ratings", string.Join('+', keys.Select(IsPoint))),
            sum = Add("their sum", string.Join('+', keys.Select(key => $"{IsPoint(key)}*{key}"))),
            limits = _tables.AddNumbers(cuts.Select(cut => (double)cut));
        foreach (var (column, key) in block.Zip(keys))
            _keys[column.Slots[1]] = Add(
                "grade",
                $"IF({IsPoint(key)}*{answers}<2,0,1+SUMPRODUCT(--(20*({key}*{answers}-{sum})>{limits}*{answers})))"
            );
    }

    private string Note(ScoreCardColumn column)
    {
        string note = _tables.Note(column.Slots[0], _keys[column.Slots[0]]);
        return Add(
            "note",
            _hasStrays.TryGetValue(column, out string? strays)
                ? $"IF({strays},\"{TypingTables.Unknown}\",{note})"
                : note
        );
    }
}
