using System.Runtime.InteropServices;

namespace MLNet.KScc.Tables.Cells;

/// <summary>
/// One column exactly as the file has it, dictionary-encoded: its distinct cell values ("texts"), and for each row a
/// code, which is the index of the row's value among the texts.
/// </summary>
internal sealed class RawColumn(string name, int index)
{
    private readonly TextIndex _texts = new();
    private readonly List<(long Rows, long FirstLine)> _uses = [];

    public string Name => name;

    /// <summary>The column's position in the file, from 0.</summary>
    public int Index => index;

    public Codes Codes { get; } = new();

    public IReadOnlyList<string> Texts => _texts.Texts;

    /// <summary>The total number of rows: the sum of <see cref="Rows"/> over all distinct values.</summary>
    public long RowCount => _uses.Sum(use => use.Rows);

    /// <summary>If this is only a sample of a column's rows, the summary of the whole column.</summary>
    public ColumnSketch? Sketch { get; init; }

    /// <summary>A column that knows how often each text occurs, but has no codes for single rows.</summary>
    public static RawColumn FromCounts(string name, int index, IEnumerable<(string Text, long Rows)> counts)
    {
        var column = new RawColumn(name, index);
        foreach (var (text, rows) in counts)
            column.Count(column._texts.Add(text), line: 0, rows);
        return column;
    }

    /// <summary>Enumerates the code of every row in the given chunks, in order.</summary>
    public static IEnumerable<int> CodesIn(IEnumerable<Codes.Chunk> chunks)
    {
        foreach (var chunk in chunks)
        {
            for (int row = 0; row < chunk.Length; row++)
                yield return chunk[row];
        }
    }

    /// <summary>
    /// Merges the pieces of one column that several threads read. Codes are renumbered in order of first appearance in
    /// the file, so the result does not depend on the threads.
    /// </summary>
    /// <param name="shares">Each thread's piece. They must not be used afterwards.</param>
    /// <param name="lineOf">Converts a line number as the pieces record it to the line in the whole file.</param>
    public static RawColumn Join(RawColumn[] shares, Func<long, long> lineOf)
    {
        var whole = new RawColumn(shares[0].Name, shares[0].Index);
        int[][] codes = Array.ConvertAll(shares, share => new int[share._uses.Count]);
        var taken = new int[shares.Length];
        long Next(int s) => taken[s] < codes[s].Length ? shares[s].FirstLine(taken[s]) : long.MaxValue;
        for (long left = codes.Sum(own => (long)own.Length); left > 0; left--)
        {
            int first = 0;
            for (int s = 1; s < shares.Length; s++)
                first = Next(s) < Next(first) ? s : first;
            var share = shares[first];
            int old = taken[first]++;
            codes[first][old] = whole.Count(
                whole._texts.Add(share.Texts[old]),
                lineOf(share.FirstLine(old)),
                share.Rows(old)
            );
        }

        var chunks = shares.SelectMany(
            (share, s) => share.Codes.Chunks.Select(chunk => chunk.Recoded(codes[s], whole._uses.Count <= 256))
        );
        whole.Codes.Chunks.AddRange(chunks.OrderBy(chunk => chunk.Part));
        return whole;
    }

    /// <summary>A finished column's copy, with counts of its own. The rows' codes are shared where possible.</summary>
    /// <param name="newName">The copy's name.</param>
    /// <param name="rewrite">Gives the copy's text for each of this column's.</param>
    public RawColumn Copy(string newName, Func<string, string> rewrite)
    {
        var copy = new RawColumn(newName, index);
        var codes = new int[Texts.Count];
        for (int old = 0; old < codes.Length; old++)
            codes[old] = copy.Count(copy._texts.Add(rewrite(Texts[old])), FirstLine(old), Rows(old));
        if (copy.Texts.Count == Texts.Count)
        {
            copy.Codes.Chunks.AddRange(Codes.Chunks);
            return copy;
        }

        // Some texts have become equal, so the codes differ.
        foreach (int old in RowCodes())
            copy.Codes.Add(codes[old]);
        copy.Codes.Cut();
        return copy;
    }

    /// <summary>Each row's code, in the file's order.</summary>
    public IEnumerable<int> RowCodes() => CodesIn(Codes.Chunks);

    /// <summary>
    /// Subtracts the unwanted rows from the counts that <see cref="Rows"/> returns. Their codes stay in the column.
    /// </summary>
    public void CountOnly(bool[] isWanted)
    {
        var uses = CollectionsMarshal.AsSpan(_uses);
        int row = 0;
        foreach (int code in RowCodes())
            uses[code].Rows -= isWanted[row++] ? 0 : 1;
    }

    public long Rows(int code) => _uses[code].Rows;

    public long FirstLine(int code) => _uses[code].FirstLine;

    /// <returns>The text's code.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(ReadOnlySpan<char> cell, long line)
    {
        int code = Count(_texts.Add(cell), line, 1);
        Codes.Add(code);
        return code;
    }

    /// <summary>Appends a row whose text has been added before, given by its code.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int code) => Codes.Add(Count(code, line: 0, rows: 1));

    /// <summary>Appends rows whose texts have been added before, given by their codes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<byte> codes)
    {
        var uses = CollectionsMarshal.AsSpan(_uses);
        foreach (byte code in codes)
            uses[code].Rows++;
        Codes.Add(codes);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Count(int code, long line, long rows)
    {
        if (code == _uses.Count)
            _uses.Add((0, line));
        CollectionsMarshal.AsSpan(_uses)[code].Rows += rows;
        return code;
    }
}
