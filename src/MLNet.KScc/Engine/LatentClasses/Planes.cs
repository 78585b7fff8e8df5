using System.Buffers;

namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>
/// A matrix of doubles with one number for each item and latent class, in memory that is aligned for SIMD vectors. An
/// item is whatever the caller indexes by, such as a data row. The classes are divided into groups that each fill one
/// vector, and a plane is the array of one group's vectors for all items.
/// </summary>
internal sealed unsafe class Planes
{
    private const int CacheLineBytes = 64;

    private readonly byte[] _memory;
    private readonly int _items;
    private double* _first;

    /// <param name="items">How many items there are.</param>
    /// <param name="classes">How many classes there are.</param>
    /// <param name="width">How many classes a plane holds. It is a multiple of the length of a <c>Vector</c>.</param>
    public Planes(int items, int classes, int width)
    {
        _items = items;
        Width = width;
        int planes = (classes + width - 1) / width;
        _memory = new byte[checked((planes * items * width * sizeof(double)) + CacheLineBytes)];
    }

    /// <summary>How many classes a plane holds, which is also the distance between two items of a class.</summary>
    public int Width { get; }

    /// <summary>
    /// Keeps the memory in place until the result is disposed. The numbers are undefined until they are written, since
    /// the aligned part of the memory may have shifted. Pinning it for good would cost more: a search makes thousands
    /// of these matrices, and only a full collection frees the pinned heap.
    /// </summary>
    public MemoryHandle Pin()
    {
        var handle = _memory.AsMemory().Pin();
        _first = (double*)(((nint)handle.Pointer + CacheLineBytes - 1) & -CacheLineBytes);
        return handle;
    }

    /// <summary>Where a class's number for the first item is, while the memory is pinned.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* OfClass(int l) => _first + (l / Width * _items * Width) + (l % Width);

    public void Clear() => Array.Clear(_memory);
}
