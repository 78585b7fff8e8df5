using System.Globalization;
using System.Runtime.InteropServices;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>
/// What each person has in one column over all their rows: a first value, a sum of numbers, and which values occur. Its
/// memory follows the people, not the rows.
/// </summary>
internal sealed class PersonCells
{
    /// <summary>
    /// Rows are added in batches. Each goes to a far place in memory, and a tight loop lets the processor wait for many
    /// such places at once.
    /// </summary>
    public const int BatchRows = 256;

    /// <summary>The most values for which it keeps a bit for each person.</summary>
    public const int MostTracked = 256;

    /// <summary>Once a column is known to vary within people, it learns no more texts than this.</summary>
    private const int MostTexts = 20_000;

    /// <summary>
    /// A column is constant within people if it varies for at most this share of those with several values.
    /// </summary>
    private const double Slips = 0.02;

    private readonly TextIndex _texts = new();
    private readonly List<Text> _known = [];
    private readonly List<long> _rows = [];
    private readonly Text[] _batch = new Text[BatchRows];
    private readonly Dictionary<string, int> _byFolded = [];
    private readonly List<ulong[]> _bits = [];
    private readonly (TextFolding Normalising, HashSet<string> Missing, FoldSource Source) _rules;

    /// <summary>For a column of lists, the bits that each text sets.</summary>
    private readonly List<int[]>? _listed;
    private readonly bool _tracksAny;
    private readonly bool _mayForget;
    private Person[] _people = [];
    private (double Sum, long Count)[] _sums = [];
    private bool _isFull;

    /// <param name="source">How to read the cells.</param>
    /// <param name="folding">Which differences between values to pass over.</param>
    /// <param name="tracked">The values to keep bits for. If null, the first that occur.</param>
    /// <param name="mayForget">Whether first values are needed only if the column proves constant.</param>
    public PersonCells(FoldSource source, TextFolding folding, IEnumerable<string>? tracked, bool mayForget)
    {
        _rules = (folding, ["", .. source.MissingValues.Select(text => folding.Normalise(text))], source);
        (_tracksAny, _mayForget, _listed) = (true, mayForget && !source.IsList, source.IsList ? [] : null);
        foreach (string value in tracked ?? [])
            Code(value);
        _tracksAny = tracked is null;
    }

    /// <summary>How many people have two different values.</summary>
    public long Varying => PeopleWith(Marks.Varies);

    public bool IsConstant => !_isFull && Varying <= Slips * PeopleWith(Marks.Repeats);

    /// <summary>How many cells are not blank, and how many of those are numbers.</summary>
    public (long Filled, long Numbers) Cells { get; private set; }

    /// <summary>Each value in its first spelling, with its rows, and with its people if it has bits.</summary>
    public IEnumerable<(string Text, long Rows, long? People)> Values =>
        _byFolded.Values.Select(code =>
            (
                _texts.Texts[code].Trim(),
                _rows[code],
                _known[code].Bits < 0 ? (long?)null : _bits[_known[code].Bits].Sum(word => (long)ulong.PopCount(word))
            )
        );

    /// <summary>Makes room for so many people.</summary>
    public void Grow(int people)
    {
        Array.Resize(ref _people, people);
        Array.Resize(ref _sums, _rules.Source.Style is null ? 0 : people);
        foreach (ref ulong[] bits in CollectionsMarshal.AsSpan(_bits))
            Array.Resize(ref bits, (people + 63) / 64);
    }

    /// <summary>Reads the cell of one row of a batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int row, ReadOnlySpan<char> cell)
    {
        int code = _texts.Find(cell);
        if (code < 0 && !_isFull)
            code = Code(cell.ToString());
        _batch[row] = code >= 0 ? _known[code] : Unlisted(cell);
    }

    /// <summary>Adds a batch's cells to their people, of whom -1 is nobody.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> people)
    {
        var rows = CollectionsMarshal.AsSpan(_rows);
        var (filled, numbers) = Cells;
        for (int row = 0; row < people.Length; row++)
        {
            var (person, text) = (people[row], _batch[row]);
            if (person < 0 || text.Value == Text.Blank)
                continue;
            ref var own = ref _people[person];
            own.First = own.First == 0 ? text.Value + 1 : own.First;
            own.Marks |= (own.Marks & Marks.Filled) != 0 ? Marks.Repeats : Marks.Filled;
            own.Marks |= own.First != text.Value + 1 ? Marks.Varies : 0;
            filled++;
            if (text.Value < rows.Length)
                rows[text.Value]++;
            if (text.Bits >= 0)
                _bits[text.Bits][person >> 6] |= 1UL << person;
            foreach (int option in _listed?[text.Value] ?? [])
                _bits[option][person >> 6] |= 1UL << person;
            if (!double.IsFinite(text.Number))
                continue;
            (_sums[person].Sum, _sums[person].Count) = (_sums[person].Sum + text.Number, _sums[person].Count + 1);
            numbers++;
        }

        Cells = (filled, numbers);
    }

