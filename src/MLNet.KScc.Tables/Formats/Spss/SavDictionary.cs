using System.Globalization;
using System.Text;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// The part of an SPSS system file that comes before its cases (rows): the variables, their labels and the encoding.
/// The format is the one that GNU PSPP's manual describes.
/// </summary>
internal sealed class SavDictionary
{
    public const string Program = "SPSS";

    private const int Unit = SavVariable.Unit;

    /// <summary>The types of the records in a dictionary.</summary>
    public const int VariableRecord = 2,
        ValueLabelsRecord = 3,
        LabelOwnersRecord = 4,
        DocumentRecord = 6,
        ExtensionRecord = 7,
        EndOfDictionary = 999;

    /// <summary>The subtypes of the extension records that we use. Any other is only copied.</summary>
    public const int MachineRecord = 3,
        LimitsRecord = 4,
        SetsRecord = 7,
        DisplayRecord = 11,
        LongNamesRecord = 13,
        LongTextsRecord = 14,
        NewerSetsRecord = 19,
        EncodingRecord = 20,
        LongTextLabelsRecord = 21,
        LongTextMissingRecord = 22;

    /// <summary>A text variable of over 255 bytes is stored in parts, one for every 252 bytes of its width.</summary>
    public const int PartBytes = 252,
        MaxPartWidth = 255,
        MaxTextBytes = short.MaxValue;

    private const int HeaderBytes = 176;

    /// <summary>
    /// A case (row) is a sequence of 8-byte units. For each unit, this has the variable that starts there, or null if
    /// the unit continues a string variable.
    /// </summary>
    private readonly List<SavVariable?> _units = [];
    private readonly List<SavExtension> _extensions = [];

    /// <summary>Where each record lies in the file.</summary>
    private readonly List<(int Type, long Start, long End)> _records = [];
    private readonly ByteStream _in;
    private int _displayIntegers;

    public SavDictionary(Stream file, Encoding? encoding, List<KSccNotice> notes)
    {
        // After the signature and the product's name comes the integer 2 or 3, which shows the byte order.
        _in = new ByteStream(file, Program, bigEndian: new ByteStream(file, Program, false).Bytes(68)[64] == 0);
        _in.Skip(sizeof(int)); // The size of a case, which the variables show too.
        Compression = _in.Int();
        int weightUnit = _in.Int();
        Cases = _in.Int();
        Bias = _in.Number();
        _in.Skip(84); // The date, the time and the file's label.
        if (Compression is < 0 or > 2)
            throw _in.Damaged("its kind of compression is unknown");
        for (long start = file.Position; _in.Int() is var type and not EndOfDictionary; start = file.Position)
        {
            ReadRecord(type);
            _records.Add((type, start, file.Position));
        }

        _in.Skip(sizeof(int));
        DataStart = file.Position;

        Variables = [.. _units.OfType<SavVariable>()];
        if (Variables.Count == 0)
            throw _in.Damaged("it has no variables");
        ReadMeasures();
        ReadNames();
        Records.CheckSize(Variables.Count, 0);
        ReadLongTextValues();
        Encoding = encoding ?? StatedEncoding(notes);
        Variables.ForEach(variable => variable.DecodeLabels());
        SavSets.Assign(Extensions(SetsRecord).Concat(Extensions(NewerSetsRecord)), Variables, Encoding);
        Weight = _units.ElementAtOrDefault(weightUnit - 1);
    }

    public SavLabels Labels { get; } = new();

    public Encoding Encoding { get; }

    public List<SavVariable> Variables { get; }

    public SavVariable? Weight { get; }

    public bool BigEndian => _in.BigEndian;

    /// <summary>0 for none, 1 for byte codes, and 2 for byte codes in zlib blocks.</summary>
    public int Compression { get; }

    /// <summary>The number of cases, or -1 if the writer did not know it.</summary>
    public int Cases { get; }

    /// <summary>In compressed data, a byte code stands for the number that is the code minus this bias.</summary>
    public double Bias { get; }

    public int CaseBytes => _units.Count * Unit;

    public long DataStart { get; }

