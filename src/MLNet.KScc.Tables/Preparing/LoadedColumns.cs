using MLNet.KScc.Featurizing;
using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Reading;
using MLNet.KScc.Tables.Roles;

namespace MLNet.KScc.Tables.Preparing;

/// <summary>Some of a file's columns, read in one pass, and the ways to store each of them.</summary>
internal sealed class LoadedColumns
{
    private readonly TableSource _file;
    private readonly bool[]? _isWanted;
    private readonly Dictionary<string, ColumnSurvey> _columns = [];

    /// <summary>
    /// Counts the values of a column that was just read, in only the rows that meet the user's filter conditions.
    /// </summary>
    private readonly Func<RawColumn, ColumnSurvey> _survey;

    /// <param name="file">The file.</param>
    /// <param name="names">The columns to read.</param>
    /// <param name="rules">How the texts of all columns are compared.</param>
    /// <param name="ownMissing">Gives the further texts that mean a missing cell in one column.</param>
    /// <param name="conditions">The conditions that a row must meet to count.</param>
    /// <param name="mayLeaveOut">Whether a column may be left out, so that a sample of its cells may be enough.</param>
    /// <param name="hasAnswer">For each row, whether it has an answer. If given, the other rows do not count.</param>
    public LoadedColumns(
        TableSource file,
        IEnumerable<string> names,
        TextRules rules,
        Func<string, string[]> ownMissing,
        RowCondition[] conditions,
        Func<string, bool>? mayLeaveOut = null,
        bool[]? hasAnswer = null
    )
    {
        _file = file;
        Notes = new NoteList(file);
        var reading = ColumnReading.Of(file, [.. names.Distinct()], mayLeaveOut ?? (_ => false));
        Rows = reading.Totals.Rows;
        bool[]? isWanted = WantedRows(reading.Columns, conditions, rules);
        ExcludedCount = isWanted?.Count(wanted => !wanted) ?? 0;
        if (hasAnswer is not null)
            isWanted = [.. hasAnswer.Select((answered, row) => answered && isWanted?[row] != false)];
        _isWanted = isWanted;
        WantedCount = isWanted?.Count(wanted => wanted) ?? Rows;
        _survey = column =>
        {
            file.Options.CancellationToken.ThrowIfCancellationRequested();
            if (isWanted is not null && column.Sketch is null)
                column.CountOnly(isWanted);
            return new ColumnSurvey(column, rules.With(ownMissing(column.Name)));
        };
        Add(reading.Columns);

        RawColumn[] raw = [.. _columns.Values.Select(column => column.Raw)];
        NoteRows(file.Drawn?.Totals ?? reading.Totals, raw);

        if (
            rules.Normalising.HasFlag(TextFolding.UnicodeForm)
            && Array.Find(raw, column => column.Texts.Any(HasAccents)) is { } accented
            && !Composes
        )
            Notes.Add(
                NoticeKind.Unicode,
                $"This runtime cannot normalise Unicode, as it runs with invariant globalization. In column {CellText.Quote(accented.Name)}, "
                    + "an accented letter and the same letter followed by its accent count as different. Install ICU, and unset DOTNET_SYSTEM_GLOBALIZATION_INVARIANT.",
                [accented.Name]
            );
        DecimalMarks = new DecimalMarks(file, _columns.Values);
    }

    public long Rows { get; }

    /// <summary>How many rows fail the conditions.</summary>
    public long ExcludedCount { get; }

    /// <summary>How many rows count in the columns' surveys.</summary>
    public long WantedCount { get; }

    /// <summary>
    /// The columns of which only a sample was kept, because it clearly showed them to be ids, dates or free text. Maps
    /// each one's name to the decision to leave it out.
    /// </summary>
    public Dictionary<string, Decision> LeftOut { get; } = [];

    public NoteList Notes { get; }

    public Workers Workers => Workers.Create(_file.Options.NumberOfThreads, _file.Options.CancellationToken);

    public DecimalMarks DecimalMarks { get; }

    public ColumnSurvey this[string name]
    {
        get => _columns[name];
        set => _columns[name] = value;
    }

    /// <summary>
    /// Reads the file's remaining columns in a second pass, to serve as evidence when the columns already read are
    /// judged. The remaining columns add no notices, and do not change the decimal mark.
    /// </summary>
    public void ReadTheRest(Func<string, bool> mayLeaveOut)
    {
        if (_file.Headings.Select(heading => heading.Name).Except(_columns.Keys).ToArray() is [_, ..] names)
            Add(ColumnReading.Of(_file, names, mayLeaveOut).Columns);
    }

    /// <summary>For each row, whether it counts and has a value in the columns. Null if all that count do.</summary>
    public bool[]? RowsWithValues(string[] names)
    {
        if (names.Any(name => _columns[name].Filled == WantedCount))
            return null;
        var hasValue = new bool[Rows];
        foreach (var column in names.Select(name => _columns[name]))
        {
            int row = 0;
            foreach (int code in column.Raw.RowCodes())
            {
                hasValue[row] |= column.Normalised[code] != "" && _isWanted?[row] != false;
                row++;
            }
        }

        return hasValue.Count(has => has) < WantedCount ? hasValue : null;
    }

