using System.IO.Compression;
using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// A copy in memory of a valid workbook that ExcelDataReader 3.6.0 cannot read: one in Strict Open XML, which has other
/// names for the same things, or one with a column that has no width.
/// </summary>
internal static partial class WorkbookMending
{
    private const string Strict = "=\"http://purl.oclc.org/ooxml/";
    private const string Usual = "=\"http://schemas.openxmlformats.org/";

    /// <returns>Null if the file is no sound archive, or has nothing to mend.</returns>
    /// <exception cref="InvalidDataException">It is an archive of another kind.</exception>
    public static byte[]? Mend(string path, CancellationToken cancellation)
    {
        using var file = RecordSource.OpenFile(path);
        if (OpenArchive(file) is not { } archive)
            return null;
        RefuseOthers(archive);

        bool changed = false;
        var bytes = new MemoryStream();
        using (var copy = new ZipArchive(bytes, ZipArchiveMode.Create))
        {
            foreach (var part in archive.Entries.Where(part => Path.GetExtension(part.Name) is ".xml" or ".rels"))
            {
                cancellation.ThrowIfCancellationRequested();
                using var reader = new StreamReader(part.Open());
                string xml = reader.ReadToEnd();
                string mended = ColumnWithoutWidth()
                    .Replace(xml, "$0width=\"0\" ")
                    .Replace(Strict + "spreadsheetml/main", Usual + "spreadsheetml/2006/main")
                    .Replace(Strict + "officeDocument/relationships", Usual + "officeDocument/2006/relationships");
                changed |= mended != xml;
                using var writer = new StreamWriter(copy.CreateEntry(part.FullName, CompressionLevel.Fastest).Open());
                writer.Write(mended);
            }
        }

        return changed ? bytes.ToArray() : null;
    }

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

    [GeneratedRegex(@"<(?:\w+:)?col\s(?![^>]*\bwidth\s*=)")]
    private static partial Regex ColumnWithoutWidth();
}
