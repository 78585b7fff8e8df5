using System.Runtime.InteropServices;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>
/// What each person has in one column over all their rows: a first value, a sum of numbers, and which values occur. Its
/// memory follows the people, not the rows.
/// </summary>
internal sealed class PersonCells
{
    /// <summary>The most values for which it keeps a bit for each person.</summary>
    public const int MostTracked = 256;

    /// <summary>Once a column is known to vary within people, it learns no more texts than this.</summary>
    private const int MostTexts = 20_000;

    /// <summary>A column is constant within people if it varies for at most this share of those with several values.</summary>
    private const double Slips = 0.02;

    private readonly TextIndex _texts = new();
    private readonly List<Text> _known = [];
    private readonly Dictionary<string, int> _byFolded = [];
    private readonly List<ulong[]> _bits = [];
    private readonly (TextFolding Folding, HashSet<string> Missing, NumberStyle? Style) _rules;
    private readonly bool _tracksAny;
    private readonly bool _mayForget;
    private Person[] _people = [];
    private long _repeating;
    private bool _isFull;

    /// <param name="source">How to read the cells.</param>
    /// <param name="folding">Which differences between values to pass over.</param>
    /// <param name="tracked">The values to keep bits for. If null, the first that occur.</param>
    /// <param name="mayForget">Whether first values are needed only if the column proves constant.</param>
    public PersonCells(FoldSource source, TextFolding folding, IEnumerable<string>? tracked, bool mayForget)
    {
        _rules = (folding, ["", .. source.MissingValues.Select(text => folding.Fold(text))], source.Style);
        (_tracksAny, _mayForget) = (true, mayForget);
        foreach (string value in tracked ?? [])
            Code(value);
        _tracksAny = tracked is null;
    }

    /// <summary>How many people have two different values.</summary>
    public long Varying { get; private set; }

    public bool IsConstant => !_isFull && Varying <= Slips * _repeating;

    /// <summary>How many cells are not blank, and how many of those are numbers.</summary>
    public (long Filled, long Numbers) Cells { get; private set; }

    /// <summary>Each value in its first spelling, with its rows, and with its people if it has bits.</summary>
    public IEnumerable<(string Text, long Rows, long? People)> Values =>
        _byFolded.Values.Select(code =>
            (
                _texts.Texts[code].Trim(),
                _known[code].Rows,
                _known[code].Bits < 0 ? (long?)null : _bits[_known[code].Bits].Sum(word => (long)ulong.PopCount(word))
            )
        );

    /// <summary>Makes room for so many people.</summary>
    public void Grow(int people)
    {
        Array.Resize(ref _people, people);
        foreach (ref ulong[] bits in CollectionsMarshal.AsSpan(_bits))
            Array.Resize(ref bits, (people + 63) / 64);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(int person, ReadOnlySpan<char> cell)
    {
        int code = _texts.Find(cell);
        if (code < 0 && !_isFull)
            code = Code(cell.ToString());
        var text = code >= 0 ? _known[code] : Unlisted(cell);
        if (text.Value == Text.Blank)
            return;

        ref var own = ref _people[person];
        if (own.State == PersonState.Empty)
            (own.State, own.First) = (PersonState.One, text.Value);
        else if (own.State != PersonState.Varies)
            Repeat(ref own, text.Value);
        bool isNumber = double.IsFinite(text.Number);
        if (isNumber)
            (own.Sum, own.Numbers) = (own.Sum + text.Number, own.Numbers + 1);
        Cells = (Cells.Filled + 1, Cells.Numbers + (isNumber ? 1 : 0));
        if (code >= 0)
            CollectionsMarshal.AsSpan(_known)[text.Value].Rows++;
        if (text.Bits >= 0)
            _bits[text.Bits][person >> 6] |= 1UL << person;
    }

    public string First(int person) => _people[person].State == PersonState.Empty ? "" : _texts.Texts[_people[person].First];

    /// <summary>The mean, to seven digits so that the order of the rows hardly shows in it.</summary>
    public string Mean(int person) =>
        _people[person] is { Numbers: > 0 } own ? CellText.Of((float)(own.Sum / own.Numbers)) : "";

    /// <summary>Gives a person's yes or no for a tracked value, or a blank if they have no value at all.</summary>
    public Func<int, string> Has(string value)
    {
        ulong[] bits = _byFolded.TryGetValue(_rules.Folding.Fold(value), out int code) && _known[code].Bits >= 0
            ? _bits[_known[code].Bits]
            : new ulong[(_people.Length + 63) / 64];
        return person =>
            (bits[person >> 6] >> person & 1) == 1 ? ResultNames.Chosen
            : _people[person].State == PersonState.Empty ? ""
            : "no";
    }

    private void Repeat(ref Person own, int value)
    {
        _repeating += own.State == PersonState.One ? 1 : 0;
        own.State = own.First == value ? PersonState.Same : PersonState.Varies;
        Varying += own.State == PersonState.Varies ? 1 : 0;
    }

    /// <summary>Learns a new text. Its spellings share the code of the first.</summary>
    private int Code(string cell)
    {
        int code = _texts.Add(cell);
        if (code < _known.Count)
            return code;
        string folded = _rules.Folding.Fold(cell);
        if (_rules.Missing.Contains(folded))
            _known.Add(new(Text.Blank, -1, double.NaN));
        else if (!_byFolded.TryAdd(folded, code))
            _known.Add(_known[_byFolded[folded]]);
        else
            _known.Add(new(code, _tracksAny && _bits.Count < MostTracked ? Track() : -1, _rules.Style?.Parse(cell) ?? double.NaN));
        _isFull = _mayForget && code >= MostTexts && Varying > Math.Max(100, 5 * Slips * _repeating);
        return code;
    }

    private int Track()
    {
        _bits.Add(new ulong[(_people.Length + 63) / 64]);
        return _bits.Count - 1;
    }

    /// <summary>A text that came too late to be learned. It counts as a number, but as no value of its own.</summary>
    private Text Unlisted(ReadOnlySpan<char> cell)
    {
        if (_rules.Style is not { } style)
            return new(cell.IsWhiteSpace() ? Text.Blank : 0, -1, double.NaN);
        string text = cell.ToString();
        return _rules.Missing.Contains(_rules.Folding.Fold(text))
            ? new(Text.Blank, -1, double.NaN)
            : new(0, -1, style.Parse(text) ?? double.NaN);
    }

    private enum PersonState : byte
    {
        Empty,
        One,
        Same,
        Varies,
    }

    /// <summary>What a text means.</summary>
    /// <param name="Value">The code of its first spelling, or <see cref="Blank"/>.</param>
    /// <param name="Bits">The index of its bits, or -1.</param>
    /// <param name="Number">Its number, or NaN.</param>
    private record struct Text(int Value, int Bits, double Number)
    {
        public const int Blank = -1;

        public long Rows { get; set; }
    }

    private struct Person
    {
        public double Sum;
        public int First;
        public int Numbers;
        public PersonState State;
    }
}
