using System.Text;
using Sylvan.Data.Csv;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Reads the records of a delimited text file. A quote starts a quoted cell only if it is the cell's first character.
/// </summary>
/// <param name="text">The text.</param>
/// <param name="separator">The character between cells.</param>
/// <param name="firstLine">The number of the text's first line.</param>
/// <param name="isGuarded">Whether to remove the <see cref="FormulaGuard"/> from each cell that has one.</param>
internal sealed class CsvRecords(TextReader text, char separator, int firstLine, bool isGuarded) : Records
{
    private CsvDataReader? _csv;
    private long _nextLine = firstLine;

    public override int Count => _csv!.RowFieldCount;

    public override bool ArePadded => false;

    public override ReadOnlySpan<char> this[int cell] =>
        isGuarded ? FormulaGuard.Remove(_csv!.GetFieldSpan(cell)) : _csv!.GetFieldSpan(cell);

    public static RecordSource Open(TextFile file, TableOptions options, List<KSccNotice> notes)
    {
        // Excel lets a file state its separator in a first line such as "sep=;".
        char? stated =
            new StringReader(file.Sample).ReadLine()?.Trim('"')
                is ['s' or 'S', 'e' or 'E', 'p' or 'P', '=', < '\x7f' and not '"' and var named, ..] line
            && line[5..].All(rest => rest == named)
                ? named
                : null;
        char separator = options.Separator ?? stated ?? SeparatorFinder.Likeliest(file.Sample);
        bool isGuarded = false;
        Records Of(TextReader text, bool isStart)
        {
            bool hinted = isStart && stated is not null;
            if (hinted)
                text.ReadLine();
            return new CsvRecords(text, separator, hinted ? 2 : 1, isGuarded);
        }

        Records OpenRecords() => Of(file.OpenText(), isStart: true);

        // The fast path that reads a part as bytes would leave the guards in the cells.
        RecordPart[] Parts(int length) =>
            [
                .. file.Parts(length, options.CancellationToken)
                    .Select(
                        (part, i) =>
                            new RecordPart(
                                skipped => Of(part.Text(skipped), i == 0),
                                isGuarded ? null : part.Utf8,
                                (byte)separator
                            )
                    ),
            ];
        bool unquoted =
            separator == '\t' && stated is null && TabRecords.Fit(file, OpenRecords, options.CancellationToken);
        isGuarded = !unquoted && IsOurOutput(OpenRecords);
        if (unquoted)
            notes.Add(
                new(
                    NoticeKind.Quotes,
                    "The file's quotes do not enclose its cells, so they were read as plain characters."
                )
            );
        return new RecordSource(unquoted ? () => new TabRecords(file) : OpenRecords)
        {
            Parts = unquoted ? null : Parts,
            LineWord = "line",
            HeaderFixesWidth = true,
            SuggestsDecimalComma = separator == ';',
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override bool Read()
    {
        Line = _nextLine;
        try
        {
            _csv ??= Parser(text, separator);
            if (!_csv.Read())
                return false;

            // The CSV parser stops at a cell with a misplaced quote, but throws only when that cell is accessed. Access
            // it here, so that the error is not missed.
            var raw = _csv.GetRawRecordSpan();
            if (raw.Contains('"'))
                _ = _csv.GetFieldSpan(_csv.RowFieldCount);
            _nextLine += raw.Count('\n');
            return true;
        }
        catch (CsvRecordTooLargeException error)
        {
            throw new InvalidDataException(
                $"The row on line {Line} is longer than {LongestLine} characters, which is the limit. "
                    + "Is there an unclosed quote?",
                error
            );
        }
        catch (CsvFormatException error)
        {
            throw new InvalidDataException(
                $"Line {Line} has an unclosed quote, or text after a closing quote. "
                    + "Inside a quoted cell, write a quote twice.",
                error
            );
        }
        catch (DecoderFallbackException error)
        {
            throw new InvalidDataException(
                $"At or after line {Line}, the file has bytes that are not valid in its encoding.",
                error
            ).WithRemedy(FlagName.Encoding);
        }
    }

    public override void Dispose()
    {
        _csv?.Dispose();
        text.Dispose();
    }

    /// <summary>
    /// Whether the header has the columns that we add to scored rows, side by side. Only then are apostrophes known to
    /// be guards. In any other file they are part of the values.
    /// </summary>
    private static bool IsOurOutput(Func<Records> open)
    {
        using var header = open();
        return header.Read()
            && Enumerable
                .Range(0, Math.Max(0, header.Count - 1))
                .Any(j => header[j].StartsWith("cluster") && header[j + 1].StartsWith("silhouette"));
    }

    private static CsvDataReader Parser(TextReader text, char separator) =>
        CsvDataReader.Create(
            text,
            new CsvDataReaderOptions
            {
                HasHeaders = false,
                Delimiter = separator,
                CsvStyle = CsvStyle.Standard,
                BufferSize = 1 << 15,
                MaxBufferSize = LongestLine,

                // The parser always has a comment character, by default #. A row may start with #, so the comment
                // character is set to U+FFFF, which valid text never contains.
                Comment = '\uffff',
            }
        );
}
