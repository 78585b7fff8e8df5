namespace MLNet.KScc;

/// <summary>
/// The CRC-32 checksum that zip entries and Parquet pages carry. It is implemented here so that the core package
/// depends on nothing but ML.NET.
/// </summary>
internal static class Crc32
{
    private static readonly uint[] Table = MakeTable();

    /// <summary>
    /// The checksum of some bytes. To checksum data in pieces, pass the checksum of the earlier pieces as
    /// <paramref name="before"/>.
    /// </summary>
    public static uint Of(ReadOnlySpan<byte> bytes, uint before = 0)
    {
        var table = Table;
        uint sum = ~before;
        foreach (byte value in bytes)
            sum = table[(byte)(sum ^ value)] ^ (sum >> 8);
        return ~sum;
    }

    private static uint[] MakeTable()
    {
        var table = new uint[256];
        for (uint i = 0; i < table.Length; i++)
        {
            table[i] = i;
            for (int bit = 0; bit < 8; bit++)
                table[i] = (table[i] >> 1) ^ ((table[i] & 1) * 0xEDB88320);
        }

        return table;
    }
}
