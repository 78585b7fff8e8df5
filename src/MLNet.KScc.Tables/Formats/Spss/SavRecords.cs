using System.IO.Compression;

namespace MLNet.KScc.Tables.Formats;

/// <summary>Reads an SPSS file as records: first the names of its variables, and then its cases (rows).</summary>
internal sealed class SavRecords : Records
{
    private const int Unit = SavVariable.Unit;

    /// <summary>
    /// The special one-byte codes of SPSS's compression. Codes 1 to 251 stand for small numbers. Literal means that the
    /// value is stored uncompressed, in 8 bytes after the current group of eight codes.
    /// </summary>
    public const byte EndOfData = 252,
        Literal = 253,
        Spaces = 254,
        NoValue = 255;

    private readonly FileStream _file;
    private readonly SavDictionary _dictionary;
    private readonly SavVariable[][] _lists;
    private readonly byte[] _case;
    private readonly byte[] _codes = new byte[Unit];
    private Queue<long>? _blocks;
    private Stream _data = Stream.Null;
    private int _nextCode = Unit;

    private SavRecords(string path, SavDictionary dictionary)
        : base(startsWithNames: true)
    {
        _dictionary = dictionary;
        _case = new byte[dictionary.CaseBytes];
        _lists = Lists(dictionary);
        _file = RecordSource.OpenFile(path);
        _file.Position = dictionary.DataStart;
    }

    public override int Count => _dictionary.Variables.Count + _lists.Length;

    /// <summary>The current case as it is stored, without compression.</summary>
    public ReadOnlySpan<byte> Case => _case;

    public override ReadOnlySpan<char> this[int cell] =>
        cell >= _dictionary.Variables.Count ? List(_lists[cell - _dictionary.Variables.Count])
        : Line == 0 ? _dictionary.Variables[cell].Name
        : _dictionary.Variables[cell].Text(_case, FormatVersion);

    /// <summary>
    /// Whether a file starts with SPSS's signature. A zero byte must follow somewhere, which rules out a text file
    /// whose first column is called $FL2.
    /// </summary>
    public static bool IsStart(byte[] start) =>
        start is [0x24, 0x46, 0x4C, 0x32 or 0x33, ..] && start.AsSpan().Contains((byte)0);

    public static RecordSource Open(string path, TableOptions options, List<KSccNotice> notes)
    {
        using var file = RecordSource.OpenFile(path);
        var dictionary = new SavDictionary(file, TextEncoding.Lenient(options), notes);
        if (dictionary.Variables.FindAll(variable => variable.NeedsTally) is [_, ..] judged)
        {
            using var cases = new SavRecords(path, dictionary);
            for (cases.Read(); cases.Read(); options.CancellationToken.ThrowIfCancellationRequested())
                judged.ForEach(variable => variable.Tally(cases._case));
        }

        Declaration[] declarations =
        [
            .. dictionary.Variables.Select(variable => variable.Declare()),
            .. Lists(dictionary).Select(parts => new Declaration { IsList = true, Set = parts[0].Set }),
        ];
        return new RecordSource(() => new SavRecords(path, dictionary))
        {
            LineWord = "case",
            HeaderIsKnown = true,
            StoresNumbers = true,
            Declarations = declarations,
            CellsSince = dictionary.Variables.Max(variable => variable.CellsSince),
        };
    }

    /// <summary>Reads the dictionary's bytes. No case can be read afterwards.</summary>
    public StoredDictionary ReadDictionary() => _dictionary.ReadStored(_file);

    public override bool Read()
    {
        if (++Line == 0)
            return true;
        if (_dictionary.Cases >= 0 && Line > _dictionary.Cases)
            return false;
        for (int at = 0; at < _case.Length; at += Unit)
        {
            if (!ReadUnit(_case.AsSpan(at, Unit)))
                return at == 0 && _dictionary.Cases < 0 ? false : throw Damaged($"it is cut short at case {Line}");
        }

        return true;
    }

    public override void Dispose()
    {
        _data.Dispose();
        _file.Dispose();
    }

