using System.Runtime.Intrinsics;

namespace MLNet.KScc.Tables.Cells;

/// <summary>The codes of a column's first short cells by their bytes, so that most cells need not be decoded.</summary>
internal sealed class ShortCells
{
    private const int Bits = 8;
    private const int Most = 100;

    private readonly (Vector128<ulong> Key, int Number)[] _slots = new (Vector128<ulong>, int)[1 << Bits];
    private int _count;

    /// <returns>The code, or -1.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(Vector128<ulong> key) => Slot(key).Number - 1;

    /// <summary>A key whose length is 16 is only the start of its cell.</summary>
    public void Add(Vector128<ulong> key, int code)
    {
        if (_count < Most && key.AsByte()[15] < 16)
            (Slot(key), _count) = ((key, code + 1), _count + 1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ref (Vector128<ulong> Key, int Number) Slot(Vector128<ulong> key)
    {
        for (byte i = (byte)((((key[0] * 0x9E3779B97F4A7C15) ^ key[1]) * 0xBF58476D1CE4E5B9) >> (64 - Bits)); ; i++)
        {
            ref var slot = ref _slots[i];
            if (slot.Key == key || slot.Number == 0)
                return ref slot;
        }
    }
}
