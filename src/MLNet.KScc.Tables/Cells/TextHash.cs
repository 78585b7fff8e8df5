using System.Numerics;
using System.Runtime.InteropServices;

namespace MLNet.KScc.Tables.Cells;

/// <summary>
/// A fast 64-bit hash that, unlike .NET's own, is the same in every run, so that a sample which it chooses repeats.
/// </summary>
internal static class TextHash
{
    /// <summary>
    /// In each of four characters, the bit that tells an ASCII letter's lower case from its upper case.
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