    /// <summary>
    /// Groups the variables of each multiple-answer question that is stored as "first answer", "second answer" and so
    /// on, rather than as tick boxes. The position of an answer does not matter, so the reader adds a column for each
    /// group with all of a case's answers, such as <c>tea|ale</c>.
    /// </summary>
    private static SavVariable[][] Lists(SavDictionary dictionary) =>
        [
            .. dictionary
                .Variables.Where(variable => variable.Set is { AreTickBoxes: false })
                .GroupBy(variable => variable.Set)
                .Select(set => set.ToArray()),
        ];

    private string List(SavVariable[] parts) =>
        Line == 0
            ? $"{parts[0].Set!.Question} (all answers)"
            : string.Join(
                '|',
                parts
                    .Select(part => part.Text(_case, Math.Max(FormatVersion, SavVariable.JudgedLabelsVersion)))
                    .Where(text => text != "")
                    .Distinct()
            );

    private static InvalidDataException Damaged(string fault) => ByteStream.Damaged(SavDictionary.Program, fault);

    /// <summary>
    /// Reads the next 8 bytes of a case, and returns false at the end of the data. Compressed data comes as eight
    /// one-byte codes at a time, followed by the units that no code could stand for.
    /// </summary>
    private bool ReadUnit(Span<byte> unit)
    {
        if (_dictionary.Compression == 0)
            return Fill(unit);
        byte code;
        do
        {
            if (_nextCode == Unit && !Fill(_codes))
                return false;
            _nextCode %= Unit;
        } while ((code = _codes[_nextCode++]) == 0);

        if (code is EndOfData or Literal)
            return code == Literal && Fill(unit);
        if (code == Spaces)
            unit.Fill((byte)' ');
        else
            ByteStream.Write(
                unit,
                code == NoValue ? SavVariable.Missing : code - _dictionary.Bias,
                _dictionary.BigEndian
            );
        return true;
    }

    /// <summary>
    /// Reads 8 bytes of the data, unpacking zlib blocks if the file has them. Returns false at the end of the data.
    /// </summary>
    private bool Fill(Span<byte> unit)
    {
        if (_dictionary.Compression < 2)
            return _file.ReadAtLeast(unit, Unit, throwOnEndOfStream: false) == Unit;
        _blocks ??= Blocks();
        while (!(unit = unit[Inflate(unit)..]).IsEmpty)
        {
            if (!_blocks.TryDequeue(out long start))
                return false;
            _data.Dispose();
            _file.Position = start;
            _data = new BufferedStream(new ZLibStream(_file, CompressionMode.Decompress, leaveOpen: true));
        }

        return true;
    }

    private int Inflate(Span<byte> into)
    {
        try
        {
            return _data.ReadAtLeast(into, into.Length, throwOnEndOfStream: false);
        }
        catch (Exception error) when (error is InvalidDataException or IOException)
        {
            throw Damaged($"case {Line} cannot be unpacked");
        }
    }

    /// <summary>Where each zlib block starts, from the index at the file's end.</summary>
    private Queue<long> Blocks()
    {
        var numbers = new ByteStream(_file, SavDictionary.Program, _dictionary.BigEndian);
        long Place(long after) =>
            numbers.Long() is var place && place > after && place <= _file.Length
                ? place
                : throw Damaged("it is cut short, or its index of blocks is wrong");

        // The data starts with two 8-byte file offsets: its own, and that of the block index. The index has 20 bytes
        // that are not needed here, and then the number of blocks.
        numbers.Skip(sizeof(long));
        _file.Position = Place(0);
        numbers.Skip(20);
        Queue<long> starts = [];
        for (long left = numbers.Int(), start = 0; left > 0; left--)
        {
            // Each index entry has a block's uncompressed offset, its offset in the file, and its uncompressed and
            // compressed lengths.
            numbers.Skip(sizeof(long));
            starts.Enqueue(start = Place(start));
            numbers.Skip(2, sizeof(int));
        }

        return starts;
    }
}
