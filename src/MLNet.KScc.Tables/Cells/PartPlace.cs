namespace MLNet.KScc.Tables.Cells;

/// <summary>
/// Packs the number of a file's part, and a row or line within that part, into one number that sorts in the file's
/// order. Threads need it because they do not know how many lines the earlier parts have.
/// </summary>
internal static class PartPlace
{
    private const int WithinBits = 40;

    public static long Of(int part, long within) => ((long)part << WithinBits) + within;

    public static int Part(long place) => (int)(place >> WithinBits);

    public static long Within(long place) => place & ((1L << WithinBits) - 1);
}
