using MLNet.KScc.Featurizing;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// Translates a model into the formulas of a workbook's working sheet, which has one row for the person on the form and
/// one for each pasted row. The formulas turn each answer into a key (the number of its category, or 0 for a blank),
/// and add up the keys' points for each segment (cluster). A slot is one input of the model: a single-choice question,
/// or one option of a multiple-answer question, such as "tea" in the cell "tea;ale". In a formula, <see cref="Row"/> is
/// a placeholder for the formula's own row number, and <see cref="PastedRow"/> for that of the matching pasted row.
/// </summary>
/// <remarks>
/// Texts are compared only with EXACT, because MATCH and similar functions treat * and ? as wildcards, and 007 as equal
/// to 7.
/// </remarks>
internal sealed class TypingFormulas
{
    public const string Row = "{r}",
        PastedRow = "{p}";

    private const string Ticked = "1",
        NotTicked = "2";

    private static readonly string[] AfterOther = [":", " :", "(", " (", " - ", ", please ", " please "];

    private readonly TypingTables _tables;
    private readonly TextFolding _normalising;
    private readonly Func<ScoreCardSlot, string> _formCell;

    /// <summary>For each slot, a reference to the cell that holds its key.</summary>
    private readonly Dictionary<ScoreCardSlot, string> _keys = [];
    private readonly Dictionary<ScoreCardColumn, string> _hasStrays = [];

    /// <summary>For a column in which a text can be a code or a label, the cell that says whether codes were pasted.</summary>
    private readonly Dictionary<ScoreCardColumn, string> _holdsCodes = [];

    /// <summary>For each input column, a reference to the cell that holds its position in the pasted header.</summary>
    private readonly List<(string Cell, string Name)> _places = [];
    private string? _writeIns;

