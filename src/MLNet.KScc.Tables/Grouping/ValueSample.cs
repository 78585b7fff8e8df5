using System.Numerics;
using System.Runtime.InteropServices;
using MLNet.KScc.Tables.Cells;

namespace MLNet.KScc.Tables.Grouping;

/// <summary>
/// Counts a column's texts in bounded memory, with the same result for any order of the rows. A column with few
/// different texts is counted in full, and any other on a random sample of its cells.
/// </summary>
/// <remarks>
/// Each cell gets a level from the hash of its text and its person's id: half of the cells have level 0, a quarter
/// level 1, and so on. There is one count for each text and level. When the counts become too many, those of the lowest
/// level are dropped, which halves the sample.
/// </remarks>
internal sealed class ValueSample
{
    private const int MaxCounts = 20_000;

    /// <summary>
    /// A text that occurs on this many levels belongs to at least as many people, since one text and one id always give
    /// the same level. So it is not something unique to a person, such as a receipt number.
    /// </summary>
    private const int MinSharedLevels = 3;

    /// <summary>
    /// The first this many distinct texts are counted in arrays until <see cref="Finish"/>, because a dictionary lookup
    /// for every cell would make the pass over the file about 20% slower.
    /// </summary>
    private const int MaxArrayTexts = 512;

    /// <summary>Higher levels, which hardly any cell reaches, are counted as this one.</summary>
    private const int MaxLevel = 31;

    private readonly List<(string Text, ulong Hash, long[] RowsByLevel)> _first = [];
    private readonly Dictionary<ulong, (string Text, int Level, long Rows)> _counts = [];
    private int _minLevel;

    /// <summary>Whether some cells were left out.</summary>
    public bool IsPartial => _minLevel > 0;

    /// <summary>The texts that several people have, each with an estimate of its rows in the whole column.</summary>
    public IEnumerable<(string Text, long Rows)> Shared =>
        from count in _counts.Values
        group count.Rows by count.Text into levels
        where levels.Count() >= MinSharedLevels
        select (levels.Key, levels.Sum() << _minLevel);

    /// <summary>
    /// Registers a new distinct text before its first cell is added. Texts are numbered in the order of these calls,
    /// from 0, and that number is the code that <see cref="Add"/> takes.
    /// </summary>
    public void Learn(string text)
    {
        if (_first.Count < MaxArrayTexts)
            _first.Add((text, TextHash.Of(text), new long[MaxLevel + 1]));
    }

    /// <summary>Counts a cell, whose text has the given code, or -1 if it has none.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<char> cell, int code, ulong hashOfId)
    {
        if ((uint)code < MaxArrayTexts)
            _first[code].RowsByLevel[Level(_first[code].Hash, hashOfId)]++;
        else if (TextHash.Of(cell) is var hash && Level(hash, hashOfId) is var level && level >= _minLevel)
            Count(cell, hash, level, 1);
    }

    /// <summary>Ends the sample, and gives its texts with their rows in the order of their hashes.</summary>
    public IEnumerable<(string Text, long Rows)> Finish()
    {
        foreach (var (text, hash, rows) in _first)
        {
            foreach (int level in Enumerable.Range(0, rows.Length).Where(one => one >= _minLevel && rows[one] > 0))
                Count(text, hash, level, rows[level]);
        }

        _first.Clear();
        return _counts.OrderBy(count => count.Key).Select(count => (count.Value.Text, count.Value.Rows));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Level(ulong hashOfText, ulong hashOfId) =>
        Math.Min(MaxLevel, BitOperations.LeadingZeroCount(SplitMix.Mix(hashOfText + hashOfId)));

    private void Count(ReadOnlySpan<char> text, ulong hash, int level, long rows)
    {
        ref var count = ref CollectionsMarshal.GetValueRefOrAddDefault(_counts, hash + (ulong)level, out _);
        count = (count.Text ?? text.ToString(), level, count.Rows + rows);
        for (; _counts.Count > MaxCounts; _minLevel++)
        {
            foreach (var lowest in _counts.Where(other => other.Value.Level == _minLevel))
                _counts.Remove(lowest.Key);
        }
    }
}
