using System.Text;

namespace MLNet.KScc.Tables.Formats;

/// <summary>Tab-separated lines without quoting, in which a quote is a character like any other.</summary>
internal sealed class TabRecords(TextFile file) : TextRecords
{
    private readonly IEnumerator<(string Text, long Number)> _lines = file.Lines().GetEnumerator();

    public override bool ArePadded => false;

    /// <summary>
    /// Whether a file should be read without quoting. That is so if every line has the same number of tabs, and
    /// treating quotes as quoting would fail or would join lines. In a file that really quotes tabs or line breaks, the
    /// lines differ in their numbers of tabs.
    /// </summary>
    public static bool Fit(TextFile file, Func<Records> quoted, CancellationToken cancellation)
    {
        if (!HasQuote(file, cancellation) || EvenLines(file, cancellation) is not { } lines)
            return false;
        using var records = quoted();
        try
        {
            while (records.Read())
            {
                cancellation.ThrowIfCancellationRequested();
                lines -= records.Count > 1 ? 1 : 0;
            }

            return lines != 0;
        }
        catch (InvalidDataException)
        {
            return true;
        }
    }

    public override bool Read()
    {
        if (!_lines.MoveNext())
            return false;
        Cells = _lines.Current.Text.Split('\t');
        Line = _lines.Current.Number;
        return true;
    }

    public override void Dispose() => _lines.Dispose();

    /// <summary>
    /// Whether the file has a quote anywhere. Most have none, and this search is much faster than reading lines.
    /// </summary>
    private static bool HasQuote(TextFile file, CancellationToken cancellation)
    {
        using var text = file.OpenText();
        var buffer = new char[1 << 16];
        try
        {
            for (int read; (read = text.Read(buffer, 0, buffer.Length)) > 0;)
            {
                cancellation.ThrowIfCancellationRequested();
                if (buffer.AsSpan(0, read).Contains('"'))
                    return true;
            }
        }
        catch (DecoderFallbackException)
        {
            // The bad bytes are reported later, when the rows are read and their line is known.
        }

        return false;
    }

    /// <summary>
    /// The number of lines that are not empty, if they all have the same number of tabs and at least one. Otherwise
    /// null.
    /// </summary>
    private static long? EvenLines(TextFile file, CancellationToken cancellation)
    {
        long lines = 0;
        int? firstTabs = null;
        foreach (var (text, _) in file.Lines().Where(line => line.Text != ""))
        {
            cancellation.ThrowIfCancellationRequested();
            int tabs = text.AsSpan().Count('\t');
            if (tabs == 0 || tabs != (firstTabs ??= tabs))
                return null;
            lines++;
        }

        return lines;
    }
}
