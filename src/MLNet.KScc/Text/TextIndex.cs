using System.Numerics;
using System.Runtime.InteropServices;

namespace MLNet.KScc;

/// <summary>
/// A hash table that gives each distinct text an id from 0, and looks texts up by span without allocating. Every cell
/// of a table passes through here, and most cells are short. So a text of up to four characters is hashed with one
/// multiplication, and found without comparing any characters.
/// </summary>
internal sealed class TextIndex
{
    private const int MaxPackedChars = sizeof(ulong) / sizeof(char);

    // The hash multiplier is random, so that no fixed set of texts always collides. Ids do not depend on it.
    private readonly ulong _multiplier = ((ulong)Random.Shared.NextInt64() << 1) | 1;
    private readonly List<string> _texts = [];
    private Slot[] _slots = new Slot[128];
    private int _shift = 64 - 7;

    public IReadOnlyList<string> Texts => _texts;

    /// <returns>The text's id, or -1.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(ReadOnlySpan<char> text)
    {
        ulong hash = Hash(text);
        var slots = _slots;
        for (int i = (int)(hash >> _shift); ; i = (i + 1) & (slots.Length - 1))
        {
            ref readonly var slot = ref slots[i];
            if (
                slot.Hash == hash
                && slot.Length == text.Length
                && (text.Length <= MaxPackedChars || text.SequenceEqual(_texts[slot.Number - 1]))
            )
            {
                return slot.Number - 1;
            }

            if (slot.Number == 0)
                return -1;
        }
    }

    /// <returns>The text's id, which is the number of texts before it if it is new.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Add(ReadOnlySpan<char> text)
    {
        int id = Find(text);
        return id >= 0 ? id : Insert(text.ToString());
    }

    /// <inheritdoc cref="Add(ReadOnlySpan{char})"/>
    public int Add(string text) => Find(text) is >= 0 and int id ? id : Insert(text);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong Hash(ReadOnlySpan<char> text)
    {
        var bytes = MemoryMarshal.AsBytes(text);
        if (text.Length > MaxPackedChars)
            return LongHash(bytes);

        // A short text is packed into one 64-bit word. Different texts of the same length give different words, and
        // multiplying by an odd number keeps them different, so equal hashes prove equal texts.
        ulong word =
            text.Length >= 2
                ? MemoryMarshal.Read<uint>(bytes) | ((ulong)MemoryMarshal.Read<uint>(bytes[^sizeof(uint)..]) << 32)
            : text.IsEmpty ? 0UL
            : text[0];
        return word * _multiplier;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ulong LongHash(ReadOnlySpan<byte> bytes)
    {
        ulong hash = MemoryMarshal.Read<ulong>(bytes[^sizeof(ulong)..]) * _multiplier;
        for (; bytes.Length > sizeof(ulong); bytes = bytes[sizeof(ulong)..])
            hash = (BitOperations.RotateLeft(hash, 29) ^ MemoryMarshal.Read<ulong>(bytes)) * _multiplier;
        return hash;
    }

    private int Insert(string text)
    {
        _texts.Add(text);

        // A small table is kept at most 1/16 full, because a text that collides costs a mispredicted branch in every
        // cell that contains it.
        if (_texts.Count * (_slots.Length < 2048 ? 16L : 2L) > _slots.Length)
        {
            var old = _slots;
            _slots = new Slot[2 * old.Length];
            _shift--;
            foreach (var slot in old)
            {
                if (slot.Number != 0)
                    Place(slot);
            }
        }

        Place(new Slot(Hash(text), text.Length, _texts.Count));
        return _texts.Count - 1;
    }

    private void Place(Slot slot)
    {
        int i = (int)(slot.Hash >> _shift);
        while (_slots[i].Number != 0)
            i = (i + 1) & (_slots.Length - 1);
        _slots[i] = slot;
    }

    /// <summary>
    /// One place of the hash table. <c>Number</c> is the text's id plus 1, so that an empty slot is all zeros.
    /// </summary>
    private readonly record struct Slot(ulong Hash, int Length, int Number);
}
