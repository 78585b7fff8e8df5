using System.Text.Json;
using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Reads flat JSON objects, one on each line or all in an array. The first record is the keys, and each later one is an
/// object's values.
/// </summary>
internal sealed partial class JsonRecords : Records
{
    /// <summary>
    /// The separators with which a JSON array's items may be joined into one cell. A column uses the first that occurs
    /// in none of its items.
    /// </summary>
    private const string Joiners = ";|\n";

    private readonly IEnumerator<(JsonElement Value, long Line)> _objects;
    private readonly Dictionary<string, Key> _keys;
    private readonly string[] _cells;
    private bool _started;

    private JsonRecords(IEnumerable<(JsonElement, long)> objects, Key[] keys) =>
        (_objects, _keys, _cells) = (
            objects.GetEnumerator(),
            keys.ToDictionary(key => key.Name),
            Array.ConvertAll(keys, key => key.Name)
        );

    public override int Count => _cells.Length;

    public override ReadOnlySpan<char> this[int cell] => _cells[cell];

    public static bool IsStart(string text) =>
        text.AsSpan().TrimStart() is ['{' or '[', ..] && FirstKey().IsMatch(text);

    public static RecordSource Open(TextFile file, TableOptions options, List<KSccNotice> notes)
    {
        bool isArray = file.Sample.AsSpan().TrimStart()[0] == '[';
        string word = isArray ? "object" : "line";
        IEnumerable<(JsonElement, long)> Objects() => isArray ? InArray(file) : OnLines(file);

        var all = Keys(Objects(), word, options.CancellationToken);
        string[] nested = [.. all.Where(key => key.IsNested).Select(key => key.Name)];
        Key[] flat = [.. all.Where(key => !key.IsNested)];
        if (flat.Length == 0)
            throw new InvalidDataException(
                "The JSON has no key with plain values. Give one flat object for each row, on lines or in an array."
            );
        if (nested.Length > 0)
            notes.Add(
                new(
                    NoticeKind.UnreadColumns,
                    $"Did not read what holds objects or nested lists: {new NameList(nested).Of(nested)}.",
                    nested
                )
            );
        for (int j = 0; j < flat.Length; j++)
            flat[j].Column = j;
        return new RecordSource(() => new JsonRecords(Objects(), flat))
        {
            LineWord = word,
            HeaderIsKnown = true,
            StoresNumbers = true,
            Declarations = [.. flat.Select(key => new Declaration { IsList = key.IsList })],
        };
    }

    public override bool Read()
    {
        if (!_started)
            return _started = true;
        if (!_objects.MoveNext())
            return false;

        Line = _objects.Current.Line;
        Array.Fill(_cells, "");
        foreach (var property in _objects.Current.Value.EnumerateObject())
        {
            if (_keys.TryGetValue(property.Name, out var key))
                _cells[key.Column] =
                    property.Value.ValueKind == JsonValueKind.Array
                        ? string.Join(
                            key.FreeJoiners.FirstOrDefault(Joiners[0]),
                            property.Value.EnumerateArray().Select(Text)
                        )
                        : Text(property.Value);
        }

        return true;
    }

    public override void Dispose() => _objects.Dispose();

    /// <summary>
    /// Finds every key, in order of first appearance. This pass reads the whole file, so it also reports malformed JSON
    /// before any row is used.
    /// </summary>
    private static List<Key> Keys(IEnumerable<(JsonElement, long)> objects, string word, CancellationToken cancellation)
    {
        Dictionary<string, Key> byName = [];
        List<Key> keys = [];
        foreach (var (value, line) in objects)
        {
            cancellation.ThrowIfCancellationRequested();
            if (value.ValueKind != JsonValueKind.Object)
                throw new InvalidDataException($"Each row must be a JSON object, but {word} {line} is not.");
            foreach (var property in value.EnumerateObject())
            {
                string name = Guarded("JSON", () => property.Name);
                if (!byName.TryGetValue(name, out var key))
                    keys.Add(key = byName[name] = new Key(name));
                if (keys.Count > MostColumns)
                    throw new InvalidDataException(
                        $"By {word} {line} the JSON has over {MostColumns} keys, which is the limit."
                    );
                if (key.LastLine == line)
                    throw new InvalidDataException($"The key {CellText.Quote(name)} occurs twice in {word} {line}.");
                key.See(property.Value, line);
            }
        }

        return keys;
    }

    private static IEnumerable<(JsonElement, long)> OnLines(TextFile file)
    {
        using var text = file.OpenText();
        for (long line = 1; Guarded("text", text.ReadLine) is { } json; line++)
        {
            if (string.IsNullOrWhiteSpace(json))
                continue;
            using var document = Parse(json, line);
            yield return (document.RootElement, line);
        }
    }

    private static JsonDocument Parse(string json, long line)
    {
        try
        {
            return JsonDocument.Parse(json);
        }
        catch (JsonException error)
        {
            throw new InvalidDataException(
                $"Line {line} is not a whole JSON object. Give one object on each line, or all in one array.",
                error
            );
        }
    }

    private static IEnumerable<(JsonElement, long)> InArray(TextFile file)
    {
        using var bytes = file.OpenUtf8();
        using var items = JsonSerializer
            .DeserializeAsyncEnumerable<JsonElement>(bytes)
            .ToBlockingEnumerable()
            .GetEnumerator();
        for (long number = 1; Guarded("JSON", items.MoveNext); number++)
            yield return (items.Current, number);
    }

    private static string Text(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Null => "",
            JsonValueKind.String => Guarded("JSON", value.GetString)!,

            // A data frame writes 3.0 for the 3 of a column that has blanks.
            JsonValueKind.Number when value.GetRawText() is [.. var whole, '.', '0'] => whole,
            _ => value.GetRawText(),
        };

    [GeneratedRegex("""\A\s*(\[\s*)?\{\s*"([^"\\\n]|\\.)*"\s*:""")]
    private static partial Regex FirstKey();

    /// <summary>A JSON key, which becomes a column, and what has been seen of its values so far.</summary>
    private sealed class Key(string name)
    {
        public string Name => name;

        public int Column { get; set; }

        public long LastLine { get; private set; }

        public bool IsList { get; private set; }

        public bool IsNested { get; private set; }

        public List<char> FreeJoiners { get; } = [.. Joiners];

        public void See(JsonElement value, long line)
        {
            LastLine = line;
            IsNested |= value.ValueKind == JsonValueKind.Object;
            if (value.ValueKind != JsonValueKind.Array)
                return;
            IsList = true;
            foreach (var item in value.EnumerateArray())
            {
                IsNested |= item.ValueKind is JsonValueKind.Object or JsonValueKind.Array;
                FreeJoiners.RemoveAll(Text(item).Contains);
            }
        }
    }
}
