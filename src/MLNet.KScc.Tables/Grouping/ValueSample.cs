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
    /// A text on this many levels has at least as many people, so it is no receipt number or the like.
    /// </summary>
    private const int MinSharedLevels = 3;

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(ReadOnlySpan<char> cell, ulong hashOfId)
    {
        ulong hash = TextHash.Of(cell);
        int level = BitOperations.LeadingZeroCount(SplitMix.Mix(hash + hashOfId));
        if (level < _minLevel)
            return;
        ref var count = ref CollectionsMarshal.GetValueRefOrAddDefault(_counts, hash + (ulong)level, out _);
        if (count.Rows++ > 0)
            return;
        count = (cell.ToString(), level, 1);
        Shrink();
    }

    /// <summary>The sampled texts with their rows, in the order of their hashes.</summary>
    public IEnumerable<(string Text, long Rows)> Texts() =>
        _counts.OrderBy(count => count.Key).Select(count => (count.Value.Text, count.Value.Rows));

    private void Shrink()
    {
        for (; _counts.Count > MaxCounts; _minLevel++)
        {
            foreach (var count in _counts.Where(count => count.Value.Level == _minLevel))
                _counts.Remove(count.Key);
        }
    }
}
