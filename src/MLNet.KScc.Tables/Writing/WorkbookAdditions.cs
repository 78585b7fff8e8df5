using System.IO.Compression;
using System.Text;
using SpreadCheetah;
using SpreadCheetah.Worksheets;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// Adds to a copy of a finished workbook what SpreadCheetah cannot write. Sheets get settings to print in landscape,
/// fitted to the page's width, with their frozen rows and columns repeated on every page. A sheet may also get further
/// rows that are given as XML.
/// </summary>
internal sealed class WorkbookAdditions
{
    private readonly List<(string Name, WorksheetOptions Options, int PagesWide)> _sheets = [];
    private readonly Dictionary<int, IEnumerable<string>> _rows = [];

    /// <summary>Records a sheet. Call it for every sheet, in order.</summary>
    public void Add(string name, WorksheetOptions options, int pagesWide) => _sheets.Add((name, options, pagesWide));

    /// <summary>Appends rows to the latest sheet, which must have no merged cells or validations.</summary>
    public void AppendRows(IEnumerable<string> xml) => _rows[_sheets.Count - 1] = xml;

    /// <summary>Returns a copy of a finished workbook that has the additions.</summary>
    public MemoryStream AddTo(Stream workbook)
    {
        var result = new MemoryStream();
        using var plain = new ZipArchive(workbook, ZipArchiveMode.Read, leaveOpen: true);
        using var copy = new ZipArchive(result, ZipArchiveMode.Create, leaveOpen: true);
        var additions = Additions();
        foreach (var part in plain.Entries)
        {
            // Appended rows repeat each other, which only the thorough compression notices.
            var addition = additions.GetValueOrDefault(part.FullName);
            var level = addition?.Rows is null ? CompressionLevel.Fastest : CompressionLevel.Optimal;
            using var from = part.Open();
            using var to = copy.CreateEntry(part.FullName, level).Open();
            if (addition is not null)
                Insert(addition, from, part.Length, to);
            else
                from.CopyTo(to);
        }

        return result;
    }

    /// <summary>Copies an XML file of the given length in blocks, since a sheet may be gigabytes long.</summary>
    private static void Insert(Addition addition, Stream from, long length, Stream to)
    {
        string end = $"</{addition.Root}>",
            endOfRows = addition.Rows is null ? "" : "</sheetData>";
        var buffer = new byte[1 << 16];
        long content = length - endOfRows.Length - end.Length;
        for (long done = 0; done < content; done += buffer.Length)
        {
            var block = buffer.AsSpan(0, (int)Math.Min(buffer.Length, content - done));
            from.ReadExactly(block);
            if (done == 0)
            {
                int root = block.IndexOf(Encoding.UTF8.GetBytes($"<{addition.Root}"));
                int inside = Array.IndexOf(buffer, (byte)'>', root) + 1;
                to.Write(block[..inside]);
                to.Write(Encoding.UTF8.GetBytes(addition.First));
                block = block[inside..];
            }

            to.Write(block);
        }

        foreach (string row in addition.Rows ?? [])
            to.Write(Encoding.UTF8.GetBytes(row));
        to.Write(Encoding.UTF8.GetBytes(endOfRows + addition.Last + end));
    }

    /// <summary>What to add to each of the workbook's files, by its path in the archive.</summary>
    private Dictionary<string, Addition> Additions()
    {
        Dictionary<string, Addition> additions = [];
        string titles = "";
        for (int i = 0; i < _sheets.Count; i++)
        {
            var (name, options, pagesWide) = _sheets[i];
            additions[$"xl/worksheets/sheet{i + 1}.xml"] = new(
                "worksheet",
                """<sheetPr><pageSetUpPr fitToPage="1"/></sheetPr>""",
                """<pageMargins left="0.4" right="0.4" top="0.5" bottom="0.5" header="0.3" footer="0.3"/>"""
                    + $"""<pageSetup orientation="landscape" fitToWidth="{pagesWide}" fitToHeight="0"/>""",
                _rows.GetValueOrDefault(i)
            );
            if (options.FrozenRows is not { } rows)
                continue;
            string columns = pagesWide == 1
                ? ""
                : $"{name}!$A:${SpreadsheetUtility.GetColumnName(options.FrozenColumns ?? 1)},";
            titles +=
                $"""<definedName name="_xlnm.Print_Titles" localSheetId="{i}">"""
                + $"{columns}{name}!$1:${rows}</definedName>";
        }

        additions["xl/workbook.xml"] = new("workbook", "", $"<definedNames>{titles}</definedNames>");
        return additions;
    }

    /// <summary>The XML that goes first and last inside a file's root element, and any rows for a sheet.</summary>
    private sealed record Addition(string Root, string First, string Last, IEnumerable<string>? Rows = null);
}