    public string First(int person) => _people[person].First == 0 ? "" : _texts.Texts[_people[person].First - 1];

    /// <summary>
    /// A mean to five digits or two decimals, whichever is finer. More would only make many distinct texts to keep.
    /// </summary>
    public static string Rounded(double mean) =>
        Math.Abs(mean) < 1000 ? mean.ToString("G5", CultureInfo.InvariantCulture) : CellText.Of(Math.Round(mean, 2));

    public string Mean(int person) =>
        _sums is [] || _sums[person].Count == 0 ? "" : Rounded(_sums[person].Sum / _sums[person].Count);

    /// <summary>Gives a person's yes or no for a tracked value, or a blank if they have no value at all.</summary>
    public Func<int, string> Has(string value)
    {
        ulong[] bits = _byFolded.TryGetValue(_rules.Normalising.Normalise(value), out int code) && _known[code].Bits >= 0
            ? _bits[_known[code].Bits]
            : new ulong[(_people.Length + 63) / 64];
        return person =>
            (bits[person >> 6] >> person & 1) == 1 ? ResultNames.Chosen
            : _people[person].First == 0 ? ""
            : "no";
    }

    private int PeopleWith(Marks mark) => _people.Count(person => person.Marks.HasFlag(mark));

    /// <summary>Learns a new text. Its spellings share the code of the first.</summary>
    private int Code(string cell)
    {
        int code = _texts.Add(cell);
        if (code < _known.Count)
            return code;
        string folded = _rules.Normalising.Normalise(cell);
        if (_rules.Missing.Contains(folded))
            _known.Add(new(Text.Blank, -1, double.NaN));
        else if (!_byFolded.TryAdd(folded, code))
            _known.Add(_known[_byFolded[folded]]);
        else
            _known.Add(new(code, _tracksAny && _bits.Count < MostTracked ? Track() : -1, _rules.Source.NumberOf(cell)));
        _rows.Add(0);
        _listed?.Add(_tracksAny ? [] : OptionsIn(folded));
        if (_mayForget && code > 0 && code % MostTexts == 0)
            _isFull = Varying > Math.Max(100, 5 * Slips * PeopleWith(Marks.Repeats));
        return code;
    }

    /// <summary>The bits of the tracked values that stand between separators in a folded list.</summary>
    private int[] OptionsIn(string list)
    {
        static string Marked(string text) =>
            $"\n{string.Join('\n', text.Split(AnswerLists.Separators.ToCharArray(), StringSplitOptions.TrimEntries))}\n";
        string cell = Marked(ArrayText.IsArray(list) ? ArrayText.Unwrapped(list) : list);
        return
        [
            .. from option in _byFolded.Take(_bits.Count)
            where cell.Contains(Marked(option.Key), StringComparison.Ordinal)
            select _known[option.Value].Bits,
        ];
    }

    private int Track()
    {
        _bits.Add(new ulong[(_people.Length + 63) / 64]);
        return _bits.Count - 1;
    }

    /// <summary>A text that came too late to be learned. It counts as a number, but as no value of its own.</summary>
    private Text Unlisted(ReadOnlySpan<char> cell)
    {
        if (_rules.Source.Style is null)
            return new(cell.IsWhiteSpace() ? Text.Blank : Text.Unlisted, -1, double.NaN);
        string text = cell.ToString();
        return _rules.Missing.Contains(_rules.Normalising.Normalise(text))
            ? new(Text.Blank, -1, double.NaN)
            : new(Text.Unlisted, -1, _rules.Source.NumberOf(text));
    }

    /// <summary>Whether a person has a value, has had a second cell with one, and has two different ones.</summary>
    [Flags]
    private enum Marks
    {
        Filled = 1,
        Repeats = 2,
        Varies = 4,
    }

    /// <summary>What a text means.</summary>
    /// <param name="Value">The code of its first spelling, <see cref="Blank"/> or <see cref="Unlisted"/>.</param>
    /// <param name="Bits">The index of its bits, or -1.</param>
    /// <param name="Number">Its number, or NaN.</param>
    private readonly record struct Text(int Value, int Bits, double Number)
    {
        public const int Blank = -1;
        public const int Unlisted = int.MaxValue - 1;
    }

    /// <summary>One person, with the code of their first value plus 1, or 0 if they have none.</summary>
    private record struct Person(int First, Marks Marks);
}
