using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine.Dimensions;

/// <summary>
/// One thread's working memory for a <see cref="FeatureTable"/>. It is pinned, so that each vector can lie in one cache
/// line. The vectors of an ordinary array straddle two, which makes summing them slower.
/// </summary>
internal sealed class DimensionWorkspace(int patterns, int people)
{
    private readonly byte[] _memory = GC.AllocateArray<byte>(
        checked(((2 * patterns) + people + 1) * Vector512<byte>.Count),
        pinned: true
    );

    /// <summary>For each pattern, what it adds to a person's place on each axis.</summary>
    public Span<Vector512<float>> Steps => Aligned[..patterns];

    /// <summary>For each pattern, a sum over its people.</summary>
    public Span<Vector512<float>> Sums => Aligned.Slice(patterns, patterns);

    /// <summary>For each person, a place on each axis.</summary>
    public Span<Vector512<float>> Places => Aligned.Slice(2 * patterns, people);

    private Span<Vector512<float>> Aligned
    {
        get
        {
            int skipped = (int)(-Marshal.UnsafeAddrOfPinnedArrayElement(_memory, 0) & (Vector512<byte>.Count - 1));
            return MemoryMarshal.Cast<byte, Vector512<float>>(_memory.AsSpan(skipped));
        }
    }
}