    /// <summary>The positions of at most so many of the rows that count, at even steps.</summary>
    public long[] EvenlySpacedRows(int most)
    {
        var rows = new long[Math.Min(most, WantedCount)];
        long row = -1,
            passed = 0;
        for (int i = 0; i < rows.Length; i++)
        {
            long place = i * WantedCount / rows.Length;
            while (_isWanted is not null && passed <= place)
                passed += _isWanted[++row] ? 1 : 0;
            rows[i] = _isWanted is null ? place : row;
        }

        return rows;
    }

    /// <summary>The facts about each loaded column whose name passes the test, in the file's order.</summary>
    public IEnumerable<ColumnFacts> Facts(Func<string, bool> isWanted) =>
        from heading in _file.Headings
        where _columns.ContainsKey(heading.Name) && isWanted(heading.Name)
        let survey = _columns[heading.Name]
        select new ColumnFacts(heading, survey, DecimalMarks.IsComma(survey), new(_file.Platform, WantedCount));

    /// <summary>Whether the runtime can join a letter and its accent into one character.</summary>
    private static bool Composes => "e\u0301".Normalize().Length == 1;

    public StoredColumn AsCategories(ColumnSurvey column, string name, bool poolsMarked = false)
    {
        ValueNotes.Add(column, Notes, poolsMarked);
        return StoredColumn.AsTyped(column, name);
    }

    /// <summary>Stores a column whose cells list several answers.</summary>
    public StoredColumn AsLists(ColumnSurvey column, string name)
    {
        var declared = _file.Headings[column.Raw.Index].Declared;
        return new(name, column.Raw, [.. column.Raw.Texts.Select(declared.WithMarkedAnswers)], null);
    }

    /// <summary>
    /// Stores the label column, which holds each row's known class. It does not pass through the featurizer that merges
    /// spellings such as "Yes" and "yes ", so each cell is replaced here by the commonest spelling of its value.
    /// </summary>
    public StoredColumn AsLabels(ColumnSurvey column)
    {
        var raw = column.Raw;
        var spellings = column
            .Values.GroupBy(code => column.Normalised[code])
            .ToDictionary(group => group.Key, group => raw.Texts[group.MaxBy(raw.Rows)].Trim());
        return AsCategories(column, raw.Name) with
        {
            Texts = [.. column.Normalised.Select(normalised => spellings.GetValueOrDefault(normalised, ""))],
        };
    }

    /// <summary>Whether a column's cells are value labels in words, so that its numbers are the codes behind them.</summary>
    public bool HasWordsForNumbers(ColumnSurvey column) =>
        _file.Headings[column.Raw.Index].Declared.ValueLabels is [_, ..]
        && !column.AreMost(column.Read(DecimalMarks.IsComma(column)).Rows);

    /// <summary>
    /// Stores a column as numbers. A value that is not a number is an error if <paramref name="strict"/>, and otherwise
    /// becomes a missing cell, with a notice. If the cells are value labels, as in an SPSS file, the numeric codes
    /// behind the labels are stored.
    /// </summary>
    public StoredColumn AsNumbers(ColumnSurvey column, string name, bool strict)
    {
        bool comma = DecimalMarks.IsComma(column);
        if (HasWordsForNumbers(column))
        {
            column = column.WithNumbersOf(_file.Headings[column.Raw.Index].Declared.ValueLabels);
            comma = false;
        }

        var (numbers, faults, rows) = column.Read(comma);
        if (faults.Count > 0 && strict)
            throw new InvalidDataException(
                $"Column {CellText.Name(name)} must hold numbers, but {Where(column, faults[0])}."
            );
        if (faults.Count > 0)
            NoteFaults(
                column.Raw.Name,
                column.Raw.FirstLine(faults[0]),
                column.Raw.Texts[faults[0]],
                column.Filled - rows
            );
        if (DecimalMarks.IsGuessed(column))
        {
            int example = column.Values.First(code => column.Normalised[code].AsSpan().ContainsAny(',', '.'));
            Notes.AddForColumn(
                NoticeKind.DecimalMark,
                column.Raw.Name,
                shown =>
                    $"In column {shown}, {Where(column, example)}, which was read as {CellText.Of(numbers[example])}.",
                "If that is wrong, name the decimal mark.",
                FlagName.Decimal
            );
        }

        return new StoredColumn(name, column.Raw, null, numbers) { Reading = column.Read(comma) };
    }

    /// <summary>
    /// Adds a notice on the cells of a numeric column that are not numbers, with the first as an example.
    /// </summary>
    public void NoteFaults(string column, long line, string text, long cells) =>
        Notes.AddForColumn(NoticeKind.TextAmongNumbers, column, shown =>
            $"Column {shown} holds numbers, but {Where(line, text)}. Took {cells} such cell(s) as missing."
        );

