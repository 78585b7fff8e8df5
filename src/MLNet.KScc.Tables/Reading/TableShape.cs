using MLNet.KScc.Data;

namespace MLNet.KScc.Tables.Reading;

/// <summary>Where the table lies in a file's records, and what its columns are called.</summary>
/// <param name="Header">The header's cells as typed.</param>
/// <param name="Names">Those cells as column names: trimmed, never blank, and all different.</param>
/// <param name="RecordsBefore">How many records precede the first row of data.</param>
/// <param name="LineWord">What the number of a record is called in messages.</param>
/// <param name="SkipsEmptyRows">Whether a row without any value is a gap in the layout, rather than a row.</param>
internal sealed record TableShape(
    string[] Header,
    string[] Names,
    int RecordsBefore,
    string LineWord,
    bool SkipsEmptyRows
)
{
    private const int SampleRows = 200;

    public static TableShape Find(RecordSource source, TableOptions options, List<string> notes)
    {
        var sample = Sample(source, source.HeaderIsKnown ? 0 : options.SkipRows ?? 0);
        if (sample.Count == 0)
            throw new InvalidDataException(
                options.SkipRows > 0
                    ? $"The file has nothing after its first {options.SkipRows} rows."
                    : "The file is empty."
            );

        bool hasHeader = options.HasHeader || source.HeaderIsKnown;
        var finder = new HeaderFinder([.. sample.Select(record => record.Cells)]);
        int first = hasHeader && options.SkipRows is null && !source.HeaderIsKnown ? finder.Find() : 0;
        string word = source.LineWord;
        if (first > 0)
        {
            notes.Add(
                $"Took {word} {sample[first].Line} for the header, and passed over the title above it "
                    + $"({CellText.Quote(sample[0].Cells.First(cell => cell.Trim().Length > 0))})."
            );
        }

        if (hasHeader && !source.HeaderIsKnown && finder.LooksLikeData(first))
            notes.Add(
                $"The header on {word} {sample[first].Line} looks like a row of data. If it is one, say that the file has no header."
            );
        else if (hasHeader && !source.HeaderIsKnown && sample.Count > first + 20 && finder.LooksLikeHeader(first + 1))
            notes.Add(
                $"The values on {word} {sample[first + 1].Line} look like a second header, but were read as data. If so, remove that {word}."
            );

        // A separator at the end of each line makes no column. In a sheet, a column may have values but no name.
        int used = sample
            .Skip(first)
            .Max(record => Array.FindLastIndex(record.Cells, cell => cell.Trim().Length > 0) + 1);
        string[] top = sample[first].Cells;
        int width =
            source.Separator is null ? used
            : hasHeader ? Math.Min(used, top.Length)
            : top.Length;
        string[] header =
        [
            .. Enumerable
                .Range(0, width)
                .Select(j =>
                    !hasHeader ? $"column{j + 1}"
                    : j < top.Length ? top[j]
                    : ""
                ),
        ];
        return new TableShape(
            header,
            Name(header, notes),
            sample[first].Index + (hasHeader ? 1 : 0),
            word,
            !source.HeaderIsKnown
        );
    }

    private static string[] Name(string[] header, List<string> notes)
    {
        HashSet<string> typed = [.. header.Select(cell => cell.Trim())],
            taken = [];
        return
        [
            .. header.Select(
                (cell, j) =>
                {
                    string wanted = cell.Trim();
                    if (wanted.Length > 0 && taken.Add(wanted))
                        return wanted;
                    string name = CellText.FreeName(wanted.Length > 0 ? wanted : $"column{j + 1}", other =>
                        typed.Contains(other) || !taken.Add(other)
                    );
                    if (wanted.Length > 0)
                        notes.Add(
                            $"The name {CellText.Quote(wanted)} occurs twice, so column {j + 1} is called {CellText.Quote(name)}."
                        );
                    return name;
                }
            ),
        ];
    }

    /// <summary>The first records that are not empty, each with its place among all records.</summary>
    private static List<(int Index, long Line, string[] Cells)> Sample(RecordSource source, int skip)
    {
        List<(int Index, long Line, string[] Cells)> sample = [];
        using var records = source.Open();
        for (int index = 0; sample.Count < (source.HeaderIsKnown ? 1 : SampleRows) && records.Read(); index++)
        {
            if (records.Count > Records.MostColumns)
                throw new InvalidDataException(
                    $"The file has {records.Count} columns on {source.LineWord} {records.Line}; the limit is {Records.MostColumns}."
                );
            var cells = new string[records.Count];
            for (int j = 0; j < cells.Length; j++)
                cells[j] = RowReader.Checked(records[j], j, source.LineWord, records.Line).ToString();
            if (index >= skip && !cells.All(string.IsNullOrWhiteSpace))
                sample.Add((index, records.Line, cells));
        }

        return sample;
    }
}
