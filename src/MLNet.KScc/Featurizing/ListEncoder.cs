using Microsoft.ML;
using MLNet.KScc.Data;

namespace MLNet.KScc.Featurizing;

/// <summary>
/// Encodes a cell that lists several answers, such as <c>tea;coffee</c>. For each possible answer (option) it writes a
/// number, called a key: 1 for no, 2 for yes, or 0 for all options if the cell is blank. At each position in the cell
/// it matches the longest option that is followed by a separator of any kind, or by the cell's end. So options may
/// contain separators, and cells may use a different separator than in training. A cell that was already split
/// (see <see cref="AnswerLists.ItemMark"/>) is matched item by item. For a ranking, an option's key is instead its
/// place among the options in the cell, from 1, or 0 if the cell omits it.
/// </summary>
internal sealed class ListEncoder : ICellVisitor<Func<ReadOnlyMemory<char>>>
{
    private const uint NoKey = 1;
    private const uint YesKey = 2;

    private readonly TextFolding _normalising;
    private readonly bool _pools;
    private readonly bool _ranks;
    private readonly TextIndex _index = new();
    private readonly int _longest;

    /// <summary>
    /// For each text's id in the index, the number of its option, or -1 if the text means a missing cell.
    /// </summary>
    private readonly List<int> _options = [];

    /// <param name="options">The options, in the order in which their keys are written.</param>
    /// <param name="pools">Whether the last option collects all answers that match no other option.</param>
    /// <param name="rules">How the column's texts are normalised, and which of them mean a missing cell.</param>
    /// <param name="ranks">Whether the cells are rankings.</param>
    public ListEncoder(IReadOnlyList<string> options, bool pools, TextRules rules, bool ranks = false)
    {
        _normalising = rules.Normalising;
        _pools = pools;
        _ranks = ranks;
        Bracketed =
        [
            .. options
                .Where(option => option is ['{' or '[', ..] or [.., '}' or ']'])
                .Select(option => _normalising.Normalise(option)),
        ];
        var missing = rules.MissingValues.Prepend("").Select(text => (text, -1));
        var offered = options.Select((text, option) => (text, option));
        foreach (
            var (text, option) in missing
                .Concat(offered)
                .Concat(offered.SelectMany(one => FormulaGuard.OtherForms(one.text), (one, text) => (text, one.option)))
                .Concat(ArrayText.Nulls.Append(CellText.Null).Select(text => (text, -1)))
        )
        {
            if (_index.Add(_normalising.Normalise(text).Trim()) == _options.Count)
                _options.Add(option);
        }

        _longest = _index.Texts.Max(text => text.Length);
    }

    /// <summary>The names of the two categories that each option has.</summary>
    public static string[] Categories => ["no", ResultNames.Chosen];

    /// <summary>
    /// The normalised options that start or end with a bracket, such as <c>[none]</c>. A cell that starts or ends with
    /// such an option keeps its brackets, even if it looks like an array (see <see cref="ArrayText"/>).
    /// </summary>
    public string[] Bracketed { get; }

    /// <summary>Each normalised text with its option, or with -1 if it means a missing cell.</summary>
    public IEnumerable<(string Text, int Option)> Known => _index.Texts.Zip(_options);

    /// <returns>False if some answer matched no option, and there is no option that collects such answers.</returns>
    public bool Encode(scoped ReadOnlySpan<char> cell, Span<uint> keys)
    {
        bool isSplit = cell is [AnswerLists.ItemMark, ..];
        if (isSplit)
            cell = cell[1..];
        else if (ArrayText.IsArray(cell) && !HasBracketedEnd(_normalising.Normalise(cell.ToString())))
            cell = ArrayText.Unwrapped(cell.ToString());
        cell = _normalising.Normalise(cell, stackalloc char[1024]).Trim();
        bool known = true,
            answered = false;
        uint place = 0;
        keys.Fill(_ranks ? 0 : NoKey);
        while (!cell.IsEmpty)
        {
            var (id, length) = isSplit ? FirstItem(cell) : Longest(cell);
            int option = id < 0 ? -1 : _options[id];
            if (option >= 0 && !_ranks)
                keys[option] = YesKey;
            else if (option >= 0 && keys[option] == 0)
                keys[option] = ++place;
            else if (id < 0 && _pools)
                keys[^1] = YesKey;
            known &= id >= 0 || _pools;
            answered |= id < 0 || option >= 0;
            cell = cell[Math.Min(cell.Length, length + 1)..].TrimStart();
        }

        if (!answered)
            keys.Clear();
        return known;
    }

    public Func<ReadOnlyMemory<char>> Text(ValueGetter<ReadOnlyMemory<char>> getter) =>
        () =>
        {
            ReadOnlyMemory<char> cell = default;
            getter(ref cell);
            return cell;
        };

    public Func<ReadOnlyMemory<char>> Keys(ValueGetter<uint> getter, string[] names) =>
        () =>
        {
            uint key = 0;
            getter(ref key);
            return key - 1 < names.Length ? names[key - 1].AsMemory() : default;
        };

    public Func<ReadOnlyMemory<char>> Values<T>(Func<T?> getter, Func<T, double>? toNumber)
        where T : struct, IParsable<T> => () => getter() is { } value ? CellText.Of(value).AsMemory() : default;

    private bool HasBracketedEnd(string cell) =>
        Bracketed.Any(option =>
            cell.StartsWith(option, StringComparison.Ordinal) || cell.EndsWith(option, StringComparison.Ordinal)
        );

    /// <summary>The id of an already split cell's first item, or -1 if it is unknown, and its length.</summary>
    private (int Id, int Length) FirstItem(ReadOnlySpan<char> cell)
    {
        int length = cell.IndexOf(AnswerLists.ItemMark) is >= 0 and int end ? end : cell.Length;
        return (_index.Find(cell[..length].TrimEnd()), length);
    }

    /// <summary>
    /// The id and length of the longest known text that starts the cell and ends at a separator or at the cell's end.
    /// If there is none, -1 and the length up to the first separator.
    /// </summary>
    private (int Id, int Length) Longest(ReadOnlySpan<char> cell)
    {
        (int Id, int Length) found = (-1, -1);
        for (int end = -1; end < cell.Length;)
        {
            end = cell[(end + 1)..].IndexOfAny(AnswerLists.Separators) is >= 0 and int at ? end + 1 + at : cell.Length;
            var text = cell[..end].TrimEnd();
            if (_index.Find(text) is var id && (id >= 0 || found.Length < 0))
                found = (id, end);
            if (text.Length >= _longest || end > 2 * _longest)
                break;
        }

        return found;
    }
}
