using System.Drawing;
using SpreadCheetah;
using SpreadCheetah.Styling;
using SpreadCheetah.Validations;
using SpreadCheetah.Worksheets;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// Lays out the five sheets of a workbook that assigns people to clusters: Form, Rows, Scores, Working and Lookups. A
/// slot is one input of the model: a single-choice question, or one possible answer of a multiple-answer question.
/// </summary>
internal sealed class TypingSheets
{
    private const int FirstQuestionRow = 9;
    private const int QuestionWidth = 70;

    /// <summary>
    /// The row of the sheet Working that computes the result for the form. The rows for pasted data follow it.
    /// </summary>
    private const int FormRow = 2;

    private readonly SheetWriter _sheets;
    private readonly Spreadsheet _book;
    private readonly TypingModel _model;
    private readonly TypingTables _tables = new();
    private readonly TypingFormulas _formulas;

    /// <summary>
    /// The lines of the sheet Form. A line with a slot and a column asks for one answer. A line without them is a
    /// spacer, or a heading with the wording that the next questions share.
    /// </summary>
    private readonly List<(string Text, ScoreCardSlot? Slot, ScoreCardColumn? Column)> _form = [];
    private readonly string _nameRange;
    private readonly Styles _styles;

    public TypingSheets(SheetWriter sheets, TypingModel model)
    {
        _sheets = sheets;
        _book = sheets.Book;
        _model = model;
        string? stem = null;
        foreach (var column in model.Columns)
        {
            foreach (var (slot, isGrade) in column.Slots.Select((slot, i) => (slot, i > 0 && column.Block is not null)))
            {
                var question = slot.Question;
                _tables.AddScores(
                    slot,
                    (question.Stem is null ? $"{question}" : $"{question.Stem} [{question}]")
                        + (isGrade ? " (relative)" : "")
                );
                if (question.Stem is not null && question.Stem != stem)
                    _form.Add((question.Stem, null, null));
                else if (question.Stem is null && stem is not null)
                    _form.Add(("", null, null));
                stem = question.Stem;
                if (!isGrade)
                    _form.Add(($"{question}", slot, column));
            }
        }

        foreach (var (joint, _) in model.Card.Joints)
            _tables.AddScores(joint, $"{joint.Question}");
        _nameRange = _tables.AddTexts(model.Names);
        _formulas = new(model, _tables, slot =>
            $"Form!$B${FirstQuestionRow + _form.FindIndex(line => line.Slot == slot)}"
        );
        _styles = new(_book, model.Card.GivesProbabilities);
    }

    private string SureLabel => _model.Card.GivesProbabilities ? "Probability" : "Lead in points (0 is a tie)";

    public async Task Write(string note)
    {
        await Form(note);
        await Rows();
        await Scores();
        await Working();
        await Lookups();
    }

    private static Cell Text(string text, StyleId? style = null) =>
        new(text == "" ? null : SheetText.Of(text), style);

    private static Cell Calculated(string formula, StyleId? style = null) => new(new Formula(formula), style);

    private static string At(string formula, int row) =>
        formula.Replace(TypingFormulas.Row, CellText.Of(row)).Replace(TypingFormulas.PastedRow, CellText.Of(row - 1));

    /// <summary>
    /// The four result cells for one row of the sheet Working: the segment, its name, the confidence, and the warning
    /// flags. They stay empty unless the formula <paramref name="isAnswered"/> is true.
    /// </summary>
    private Cell[] Results(int row, string isAnswered)
    {
        string Shown(string formula) => $"IF({isAnswered},{At(formula, row)},\"\")";
        string Placed(string formula) =>
            Shown(_formulas.IsPlaced is { } isPlaced ? $"IF(Working!{isPlaced},{formula},\"\")" : formula);
        return
        [
            Calculated(Placed($"Working!{_formulas.Segment}"), _styles.Bold),
            Calculated(Placed($"INDEX({_nameRange},Working!{_formulas.Segment})"), _styles.Bold),
            Calculated(Placed($"Working!{_formulas.Sureness}"), _styles.Sureness),
            Calculated(Shown($"Working!{_formulas.Flags}"), _styles.Wrapped),
        ];
    }

    private async Task Form(string note)
    {
        Task Line(string text, StyleId style, params Cell[] more) =>
            _book
                .AddRowAsync(
                    (Cell[])[Text(text, style), .. more],
                    new RowOptions
                    {
                        Height =
                            15
                            * Math.Clamp(
                                Math.Ceiling(1.1 * ShortNames.Width(text) / QuestionWidth),
                                text == "Name" ? 2 : 1,
                                27
                            ),
                    }
                )
                .AsTask();
        await _sheets.Start("Form", [QuestionWidth, 60, 10], headerRows: FirstQuestionRow - 1);
        Cell[] results = Results(FormRow, $"COUNTA($B${FirstQuestionRow}:$B${FirstQuestionRow + _form.Count})>0");
        await Line(
            "Choose one person's answers in the yellow cells. For many people, use the sheet Rows.",
            _styles.Wrapped
        );
        await Line(note, _styles.Bold);
        foreach (
            var (label, result) in ((string[])["Segment", "Name", SureLabel, "Answers that are blank or unknown"]).Zip(
                results
            )
        )
            await Line(label, _styles.Bold, result);
        await Line("", _styles.Wrapped);
        await Line("Question", _styles.Heading, Text("Answer", _styles.Heading), Text("Flag", _styles.Heading));
        string yesOrNo = _tables.AddTexts([ResultNames.Chosen, "no"]);
        foreach (var (text, slot, column) in _form)
        {
            if (slot is null || column is null)
            {
                await Line(text, _styles.Bold);
                continue;
            }

            // For a numeric question the user may type a number instead of picking one of its ranges from the list.
            // The cell is formatted as text even then, or the spreadsheet would turn 70% into 0.7 before we saw it.
            bool isOption = column.TickSet is not null || column.Column.Role == ColumnRole.Multi;
            string[] answers = isOption ? [ResultNames.Chosen] : TypingFormulas.Offered(column);
            if (answers.Length > 0)
            {
                int[] order = isOption ? [] : slot.Format.OrderOf([.. column.Column.Categories.Take(answers.Length)]);
                string range = isOption ? yesOrNo : _tables.AddTexts(order.Select(v => answers[v]));
                var list = DataValidation.ListValuesFromCells("Lookups", range.Split('!')[1], showDropdown: true);
                list.ShowErrorAlert = isOption;
                _book.AddDataValidation($"B{_book.NextRowNumber}", list);
            }

            await Line(
                text,
                _styles.Wrapped,
                Text("", _styles.Typed),
                Calculated(At($"Working!{_formulas.Notes[column]}", FormRow))
            );
        }
    }