    /// <summary>Reads the bytes of the dictionary again, from the file that it was read from.</summary>
    public StoredDictionary ReadStored(Stream file)
    {
        byte[] Bytes(long start, long end)
        {
            file.Position = start;
            return new ByteStream(file, Program, BigEndian).Bytes(end - start);
        }

        SavVariable[] parts = [.. _units.OfType<SavVariable>()];
        return new(
            Bytes(0, HeaderBytes),
            _records.ToLookup(record => record.Type, record => Bytes(record.Start, record.End)),
            [.. _extensions],
            [.. _units.Select(variable => variable?.Parts[0].Width != 0)],
            [.. parts.Select(part => part.Name), .. parts.Select(part => Raw(part.ShortName))],
            Encoding,
            BigEndian
        )
        {
            DisplayIntegers = _displayIntegers,
        };
    }

    /// <summary>A name with one character for each byte, for comparing names before the encoding is known.</summary>
    private static string Raw(byte[] name) => Encoding.Latin1.GetString(name).TrimEnd(' ', '\0');

    private void ReadRecord(int type)
    {
        switch (type)
        {
            case VariableRecord:
                ReadVariable();
                break;
            case ValueLabelsRecord:
                ReadValueLabels();
                break;
            case DocumentRecord:
                _in.Skip(80L * _in.Int());
                break;
            case ExtensionRecord:
                int kind = _in.Int(),
                    itemSize = _in.Int();
                _extensions.Add(new(kind, itemSize, _in.Bytes((long)itemSize * _in.Int())));
                break;
            default:
                throw _in.Damaged($"it has a record of the unknown type {type}");
        }
    }

    private void ReadVariable()
    {
        // A width of -1 marks a record that only continues the previous string variable. A negative count of missing
        // values means that the first two of them are the ends of a range.
        int width = _in.Int(),
            hasLabel = _in.Int(),
            missing = _in.Int(),
            format = _in.Int();
        _in.Skip(sizeof(int)); // The write format.
        if (width is < -1 or > MaxPartWidth || missing is < -3 or -1 or > 3)
            throw _in.Damaged("a variable's type is unknown");
        var variable = new SavVariable(this)
        {
            ShortName = _in.Bytes(8),
            Format = format,
            Label = hasLabel == 0 ? [] : _in.Counted(),
        };
        _in.Skip(-variable.Label.Length & 3); // The label is padded to a multiple of 4 bytes.
        variable.Parts.Add((CaseBytes, width));
        if (missing < 0)
            variable.MissingRange = (_in.Number(), _in.Number());
        for (int i = 0; i < (missing < 0 ? -missing - 2 : missing); i++)
            variable.MissingValues.Add(_in.Bytes(Unit));
        _units.Add(width < 0 ? null : variable);
    }

    private void ReadValueLabels()
    {
        List<(byte[] Value, byte[] Label)> labels = [];
        for (int left = _in.Int(); left > 0; left--)
        {
            labels.Add((_in.Bytes(Unit), _in.Bytes(_in.Bytes(1)[0])));
            _in.Skip(-(labels[^1].Label.Length + 1) & 7); // With its length, a label fills a multiple of 8 bytes.
        }

        if (_in.Int() != LabelOwnersRecord)
            throw _in.Damaged("some value labels belong to no variable");
        List<SavVariable?> owners = [];
        for (int left = _in.Int(); left > 0; left--)
            owners.Add(_units.ElementAtOrDefault(_in.Int() - 1));
        Labels.Add(labels, owners);
    }

    private IEnumerable<byte[]> Extensions(int kind) =>
        _extensions.Where(found => found.Kind == kind).Select(found => found.Data);

    /// <summary>The NAME=value pairs, separated by tabs, in the extension records of one kind.</summary>
    private IEnumerable<(string Name, string Value)> Pairs(int kind) =>
        Extensions(kind)
            .SelectMany(data => Encoding.Latin1.GetString(data).Split('\t'))
            .Select(pair => pair.TrimEnd('\0').Split('=', 2))
            .Where(pair => pair.Length == 2)
            .Select(pair => (pair[0], pair[1]));

    /// <summary>
    /// Reads each variable's level of measurement. The display record has two or three integers for each variable, of
    /// which the first is 1 for nominal, 2 for ordinal and 3 for scale.
    /// </summary>
    private void ReadMeasures()
    {
        byte[] settings = Extensions(DisplayRecord).FirstOrDefault([]);
        int size = settings.Length / Variables.Count;
        if (size is not (8 or 12))
            return;
        _displayIntegers = size / sizeof(int);
        for (int j = 0; j < Variables.Count; j++)
        {
            Variables[j].Level = ByteStream.Whole(settings.AsSpan(j * size, sizeof(int)), BigEndian) switch
            {
                1 => MeasurementLevel.Nominal,
                2 => MeasurementLevel.Ordinal,
                3 => MeasurementLevel.Scale,
                _ => MeasurementLevel.Unstated,
            };
        }
    }

