namespace MLNet.KScc.Tables.Cells;

/// <summary>A row or a line of one part of a file, as a number that keeps the file's order.</summary>
internal static class PartPlace
{
    private const int Bits = 40;

    public static long Of(int part, long within) => ((long)part << Bits) + within;

    public static int Part(long place) => (int)(place >> Bits);

    public static long Within(long place) => place & ((1L << Bits) - 1);
}