    private async Task Rows()
    {
        var options = new WorksheetOptions { FrozenRows = 1, FrozenColumns = 2, DefaultColumnWidth = 20 };
        for (int j = PastedCells.First; j <= PastedCells.Last; j++)
            options.Column(j).DefaultStyle = new Style { Format = NumberFormat.Custom("@") };
        await _sheets.Start("Rows", options, [10, 50, 14, 20, 30], PastedCells.First - 1 + _model.Columns.Length);
        string missing = $"Working!{_formulas.Missing}",
            advice =
                $"IF({missing}>0,{missing}&\" column(s) not found in the header, such as \"&Working!{_formulas.FirstMissing},"
                + $"IF(COUNTA({PastedCells.Of($"{PastedCells.Rows + 2}")})>0,\"Only the first {PastedCells.Rows} rows are placed\","
                + "\"Paste rows with their header into the next cell\"))";
        await _book.AddRowAsync(
            (Cell[])
                [
                    .. ((string[])["Segment", "Name", SureLabel, "Flags"]).Select(label =>
                        Text(label, _styles.Heading)
                    ),
                    Calculated(advice, _styles.Bold),
                    .. _model.Columns.Select(column => Text(column.Column.Name, _styles.Text)),
                ],
            new RowOptions { Height = 60 }
        );
        for (int row = 2; row <= PastedCells.Rows + 1; row++)
            await _book.AddRowAsync(
                Results(row + 1, $"AND({missing}<{_model.Columns.Length},COUNTA({PastedCells.Of($"{row}")})>0)"),
                new RowOptions { Height = 15 }
            );
    }

    private async Task Scores()
    {
        await _sheets.Start("Scores", new() { FrozenRows = 1, DefaultColumnWidth = 18 }, [QuestionWidth, 34, 10]);
        string[] header = ["Question", "Answer", "Flag", .. _model.Names.Select((name, l) => $"{l + 1}: {name}")];
        await _book.AddRowAsync(
            Array.ConvertAll(header, text => Text(text, _styles.Heading)),
            new RowOptions { Height = 75 }
        );
        var decimals = _book.AddStyle(new Style { Format = NumberFormat.Custom("0.000") });
        var start = (
            "Start here, and add the points of each answer. The highest total wins.",
            "",
            "",
            _model.Card.Start.ToArray()
        );
        foreach (var (question, answer, note, points) in _tables.Scores.Prepend(start))
            await _book.AddRowAsync(
                (Cell[])[Text(question), Text(answer), Text(note), .. points.Select(one => new Cell(one, decimals))]
            );
    }

    private async Task Working()
    {
        var columns = _formulas.Columns;
        await _sheets.Start("Working", new() { FrozenRows = 1 }, [], columns.Count);
        await _book.AddRowAsync(
            columns.ConvertAll(column =>
                column.IsFormula ? Calculated(column.Top, _styles.Heading) : Text(column.Top, _styles.Heading)
            )
        );
        await _book.AddRowAsync(
            columns.ConvertAll(column => column.IsFormula ? Text("") : Calculated(At(column.OfForm, FormRow)))
        );
        _sheets.FillDown(
            columns.ConvertAll(column => column.IsFormula ? null : At(column.OfRow, FormRow + 1)),
            PastedCells.Rows
        );
    }

    private async Task Lookups()
    {
        await _sheets.Start("Lookups", new WorksheetOptions(), [QuestionWidth]);
        foreach (var (text, number) in _tables.Lookups)
            await _book.AddRowAsync((Cell[])[Text(text ?? "", _styles.Text), new(number)]);
    }

    /// <summary>Registers the cell styles. The cells that the user types into are yellow.</summary>
    private sealed class Styles(Spreadsheet book, bool givesProbabilities)
    {
        private static readonly Color Yellow = Color.FromArgb(0xff, 0xf6, 0xdd);

        public StyleId Bold { get; } = Add(book, bold: true);

        public StyleId Wrapped { get; } = Add(book);

        public StyleId Heading { get; } = Add(book, bold: true, fill: Color.FromArgb(0xe4, 0xe8, 0xec));

        public StyleId Typed { get; } = Add(book, "@", fill: Yellow);

        public StyleId Text { get; } = Add(book, "@");

        public StyleId Sureness { get; } = Add(book, givesProbabilities ? "0%" : "0.00");

        private static StyleId Add(Spreadsheet book, string? format = null, bool bold = false, Color? fill = null) =>
            book.AddStyle(
                new Style
                {
                    Format = format is null ? null : NumberFormat.Custom(format),
                    Font = { Bold = bold },
                    Fill = { Color = fill },
                    Alignment =
                    {
                        WrapText = true,
                        Horizontal = HorizontalAlignment.Left,
                        Vertical = VerticalAlignment.Top,
                    },
                }
            );
    }
}
