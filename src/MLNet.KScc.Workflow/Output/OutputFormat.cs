namespace MLNet.KScc.Workflow;

/// <summary>What an output file holds.</summary>
/// <param name="Content">The content in words, for messages.</param>
/// <param name="Extensions">The endings of a name that suit this content, the usual one first.</param>
internal sealed record OutputFormat(string Content, params string[] Extensions)
{
    public static readonly OutputFormat Csv = new("CSV", ".csv", ".txt", ".dat"),
        Tsv = new("tab-separated text", ".tsv"),
        Workbook = new("an Excel workbook", ".xlsx"),
        Spss = new("an SPSS file", ".sav"),
        Report = new("an HTML page", ".html", ".htm"),
        Model = new("a zipped ML.NET model", ".zip", ".mlnet"),
        Onnx = new("an ONNX model", ".onnx");

    /// <summary>
    /// A warning if a file's name promises other content, or else none. A name without an extension promises nothing,
    /// and neither does one that ends in a number or a date.
    /// </summary>
    public IEnumerable<KSccNotice> NoticesOn(string path)
    {
        string extension = Path.GetExtension(path);
        if (extension.Any(char.IsLetter) && !Extensions.Contains(extension, StringComparer.OrdinalIgnoreCase))
            yield return new(
                NoticeKind.FileName,
                $"'{path}' holds {Content}, although its name ends in {extension}. "
                    + $"Give it a name that ends in {Extensions[0]}."
            );
    }
}
