namespace MLNet.KScc;

/// <summary>How far a fit has come.</summary>
public readonly struct KSccProgress
{
    /// <summary>The rows read so far.</summary>
    public long RowsRead { get; internal init; }

    /// <summary>
    /// Null while rows are being read. Then the part of the search that is done, from exactly 0 to exactly 1.
    /// </summary>
    public double? Searched { get; internal init; }
}
