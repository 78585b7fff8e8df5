namespace MLNet.KScc.Tables.Reading;

/// <summary>Replaces some texts of a column by others as its cells are read. It is thread-safe once it is filled.</summary>
internal sealed class Recoding
{
    private readonly TextIndex _from = new();
    private readonly List<string> _to = [];

    /// <summary>Whether it changes any text.</summary>
    public bool HasEffect => !_from.Texts.SequenceEqual(_to);

    /// <summary>For a list of answers, the places of the columns that hold one answer each. Otherwise empty.</summary>
    public int[] Parts { get; init; } = [];

    /// <summary>Adds a replacement, unless the text has one already.</summary>
    public void Add(string from, string to)
    {
        if (_from.Add(from) == _to.Count)
            _to.Add(to);
    }

    public ReadOnlySpan<char> Apply(ReadOnlySpan<char> cell) =>
        _from.Find(cell.Trim()) is >= 0 and int id ? _to[id] : cell;
}
