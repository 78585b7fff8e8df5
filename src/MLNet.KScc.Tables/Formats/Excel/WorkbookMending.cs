using System.IO.Compression;
using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Makes a repaired copy, in memory, of a valid workbook that ExcelDataReader 3.6.0 reads badly. That library cannot
/// read Strict Open XML, which uses other namespaces, or a column without a width. It also spends time on every cell up
/// to the last formatted one, so the copy leaves out empty cells.
/// </summary>
internal static partial class WorkbookMending
{
    private const string StrictNamespace = "=\"http://purl.oclc.org/ooxml/";
    private const string UsualNamespace = "=\"http://schemas.openxmlformats.org/";

    /// <summary>
    /// Each XML file of the archive is repaired a block at a time. A tag may be cut at the end of a block, so the
    /// block's last characters are repaired again with the next one.
    /// </summary>
    private const int BlockChars = 1 << 20,
        OverlapChars = 1 << 12;

    /// <returns>The copy, or null if the file is no valid zip archive or has nothing to repair.</returns>
    /// <exception cref="InvalidDataException">The file is a zip archive, but no .xlsx workbook.</exception>
    public static byte[]? Mend(string path, CancellationToken cancellation)
    {
        using var file = RecordSource.OpenFile(path);
        if (OpenArchive(file) is not { } archive)
            return null;
        RefuseOthers(archive);

        bool changed = false;
        var bytes = new MemoryStream();
        var block = new char[BlockChars];
        using (var copy = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var part in archive.Entries.Where(part => Path.GetExtension(part.Name) is ".xml" or ".rels"))
            {
                using var reader = new StreamReader(part.Open());
                using var writer = new StreamWriter(copy.CreateEntry(part.FullName, CompressionLevel.Fastest).Open());
                string rest = "";
                for (int read; (read = reader.ReadBlock(block)) > 0; cancellation.ThrowIfCancellationRequested())
                {
                    string xml = string.Concat(rest, block.AsSpan(0, read)),
                        mended = Mended(xml);
                    changed |= mended != xml;
                    rest = mended[Math.Max(0, mended.Length - OverlapChars)..];
                    writer.Write(mended.AsSpan(..^rest.Length));
                }

                writer.Write(rest);
            }
        }

        return changed ? bytes.ToArray() : null;
    }

    private static string Mended(string xml) =>
        ColumnWithoutWidth()
            .Replace(EmptyRow().Replace(EmptyCell().Replace(xml, ""), ""), "$0width=\"0\" ")
            .Replace(StrictNamespace + "spreadsheetml/main", UsualNamespace + "spreadsheetml/2006/main")
            .Replace(
                StrictNamespace + "officeDocument/relationships",
                UsualNamespace + "officeDocument/2006/relationships"
            );

    private static ZipArchive? OpenArchive(Stream file)
    {
        try
        {
            var archive = new ZipArchive(file);
            return archive.Entries.Count > 0 ? archive : null;
        }
        catch (InvalidDataException)
        {
            return null;
        }
    }

    private static void RefuseOthers(ZipArchive archive)
    {
        bool Has(string part) =>
            archive.Entries.Any(entry => entry.Name.Equals(part, StringComparison.OrdinalIgnoreCase));
        string? kind =
            Has("workbook.bin") ? "a binary Excel workbook (.xlsb)"
            : Has("content.xml") ? "an OpenDocument file (.ods)"
            : null;
        if (kind is not null)
            throw new InvalidDataException($"The file is {kind}, which cannot be read. Save it as .xlsx or CSV.");
        if (!Has("[Content_Types].xml") && !Has("workbook.xml"))
            throw new InvalidDataException(
                "The file is a zip archive, but not an Excel workbook. If it holds a table, unpack it first."
            );
    }

    [GeneratedRegex(@"<(?:\w+:)?col\s(?=[^<>]*>)(?![^>]*\bwidth\s*=)")]
    private static partial Regex ColumnWithoutWidth();

    /// <summary>
    /// An empty cell that can be removed. It cannot if the next cell has no attribute r (its address), because that
    /// cell's position is then counted from this one.
    /// </summary>
    [GeneratedRegex(@"<(\w+:)?c(\s[^<>]*)?(/>|>\s*</(\w+:)?c>)\s*(?=</(\w+:)?row>|<(\w+:)?c\s[^<>]*\br=)")]
    private static partial Regex EmptyCell();

    /// <summary>
    /// An empty row that can be removed, because it is the last or the next row states its own number.
    /// </summary>
    [GeneratedRegex(@"<(\w+:)?row(\s[^<>]*)?(/>|>\s*</(\w+:)?row>)\s*(?=</(\w+:)?sheetData>|<(\w+:)?row\s[^<>]*\br=)")]
    private static partial Regex EmptyRow();
}
