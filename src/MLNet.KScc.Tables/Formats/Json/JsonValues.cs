using System.Text;
using System.Text.Json;
using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Splits a JSON file into its rows and parses one at a time. Each row comes with its line, or with its position in the
/// array. A row's value is valid only until the next row is asked for.
/// </summary>
internal static partial class JsonValues
{
    public static IEnumerable<(JsonElement, long)> OnLines(TextFile file) =>
        Parsed(
            file.Lines().Where(line => !string.IsNullOrWhiteSpace(line.Text)),
            (line, _) => $"Line {line} is not a whole JSON object. Give one object on each line, or all in one array."
        );

    public static IEnumerable<(JsonElement, long)> InArray(TextFile file) =>
        Parsed(Items(file), (number, fault) => $"The file cannot be read as JSON, in object {number}: {fault}");

    private static IEnumerable<(JsonElement, long)> Parsed(
        IEnumerable<(string Text, long Number)> texts,
        Func<long, string, string> message
    )
    {
        foreach (var (text, number) in texts)
        {
            JsonDocument document;
            try
            {
                document = JsonDocument.Parse(WithoutPythonWords(text));
            }
            catch (JsonException error)
            {
                throw new InvalidDataException(message(number, error.Message), error);
            }

            using (document)
                yield return (document.RootElement, number);
        }
    }

    /// <summary>
    /// The text of each item of the file's array. A whole array may be on one line, so the limit on the length of a
    /// line is applied to each item instead.
    /// </summary>
    private static IEnumerable<(string Text, long Number)> Items(TextFile file)
    {
        using var text = file.OpenText();
        var buffer = new char[1 << 15];
        var item = new StringBuilder();
        long number = 1,
            depth = 0;
        bool inString = false,
            isEscaped = false,
            isClosed = false;
        for (int read; (read = Records.Guarded("JSON", () => text.Read(buffer, 0, buffer.Length))) > 0;)
        {
            for (int i = 0; i < read; i++)
            {
                char next = buffer[i];
                if (inString)
                {
                    inString = isEscaped || next != '"';
                    isEscaped = !isEscaped && next == '\\';
                }
                else if (depth == 0)
                {
                    if (isClosed && !char.IsWhiteSpace(next))
                        throw new InvalidDataException("The file cannot be read as JSON: it goes on after its array.");
                    depth = next == '[' ? 1 : 0;
                    continue;
                }
                else if (depth == 1 && next is ',' or ']' or '}')
                {
                    yield return (item.ToString(), number++);
                    item.Clear();
                    depth = next == ',' ? 1 : 0;
                    isClosed = next == ']';
                    continue;
                }
                else
                {
                    inString = next == '"';
                    depth += next switch
                    {
                        '[' or '{' => 1,
                        ']' or '}' => -1,
                        _ => 0,
                    };
                }

                if (item.Append(next).Length > Records.LongestLine)
                    throw new InvalidDataException(
                        $"Object {number} is longer than {Records.LongestLine} characters, which is the limit."
                    );
            }
        }

        if (!isClosed)
            throw new InvalidDataException("The file cannot be read as JSON: its array has no end. Was it cut short?");
    }

    /// <summary>
    /// Replaces the bare NaN and Infinity that Python writes, which are not valid JSON. NaN becomes null. Infinity
    /// becomes the string "Infinity", which matches how that number is read from a Parquet file.
    /// </summary>
    private static string WithoutPythonWords(string json) =>
        json.Contains("NaN", StringComparison.Ordinal) || json.Contains("Infinity", StringComparison.Ordinal)
            ? StringOrPythonWord()
                .Replace(json, found =>
                    found.Value switch
                    {
                        ['"', ..] quoted => quoted,
                        "NaN" => "null",
                        var infinity => $"\"{infinity}\"",
                    }
                )
            : json;

    [GeneratedRegex("""
        "(?>[^"\\]+|\\.)*"?|NaN|-?Infinity
        """)]
    private static partial Regex StringOrPythonWord();
}
