using System.Runtime.InteropServices;
using MLNet.KScc.Featurizing;
using MLNet.KScc.Tables.Cells;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>
/// Summarises one column for each person, over all of that person's rows: the first value, the sum of the numbers, and
/// a bit for each tracked value that says whether the person has it. Memory grows with the number of people, not of
/// rows. A "text" is a distinct cell string and its "code" is its index. Texts that differ only in spelling, such as by
/// case, are one "value".
/// </summary>
internal sealed class PersonCells
{
    /// <summary>
    /// Rows are added in batches. Each row's person is at a random place in memory, and a tight loop over a batch lets
    /// the processor fetch many such places at once.
    /// </summary>
    public const int BatchRows = 256;

    /// <summary>The most values for which each person gets a bit.</summary>
    public const int MaxTracked = 256;

    /// <summary>
    /// After every this many new distinct texts, the column checks whether it can stop storing them (see
    /// <see cref="IsFull"/>).
    /// </summary>
    private const int TextsPerCheck = 20_000;

    /// <summary>
    /// A column counts as constant for each person if its value varies for at most this share of the people who have
    /// several filled cells.
    /// </summary>
    private const double MaxVaryingShare = 0.02;

    private readonly FoldSource _source;
    private readonly TextRules _rules;
    private readonly TextIndex _texts = new();
    private readonly List<Text> _known = [];
    private readonly List<long> _rows = [];
    private readonly Text[] _batch = new Text[BatchRows];
    private readonly Dictionary<string, int> _byNormalised = [];
    private readonly List<ulong[]> _bits = [];

    /// <summary>
    /// The hashes of the tracked values. They let other spellings of those values be recognised after the column has
    /// stopped storing new texts.
    /// </summary>
    private readonly HashSet<ulong> _trackedHashes = [];

    /// <summary>
    /// For a column with several answers in a cell, such as <c>tea;ale</c>: by the code of each text, the indexes in
    /// <c>_bits</c> of the answers that it contains.
    /// </summary>
    private readonly List<int[]>? _listed;
    private readonly bool _tracksNewValues = true;
    private Person[] _people = [];
    private (double Sum, long Count)[] _sums = [];

    public PersonCells(FoldSource source, TextFolding normalising, bool takesSample)
    {
        Sample = takesSample ? new() : null;
        _source = source;
        _rules = new TextRules(normalising, source.MissingValues);
        _listed = source.IsList ? [] : null;
        foreach (string value in source.MissingValues.Concat(source.Tracked ?? []))
            Learn(value);
        _tracksNewValues = source.Tracked is null;
    }

    /// <summary>A sample of the column's values, if the pass takes one.</summary>
    public ValueSample? Sample { get; }

    /// <summary>
    /// Whether it has stopped learning new texts to save memory, which it does if there are very many and they vary
    /// within people. First values are then no longer known.
    /// </summary>
    public bool IsFull { get; private set; }

    /// <summary>How many people have two different values.</summary>
    public long Varying => PeopleWith(Seen.Varies);

    public bool IsConstant => Varying <= MaxVaryingShare * PeopleWith(Seen.Repeats);

    /// <summary>Whether some cell is neither blank nor a number.</summary>
    public bool HasText { get; private set; }

    /// <summary>
    /// Each value that occurs, with its number of rows and, if it is tracked, its number of people. A value that first
    /// occurred after <see cref="IsFull"/> was set is included only if it is common in the sample.
    /// </summary>
    public (string Text, long Rows, long? People)[] Values() =>
        [
            .. from code in _byNormalised.Values
            let bits = _known[code].Bits < 0 ? null : _bits[_known[code].Bits]
            let people = bits?.Sum(word => (long)ulong.PopCount(word))
            where _rows[code] > 0 || people > 0
            select (_texts.Texts[code].Trim(), _rows[code], people),
            .. from value in Sample?.Shared ?? []
            where IsFull && _texts.Find(value.Text) < 0
            select (value.Text, value.Rows, (long?)null),
        ];

    /// <summary>Makes room for the given number of people.</summary>
    public void Grow(int people)
    {
        Array.Resize(ref _people, people);
        Array.Resize(ref _sums, _source.Style is null ? 0 : people);
        foreach (ref ulong[] bits in CollectionsMarshal.AsSpan(_bits))
            Array.Resize(ref bits, (people + 63) / 64);
    }

    /// <summary>Reads the cell of one row of a batch.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int row, ReadOnlySpan<char> cell, ulong hashOfId)
    {
        int code = _texts.Find(cell);
        if (code < 0 && !IsFull)
            code = Learn(cell.ToString());
        Sample?.Add(cell, code, hashOfId);
        _batch[row] = code >= 0 ? _known[code] : Unlearned(cell);
    }

    /// <summary>Adds a batch's cells to their people. A row whose person is -1 is skipped.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> people)
    {
        var rows = CollectionsMarshal.AsSpan(_rows);
        for (int row = 0; row < people.Length; row++)
        {
            int person = people[row];
            var text = _batch[row];
            if (person < 0 || text.Value < 0)
                continue;
            ref var own = ref _people[person];
            own.First = own.First == 0 ? text.Value + 1 : own.First;
            own.Seen |= (own.Seen & Seen.Filled) != 0 ? Seen.Repeats : Seen.Filled;
            own.Seen |= own.First != text.Value + 1 ? Seen.Varies : 0;
            if (text.Value < rows.Length)
                rows[text.Value]++;
            if (text.Bits >= 0)
                _bits[text.Bits][person >> 6] |= 1UL << person;
            foreach (int option in _listed?[text.Value] ?? [])
                _bits[option][person >> 6] |= 1UL << person;
            if (double.IsFinite(text.Number))
                _sums[person] = (_sums[person].Sum + text.Number, _sums[person].Count + 1);
            else
                HasText = true;
        }
    }

