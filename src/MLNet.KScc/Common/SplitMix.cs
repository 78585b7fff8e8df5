using System.Numerics;

namespace MLNet.KScc;

/// <summary>
/// The SplitMix64 random number generator. It is used instead of <see cref="Random"/>, whose sequence for a seed may
/// change between versions of .NET. Each stream number gives a separate sequence for the same seed.
/// </summary>
internal sealed class SplitMix(long seed, long stream)
{
    /// <summary>What the state grows by at each draw: 2^64 divided by the golden ratio.</summary>
    public const ulong Step = 0x9E3779B97F4A7C15;

    private ulong _state = Mix(Mix((ulong)seed + Step) + (ulong)stream);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<ulong> Mix(Vector<ulong> value)
    {
        value = (value ^ (value >>> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >>> 27)) * 0x94D049BB133111EB;
        return value ^ (value >>> 31);
    }

    /// <summary>Draws a uniform random number from 0 up to, but not including, 1.</summary>
    public double NextDouble() => (Mix(_state += Step) >> 11) / (double)(1L << 53);

    /// <summary>Draws a uniform random integer from 0 up to, but not including, <paramref name="count"/>.</summary>
    public int Next(int count) => (int)Math.BigMul(Mix(_state += Step), (ulong)count, out _);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Shuffle<T>(Span<T> items)
    {
        for (int last = items.Length - 1; last > 0; last--)
        {
            int other = Next(last + 1);
            (items[last], items[other]) = (items[other], items[last]);
        }
    }
}
