using System.Globalization;
using System.Text.RegularExpressions;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Featurizing;

/// <summary>
/// Turns one column's cells into keys. A key is the number of a category, from 1. Key 0 is a missing cell, and the key
/// after the last category is a value that training did not see. The cells need not have the type that they had in
/// training.
/// </summary>
internal sealed class ColumnEncoder : ICellVisitor<Func<uint>>
{
    /// <summary>
    /// <see cref="Recoding"/> builds its table in advance only for an input with at most this many keys.
    /// </summary>
    private const int MaxRecodedKeys = 256;

    private readonly TextRules _rules;
    private readonly double[] _cuts;
    private readonly TextIndex _index = new();
    private readonly List<uint> _keys = [];
    private readonly bool _hasPlainForms;

    public ColumnEncoder(CategoricalColumn column, TextRules rules)
        : this(column, rules, []) { }

    private ColumnEncoder(CategoricalColumn column, TextRules rules, IEnumerable<(string Text, uint Key)> codes)
    {
        Column = column;
        _rules = rules;
        _cuts = [.. column.Cuts];

        // A text keeps the first key that it is given, so the order below is the order of precedence: codes, exact
        // missing values, exact categories, and then other spellings of each.
        foreach (var (text, key) in codes)
            Remember(text, key);
        foreach (string text in rules.MissingValues.Prepend(""))
            Remember(text, 0);
        var texts =
            column.Rules.IsTickBox ? [column.Rules.Tick, ResultNames.NotTicked]
            : IsNumeric ? []
            : column.Categories;
        for (int i = 0; i < texts.Count; i++)
            Remember(texts[i], (uint)i + 1);
        foreach (var (text, i) in column.Rules.IsTickBox ? [] : Spellings.Of(texts))
            Remember(text, (uint)i + 1);
        foreach (string text in rules.MissingValues.SelectMany(Spellings.OfValue).Append(CellText.Null))
            Remember(text, 0);
        foreach (var (text, _) in column.Rules is { IsTickBox: true, Tick: [_, ..] tick } ? Spellings.Of([tick]) : [])
            Remember(text, CellRules.Ticked);
        _hasPlainForms = _index.Texts.Any(Spellings.IsNumberOrMoment);
    }

    public CategoricalColumn Column { get; }

    public bool IsNumeric => Column.Role == ColumnRole.Numeric;

    public uint UnseenKey => (uint)Column.Categories.Count + 1;

    /// <summary>
    /// The key of a value that is neither <see cref="Known"/> nor marked as a write-in by a start such as "Other:".
    /// </summary>
    public uint UnknownKey =>
        Column.Rules is { IsTickBox: true, Tick: "" } ? CellRules.Ticked
        : Column.Rules.Pooling == Pooling.Unlisted ? PoolKey
        : UnseenKey;

    /// <summary>
    /// Every text whose key can be looked up directly: the categories, their other spellings, the missing values, and
    /// the normalised forms of all those.
    /// </summary>
    public IEnumerable<(string Text, uint Key)> Known => _index.Texts.Zip(_keys);

    /// <summary>
    /// The known texts that are numbers or dates. A cell that writes the same value in another way matches one of these
    /// after <see cref="Spellings.Plain"/> has rewritten it.
    /// </summary>
    public IEnumerable<(string Text, uint Key)> KnownPlain =>
        Known.Where(known => Spellings.IsNumberOrMoment(known.Text));

    /// <summary>
    /// The <see cref="Known"/> texts and, if case is ignored, their lower-case forms as Python, Java and JavaScript
    /// produce them. Those languages differ from .NET in two letters: the dotted capital I, and a sigma at the end of a
    /// word.
    /// </summary>
    public IEnumerable<(string Text, uint Key)> KnownInLowerCase =>
        Known
            .Concat(
                from known in Known
                where _rules.Normalising.HasFlag(TextFolding.Case)
                let lower = known.Text.ToLowerInvariant().Replace("\u0130", "i\u0307", StringComparison.Ordinal)
                from form in (string[])[lower, Regex.Replace(lower, @"(?<=\p{L}\p{M}*)\u03c3(?!\p{M}*\p{L})", "\u03c2")]
                select (Text: form, known.Key)
            )
            .DistinctBy(known => known.Text);