    public string First(int person) => _people[person].First == 0 ? "" : _texts.Texts[_people[person].First - 1];

    public string Mean(int person) => _sums is [] ? "" : FoldedNumber.Rounded(_sums[person].Sum / _sums[person].Count);

    /// <summary>
    /// Makes the function that gives each person's yes or no for a tracked value. It gives a blank for someone who has
    /// no value at all.
    /// </summary>
    public Func<int, string> Has(string value)
    {
        ulong[] bits =
            _byNormalised.TryGetValue(_rules.Normalising.Normalise(value), out int code) && _known[code].Bits >= 0
                ? _bits[_known[code].Bits]
                : new ulong[(_people.Length + 63) / 64];
        return person =>
            (bits[person >> 6] >> person & 1) == 1 ? ResultNames.Chosen
            : _people[person].First == 0 ? ""
            : "no";
    }

    private int PeopleWith(Seen flag) => _people.Count(person => (person.Seen & flag) != 0);

    /// <summary>Gives a text its code. All spellings of one value share the <see cref="Text"/> of the first.</summary>
    private int Learn(string cell)
    {
        int code = _texts.Add(cell);
        if (code < _known.Count)
            return code;
        string normalised = _rules.Normalising.Normalise(cell);
        if (_rules.IsMissing(normalised))
            _known.Add(Text.Blank);
        else if (!_byNormalised.TryAdd(normalised, code))
            _known.Add(_known[_byNormalised[normalised]]);
        else
            _known.Add(new(code, Track(cell), _source.NumberOf(cell)));
        _rows.Add(0);
        Sample?.Learn(cell);
        _listed?.Add(_tracksNewValues ? [] : OptionsIn(normalised));

        // Stop storing texts only if the column varies far more than a constant one may. If it proved constant after
        // all, the file would have to be read again to get the first values.
        if (_source is { KeepsAllTexts: false, IsList: false } && code > 0 && code % TextsPerCheck == 0)
            IsFull |= Varying > Math.Max(100, 5 * MaxVaryingShare * PeopleWith(Seen.Repeats));
        return code;
    }

    /// <summary>
    /// The indexes in <c>_bits</c> of the tracked answers that occur in a normalised cell such as <c>tea;ale</c>.
    /// </summary>
    private int[] OptionsIn(string list)
    {
        static string Delimited(string text) =>
            $"\n{string.Join('\n', text.Split(AnswerLists.Separators.ToCharArray(), StringSplitOptions.TrimEntries))}\n";
        string cell = Delimited(ArrayText.IsArray(list) ? ArrayText.Unwrapped(list) : list);
        return
        [
            .. from option in _byNormalised.Take(_bits.Count)
            where cell.Contains(Delimited(option.Key), StringComparison.Ordinal)
            select _known[option.Value].Bits,
        ];
    }

    /// <summary>
    /// Allocates a bit set, with one bit for each person, for a new value if that value is to be tracked.
    /// </summary>
    /// <returns>The index of the bit set in <c>_bits</c>, or -1 if the value is not tracked.</returns>
    private int Track(string value)
    {
        if (!_tracksNewValues || _bits.Count == MaxTracked)
            return -1;
        _trackedHashes.Add(TextHash.Of(value.AsSpan().Trim(), ignoreCase: true));
        _bits.Add(new ulong[(_people.Length + 63) / 64]);
        return _bits.Count - 1;
    }

    /// <summary>
    /// Interprets a text that first occurs after <see cref="IsFull"/> was set. Its number is still parsed. In place of
    /// a code it gets a hash that is larger than any code, which is enough to see whether a person's values vary.
    /// </summary>
    private Text Unlearned(ReadOnlySpan<char> cell)
    {
        ulong hash = TextHash.Of(cell.Trim(), ignoreCase: true);
        if (_trackedHashes.Contains(hash))
            return _known[Learn(cell.ToString())];
        int value = (1 << 30) + (int)(hash >> 35);
        if (_source.Style is null)
            return cell.IsWhiteSpace() ? Text.Blank : new(value, -1, double.NaN);
        string text = cell.ToString();
        return _rules.IsMissing(_rules.Normalising.Normalise(text))
            ? Text.Blank
            : new(value, -1, _source.NumberOf(text));
    }

    /// <summary>
    /// What has been seen for a person so far: one filled cell, a second filled cell, and two different values.
    /// </summary>
    [Flags]
    private enum Seen
    {
        Filled = 1,
        Repeats = 2,
        Varies = 4,
    }

    /// <summary>What a text means.</summary>
    /// <param name="Value">The code of its value's first spelling, or -1 for a missing cell.</param>
    /// <param name="Bits">The index of its value's bit set in <c>_bits</c>, or -1 if the value is not tracked.</param>
    /// <param name="Number">Its number, or NaN.</param>
    private readonly record struct Text(int Value, int Bits, double Number)
    {
        public static readonly Text Blank = new(-1, -1, double.NaN);
    }

    /// <summary>One person, with the code of their first value plus 1, or 0 if they have none.</summary>
    private record struct Person(int First, Seen Seen);
}
