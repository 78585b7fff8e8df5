using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Headers;

/// <summary>Where the table lies in a file's records, and what its columns are called.</summary>
/// <param name="Headings">The columns.</param>
/// <param name="Platform">The survey platform that wrote the file, if it is recognised.</param>
/// <param name="RecordsBefore">How many records precede the first row of data.</param>
/// <param name="LineWord">What the number of a record is called in messages.</param>
/// <param name="SkipsEmptyRows">Whether a row without any value is a gap in the layout, rather than a row.</param>
internal sealed record TableShape(
    Heading[] Headings,
    Platform? Platform,
    int RecordsBefore,
    string LineWord,
    bool SkipsEmptyRows
)
{
    /// <summary>The header is looked for in this many of the first records that are not empty.</summary>
    private const int SampleRows = 200;

    /// <summary>Finds a file's header, names its columns, and adds a note for each guess that was made.</summary>
    public static TableShape Find(RecordSource source, TableOptions options, List<KSccNotice> notes)
    {
        var sample = Sample(source, source.HeaderIsKnown ? 0 : options.SkipRows ?? 0);
        if (sample.Count == 0)
            throw new InvalidDataException(
                options.SkipRows > 0
                    ? $"The file has nothing after its first {options.SkipRows} rows."
                    : "The file is empty."
            );

        int? statedRows =
            source.HeaderIsKnown ? 1
            : options.HasHeader ? options.HeaderRows
            : 0;
        if (statedRows > sample.Count)
            throw new InvalidDataException(
                $"The file has {sample.Count} row(s), too few for a header of {statedRows}."
            );
        var finder = new HeaderFinder([.. sample.Select(record => record.Cells)]);
        int first = statedRows != 0 && options.SkipRows is null && !source.HeaderIsKnown ? finder.Find() : 0;
        int laterWidth = WidthAfterSample(source, sample, options.CancellationToken);
        var headings = ColumnNames.Plain(OneRow(source, sample, first, laterWidth, hasHeader: statedRows != 0));

        var layout = statedRows is 0 or 1 ? null : SeveralRows(sample, ref first, laterWidth, statedRows);
        int rows = layout?.Rows ?? statedRows ?? 1;
        if (first > 0)
            notes.Add(
                new(
                    NoticeKind.Title,
                    $"Took {source.LineWord} {sample[first].Line} for the header, and skipped the title above it "
                        + $"({CellText.Quote(sample[0].Cells.First(cell => cell.Trim().Length > 0))})."
                )
            );
        if (layout is not null)
            headings = ColumnNames.Joined(layout.Headings, headings);
        headings = WithDeclarations(headings, source.Declarations);
        if (statedRows is null && HeaderNotice(finder, sample, first, layout, source.LineWord) is { } notice)
            notes.Add(notice);
        notes.AddRange(ColumnNames.Repeats(headings));

        var platform = layout?.Platform ?? Platforms.Recognise(headings);
        headings = platform?.WithBookkeeping(headings) ?? headings;
        int before = rows == 0 ? sample[first].Index : sample[first + rows - 1].Index + 1;
        return new TableShape(headings, platform, before, source.LineWord, !source.HeaderIsKnown);
    }

    /// <summary>
    /// Gives each heading what the file's format declares. If the file has variable labels, they become the names.
    /// </summary>
    private static Heading[] WithDeclarations(Heading[] plain, Declaration[] declarations)
    {
        Heading[] NamedBy(Func<Declaration, string> label) =>
            ColumnNames.Joined(
                [
                    .. plain.Zip(declarations.Select(label), (heading, text) =>
                        new Heading(text == "" ? heading.Typed : ShortNames.OneLine(text)) { Code = heading.Name }
                    ),
                ],
                plain
            );
        var byLabel = declarations.Any(one => one.Label != "") ? NamedBy(one => one.Label) : null;
        Heading[] headings = declarations.Any(one => one.Option is not null)
            ? NamedBy(one => one.Option is null ? one.Label : $"{one.Set!.Question} [{one.Option}]")
            : byLabel ?? plain;
        for (int j = 0; j < Math.Min(headings.Length, declarations.Length); j++)
            headings[j] = headings[j] with { Declared = declarations[j] with { NameByLabel = byLabel?[j].Name } };
        return headings;
    }

    /// <summary>The header's cells if it is read as one row, or invented names if there is no header.</summary>
    private static string[] OneRow(RecordSource source, List<Record> sample, int first, int laterWidth, bool hasHeader)
    {
        string[] top = sample[first].Cells;
        int used = Math.Max(laterWidth, UsedWidth(sample.Skip(first)));
        int width =
            !source.HeaderFixesWidth ? used
            : hasHeader ? Math.Min(used, top.Length)
            : top.Length;
        return
        [
            .. Enumerable.Range(0, width).Select(j => hasHeader ? top.ElementAtOrDefault(j) ?? "" : $"column{j + 1}"),
        ];
    }

    /// <summary>
    /// Finds a header of several rows, or returns null. Its top row may have been mistaken for a title, since a row of
    /// questions above their possible answers has many blank cells. So the header may start above
    /// <paramref name="first"/>, which is then updated.
    /// </summary>
    private static HeaderLayout? SeveralRows(List<Record> sample, ref int first, int laterWidth, int? statedRows)
    {
        // A title that has only one cell is never a part of the header.
        int top = Math.Clamp(sample.FindIndex(record => record.Cells.Count(cell => cell.Trim() != "") > 1), 0, first);
        string[][] From(int start)
        {
            int width = Math.Max(laterWidth, UsedWidth(sample.Skip(start)));
            return [.. sample.Skip(start).Select(record => record.Padded(width))];
        }

        for (int start = top; start <= first && start + 1 < sample.Count; start++)
        {
            if (HeaderLayout.Find(From(start), statedRows) is not { } layout)
                continue;
            first = start;
            return layout;
        }

        if (statedRows is not { } count)
            return null;
        first = Math.Min(Math.Max(top, first + 1 - count), sample.Count - count);
        return StackedHeader.Join(From(first)[..count]);
    }

    /// <summary>
    /// The number of columns up to the last that has any value, so that a separator at the end of each line adds no
    /// column.
    /// </summary>
    private static int UsedWidth(IEnumerable<Record> records) =>
        records.Max(record => Array.FindLastIndex(record.Cells, cell => cell.Trim().Length > 0) + 1);

    /// <summary>
    /// The used width of the records after the sampled first rows, or 0 if they cannot be wider than those rows. This
    /// catches a spreadsheet that has a note far down, to the right of its table.
    /// </summary>
    private static int WidthAfterSample(RecordSource source, List<Record> sample, CancellationToken cancellation)
    {
        int width = 0;
        if (sample.Count < SampleRows || source.MostCells <= UsedWidth(sample.Skip(SampleRows / 2)))
            return width;
        using var records = source.Open();
        while (records.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            for (int j = width; j < Math.Min(records.Count, Records.MostColumns) && records.Line > sample[^1].Line; j++)
                width = records[j].IsWhiteSpace() ? width : j + 1;
        }

        return width;
    }

    /// <summary>
    /// A notice if the guessed header was joined from several rows or may be wrong, and otherwise null.
    /// </summary>
    private static KSccNotice? HeaderNotice(
        HeaderFinder finder,
        List<Record> sample,
        int first,
        HeaderLayout? layout,
        string word
    ) =>
        layout switch
        {
            not null => new(
                NoticeKind.JoinedHeader,
                $"Joined the {layout.Rows} rows of {(layout.Platform is { } platform ? $"a {platform.Name}" : "the")} header into one name for each column."
            ),
            _ when finder.LooksLikeData(first) => new(
                NoticeKind.NoHeader,
                $"The header on {word} {sample[first].Line} looks like a row of data. If it is one, say that the file has no header.",
                remedy: FlagName.NoHeader
            ),
            _ when sample.Count > first + 20 && finder.LooksLikeHeader(first + 1) => new(
                NoticeKind.SecondHeader,
                $"The values on {word} {sample[first + 1].Line} look like a second header, but were read as data. If so, say that the header has 2 rows.",
                remedy: FlagName.HeaderRows.With("2")
            ),
            _ => null,
        };

    /// <summary>The first records that are not empty.</summary>
    private static List<Record> Sample(RecordSource source, int skip)
    {
        List<Record> sample = [];
        using var records = source.Open();
        for (int index = 0; sample.Count < (source.HeaderIsKnown ? 1 : SampleRows) && records.Read(); index++)
        {
            if (records.Count > Records.MostColumns)
                throw new InvalidDataException(
                    $"The file has {records.Count} columns on {source.LineWord} {records.Line}; the limit is {Records.MostColumns}."
                );
            var cells = new string[records.Count];
            for (int j = 0; j < cells.Length; j++)
                cells[j] = Records.Checked(records[j], j, source.LineWord, records.Line).ToString();
            if (index >= skip && !cells.All(string.IsNullOrWhiteSpace))
                sample.Add(new Record(index, records.Line, cells));
        }

        return sample;
    }

    /// <summary>A record with its index among all of the file's records, empty ones included.</summary>
    private sealed record Record(int Index, long Line, string[] Cells)
    {
        /// <summary>Exactly <paramref name="width"/> cells, each with its text on one line.</summary>
        public string[] Padded(int width) =>
            [.. Enumerable.Range(0, width).Select(j => j < Cells.Length ? ShortNames.OneLine(Cells[j]) : "")];
    }
}
