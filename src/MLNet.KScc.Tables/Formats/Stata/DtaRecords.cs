using System.Text;

namespace MLNet.KScc.Tables.Formats;

/// <summary>Reads a Stata file as records: first the names of its variables, and then its rows.</summary>
internal sealed class DtaRecords(string path, DtaDictionary dictionary, Encoding encoding, LabelUse?[] labels)
    : Records(startsWithNames: true)
{
    private readonly FileStream _file = RecordSource.OpenFile(path);
    private readonly byte[] _row = new byte[dictionary.RowBytes];

    public override int Count => dictionary.Variables.Length;

    public override ReadOnlySpan<char> this[int cell] =>
        dictionary.Variables[cell] switch
        {
            var variable when Line == 0 => Decode(encoding, variable.Name),
            { IsNumber: false } text => Decode(encoding, Bytes(text)),
            var variable => Number(variable) is { } value ? labels[cell]?[value] ?? variable.Formatted(value) : "",
        };

    /// <summary>
    /// Stata files start with a tag from release 117 on. Older ones start with the release, the byte order and the file
    /// type, in a byte each.
    /// </summary>
    public static bool IsStart(byte[] start) =>
        start.AsSpan().StartsWith("<stata_dta>"u8) || start is [>= 102 and <= 115, 1 or 2, 1, _, ..];

    public static RecordSource Open(string path, TableOptions options, List<KSccNotice> notes)
    {
        using var file = RecordSource.OpenFile(path);
        var dictionary = new DtaDictionary(file);
        IEnumerable<DtaRecords> Rows()
        {
            using var rows = new DtaRecords(path, dictionary, Encoding.UTF8, []);
            for (rows.Read(); rows.Read(); options.CancellationToken.ThrowIfCancellationRequested())
                yield return rows;
        }

        var encoding = TextEncoding.Lenient(options) ?? TextEncoding.OfTexts(Texts(dictionary, Rows()), notes);
        var labels = JudgeLabels(dictionary, encoding, Rows());
        return new RecordSource(() => new DtaRecords(path, dictionary, encoding, labels))
        {
            LineWord = "observation",
            HeaderIsKnown = true,
            StoresNumbers = true,
            Declarations = [.. dictionary.Variables.Zip(labels, (variable, use) => new Declaration
                    {
                        Label = Decode(encoding, variable.Label).Trim(),
                        Level = use?.Level ?? MeasurementLevel.Unstated,
                        ValueLabels = use?.ValueLabels ?? [],
                        Codes = () => use?.Codes() ?? [],
                        IsWeight = variable.Name is [_, ..] && variable.Name.SequenceEqual(dictionary.WeightName),
                    })],
        };
    }

    public override bool Read()
    {
        if (++Line > dictionary.Rows)
            return false;
        if (Line == 0)
            _file.Position = dictionary.DataStart;
        else
            _file.ReadExactly(_row);
        return true;
    }

    public override void Dispose() => _file.Dispose();

    /// <summary>Decodes a text, and drops a last character that the width of its field cut in two.</summary>
    private static string Decode(Encoding encoding, ReadOnlySpan<byte> text) =>
        encoding.GetString(text).TrimEnd(' ', '\ufffd');

    /// <summary>
    /// All strings in the file, from which its encoding is detected. A file before release 118 states no encoding. A
    /// later file should be UTF-8, but may still hold the old bytes if it was converted from an earlier one.
    /// </summary>
    private static IEnumerable<byte[]> Texts(DtaDictionary dictionary, IEnumerable<DtaRecords> rows)
    {
        var textual = Array.FindAll(dictionary.Variables, variable => !variable.IsNumber);
        return dictionary
            .Variables.SelectMany(variable => (byte[][])[variable.Name, variable.Label])
            .Concat(dictionary.LabelSets.Values.SelectMany(set => set.Select(label => label.Text)))
            .Concat(textual is [] ? [] : rows.SelectMany(row => textual.Select(text => row.Bytes(text).ToArray())));
    }

    /// <summary>
    /// Decides from the data, for each variable, which values are shown as their labels and which as numbers. The
    /// result is null for a variable without value labels.
    /// </summary>
    private static LabelUse?[] JudgeLabels(DtaDictionary dictionary, Encoding encoding, IEnumerable<DtaRecords> rows)
    {
        var sets = dictionary.LabelSets.ToDictionary(
            set => set.Key,
            set => new LabelSet(set.Value.Select(label => ((double)label.Code, Decode(encoding, label.Text))))
        );
        var tallies = Array.ConvertAll(dictionary.Variables, variable =>
            variable.IsNumber && sets.TryGetValue(variable.LabelSetName, out var set) ? new ValueTally(set) : null
        );
        foreach (var row in tallies.Any(tally => tally is not null) ? rows : [])
        {
            for (int j = 0; j < tallies.Length; j++)
            {
                if (tallies[j] is { } tally && row.Number(dictionary.Variables[j]) is { } value)
                    tally.Add(value);
            }
        }

        return Array.ConvertAll(tallies, tally =>
            tally is null ? null : new LabelUse(tally, MeasurementLevel.Unstated)
        );
    }

    private double? Number(DtaVariable variable) => variable.Number(_row, dictionary.BigEndian);

    /// <summary>The bytes of a text variable in the current row.</summary>
    private ReadOnlySpan<byte> Bytes(DtaVariable variable)
    {
        if (variable.Type == DtaType.Text)
            return DtaDictionary.Ended(_row.AsSpan(variable.Place));

        // Read only enough of a long string to tell whether it exceeds the limit on a cell's length. A character takes
        // at most four bytes.
        var (start, length) = dictionary.LongText(_row.AsSpan(variable.Place));
        var text = new byte[Math.Min(length, 4 * (LongestCell + 2))];
        ReadOnlySpan<byte> read = text.AsSpan(0, RandomAccess.Read(_file.SafeFileHandle, text, start)).TrimEnd((byte)0);

        // An embedded zero byte means binary data, such as a picture. It is read as an empty cell, so that it neither
        // becomes a category nor misleads the detection of the encoding.
        return read.Contains((byte)0) ? default : read;
    }
}
