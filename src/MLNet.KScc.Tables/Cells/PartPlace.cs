namespace MLNet.KScc.Tables.Cells;

/// <summary>
/// Packs two numbers into one that sorts in file order: the index of a part of a file, and a row or line number within
/// that part. A thread that reads one part cannot use absolute line numbers, because it does not know how many lines
/// the earlier parts have.
/// </summary>
internal static class PartPlace
{
    private const int WithinBits = 40;

    public static long Of(int part, long within) => ((long)part << WithinBits) + within;

    public static int Part(long place) => (int)(place >> WithinBits);

    public static long Within(long place) => place & ((1L << WithinBits) - 1);
}
