using System.Buffers.Binary;
using System.Text;
using MLNet.KScc.Tables.Formats;
using static MLNet.KScc.Tables.Formats.SavDictionary;

namespace MLNet.KScc.Tables.Writing;

/// <summary>
/// Writes the dictionary of an SPSS file: a stored one, with further variables after its own. Records refer to
/// variables by position or by name, so all stored records stay true.
/// </summary>
internal sealed class DictionaryWriter
{
    private const int Unit = SavVariable.Unit;

    /// <summary>The types of print formats.</summary>
    private const int TextFormat = 1,
        NumberFormat = 5;

    private readonly StoredDictionary _stored;
    private readonly HashSet<string> _taken;
    private readonly List<byte> _variables = [];
    private readonly List<byte> _labels = [];
    private readonly List<byte> _display = [];
    private readonly List<string> _longNames = [];
    private readonly List<string> _longTexts = [];
    private int _units;
    private int _weightUnit;

    private DictionaryWriter(StoredDictionary stored)
    {
        _stored = stored;
        _taken = [.. stored.Names.Select(SavTexts.Compared)];
        _units = stored.IsText.Length;
    }

    /// <summary>
    /// The dictionary of a file in UTF-8 that has no variables yet. Its date is fixed, so that the same rows always give
    /// the same bytes.
    /// </summary>
    public static StoredDictionary Empty(long cases)
    {
        bool bigEndian = !BitConverter.IsLittleEndian;
        static byte[] Integers(params int[] values) => [.. values.SelectMany(BitConverter.GetBytes)];
        byte[] header =
        [
            .. Encoding.ASCII.GetBytes("$FL2@(#) SPSS DATA FILE MLNet.KScc".PadRight(64)),
            .. Integers(2, 0, 0, 0, checked((int)cases), 0, 0),
            .. Encoding.ASCII.GetBytes("01 Jan 7000:00:00".PadRight(84)),
        ];

        // The machine record has a version, and says: IEEE numbers, compressed, the byte order and the code page. The
        // next one has the numbers that stand for "missing", "highest" and "lowest".
        double[] limits = [double.MinValue, double.MaxValue, double.BitIncrement(double.MinValue)];
        SavExtension[] extensions =
        [
            new(MachineRecord, sizeof(int), Integers(20, 0, 0, -1, 1, 1, bigEndian ? 1 : 2, Encoding.UTF8.CodePage)),
            new(LimitsRecord, Unit, [.. limits.SelectMany(BitConverter.GetBytes)]),
            new(EncodingRecord, 1, [.. "UTF-8"u8]),
        ];
        var none = Array.Empty<byte[]>().ToLookup(_ => 0);
        return new(header, none, extensions, [], [], Encoding.UTF8, bigEndian) { DisplayIntegers = 3 };
    }

    public static void Write(Stream stream, StoredDictionary stored, NewVariable[] added)
    {
        // Names that are valid as they stand are reserved first, so that no changed name takes one of them.
        var writer = new DictionaryWriter(stored);
        var names = new string[added.Length];
        foreach (int j in Enumerable.Range(0, added.Length).OrderBy(j => SavTexts.Name(added[j].Name) != added[j].Name))
            names[j] = CellText.FreeName(SavTexts.Name(added[j].Name), name =>
                !writer._taken.Add(SavTexts.Compared(name))
            );
        foreach (var (variable, name) in added.Zip(names))
            writer.Add(variable, name);
        writer.Finish(stream);
    }

    private void Add(NewVariable variable, string name)
    {
        // Positions count from 1.
        int position = _units + 1;
        if (variable.IsWeight)
            _weightUnit = position;
        byte[] label = variable.Label == name ? [] : Label(variable.Label, SavTexts.MaxLabelBytes);
        string[] shortNames = Array.ConvertAll(variable.Parts, width => AddPart(variable, width, label));
        _longNames.Add($"{shortNames[0]}={name}");
        if (shortNames.Length > 1)
            _longTexts.Add(FormattableString.Invariant($"{shortNames[0]}={variable.Width:D5}\0"));
        if (variable.ValueLabels.Count == 0)
            return;

        Integers(_labels, ValueLabelsRecord, variable.ValueLabels.Count);
        foreach (var (code, text) in variable.ValueLabels)
        {
            byte[] words = Label(text, SavTexts.MaxValueLabelBytes);
            _labels.AddRange(Number(code));
            Padded(_labels, [(byte)words.Length, .. words], Unit);
        }

        Integers(_labels, LabelOwnersRecord, 1, position);
    }

