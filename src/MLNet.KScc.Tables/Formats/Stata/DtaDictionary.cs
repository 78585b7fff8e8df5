using System.Globalization;
using System.Text;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Everything in a Stata file except its rows: the variables, which come before the rows, and the long texts and value
/// labels, which come after. All releases of the format have the same sections in the same order. They differ in the
/// widths of fields, and from release 117 on each section stands between XML-like tags.
/// </summary>
internal sealed class DtaDictionary
{
    private const string Program = "Stata";

    private readonly ByteStream _in;
    private readonly int _release;
    private readonly Dictionary<(long Variable, long Row), (long Start, int Length)> _longTexts = [];

    /// <summary>
    /// A cell of long text (Stata's strL type) holds an 8-byte key to a string that is stored after the rows. The key
    /// is a variable number followed by a row number. This is how many of the 8 bytes hold the variable number.
    /// </summary>
    private readonly int _keyVariableBytes;

    public DtaDictionary(Stream file)
    {
        (_release, _in) = Start(file);
        Tag("</byteorder><K>");
        long count = _in.Whole(_release < 119 ? 2 : 4);
        Tag("</K><N>");
        Rows = _in.Whole(_release < 118 ? 4 : 8);
        Tag("</N><label>");
        _in.Skip(IsTagged ? _in.Whole(_release < 118 ? 1 : 2) : 81);
        Tag("</label><timestamp>");
        _in.Skip(IsTagged ? _in.Whole(1) : 18);

        // The map lists the file offset of each section. It is skipped, since the sections are read in order.
        Tag("</timestamp></header><map>");
        _in.Skip(IsTagged ? 14 : 0, sizeof(long));
        Tag("</map>");
        Records.CheckSize(count, 0);
        Variables = count > 0 ? ReadVariables((int)count) : throw _in.Damaged("it has no variables");
        ReadCharacteristics();

        Tag("<data>");
        DataStart = _in.Position;
        _in.Skip(Rows, RowBytes);
        Records.CheckSize(count, Rows);
        Tag("</data><strls>");
        while (IsTagged && _in.Takes("GSO"u8))
            ReadLongText();
        Tag("</strls><value_labels>");
        while (IsTagged ? _in.Takes("<lbl>"u8) : !_in.AtEnd)
            ReadValueLabels();
        Tag("</value_labels>");
        _keyVariableBytes =
            _release < 118 ? 4
            : _release == 118 || HasKeysOf118(file) ? 2
            : 3;
    }

    public DtaVariable[] Variables { get; }

    /// <summary>The sets of value labels by name, without the labels of missing values.</summary>
    public Dictionary<string, (int Code, byte[] Text)[]> LabelSets { get; } = [];

    /// <summary>
    /// The name of the variable that <c>svyset</c> made the survey's weight. It is empty if there is none.
    /// </summary>
    public byte[] WeightName { get; private set; } = [];

    public bool BigEndian => _in.BigEndian;

    public long Rows { get; }

    public int RowBytes => Variables[^1].Place.End.Value;

    public long DataStart { get; }

    private bool IsTagged => _release >= 117;

    private int NameBytes => _release < 118 ? 33 : 129;

    /// <summary>Cuts a fixed-width string field at its first zero byte. The bytes after that are garbage.</summary>
    public static ReadOnlySpan<byte> Ended(ReadOnlySpan<byte> field) =>
        field.IndexOf((byte)0) is >= 0 and int end ? field[..end] : field;

    /// <summary>The position and length in the file of the long text that a key refers to.</summary>
    public (long Start, int Length) LongText(ReadOnlySpan<byte> key)
    {
        var place = Place(key, _keyVariableBytes);
        return _longTexts.TryGetValue(place, out var text) || place == (0, 0)
            ? text
            : throw _in.Damaged("a long text is missing");
    }

    /// <summary>Reads the release and the byte order.</summary>
    private static (int Release, ByteStream Bytes) Start(Stream file)
    {
        var start = new ByteStream(file, Program, bigEndian: false);
        int release;
        bool bigEndian;
        if (start.Takes("<stata_dta><header><release>"u8))
        {
            if (!int.TryParse(start.Bytes(3), CultureInfo.InvariantCulture, out release) || release < 117)
                throw start.Damaged("its release is unknown");
            start.Skip("</release><byteorder>".Length);
            bigEndian = start.Bytes(3) is [(byte)'M', ..];
        }
        else
        {
            byte[] first = start.Bytes(4);
            (release, bigEndian) = first[0] != '<' ? (first[0], first[1] == 1) : throw start.Damaged("it is cut short");
        }

        return release is >= 113 and <= 119
            ? (release, new ByteStream(file, Program, bigEndian))
            : throw ForeignFormats.Refusal($"a Stata data file of release {release}", "read_dta");
    }

    private static string Raw(byte[] text) => Encoding.Latin1.GetString(text);

    private (long Variable, long Row) Place(ReadOnlySpan<byte> key, int cut) =>
        (ByteStream.Whole(key[..cut], BigEndian), ByteStream.Whole(key[cut..], BigEndian));

