using System.Text;

namespace MLNet.KScc.Tables.Formats;

/// <summary>Tab-separated lines without quoting, in which a quote is a character like any other.</summary>
internal sealed class TabRecords(TextFile file) : Records
{
    private readonly IEnumerator<(string Text, long Number)> _lines = file.Lines().GetEnumerator();
    private string[] _cells = [];

    public override int Count => _cells.Length;

    public override bool ArePadded => false;

    public override ReadOnlySpan<char> this[int cell] => _cells[cell];

    /// <summary>
    /// Whether every line has the same number of tabs, and reading quotes as such would fail or join lines. Quoted
    /// cells that hold tabs or line breaks leave the lines uneven.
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
        (_cells, Line) = (_lines.Current.Text.Split('\t'), _lines.Current.Number);
        return true;
    }

    public override void Dispose() => _lines.Dispose();

    /// <summary>Most files have none, and this is much faster than reading lines.</summary>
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
            // The reader of rows reports it, with its line.
        }

        return false;
    }

    /// <summary>How many lines are not empty, if all of those have tabs, and equally many.</summary>
    private static long? EvenLines(TextFile file, CancellationToken cancellation)
    {
        using var plain = new TabRecords(file);
        long lines = 0;
        int? cells = null;
        while (plain.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            if (plain.Count == 1 && plain[0].IsEmpty)
                continue;
            if (plain.Count == 1 || plain.Count != (cells ??= plain.Count))
                return null;
            lines++;
        }

        return lines;
    }
}
