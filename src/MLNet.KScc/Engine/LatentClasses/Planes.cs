using System.Numerics;

namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>
/// A matrix of doubles with one number for each item and latent class, in memory that is aligned for SIMD vectors. An
/// item is whatever the caller indexes by, such as a data row. The classes are divided into groups that each fill one
/// vector, and a plane is the array of one group's vectors for all items.
/// </summary>
internal sealed unsafe class Planes
{
    private const int CacheLineBytes = 64;

    /// <summary>
    /// The memory that <see cref="_first"/> points into. It is pinned, and this field keeps it alive.
    /// </summary>
    private readonly byte[] _memory;
    private readonly Vector<double>* _first;
    private readonly int _items;

    public Planes(int items, int classes)
    {
        _items = items;
        Count = CountFor(classes);
        _memory = GC.AllocateArray<byte>(
            checked((Count * items * sizeof(Vector<double>)) + CacheLineBytes),
            pinned: true
        );
        _first = (Vector<double>*)(((nint)Unsafe.AsPointer(ref _memory[0]) + CacheLineBytes - 1) & -CacheLineBytes);
    }

    /// <summary>The number of planes.</summary>
    public int Count { get; }

    public Vector<double>* this[int plane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => _first + (plane * _items);
    }

    public ref double this[int item, int lane]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => ref ((double*)(this[lane / Vector<double>.Count] + item))[lane % Vector<double>.Count];
    }

    /// <summary>How many planes it takes to hold the given number of classes.</summary>
    public static int CountFor(int classes) => ClusterTable.StrideFor(classes) / Vector<double>.Count;

    public void Clear() => Array.Clear(_memory);
}
