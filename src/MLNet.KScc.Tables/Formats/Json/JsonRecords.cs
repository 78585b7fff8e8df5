using System.Text.Json;
using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Reads flat JSON objects, one on each line or all in an array. The first record is the keys, and each later one is an
/// object's values.
/// </summary>
internal sealed partial class JsonRecords(IEnumerable<(JsonElement, long)> objects, JsonRecords.Key[] keys)
    : TextRecords
{
    private readonly IEnumerator<(JsonElement Value, long Line)> _objects = objects.GetEnumerator();
    private readonly Dictionary<string, int> _columns = keys.Select((key, j) => (key.Name, j)).ToDictionary();

    public static bool IsStart(string text) =>
        text.AsSpan().TrimStart() is ['{' or '[', ..] && FirstKey().IsMatch(text);

    public static RecordSource Open(TextFile file, TableOptions options, List<KSccNotice> notes)
    {
        bool isArray = file.Sample.AsSpan().TrimStart()[0] == '[';
        string word = isArray ? "object" : "line";
        IEnumerable<(JsonElement, long)> Objects() => isArray ? JsonValues.InArray(file) : JsonValues.OnLines(file);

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
        if (Cells is [])
        {
            Cells = Array.ConvertAll(keys, key => key.Name);
            return true;
        }

        if (!_objects.MoveNext())
            return false;

        Line = _objects.Current.Line;
        Array.Fill(Cells, "");
        foreach (var property in _objects.Current.Value.EnumerateObject())
        {
            if (_columns.TryGetValue(property.Name, out int j))
                Cells[j] =
                    property.Value.ValueKind == JsonValueKind.Array
                        ? keys[j].Joiner.Join(property.Value.EnumerateArray().Select(Text))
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
        Dictionary<string, Key> keys = [];
        foreach (var (value, line) in objects)
        {
            cancellation.ThrowIfCancellationRequested();
            if (value.ValueKind != JsonValueKind.Object)
                throw new InvalidDataException($"Each row must be a JSON object, but {word} {line} is not.");
            foreach (var property in value.EnumerateObject())
            {
                string name = Guarded("JSON", () => property.Name);
                if (!keys.TryGetValue(name, out var key))
                    key = keys[name] = new Key(name);
                if (keys.Count > MostColumns)
                    throw new InvalidDataException(
                        $"By {word} {line} the JSON has over {MostColumns} keys, which is the limit."
                    );
                if (key.LastLine == line)
                    throw new InvalidDataException($"The key {CellText.Quote(name)} occurs twice in {word} {line}.");
                key.See(property.Value, line);
            }
        }

        return [.. keys.Values];
    }

    private static string Text(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Null => "",
            JsonValueKind.String => Guarded("JSON", value.GetString)!,

            // Pandas writes 3 as 3.0 in a column that has blanks. Both must give the same category.
            JsonValueKind.Number when value.GetRawText() is [.. var whole, '.', '0'] => whole,
            _ => value.GetRawText(),
        };

    /// <summary>The start of an object, or of an array of objects, up to the colon after its first key.</summary>
    [GeneratedRegex("""\A\s*(\[\s*)?\{\s*"([^"\\\n]|\\.)*"\s*:""")]
    private static partial Regex FirstKey();

    /// <summary>A JSON key, which becomes a column, and what has been seen of its values so far.</summary>
    public sealed class Key(string name)
    {
        public string Name => name;

        /// <summary>
        /// The line (or array position) of the last object that had this key. Used to detect a duplicate key in one
        /// object.
        /// </summary>
        public long LastLine { get; private set; }

        public bool IsList { get; private set; }

        public bool IsNested { get; private set; }

        public ListJoiner Joiner { get; } = new();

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
                Joiner.See(Text(item));
            }
        }
    }
}
