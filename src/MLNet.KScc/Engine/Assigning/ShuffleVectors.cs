using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.Arm;
using System.Runtime.Intrinsics.X86;
using V128 = System.Runtime.Intrinsics.Vector128<ushort>;
using V256 = System.Runtime.Intrinsics.Vector256<ushort>;
using V512 = System.Runtime.Intrinsics.Vector512<ushort>;

namespace MLNet.KScc.Engine.Assigning;

/// <summary>
/// The operations on a SIMD vector of 16-bit elements (lanes) that <see cref="Screen"/> needs to find the nearest
/// clusters of many rows at once, with one row in each lane.
/// </summary>
internal interface IWordVectors<T>
    where T : unmanaged
{
    static abstract T Create(ushort value);

    static abstract T Subtract(T left, T right);

    static abstract T Min(T left, T right);

    static abstract T Max(T left, T right);

    /// <summary>In each lane, <c>left &lt; right ? then : otherwise</c>.</summary>
    static abstract T IfLess(T left, T right, T then, T otherwise);
}

/// <summary>
/// The further operations that <see cref="Screen"/> needs to look up distances with byte shuffles. This interface lets
/// one generic loop serve both 128-bit and 256-bit vectors.
/// </summary>
internal unsafe interface IShuffleVectors<T> : IWordVectors<T>
    where T : unmanaged
{
    /// <summary>Loads a look-up table of 16 bytes, repeated to fill the vector.</summary>
    static abstract T LoadTable(byte* table);

    /// <summary>
    /// A byte shuffle. Each byte of <paramref name="indices"/> selects a byte of the table by its low four bits, or
    /// gives 0 if its top bit is set.
    /// </summary>
    static abstract T LookUp(T table, T indices);

    static abstract T AddBytes(T left, T right);

    static abstract T AddBytesSaturating(T left, T right);

    static abstract T Add(T left, T right);

    /// <summary>Moves each lane's low byte into its high byte.</summary>
    static abstract T ShiftUp(T value);

    /// <summary>Moves each lane's high byte into its low byte.</summary>
    static abstract T ShiftDown(T value);
}

internal readonly struct Words512 : IWordVectors<V512>
{
    public static V512 Create(ushort value) => Vector512.Create(value);

    public static V512 Subtract(V512 left, V512 right) => left - right;

    public static V512 Min(V512 left, V512 right) => Vector512.Min(left, right);

    public static V512 Max(V512 left, V512 right) => Vector512.Max(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V512 IfLess(V512 left, V512 right, V512 then, V512 otherwise) =>
        Vector512.ConditionalSelect(Vector512.LessThan(left, right), then, otherwise);
}

internal readonly unsafe struct Shuffle256 : IShuffleVectors<V256>
{
    public static V256 Create(ushort value) => Vector256.Create(value);

    public static V256 LoadTable(byte* table) => Avx2.BroadcastVector128ToVector256(table).AsUInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V256 LookUp(V256 table, V256 indices) => Avx2.Shuffle(table.AsByte(), indices.AsByte()).AsUInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V256 AddBytes(V256 left, V256 right) => (left.AsByte() + right.AsByte()).AsUInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V256 AddBytesSaturating(V256 left, V256 right) =>
        Avx2.AddSaturate(left.AsByte(), right.AsByte()).AsUInt16();

    public static V256 Add(V256 left, V256 right) => left + right;

    public static V256 Subtract(V256 left, V256 right) => left - right;

    public static V256 ShiftUp(V256 value) => value << 8;

    public static V256 ShiftDown(V256 value) => value >>> 8;

    public static V256 Min(V256 left, V256 right) => Vector256.Min(left, right);

    public static V256 Max(V256 left, V256 right) => Vector256.Max(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V256 IfLess(V256 left, V256 right, V256 then, V256 otherwise) =>
        Vector256.ConditionalSelect(Vector256.LessThan(left, right), then, otherwise);
}

internal readonly unsafe struct Shuffle128 : IShuffleVectors<V128>
{
    public static V128 Create(ushort value) => Vector128.Create(value);

    public static V128 LoadTable(byte* table) => Vector128.Load(table).AsUInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V128 LookUp(V128 table, V128 indices) =>
        (
            Ssse3.IsSupported
                ? Ssse3.Shuffle(table.AsByte(), indices.AsByte())
                : AdvSimd.Arm64.VectorTableLookup(table.AsByte(), indices.AsByte() & Vector128.Create((byte)0x8F))
        ).AsUInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V128 AddBytes(V128 left, V128 right) => (left.AsByte() + right.AsByte()).AsUInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V128 AddBytesSaturating(V128 left, V128 right) =>
        (
            Sse2.IsSupported
                ? Sse2.AddSaturate(left.AsByte(), right.AsByte())
                : AdvSimd.AddSaturate(left.AsByte(), right.AsByte())
        ).AsUInt16();

    public static V128 Add(V128 left, V128 right) => left + right;

    public static V128 Subtract(V128 left, V128 right) => left - right;

    public static V128 ShiftUp(V128 value) => value << 8;

    public static V128 ShiftDown(V128 value) => value >>> 8;

    public static V128 Min(V128 left, V128 right) => Vector128.Min(left, right);

    public static V128 Max(V128 left, V128 right) => Vector128.Max(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V128 IfLess(V128 left, V128 right, V128 then, V128 otherwise) =>
        Vector128.ConditionalSelect(Vector128.LessThan(left, right), then, otherwise);
}
