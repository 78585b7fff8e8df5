using System.Numerics;
using System.Runtime.InteropServices;

namespace MLNet.KScc.Engine;

/// <summary>
/// Arithmetic on spans that hold one number for each cluster. A lane is one place in a SIMD vector. Each cluster stays
/// in its own lane, so the processor's vector width changes no result.
/// </summary>
internal static class Lanes
{
    public static int RoundUp(int count, int multiple) => (count + multiple - 1) / multiple * multiple;

    /// <summary>The same memory, seen as whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Span<Vector<T>> Of<T>(Span<T> values)
        where T : struct => MemoryMarshal.Cast<T, Vector<T>>(values);

    /// <summary>
    /// Adds <paramref name="factor"/> times the source to the target. Their length must be a whole number of vectors.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(Span<double> target, Span<double> source, double factor)
    {
        var targets = Of(target);
        var sources = Of(source);
        for (int i = 0; i < targets.Length; i++)
            targets[i] += sources[i] * factor;
    }

    [MethodImpl(Hot.Loop)]
    public static double Dot(ReadOnlySpan<double> left, ReadOnlySpan<double> right, double sum = 0)
    {
        for (int i = 0; i < left.Length; i++)
            sum += left[i] * right[i];
        return sum;
    }

    /// <summary>
    /// Adds from first to last. LINQ's sum does too, but it is not precompiled for doubles, which would slow the start.
    /// </summary>
    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value;
        return sum;
    }

    /// <summary>
    /// The lesser of two numbers whose difference fits a long, without the branch that the JIT would keep inside a
    /// loop.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Min(long left, long right) => right + ((left - right) & ((left - right) >> 63));
}
