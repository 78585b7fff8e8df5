namespace MLNet.KScc.Tables.Formats;

/// <summary>A column of an ARFF file.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Omitted">
/// The value that the column has in a sparse row that does not list it: 0, or the first nominal value.
/// </param>
/// <param name="IsNumeric">Whether its values are numbers.</param>
/// <param name="Nominals">The values that it may take, or null if it is not nominal.</param>
/// <param name="DatePattern">How its dates are written, if it has dates with a full year.</param>
internal sealed record ArffAttribute(
    string Name,
    string Omitted,
    bool IsNumeric = false,
    HashSet<string>? Nominals = null,
    string? DatePattern = null
);

/// <summary>
/// Reads the header of an ARFF file (Weka's format), which is everything up to the line <c>@data</c>.
/// </summary>
internal static class ArffHeader
{
    public static bool IsStart(string text)
    {
        foreach (var line in text.AsSpan().EnumerateLines())
        {
            if (line.Trim() is [not '%', ..] first)
                return first.StartsWith("@relation", StringComparison.OrdinalIgnoreCase)
                    && text.Contains("@attribute", StringComparison.OrdinalIgnoreCase);
        }

        return false;
    }

    /// <summary>Reads the attributes, and stops on the line before the first row.</summary>
    public static ArffAttribute[] Read(IEnumerator<ArffLine> lines)
    {
        List<ArffAttribute> attributes = [];
        while (lines.MoveNext())
        {
            string keyword = lines.Current.Word("@attribute or @data");
            switch (keyword.ToUpperInvariant())
            {
                case "@RELATION":
                    break;
                case "@ATTRIBUTE" when attributes.Count == Records.MostColumns:
                    throw lines.Current.Fault($"has an attribute beyond the limit of {Records.MostColumns} columns");
                case "@ATTRIBUTE":
                    attributes.Add(Attribute(lines.Current));
                    break;
                case "@DATA" when attributes.Count > 0:
                    return [.. attributes];
                default:
                    throw lines.Current.Fault($"starts with {CellText.Quote(keyword)}, not with @attribute");
            }
        }

        throw new InvalidDataException("The ARFF file has no @data line. Was it cut short?");
    }

    private static ArffAttribute Attribute(ArffLine line)
    {
        string name = line.Word("the attribute's name");
        if (line.Takes('{'))
        {
            List<string> values = [];
            while (!line.Takes('}'))
                values.Add(line.Word("the } after its values"));
            return new(name, values.FirstOrDefault(""), Nominals: [.. values]);
        }

        // A range of values may follow the type, as in "integer[1,5]". It is ignored.
        string type = line.Word("the attribute's type").Split('[', '(')[0];
        return type.ToUpperInvariant() switch
        {
            "NUMERIC" or "REAL" or "INTEGER" => new(name, "0", IsNumeric: true),
            "DATE" when !line.AtEnd && line.Word("a pattern") is var pattern && pattern.Contains("yyyy") => new(
                name,
                "",
                DatePattern: pattern
            ),
            "STRING" or "DATE" => new(name, ""),
            "RELATIONAL" => throw line.Fault(
                $"makes {CellText.Quote(name)} relational, which puts a table in each cell. Flatten it in Weka first"
            ),
            _ => throw line.Fault($"gives {CellText.Quote(name)} the unknown type {CellText.Quote(type)}"),
        };
    }
}
