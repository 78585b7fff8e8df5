namespace MLNet.KScc;

/// <summary>How far a fit has come.</summary>
public readonly struct KSccProgress
{
    /// <summary>The rows read so far.</summary>
    public long RowsRead { get; internal init; }

    /// <summary>
    /// The fraction of the clustering work that is done, which starts at exactly 0 and ends at exactly 1. Null while
    /// rows are still being read.
    /// </summary>
    public double? Searched { get; internal init; }
}