    private uint PoolKey => (uint)Column.Categories.Count;

    /// <summary>An encoder that also knows a variable's codes, and takes a text for a code if it can be one.</summary>
    public ColumnEncoder WithCodes(SourceVariable variable) =>
        new(Column, _rules, CellsOfCodes(variable).Select(one => (one.Code, Encode(one.Cell))));

    /// <summary>Each of a variable's codes, with a text that this encoder reads as the code was read in training.</summary>
    public IEnumerable<(string Code, string Cell)> CellsOfCodes(SourceVariable variable)
    {
        // Among numbers, a label such as "Refused" is a missing cell, unless the labels' own codes are the numbers.
        string AsAmount(string code, string cell) =>
            cell switch
            {
                _ when _rules.IsMissing(_rules.Normalising.Normalise(cell)) => "",
                _ when variable.CodesAreAmounts => code,
                _ => (Column.Style ?? new(false, "", false)).Parse(cell) is null ? "" : cell,
            };
        return variable.Spellings.Select(one => IsNumeric ? (one.Code, AsAmount(one.Code, one.Cell)) : one);
    }

    /// <summary>
    /// Parses the <see cref="Known"/> texts as <typeparamref name="T"/>, and returns a map from each parsed value to
    /// its key. Texts that do not parse are skipped.
    /// </summary>
    public Dictionary<T, uint> KnownAs<T>()
        where T : struct, IParsable<T>
    {
        Dictionary<T, uint> keys = [];
        foreach (var (text, key) in Known)
        {
            // If "7" and "007" are both categories, the number 7 gets the key of "7".
            if (
                T.TryParse(text, CultureInfo.InvariantCulture, out var value)
                && (value is bool or DateTime || !text.Contains(','))
                && (!keys.ContainsKey(value) || CellText.Of(value) == text)
            )
            {
                keys[value] = key;
            }
        }

        return keys;
    }

