using System.Diagnostics;
using ClosedXML.Excel;
using DocumentFormat.OpenXml;
using DocumentFormat.OpenXml.Packaging;
using DocumentFormat.OpenXml.Validation;

namespace MLNet.KScc.Tests;

/// <summary>Opens the workbooks that we wrote. Each must first pass the Open XML SDK's validator.</summary>
internal static class Workbooks
{
    public static XLWorkbook Open(string path) => Open(new MemoryStream(File.ReadAllBytes(path)));

    public static XLWorkbook Open(Stream stream)
    {
        Validate(stream);
        return new XLWorkbook(stream);
    }

    public static void Validate(string path) => Validate(new MemoryStream(File.ReadAllBytes(path)));

    /// <summary>Has LibreOffice save a workbook in a format such as "pdf", and returns the new file's path.</summary>
    public static string Converted(string path, string format)
    {
        string folder = Path.GetDirectoryName(path);
        using var office = Process.Start(
            new ProcessStartInfo(
                SpreadsheetTheoryAttribute.Executable,
                [
                    $"-env:UserInstallation={new Uri(Path.Combine(folder, "profile")).AbsoluteUri}",
                    "--headless",
                    "--convert-to",
                    format,
                    "--outdir",
                    Path.Combine(folder, "done"),
                    path,
                ]
            )
            {
                RedirectStandardOutput = true,
            }
        );
        office.WaitForExit();
        return Path.Combine(folder, "done", Path.ChangeExtension(Path.GetFileName(path), format));
    }

    private static void Validate(Stream stream)
    {
        using var document = SpreadsheetDocument.Open(stream, isEditable: false);
        var errors = new OpenXmlValidator(FileFormatVersions.Microsoft365).Validate(document);
        Assert.Empty(errors.Select(error => $"{error.Part?.Uri} {error.Path?.XPath}: {error.Description}"));
    }
}