    /// <summary>
    /// Stores a column of row weights. A row that is filtered out needs no weight. For any other row, a missing or
    /// negative weight counts as 0 if the file itself declares the weight column, as in SPSS, and is an error if the
    /// user named the column.
    /// </summary>
    public StoredColumn AsWeights(ColumnSurvey column, bool isDeclared)
    {
        var stored = AsNumbers(column, column.Raw.Name, strict: true);
        int[] bad =
        [
            .. Enumerable.Range(0, column.Raw.Texts.Count).Where(code => !StoredColumn.IsWeight(stored.Numbers![code])),
        ];
        long rows = bad.Sum(column.Raw.Rows);
        if (rows > 0 && !isDeclared)
            throw new InvalidDataException(
                $"The weights in column {CellText.Name(stored.Name)} must be numbers of 0 or more, but "
                    + $"{Where(column, bad.First(code => column.Raw.Rows(code) > 0))}."
            );
        if (isDeclared)
            Notes.Add(
                NoticeKind.DeclaredWeight,
                $"Weighted the rows by {Notes.Names.Of(stored.Name)}, as the file declares, scaled as survey weights."
                    + (rows > 0 ? $" {rows} row(s) have no weight, and take no part in the fit." : "")
                    + " For a fit without weights, ignore that column.",
                [stored.Name],
                FlagName.Ignore.With(_file.Headings[column.Raw.Index].PlainName)
            );
        long zeros = column.Values.Where(code => stored.Numbers![code] == 0).Sum(column.Raw.Rows);
        if (zeros > 0)
            Notes.Add(
                NoticeKind.ZeroWeights,
                $"{zeros} row(s) have the weight 0 in {Notes.Names.Of(stored.Name)}, and count in no figure.",
                [stored.Name]
            );
        return stored with
        {
            Numbers = Array.ConvertAll(stored.Numbers!, weight => StoredColumn.IsWeight(weight) ? weight : 0),
        };
    }

    /// <summary>For each row, whether it meets all conditions. Null if there are none.</summary>
    private bool[]? WantedRows(RawColumn[] columns, RowCondition[] conditions, TextRules rules)
    {
        bool[]? isWanted = null;
        foreach (var condition in conditions)
        {
            var column = columns.First(one => one.Name == _file.Finder.Named(condition.Column));
            bool[] byCode = [.. column.Texts.Select(condition.CreateTest(rules.Normalising, rules.MissingValues))];
            isWanted ??= [.. Enumerable.Repeat(true, checked((int)Rows))];
            int row = 0;
            foreach (int code in column.RowCodes())
                isWanted[row++] &= byCode[code];
        }

        return isWanted;
    }

    private static bool HasAccents(string text) =>
        !System.Text.Ascii.IsValid(text)
        && text.Any(c =>
            c > '\x7f'
            && (char.IsLetter(c) || char.GetUnicodeCategory(c) == System.Globalization.UnicodeCategory.NonSpacingMark)
        );

    /// <summary>Says where a text of a column first occurs, as in "line 7 has 'x'".</summary>
    public string Where(ColumnSurvey column, int code) => Where(column.Raw.FirstLine(code), column.Raw.Texts[code]);

    private string Where(long line, string text) => $"{_file.Source.LineWord} {line} has {CellText.Quote(text)}";

    /// <summary>
    /// Takes in columns that were just read. If only a sample (a sketch) of one was kept, and that is not enough to
    /// leave the column out, it is read again in full.
    /// </summary>
    private void Add(RawColumn[] columns)
    {
        List<string> unsure = [];
        foreach (var column in columns)
        {
            var survey = _columns[column.Name] = _survey(column);
            if (column.Sketch is null)
                continue;
            var facts = new ColumnFacts(
                _file.Headings[column.Index],
                survey,
                new DecimalMarks(_file, []).IsComma(survey),
                new TableFacts(null, column.RowCount)
            );
            if (SketchRules.PlainlyLeftOut(facts, column.Sketch) is { } decision)
                LeftOut[column.Name] = decision;
            else
                unsure.Add(column.Name);
        }

        if (unsure.Count > 0)
            Add(ColumnReading.Of(_file, [.. unsure], _ => false).Columns);
    }

    private void NoteRows(RowTotals rows, RawColumn[] columns)
    {
        string word = _file.Source.LineWord;
        if (rows.Empty > rows.Trailing)
            Notes.Add(
                NoticeKind.EmptyRows,
                $"Skipped {rows.Empty} empty row(s), the first on {word} {rows.FirstEmptyLine}."
            );
        else if (rows.Empty > 0 && Rows > 0)
            Notes.Add(NoticeKind.EmptyRows, $"Skipped {rows.Empty} empty row(s) at the end.");
        if (rows.FilledCells > 0)
            Notes.Add(
                NoticeKind.MergedCells,
                $"Gave {rows.FilledCells} cell(s) the value of the merged cell that covers them."
            );
        if (
            Rows > 1
            && columns.Any(column =>
                column.FirstLine(column.Texts.Count - 1) == rows.LastLine
                && TextFolding.All.Normalise(column.Texts[^1]).TrimEnd(':')
                    is "total"
                        or "totals"
                        or "grand total"
                        or "sum"
            )
        )
        {
            Notes.Add(
                NoticeKind.TotalRow,
                $"The last row, on {word} {rows.LastLine}, looks like a total, but was read as data. If it is one, remove it."
            );
        }
    }
}
