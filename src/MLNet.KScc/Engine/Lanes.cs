using System.Numerics;
using System.Runtime.InteropServices;

namespace MLNet.KScc.Engine;

/// <summary>
/// Arithmetic on spans that hold one number for each cluster. A lane is one element of a SIMD vector. Each cluster
/// stays in its own lane, so no result depends on the processor's vector width.
/// </summary>
internal static class Lanes
{
    public static int RoundUp(int count, int multiple) => (count + multiple - 1) / multiple * multiple;

    /// <summary>Reinterprets a span of numbers as a span of SIMD vectors, without copying.</summary>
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
    /// Adds the values from first to last. It replaces LINQ's <c>Sum</c>, which is not precompiled for doubles and
    /// would therefore slow the program's start.
    /// </summary>
    public static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
            sum += value;
        return sum;
    }

    /// <summary>
    /// The smaller of two numbers, computed without the branch that the JIT compiler would keep for <c>Math.Min</c>
    /// inside a loop. Their difference must fit a long.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static long Min(long left, long right) => right + ((left - right) & ((left - right) >> 63));
}
