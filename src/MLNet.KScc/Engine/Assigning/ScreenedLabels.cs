using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine.Assigning;

/// <summary>
/// Compares the nearest clusters that a <see cref="Screen"/> (a fast, approximate first pass) has just found for some
/// rows with the rows' labels, which are the clusters that they had before.
/// </summary>
internal static class ScreenedLabels
{
    /// <summary>
    /// A bit mask over 64 rows, in which a bit is set if the screen's result differs from the row's label. That
    /// includes the rows that the screen left undecided.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Differences(ReadOnlySpan<byte> screened, ReadOnlySpan<ushort> labels)
    {
        if (Vector512.IsHardwareAccelerated)
            return ~Vector512
                .Equals(
                    Vector512.Create(screened),
                    Vector512.Narrow(Vector512.Create(labels), Vector512.Create(labels[32..]))
                )
                .ExtractMostSignificantBits();
        var found = MemoryMarshal.Cast<byte, Vector128<byte>>(screened)[..4];
        var held = MemoryMarshal.Cast<ushort, Vector128<ushort>>(labels)[..8];
        return ~(
            Same(found[0], held[0], held[1])
            | (Same(found[1], held[2], held[3]) << 16)
            | (Same(found[2], held[4], held[5]) << 32)
            | (Same(found[3], held[6], held[7]) << 48)
        );

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        static ulong Same(Vector128<byte> found, Vector128<ushort> lower, Vector128<ushort> upper) =>
            Vector128.Equals(found, Vector128.Narrow(lower, upper)).ExtractMostSignificantBits();
    }
}