    /// <summary>
    /// Whether a file of release 119 has long-text keys in the layout of release 118 (2 bytes for the variable number,
    /// not 3), as R's package haven writes them. The test takes the first stored long text, and checks whether the key
    /// in its cell, read in that layout, gives that cell's own variable and row.
    /// </summary>
    private bool HasKeysOf118(Stream file)
    {
        var (variable, row) = _longTexts.Keys.FirstOrDefault();
        if (row < 1 || row > Rows || variable < 1 || variable > Variables.Length)
            return false;
        file.Position = DataStart + ((row - 1) * RowBytes) + Variables[variable - 1].Place.Start.Value;
        return Place(_in.Bytes(sizeof(long)), 2) == (variable, row);
    }

    /// <summary>Skips the tags that must come next. Releases before 117 have none.</summary>
    private void Tag(string tags)
    {
        if (IsTagged && !_in.Takes(Encoding.ASCII.GetBytes(tags)))
            throw _in.Damaged($"it is cut short, or {tags} is not where it belongs");
    }

    private byte[] Text(int width) => Ended(_in.Bytes(width)).ToArray();

    private T[] Section<T>(string name, int count, Func<T> read)
    {
        Tag($"<{name}>");
        T[] items = [.. Enumerable.Range(0, count).Select(_ => read())];
        Tag($"</{name}>");
        return items;
    }

    private DtaVariable[] ReadVariables(int count)
    {
        var types = Section("variable_types", count, ReadType);
        var names = Section("varnames", count, () => Text(NameBytes));
        Section("sortlist", count + 1, () => _in.Whole(_release < 119 ? 2 : 4));
        var formats = Section("formats", count, () => Raw(Text(_release == 113 ? 12 : _release < 118 ? 49 : 57)));
        var sets = Section("value_label_names", count, () => Raw(Text(NameBytes)));
        var labels = Section("variable_labels", count, () => Text(_release < 118 ? 81 : 321));
        var variables = new DtaVariable[count];
        for (int j = 0, at = 0; j < count; j++)
            variables[j] = new(types[j].Type, at..(at += types[j].Bytes), names[j], formats[j], sets[j], labels[j]);
        return variables;
    }

    private (DtaType Type, int Bytes) ReadType()
    {
        // Before release 117 a type is one byte, with 251 to 255 for the numbers from byte to double.
        int code = (int)_in.Whole(IsTagged ? 2 : 1);
        var type = IsTagged || code < 251 ? (DtaType)code : DtaType.Byte - (code - 251);
        return type switch
        {
            DtaType.Byte => (type, 1),
            DtaType.Int => (type, 2),
            DtaType.Long or DtaType.Float => (type, 4),
            DtaType.Double or DtaType.LongText => (type, 8),
            _ when code is >= 1 and <= 2045 => (DtaType.Text, code),
            _ => throw _in.Damaged("a variable's type is unknown"),
        };
    }

    /// <summary>
    /// Finds the survey's weight among the characteristics. Those are notes that Stata's commands attach to the data,
    /// each with its owner's name, its own name and a text.
    /// </summary>
    private void ReadCharacteristics()
    {
        Tag("<characteristics>");
        while (IsTagged ? _in.Takes("<ch>"u8) : _in.Whole(1) != 0)
        {
            byte[] note = _in.Counted();
            if (note.Length > 2 * NameBytes && Ended(note.AsSpan(NameBytes)).SequenceEqual("_svy_wvar"u8))
                WeightName = Ended(note.AsSpan(2 * NameBytes)).ToArray();
            Tag("</ch>");
        }

        _in.Skip(IsTagged ? 0 : sizeof(int));
        Tag("</characteristics>");
    }

    private void ReadLongText()
    {
        var key = (Variable: _in.Whole(4), Row: _in.Whole(_release < 118 ? 4 : 8));
        _in.Skip(1); // Whether it is text or binary data.
        int length = _in.Int();
        _longTexts[key] = (_in.Position, length);
        _in.Skip(length);
    }

    /// <summary>
    /// Reads one set of value labels. It is stored as an array of offsets into a block of text, an array of the
    /// labelled numbers, and then the block of text.
    /// </summary>
    private void ReadValueLabels()
    {
        _in.Skip(sizeof(int)); // The length of the whole set.
        string name = Raw(Text(NameBytes));
        _in.Skip(3); // Padding.
        int count = _in.Int(),
            length = _in.Int();
        ByteStream starts = _in.Over(_in.Bytes(4L * count)),
            codes = _in.Over(_in.Bytes(4L * count));
        byte[] texts = _in.Bytes(length);
        var labels = new (int Code, byte[] Text)[count];
        long taken = 0;
        foreach (ref var label in labels.AsSpan())
        {
            int start = starts.Int();
            if (start < 0 || start > length || taken > length + (256L * count))
                throw _in.Damaged("its value labels overlap, or lie outside their text");
            label = (codes.Int(), Ended(texts.AsSpan(start)).ToArray());
            taken += label.Text.Length;
        }

        LabelSets[name] = Array.FindAll(labels, label => label.Code <= DtaVariable.MaxLong);
        Tag("</lbl>");
    }
}