    /// <summary>
    /// Throws if no value of the source's type could match one of the column's training values. Text always can.
    /// </summary>
    public void CheckType(CellSource source)
    {
        bool Has<T>()
            where T : struct, IParsable<T> => KnownAs<T>().Values.Any(key => key != 0);
        bool fits = source.Type switch
        {
            _ when source.IsList => false,
            _ when source.Type is TextDataViewType || source.KeyNames is not null => true,
            BooleanDataViewType when IsNumeric => Column.Range is (0, 1),
            _ when IsNumeric => source.Type is not DateTimeDataViewType,
            _ when Column.Categories.Count == 0 || UnknownKey != UnseenKey => true,
            BooleanDataViewType => Has<bool>(),
            DateTimeDataViewType => Has<DateTime>(),
            _ => Has<double>(),
        };
        var type = source.IsList ? source.Column.Type : source.Type;
        if (!fits)
            throw new ArgumentException(
                $"Column {CellText.Name(source.Name)} has type {type}, which cannot match what it held in training: "
                    + (
                        IsNumeric
                            ? "amounts"
                            : string.Join(", ", Column.Categories.Take(3).Select(text => CellText.Quote(text)))
                                + (Column.Categories.Count > 3 ? " and more" : "")
                    )
                    + ". Load it as it was loaded then."
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Encode(ReadOnlySpan<char> text) =>
        _index.Find(text) is >= 0 and int id ? _keys[id] : EncodeUnknown(text);

    public Func<uint> Text(ValueGetter<ReadOnlyMemory<char>> getter) =>
        [MethodImpl(Hot.Loop)]
    () =>
        {
            ReadOnlyMemory<char> cell = default;
            getter(ref cell);
            return Encode(cell.Span);
        };

    public Func<uint> Keys(ValueGetter<uint> getter, string[] names)
    {
        // The input holds keys of its own, and each is translated when it is first met. The cache stores our key plus
        // 1, so that 0 can mean "not translated yet".
        var known = new uint[names.Length + 1];
        known[0] = 1;
        return [MethodImpl(Hot.Loop)]
        () =>
        {
            uint key = 0;
            getter(ref key);
            ref uint found = ref known[key < known.Length ? key : 0];
            if (found == 0)
                found = Encode(names[key - 1]) + 1;
            return found - 1;
        };
    }

    /// <summary>
    /// For an input that already holds keys, whose texts are <paramref name="names"/>, returns a table from each input
    /// key to ours. Returns null if the column is numeric or the table would be large.
    /// </summary>
    public uint[]? Recoding(string[] names) =>
        IsNumeric || names.Length > MaxRecodedKeys ? null : [0, .. names.Select(name => Encode(name))];

    public Func<uint> Values<T>(Func<T?> getter, Func<T, double>? toNumber)
        where T : struct, IParsable<T>
    {
        var keys = KnownAs<T>();
        uint Unknown(T value) =>
            value switch
            {
                _ when !IsNumeric => UnknownKey,
                bool truth => Grade(truth ? 1 : 0),
                _ => toNumber is null ? Encode(CellText.Of(value)) : Grade(toNumber(value)),
            };
        return () =>
            getter() is not { } value ? 0
            : keys.TryGetValue(value, out uint key) ? key
            : Unknown(value);
    }

    private void Remember(string text, uint key)
    {
        foreach (string form in (string[])[text, _rules.Normalising.Normalise(text)])
        {
            if (_index.Add(form) == _keys.Count)
                _keys.Add(key);
        }
    }

    private uint EncodeUnknown(ReadOnlySpan<char> text)
    {
        if (
            _rules.Normalising != TextFolding.None
            && _index.Find(_rules.Normalising.Normalise(text, stackalloc char[512])) is >= 0 and int id
        )
            return _keys[id];

        // ClickHouse's exports keep the NULs that pad a text of fixed width.
        if (text is [.., '\0'])
            return Encode(text.TrimEnd('\0'));
        if (
            _hasPlainForms
            && Spellings.Plain(text.ToString()) is var plainForm
            && Spellings.IsNumberOrMoment(plainForm)
            && _index.Find(plainForm) is >= 0 and int plainId
        )
            return _keys[plainId];

        // If the training file used a decimal comma, "1.250" means 1250. But a program that formats its own numbers
        // means 1.25 by it, so that reading is used if it lies within the training range and the other does not.
        bool InRange(double value) => value >= Column.Range?.Least && value <= Column.Range?.Greatest;
        if (IsNumeric && Column.Style is { DecimalComma: true } style && style.Parse(text.ToString()) is { } amount)
            return Grade(
                !InRange(amount) && CellText.TryParse(text, out double plain) && InRange(plain) ? plain : amount
            );
        if (
            text is [.. var digits, '%']
            && CellText.TryParse(digits, out double percent)
            && Percentage(percent) is { } key
        )
            return key;
        if (!IsNumeric)
            return Column.Rules.Pooling == Pooling.Marked && WriteIns.IsMarked(text) ? PoolKey : UnknownKey;
        return Grade(CellText.TryParse(text, out double number) ? number : WrittenNumber(text.ToString()));
    }

    /// <summary>
    /// Parses a text such as <c>$1,200</c> in the way that the training file's cells were parsed. Returns NaN if the
    /// text counts as a missing cell.
    /// </summary>
    private double WrittenNumber(string text) =>
        (Column.Style is { } style ? style.Parse(text) : NumberStyle.ParseUnambiguous(text))
        ?? (Column.Style is { SkipsText: true } ? double.NaN : throw ColumnLearner.NotANumber(Column.Name, text));

    /// <summary>
    /// The key of a percentage such as 25%, or null if it matches nothing. In a numeric column it normally means 25.
    /// But models of format version 1 read a workbook's 25% as 0.25, so 0.25 is used if the model's cut points or
    /// categories are such fractions.
    /// </summary>
    private uint? Percentage(double percent) =>
        IsNumeric ? Grade(Column.Range is null && _cuts.All(cut => Math.Abs(cut) <= 1) ? percent / 100 : percent)
        : _index.Find((percent / 100).ToString("G15", CultureInfo.InvariantCulture)) is >= 0 and int id
        && _keys[id] != 0
            ? _keys[id]
        : null;

    /// <summary>The key of the range (grade) that a number falls into.</summary>
    private uint Grade(double number) => double.IsNaN(number) ? 0 : (uint)Grades.Of(number, _cuts) + 1;
}
