using System.Runtime.InteropServices;
using MLNet.KScc.Data;

namespace MLNet.KScc.Tables.Cells;

/// <summary>One column as typed: its distinct texts, and which of them each row has.</summary>
internal sealed class RawColumn(string name, int index)
{
    private readonly TextIndex _texts = new();
    private readonly List<(long Rows, long FirstLine)> _uses = [];

    public string Name => name;

    /// <summary>Its place in the file.</summary>
    public int Index => index;

    public Codes Codes { get; } = new();

    public IReadOnlyList<string> Texts => _texts.Texts;

    public long Rows(int code) => _uses[code].Rows;

    public long FirstLine(int code) => _uses[code].FirstLine;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<char> cell, long line)
    {
        int code = _texts.Add(cell);
        if (code == _uses.Count)
            _uses.Add((0, line));
        CollectionsMarshal.AsSpan(_uses)[code].Rows++;
        Codes.Add(code);
    }
}