    /// <param name="model">The model.</param>
    /// <param name="tables">
    /// The sheets of scores and look-ups. This class adds the look-ups that its formulas need.
    /// </param>
    /// <param name="formCell">Gives a reference to the form's cell in which a slot is answered.</param>
    public TypingFormulas(TypingModel model, TypingTables tables, Func<ScoreCardSlot, string> formCell)
    {
        _tables = tables;
        _normalising = model.Normalising;
        _formCell = formCell;
        foreach (var column in model.Columns)
        {
            if (column.Column.Role == ColumnRole.Multi)
                ReadList(column);
            else
                _keys[column.Slots[0]] = Key(column);
        }

        foreach (
            var boxes in model
                .Columns.Where(column => column.TickSet is not null)
                .GroupBy(column => column.TickSet, column => column.Slots[0])
        )
            FillBoxes([.. boxes]);
        foreach (
            var block in model
                .Columns.Where(column => column.Block is not null)
                .GroupBy(column => column.Block!.Value.Number)
        )
            Grade([.. block]);
        foreach (var (joint, parts) in model.Card.Joints)
            _keys[joint] = Add("joined", string.Join('+', parts.Select(part => $"{_keys[part.Slot]}*{part.Place}")));
        Notes = model.Columns.ToDictionary(column => column, Note);
        string notes = $"{Notes[model.Columns[0]]}:{Notes[model.Columns[^1]]}";
        string[] totals =
        [
            .. model.Card.Start.Select(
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
            "confidence",
            model.Card.GivesProbabilities ? $"1/SUMPRODUCT(EXP({all}-MAX({all})))" : $"MAX({all})-LARGE({all},2)"
        );
        var answered = model.Card.NeededItems.Select(item => string.Join('*', item.Select(slot => _keys[slot])));
        IsPlaced = model.Card.NeededItems is [] ? null : Add("is placed", $"{string.Join('+', answered)}>0");
        string Counted(string note) =>
            $"IF(COUNTIF({notes},\"{note}\")>0,COUNTIF({notes},\"{note}\")&\" {note} \",\"\")";
        Missing = AddOnce(string.Join('+', _places.Select(place => $"({place.Cell}=0)")));
        string ranks = string.Join(',', _places.Select((place, j) => $"IF({place.Cell}=0,{j + 1},{_places.Count})"));
        FirstMissing = AddOnce($"INDEX({tables.AddTexts(_places.Select(place => place.Name))},MIN({ranks}))");
        Flags = Add("flags", $"TRIM({Counted(TypingTables.Blank)}&{Counted(TypingTables.Unknown)})");
    }

    /// <summary>
    /// The columns of the working sheet. Each has a top cell, which is either a heading or a formula that applies to
    /// all rows, a formula for the form's row, and a formula for each pasted row.
    /// </summary>
    public List<(string Top, bool IsFormula, string OfForm, string OfRow)> Columns { get; } = [];

    /// <summary>The cell that counts the input columns that are not in the pasted header.</summary>
    public string Missing { get; }

    /// <summary>The cell with the name of the first input column that is not in the pasted header.</summary>
    public string FirstMissing { get; }

    /// <summary>
    /// For each input column, the cell that says whether its answer is blank or unknown. The cell is empty for a known
    /// answer.
    /// </summary>
    public Dictionary<ScoreCardColumn, string> Notes { get; }

    /// <summary>The cell that says whether a row gets a segment, or null if even a row of blanks gets one.</summary>
    public string? IsPlaced { get; }

    public string Segment { get; }

    public string Sureness { get; }

    public string Flags { get; }

    /// <summary>
    /// A question's answers as the form's drop-down list offers them, in the order of their keys. Answers with the same
    /// wording get their category appended, so that all are distinct.
    /// </summary>
    public static string[] Offered(ScoreCardColumn column)
    {
        string[] words = [.. column.Slots[0].Lines.Skip(1).SkipLast(1).Select(line => line.Answer)];
        var alike = words.ToLookup(word => word);
        return
        [
            .. words.Select((word, v) => alike[word].Count() > 1 ? $"{word} ({column.Column.Categories[v]})" : word),
        ];
    }

    private string Add(string heading, string ofRow, string? ofForm = null, bool isFormula = false)
    {
        Columns.Add((heading, isFormula, ofForm ?? ofRow, ofRow));
        return $"${TypingTables.Letters(Columns.Count)}{Row}";
    }

    /// <summary>Adds a formula that is computed once for all rows, and returns a reference to its cell.</summary>
    private string AddOnce(string formula) => Add(formula, "", isFormula: true).Replace(Row, "$1");

    private string Normalised(string text)
    {
        text = _normalising.HasFlag(TextFolding.Spaces) ? PastedCells.Trimmed(text) : text;
        return _normalising.HasFlag(TextFolding.Case) ? text.ToLowerInvariant() : text;
    }

    /// <summary>
    /// Adds a working column with an input column's cell as normalised text. A number gets the decimal mark that the
    /// model expects, whatever the spreadsheet's language, and an error value becomes a blank.
    /// </summary>
    private string Text(ScoreCardColumn column, bool isOnForm)
    {
        var variable = column.Column.Variable;
        string worded = AddOnce(PastedCells.Place(column.Column.Name, _tables)),
            place = variable is null || variable.Name == variable.Column
                ? worded
                : AddOnce($"IF({worded}>0,{worded},{PastedCells.Place(variable.Name, _tables)})"),
            factor = column is { Numbers.Unit: "%", Column.Range: var (_, largest) }
                ? $"*{AddOnce(PastedCells.PercentFactor(place, largest))}"
                : "";
        _places.Add((place, column.Column.Name));
        string Of(string cell, string times = "")
        {
            string mark = column.Numbers.DecimalComma ? "\".\",\",\"" : "\",\",\".\"",
                text = $"IFERROR(IF(ISNUMBER({cell}),SUBSTITUTE({cell}{times}&\"\",{mark}),{cell}&\"\"),\"\")";
            if (_normalising.HasFlag(TextFolding.Spaces))
                text = PastedCells.Trim(text, keepsLines: column.Column.Role == ColumnRole.Multi);
            return _normalising.HasFlag(TextFolding.Case) ? $"LOWER({text})" : text;
        }

        string pasted = Of($"INDEX({PastedCells.Of(PastedRow)},{place})", factor);
        if (variable is { Parts: [_, ..] })
            pasted = $"IF({worded}>0,{pasted},{Of(Mentions(variable))})";
        if (variable is { IsAmbiguous: true })
            _holdsCodes[column] = HoldsCodes(
                variable,
                place,
                isByName: $"OR({worded}=0,{worded}={PastedCells.Place(variable.Name, _tables)})"
            );
        return Add("text", $"IF({place}=0,\"\",{pasted})", isOnForm ? Of(_formCell(column.Slots[0])) : "\"\"");
    }

    /// <summary>Adds formulas that put a list together from the codes in its "first mention" and further variables.</summary>
    private string Mentions(SourceVariable list)
    {
        string codes = _tables.AddTexts(list.Codes.Select(one => one.Code).DefaultIfEmpty("")),
            cells = _tables.AddTexts(list.Codes.Select(one => one.Cell).DefaultIfEmpty(""));
        string Label(string part)
        {
            string place = AddOnce(PastedCells.Place(part, _tables)),
                code = Add("code", $"IF({place}=0,\"\",TRIM(INDEX({PastedCells.Of(PastedRow)},{place})&\"\"))", "\"\"");
            return Add("label", $"IFERROR(INDEX({cells},MATCH({code},{codes},0))&\"\",{code})");
        }

        return Add("mentions", string.Join("&\";\"&", list.Parts.Select(Label)));
    }

    /// <summary>
    /// Adds a formula for whether a pasted column holds codes, where some texts can also be labels. As in a file, the
    /// kind that fits more cells wins, and the header settles a tie.
    /// </summary>
    private string HoldsCodes(SourceVariable variable, string place, string isByName)
    {
        string Count(IEnumerable<string> texts) =>
            $"SUMPRODUCT(COUNTIF({PastedCells.Column(place)},{_tables.AddTexts(texts.Where(text => text != "").Distinct())}))";
        string votes = AddOnce($"IFERROR({Count(variable.Codes.Select(one => one.Code))}-{Count(variable.Cells)},0)");
        return AddOnce($"IF({votes}=0,{isByName},{votes}>0)");
    }

    private string Key(ScoreCardColumn column)
    {
        string text = Text(column, isOnForm: column.TickSet is null);
        bool hasNumbers =
            column.Column.Role != ColumnRole.Numeric
            && column.WithCodes.Any(one => one.Text is [>= '0' and <= '9', ..]);
        string Found(IEnumerable<(string Text, int Key)> spellings)
        {
            var (texts, keys) = _tables.Add(
                spellings
                    .Select(one => (Text: Normalised(one.Text), one.Key))
                    .Where(one => one.Text != "")
                    .DistinctBy(one => one.Text)
                    .Select(one => ((string?)one.Text, (double?)one.Key + 1))
            );
            string Of(string spelling) => $"SUMPRODUCT(EXACT({texts},{spelling})*{keys})";

            // If a number with trailing zeros is not found, look it up again without them (2.50 as 2.5), as the model
            // does.
            string plain = $"IFERROR(SUBSTITUTE(_xlfn.NUMBERVALUE({text},\".\",\"_\")&\"\",\",\",\".\"),\"\")",
                isPadded = $"AND({Of(text)}=0,ISNUMBER(FIND(\".\",{text})),RIGHT({text})=\"0\")";
            return $"IF({text}=\"\",1,{(hasNumbers ? $"IF({isPadded},{Of(plain)},{Of(text)})" : Of(text))})";
        }

        // An answer can be written as its raw code or as its label, and one answer's label may equal another's code.
        // The first match in the look-up wins, so labels come first for the form, and codes first for pasted rows.
        var offered = (column.TickSet is null ? Offered(column) : []).Select((words, v) => (words, v + 1));
        var dates =
            from one in column.Spellings
            let serial = PastedCells.Serial(one.Text)
            where serial is not null
            select (serial, one.Key);
        string pasted = Found([.. column.WithCodes, .. offered, .. dates]);
        if (_holdsCodes.TryGetValue(column, out string? holdsCodes))
            pasted = $"IF({holdsCodes},{pasted},{Found([.. column.Spellings, .. offered, .. dates])})";
        string found = Add("spelling", pasted, Found([.. offered, .. column.Spellings]));
        return Add("key", $"IF({found}>0,{found}-1,{Unlisted(column, text, found)})");
    }

    /// <summary>
    /// A formula for the key of a cell value that matches no known answer. For a numeric column, that is the key of the
    /// range that the number falls in. Otherwise it is the key for write-in answers such as "Other: ...", or the key
    /// for unknown values.
    /// </summary>
    private string Unlisted(ScoreCardColumn column, string text, string found)
    {
        if (column.Column.Role == ColumnRole.Numeric)
        {
            var (comma, unit) = column.Numbers;
            string? unitCell = unit == "" ? null : _tables.AddText(Normalised(unit));
            string number = NumberFormulas.Read(text, comma, unitCell, (heading, formula) => Add(heading, formula)),
                below = column.Column.Cuts.Count == 0
                    ? "0"
                    : $"SUMPRODUCT(--({_tables.AddNumbers(column.Column.Cuts)}<{number}))";
            _hasStrays[column] = $"AND({found}=0,NOT(ISNUMBER({number})))";
            return $"IF(ISNUMBER({number}),1+{below},0)";
        }

        if (!column.PoolsWriteIns)
            return $"{column.UnknownKey}";
        _writeIns ??= _tables.AddTexts(WriteIns.Words.SelectMany(word => AfterOther.Select(rest => word + rest)));
        return $"IF(SUMPRODUCT(--EXACT(LEFT(LOWER(TRIM({text}))&\":\",LEN({_writeIns})),{_writeIns}))>0,{column.Column.Categories.Count},{column.UnknownKey})";
    }

    /// <summary>
    /// Adds the formulas for a column whose cells list several answers. They put every answer between semicolons, and
    /// then remove the options one by one, longest first. An option was chosen if removing it shortens the text.
    /// </summary>
    private void ReadList(ScoreCardColumn column)
    {
        string[] separators = [.. AnswerLists.Separators.Where(mark => mark != ';').Select(mark => $"{mark}")];
        string Marked(string option) =>
            $";{PastedCells.Trimmed(Normalised(separators.Aggregate(option, (done, mark) => done.Replace(mark, ";")))).Replace(" ;", ";").Replace("; ", ";")};";
        string joined = separators.Aggregate(Text(column, isOnForm: false), (done, mark) =>
            $"SUBSTITUTE({done},{(mark == "\n" ? "CHAR(10)" : $"\"{mark}\"")},\";\")"
        );

        // The semicolons are doubled so that each answer has its own pair. Removing one answer then leaves its
        // neighbours intact.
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

    /// <summary>
    /// Adds formulas that turn a blank tick box into "not ticked" if any box of the same question has an answer.
    /// </summary>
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
    /// Adds formulas that turn each rating into a grade: a category for how far it lies above or below the row's mean
    /// over a block of rating columns. They use the same integer arithmetic as the model's featurizer, so that the
    /// workbook and the model agree exactly.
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
