using System.Globalization;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Reads an ARFF file (Weka's format) as records: first the names of its attributes, and then its rows. A dense row
/// lists every value. A sparse one, in braces, lists pairs of a column's number and its value.
/// </summary>
internal sealed class ArffRecords(TextFile file) : TextRecords
{
    /// <summary>Dates with a time zone are read as UTC, so that they do not depend on the machine's zone.</summary>
    private const DateTimeStyles AsUtc = DateTimeStyles.AdjustToUniversal;

    private readonly IEnumerator<ArffLine> _lines = file.Lines()
        .Select(line => new ArffLine(line.Text, line.Number))
        .Where(line => !line.AtEnd)
        .GetEnumerator();
    private ArffAttribute[] _attributes = [];

    public static RecordSource Open(TextFile file)
    {
        using var header = new ArffRecords(file);
        header.Read();
        return new RecordSource(() => new ArffRecords(file))
        {
            LineWord = "line",
            HeaderIsKnown = true,
            StoresNumbers = true,

            // The type "numeric" does not declare a column to be a measured amount, because programs that write ARFF
            // give that type to every column of digits, including codes and ids.
            Declarations = Array.ConvertAll(header._attributes, attribute =>
                attribute.Nominals is null
                    ? Declaration.None
                    : new() { Level = MeasurementLevel.Nominal, Values = attribute.Nominals }
            ),
        };
    }

    public override bool Read()
    {
        if (_attributes is [])
        {
            _attributes = ArffHeader.Read(_lines);
            Cells = Array.ConvertAll(_attributes, attribute => attribute.Name);
            return true;
        }

        if (!_lines.MoveNext())
            return false;
        var line = _lines.Current;
        Line = line.Number;
        if (line.Takes('{'))
            ReadSparse(line);
        else
            ReadDense(line);
        if (line.Takes('{'))
            throw line.Fault("gives its row a weight in braces, which cannot be read. Make the weights an attribute");
        return line.AtEnd ? true : throw line.Fault($"has more values than the {Count} attributes");
    }

    public override void Dispose() => _lines.Dispose();

    private static string Cell(ArffLine line, ArffAttribute attribute)
    {
        if (line.Value() is not { } value)
            return "";
        InvalidDataException Wrong(string expected) =>
            line.Fault($"has {CellText.Quote(value)} for {CellText.Quote(attribute.Name)}, which is not {expected}");

        // ARFF date patterns use Java's syntax, whose common letters mean the same in .NET. A date that does not match
        // its pattern is kept as written.
        if (attribute.DatePattern is { } pattern)
            return DateTime.TryParseExact(value, pattern, CultureInfo.InvariantCulture, AsUtc, out var date)
                ? CellText.Of(date)
                : value;
        if (!attribute.IsNumeric)
            return attribute.Nominals?.Contains(value) == false ? throw Wrong("one of its declared values") : value;

        // Numbers are rewritten so that 1.0 and 1 become the same category. Integers are parsed as such first, since a
        // double would lose digits of a long id.
        return long.TryParse(value, CultureInfo.InvariantCulture, out long whole) ? CellText.Of(whole)
            : CellText.TryParse(value, out double number) ? NumberText(number)
            : throw Wrong("a number");
    }

    private void ReadDense(ArffLine line)
    {
        for (int j = 0; j < Count; j++)
            Cells[j] = line.AtEnd
                ? throw line.Fault($"has {j} value(s) for the {Count} attributes")
                : Cell(line, _attributes[j]);
    }

    private void ReadSparse(ArffLine line)
    {
        for (int j = 0; j < Count; j++)
            Cells[j] = _attributes[j].Omitted;
        while (!line.Takes('}'))
        {
            string place = line.Word("the } after its values");
            if (!int.TryParse(place, NumberStyles.None, CultureInfo.InvariantCulture, out int j) || j >= Count)
                throw line.Fault($"has {CellText.Quote(place)} where a column's number from 0 to {Count - 1} belongs");
            Cells[j] = Cell(line, _attributes[j]);
        }
    }
}
