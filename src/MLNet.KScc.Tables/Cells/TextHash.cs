using System.Numerics;
using System.Runtime.InteropServices;

namespace MLNet.KScc.Tables.Cells;

/// <summary>
/// A fast 64-bit string hash. Unlike .NET's own, it is the same in every process, so sampling by hash is reproducible.
/// </summary>
internal static class TextHash
{
    /// <summary>
    /// Bit 0x20 of each of the four UTF-16 characters in a 64-bit word. Setting it makes an ASCII letter lower case.
    /// </summary>
    private const ulong CaseBits = 0x0020002000200020;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Of(ReadOnlySpan<char> text, bool ignoreCase = false)
    {
        ulong ignored = ignoreCase ? CaseBits : 0;
        var words = MemoryMarshal.Cast<char, ulong>(text);
        ulong hash = 0;
        foreach (ulong word in words)
            hash = (BitOperations.RotateLeft(hash, 23) ^ (word | ignored)) * 0x9E3779B97F4A7C15;
        foreach (char letter in text[(4 * words.Length)..])
            hash = (BitOperations.RotateLeft(hash, 23) ^ (letter | (ignored & char.MaxValue))) * 0x9E3779B97F4A7C15;
        return SplitMix.Mix(hash);
    }
}
