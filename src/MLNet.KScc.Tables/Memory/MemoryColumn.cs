using MLNet.KScc.Objects;
using MLNet.KScc.Tables.Cells;
using MLNet.KScc.Tables.Formats;

namespace MLNet.KScc.Tables.Memory;

/// <summary>
/// A copy of one column of a program's rows, as the texts that a file would have. Each distinct text is stored once,
/// and each row has a code, which is the index of its text.
/// </summary>
internal sealed class MemoryColumn(string name)
{
    /// <summary>The codes of this many distinct values are cached, so that they are formatted only once.</summary>
    private const int MaxCachedValues = 1 << 14;

    private readonly TextIndex _texts = new();
    private readonly Dictionary<object, int> _cached = [];
    private readonly HashSet<string> _enumNames = [];
    private bool _isList;

    public string Name => name;

    public Codes Codes { get; } = new();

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
        Codes.Add(value is string text ? _texts.Add(text) : CodeOf(value));
        Rows++;
    }

    /// <summary>Appends blanks until the column has this many rows.</summary>
    public void FillTo(long rows)
    {
        while (Rows < rows)
            Add("");
    }

    /// <summary>
    /// Ends the adding, and gives the text of each code and what the values' types say about the column.
    /// </summary>
    public (string[] Texts, Declaration Declaration) Finish()
    {
        Codes.Cut();
        string[] texts = [.. _texts.Texts];
        if (_isList)
        {
            // Only now are all items known, so that a separator can be chosen that none of them contains.
            var joiner = new ListJoiner();
            Array.ForEach(texts, joiner.See);
            texts = Array.ConvertAll(texts, text => joiner.Join(text.Split(AnswerLists.ItemMark)));
        }

        return (
            texts,
            new Declaration
            {
                IsList = _isList,
                Values = _enumNames,
                UnreadableType = UnreadableType,
            }
        );
    }

    private int CodeOf(object? value)
    {
        if (value is null)
            return _texts.Add("");
        if (value is ValueType && _cached.TryGetValue(value, out int known))
            return known;

        bool isList = ValueText.IsList(value);
        string? text = isList ? ValueText.OfList(value, AnswerLists.ItemMark) : ValueText.Of(value);
        if (text is null)
            UnreadableType ??= ValueText.NameOf(value.GetType());
        else if (value is Enum)
            _enumNames.Add(text);
        _isList |= isList;

        int code = _texts.Add(text ?? "");
        if (value is ValueType and IFormattable or bool && _cached.Count < MaxCachedValues)
            _cached.Add(value, code);
        return code;
    }
}
