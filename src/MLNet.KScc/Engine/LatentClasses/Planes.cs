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
    private readonly double* _first;
    private readonly int _items;

    /// <param name="items">How many items there are.</param>
    /// <param name="classes">How many classes there are.</param>
    /// <param name="width">How many classes a plane holds. It is a multiple of the length of a <c>Vector</c>.</param>
    public Planes(int items, int classes, int width)
    {
        _items = items;
        Width = width;
        int planes = (classes + width - 1) / width;
        _memory = GC.AllocateArray<byte>(
            checked((planes * items * width * sizeof(double)) + CacheLineBytes),
            pinned: true
        );
        _first = (double*)(((nint)Unsafe.AsPointer(ref _memory[0]) + CacheLineBytes - 1) & -CacheLineBytes);
    }

    /// <summary>How many classes a plane holds, which is also the distance between two items of a class.</summary>
    public int Width { get; }

    /// <summary>Where a class's number for the first item is.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double* OfClass(int l) => _first + (l / Width * _items * Width) + (l % Width);

    public void Clear() => Array.Clear(_memory);
}
