namespace MLNet.KScc.Data;

/// <summary>
/// Slots that are clustered as one. The joint key has their keys as its digits, with the last part's as the lowest. So
/// it is 0, a blank, only if all of them are.
/// </summary>
/// <param name="Slot">The slot of the joint key.</param>
/// <param name="Parts">The slots that it is made from, in the order of the vector.</param>
/// <param name="Keys">How many keys each part has, with 0.</param>
internal sealed record JoinedSlots(int Slot, int[] Parts, int[] Keys)
{
    /// <summary>What each part's key is multiplied by.</summary>
    public int[] Places { get; } =
    [.. Keys.Select((_, i) => Keys[(i + 1)..].Aggregate(1, (all, count) => all * count))];

    public static JoinedSlots[] Of(KeySlot[] slots) =>
        [
            .. from j in Enumerable.Range(0, slots.Length)
            where slots[j].Joint is not null
            group j by slots[j].Joint into parts
            select new JoinedSlots(
                Array.FindIndex(slots, slot => slot.Name == parts.Key),
                [.. parts],
                [.. parts.Select(j => slots[j].KeyNames.Length + 1)]
            ),
        ];

    /// <summary>The slot for the combinations of some others.</summary>
    public static KeySlot Describe(string name, KeySlot[] parts)
    {
        IEnumerable<string[]> combinations = [[]];
        foreach (var part in parts)
        {
            string[] answers = ["(missing)", .. part.KeyNames.Select(text => text == KeySlot.Other ? "(other)" : text)];
            combinations = combinations.SelectMany(first => answers.Select(answer => (string[])[.. first, answer]));
        }

        HashSet<string> taken = [];
        string[] names =
        [
            .. combinations
                .Skip(1)
                .Select(answers => CellText.FreeName(string.Join(" & ", answers), text => !taken.Add(text))),
        ];
        return KeySlot.For(name, name, names, ordered: false, []) with { Use = SlotUse.Joint };
    }

    public int KeyOfPart(int part, int jointKey) => jointKey / Places[part] % Keys[part];

    [MethodImpl(Hot.Loop)]
    public void Join(Span<uint> keys)
    {
        keys[Slot] = 0;
        for (int i = 0; i < Parts.Length; i++)
            keys[Slot] += keys[Parts[i]] * (uint)Places[i];
    }

    [MethodImpl(Hot.Loop)]
    public bool HasBlank(uint jointKey)
    {
        for (int i = 0; i < Parts.Length; i++)
        {
            if (KeyOfPart(i, (int)jointKey) == 0)
                return true;
        }

        return false;
    }
}