    /// <summary>
    /// Gives variables their long names, and merges the segments of each string variable of over 255 bytes.
    /// </summary>
    private void ReadNames()
    {
        if (Variables.Exists(variable => variable.Parts[0].Offset + variable.Parts[0].Width > CaseBytes))
            throw _in.Damaged("a text is wider than its place");
        var byName = Variables.ToLookup(variable => Raw(variable.ShortName), StringComparer.OrdinalIgnoreCase);
        foreach (var (name, longName) in Pairs(LongNamesRecord))
            byName[name].FirstOrDefault()?.LongName = Encoding.Latin1.GetBytes(longName);
        foreach (var (name, length) in Pairs(LongTextsRecord))
        {
            int first = Variables.FindIndex(variable => variable == byName[name].FirstOrDefault()),
                parts = int.TryParse(length, CultureInfo.InvariantCulture, out int bytes)
                && bytes is > 0 and <= MaxTextBytes
                    ? (bytes + PartBytes - 1) / PartBytes
                    : 0;
            if (first < 0 || parts == 0 || first + parts > Variables.Count)
                throw _in.Damaged("a long text lacks some of its parts");
            Variables[first]
                .Parts.AddRange([.. Variables.GetRange(first + 1, parts - 1).Select(part => part.Parts[0])]);
            Variables.RemoveRange(first + 1, parts - 1);
        }
    }

    /// <summary>Reads the value labels and missing values of text variables that are wider than eight bytes.</summary>
    private void ReadLongTextValues()
    {
        var byName = Variables.ToLookup(
            variable => Raw(variable.LongName ?? variable.ShortName),
            StringComparer.OrdinalIgnoreCase
        );
        foreach (var labels in Extensions(LongTextLabelsRecord).Select(_in.Over))
        {
            while (!labels.AtEnd)
            {
                var variable = byName[Raw(labels.Counted())].FirstOrDefault();
                labels.Skip(sizeof(int)); // The variable's width.
                List<(byte[], byte[])> record = [];
                for (int left = labels.Int(); left > 0; left--)
                    record.Add((labels.Counted(), labels.Counted()));
                Labels.Add(record, [variable]);
            }
        }

        foreach (var missing in Extensions(LongTextMissingRecord).Select(_in.Over))
        {
            while (!missing.AtEnd)
            {
                var variable = byName[Raw(missing.Counted())].FirstOrDefault();
                int count = missing.Bytes(1)[0],
                    length = missing.Int();
                for (int i = 0; i < count; i++)
                {
                    // Some writers repeat the length before each value.
                    byte[] start = missing.Bytes(4);
                    bool repeated = i > 0 && _in.Over(start).Int() == length;
                    byte[] value = repeated ? missing.Bytes(length) : [.. start, .. missing.Bytes(length - 4L)];
                    variable?.MissingValues.Add(value);
                }
            }
        }
    }

    /// <summary>
    /// The encoding that the file names, or else windows-1252. In that case the user gets a notice, if the file has
    /// string variables or non-ASCII labels.
    /// </summary>
    private Encoding StatedEncoding(List<KSccNotice> notes)
    {
        byte[]? name = Extensions(EncodingRecord).FirstOrDefault();
        byte[]? machine = Extensions(MachineRecord).FirstOrDefault(data => data.Length == 32);

        // The machine record ends with a code page. Old versions of SPSS write 2 or 3 there regardless of the real
        // encoding, so only larger numbers are trusted.
        int page = machine is null ? 0 : _in.Over(machine[28..]).Int();
        try
        {
            if (name is not null || page > 3)
                return name is not null ? Encoding.GetEncoding(Raw(name)) : Encoding.GetEncoding(page);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            // An encoding that is unknown here is treated as one that is not stated.
        }

        var texts = Labels.Texts.Concat(Variables.Select(variable => variable.Label));
        if (Variables.Exists(variable => variable.Parts[0].Width > 0) || !texts.All(text => Ascii.IsValid(text)))
            notes.Add(
                new(
                    NoticeKind.Encoding,
                    "The file names no known encoding, so it was read as windows-1252. "
                        + "If names look wrong, name its encoding.",
                    remedy: FlagName.Encoding
                )
            );
        return Encoding.GetEncoding(1252);
    }
}
