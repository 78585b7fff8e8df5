namespace MLNet.KScc.Data;

/// <summary>
/// Several slots that are clustered as one combined variable. A slot is one position in a row's vector of keys, and a
/// key is the number of a category, with 0 for a blank. The joint key is a mixed-radix number whose digits are the
/// parts' keys, with the last part as the lowest digit. So the joint key is 0 (blank) only if all parts are blank.
/// </summary>
/// <param name="Slot">The slot that holds the joint key.</param>
/// <param name="Parts">The slots that are combined, in the order of the vector.</param>
/// <param name="Keys">How many keys each part has, including 0.</param>
internal sealed record JoinedSlots(int Slot, int[] Parts, int[] Keys)
{
    /// <summary>The place value of each part: what its key is multiplied by in the joint key.</summary>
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

    /// <summary>
    /// Describes the joint slot, whose categories are all combinations of the parts' answers, such as "yes &amp; no".
    /// </summary>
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

    /// <summary>Sets the joint key to 0 (blank) if the key of any of its parts is 0.</summary>
    [MethodImpl(Hot.Loop)]
    public void BlankHalfAnswer(Span<uint> keys)
    {
        for (int i = 0; i < Parts.Length; i++)
        {
            if (KeyOfPart(i, (int)keys[Slot]) == 0)
                keys[Slot] = 0;
        }
    }
}