    /// <summary>Adds the records of a number, or of one part of a text, and returns its short name.</summary>
    private string AddPart(NewVariable variable, int width, byte[] label)
    {
        string name = Enumerable
            .Range(_units + 1, 1_000_000)
            .Select(number => $"V{CellText.Of(number)}")
            .First(_taken.Add);
        int shown = Math.Min(40, variable.Digits + (variable.Decimals > 0 ? variable.Decimals + 1 : 0));
        int format =
            width > 0 ? (TextFormat << 16) | (width << 8) : (NumberFormat << 16) | (shown << 8) | variable.Decimals;
        Integers(_variables, VariableRecord, width, label is [] ? 0 : 1, 0, format, format);
        Padded(_variables, Encoding.ASCII.GetBytes(name), Unit);
        if (label is not [])
        {
            Integers(_variables, label.Length);
            Padded(_variables, label, sizeof(int));
        }

        for (int unit = 1; unit < NewVariable.Units(width); unit++)
        {
            Integers(_variables, VariableRecord, -1, 0, 0, 0, 0);
            _variables.AddRange("        "u8);
        }

        _units += NewVariable.Units(width);
        int alignment = width > 0 ? 0 : 1;
        if (_stored.DisplayIntegers == 3)
            Integers(_display, (int)variable.Level, Math.Clamp(variable.Width, 10, 40), alignment);
        else if (_stored.DisplayIntegers == 2)
            Integers(_display, (int)variable.Level, alignment);
        return name;
    }

    private void Finish(Stream stream)
    {
        // The header's signature, size of a case, compression and bias follow from how we write the cases.
        List<byte> all = [];
        byte[] header = _stored.Header;
        all.AddRange([.. "$FL2"u8, .. header[4..68]]);
        Integers(all, _units, 1);
        all.AddRange(_weightUnit > 0 ? Integer(_weightUnit) : header[76..80]);
        all.AddRange([.. header[80..84], .. Number(CaseWriter.Bias), .. header[92..]]);

        void Copy(int type) => all.AddRange(_stored.Records[type].SelectMany(record => record));
        Copy(VariableRecord);
        all.AddRange(_variables);
        Copy(ValueLabelsRecord);
        all.AddRange(_labels);
        Copy(DocumentRecord);

        List<SavExtension> extensions = [.. _stored.Extensions];
        Extend(extensions, DisplayRecord, sizeof(int), old => [.. old, .. _display]);
        Extend(extensions, LongNamesRecord, 1, old => WithPairs(old, _longNames, end: ""));
        Extend(extensions, LongTextsRecord, 1, old => WithPairs(old, _longTexts, end: "\t"));
        foreach (var (kind, itemSize, data) in extensions.Where(extension => extension.Data is not []))
        {
            Integers(all, ExtensionRecord, kind, itemSize, data.Length / itemSize);
            all.AddRange(data);
        }

        Integers(all, EndOfDictionary, 0);
        stream.Write([.. all]);
    }

    /// <summary>Changes the extension record of a kind, or adds one in the usual order if there is none.</summary>
    private static void Extend(List<SavExtension> extensions, int kind, int itemSize, Func<byte[], byte[]> change)
    {
        if (extensions.FindIndex(extension => extension.Kind == kind) is >= 0 and int at)
            extensions[at] = extensions[at] with { Data = change(extensions[at].Data) };
        else
            extensions.Insert(extensions.TakeWhile(one => one.Kind < kind).Count(), new(kind, itemSize, change([])));
    }

    /// <summary>Appends NAME=value pairs to a record that has such pairs between tabs.</summary>
    private byte[] WithPairs(byte[] old, List<string> pairs, string end) =>
        pairs is []
            ? old
            :
            [
                .. old,
                .. _stored.Encoding.GetBytes(
                    (old is [] or [.., (byte)'\t'] ? "" : "\t") + string.Join('\t', pairs) + end
                ),
            ];

    private byte[] Label(string text, int maxBytes) =>
        _stored.Encoding.GetBytes(SavTexts.Label(text, maxBytes, _stored.Encoding));

    private static void Padded(List<byte> record, byte[] bytes, int multiple) =>
        record.AddRange([.. bytes, .. Enumerable.Repeat((byte)' ', -bytes.Length & (multiple - 1))]);

    private void Integers(List<byte> record, params int[] values) => record.AddRange(values.SelectMany(Integer));

    private byte[] Integer(int value) =>
        BitConverter.GetBytes(
            _stored.BigEndian == BitConverter.IsLittleEndian ? BinaryPrimitives.ReverseEndianness(value) : value
        );

    private byte[] Number(double value)
    {
        var bytes = new byte[Unit];
        ByteStream.Write(bytes, value, _stored.BigEndian);
        return bytes;
    }
}
