using System.Reflection;
using MLNet.KScc.Objects;
using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Memory;

/// <summary>Copies one column of a program's rows, as the texts that a file would have.</summary>
internal sealed class MemoryColumn(string name, int index)
{
    /// <summary>The codes of this many distinct values are cached, so that they are formatted only once.</summary>
    private const int MaxCachedValues = 1 << 14;

    private readonly RawColumn _cells = new(name, index);
    private readonly Dictionary<object, int> _cached = [];
    private readonly HashSet<string> _enumNames = [];
    private bool _isList;
    private bool _hasFractions;

    public long Rows { get; private set; }

    /// <summary>
    /// If the column has a value that cannot be a cell, the name of its type. That is an error only if the column is
    /// used, so that a program can ignore it.
    /// </summary>
    public string? UnreadableType { get; set; }

    /// <summary>Appends a row's value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(object? value)
    {
        value ??= "";
        if (value is string text)
            AddText(text);
        else if (IsPlain(value.GetType()))
            AddPlain(value, _cached);
        else
            AddFormatted(value);
    }

    /// <summary>
    /// Makes a function that appends the value of a row's member. Boxing and comparing as objects would take most of
    /// the time for numbers, dates, enums and booleans, so those get a function for their own type.
    /// </summary>
    public Action<object> Adder(Member member)
    {
        var type = Nullable.GetUnderlyingType(member.Type) ?? member.Type;
        if (!IsPlain(type))
        {
            var get = member.Get;
            return row => Add(get(row));
        }

        var typed = typeof(MemoryColumn).GetMethod(nameof(PlainAdder), BindingFlags.Instance | BindingFlags.NonPublic)!;
        return (Action<object>)typed.MakeGenericMethod(type).Invoke(this, [member])!;
    }

    /// <summary>Appends blanks until the column has this many rows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void FillTo(long rows)
    {
        while (Rows < rows)
            AddText("");
    }

    /// <summary>Ends the adding, and gives the cells and what the values' types say of the column.</summary>
    public (RawColumn Cells, Declaration Declaration) Finish()
    {
        _cells.Codes.Cut();
        var declared = new Declaration
        {
            Values = _enumNames,
            HasDecimalPoint = _hasFractions,
            UnreadableType = UnreadableType,
        };
        if (!_isList)
            return (_cells, declared);

        // Only now are all items known, so that a separator can be chosen that none of them contains.
        var joiner = new ListJoiner();
        foreach (string text in _cells.Texts)
            joiner.See(text);
        return (
            _cells.Copy(name, text => text.Replace(AnswerLists.ItemMark, joiner.Separator)),
            declared with
            {
                IsList = true,
                ListSeparator = joiner.Separator,
            }
        );
    }

    /// <summary>
    /// Whether a type is a number, date, enum or boolean, whose equal values always have the same text.
    /// </summary>
    private static bool IsPlain(Type type) =>
        type == typeof(bool) || (type.IsValueType && type.IsAssignableTo(typeof(IFormattable)));

    private Action<object> PlainAdder<T>(Member member)
        where T : struct
    {
        var get = member.Getter<T?>();
        Dictionary<T, int> cached = [];
        return [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        (row) =>
        {
            if (get(row) is { } value)
                AddPlain(value, cached);
            else
                AddText("");
        };
    }

    /// <returns>The text's code.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AddText(string text) => _cells.Add(text, line: ++Rows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddPlain<T>(T value, Dictionary<T, int> cached)
        where T : notnull
    {
        if (cached.TryGetValue(value, out int code))
        {
            _cells.Add(code);
            Rows++;
            return;
        }

        code = AddFormatted(value);
        if (cached.Count < MaxCachedValues)
            cached.Add(value, code);
    }

    /// <summary>Appends a value's text and returns its code. It notes what the type says of the column.</summary>
    private int AddFormatted(object value)
    {
        bool isList = ValueText.IsList(value);
        string? text = isList ? ValueText.OfList(value, AnswerLists.ItemMark) : ValueText.Of(value);
        if (text is null)
            UnreadableType ??= ValueText.NameOf(value.GetType());
        else if (value is Enum)
            _enumNames.Add(text);
        _isList |= isList;
        _hasFractions |= !isList && ValueText.MayBeFraction(value);
        return AddText(text ?? "");
    }
}
