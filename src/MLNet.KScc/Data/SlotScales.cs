namespace MLNet.KScc.Data;

/// <summary>Tells the engine which keys of each slot run from low to high, and which slots to fit as ratings.</summary>
internal static class SlotScales
{
    /// <summary>
    /// A scale is fitted as a rating only if this many columns have about as many points. Fitting it so keeps people's
    /// habits with a scale, such as using only its ends, from forming groups, and that risk needs several columns.
    /// </summary>
    private const int MinSimilarColumns = 3;

    public static Scale[] Of(IReadOnlyList<KeySlot> slots)
    {
        int[][] points = [.. slots.Select(slot => Keys(slot) is { Length: >= 3 and <= Scale.MostPoints } keys ? keys : [])];
        var scalesByLength = points.Where((_, j) => slots[j].Format.IsScale).ToLookup(keys => keys.Length);
        Scale ScaleOf(KeySlot slot, int[] keys)
        {
            if (keys is [])
                return Scale.None;
            if (slot.Use == SlotUse.Relative)
                return new(keys, IsRating: true) { IsCertain = true };
            int similar = Enumerable.Range(keys.Length - 1, 3).Sum(length => scalesByLength[length].Count());
            return new(keys, IsRating: slot.Format.IsScale && similar >= MinSimilarColumns);
        }

        return [.. slots.Zip(points, ScaleOf)];
    }

    private static int[] Keys(KeySlot slot) =>
        slot.Format.IsScale
            ? Array.ConvertAll(slot.Format.ScaleIn(slot.KeyNames), index => index + 1)
            : slot.KeysInOrder[..slot.OrderedKeys];
}
