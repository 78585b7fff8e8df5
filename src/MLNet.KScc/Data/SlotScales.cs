namespace MLNet.KScc.Data;

/// <summary>
/// Finds the ordered scale of each encoded column (slot): which of its keys (category numbers) run from low to high. It
/// also decides whether the column is modelled as a rating, on which clusters may differ only by answering higher or
/// lower.
/// </summary>
internal static class SlotScales
{
    /// <summary>
    /// A column is modelled as a rating only if at least this many columns, itself included, have scales whose number
    /// of points is within one of its own. Modelling ratings keeps response styles, such as using only the ends of a
    /// scale, from forming clusters. That is a risk only when there are several similar scales.
    /// </summary>
    private const int MinSimilarColumns = 3;

    public static Scale[] Of(IReadOnlyList<KeySlot> slots)
    {
        int[][] points = [.. slots.Select(Keys).Select(keys => keys.Length is >= 3 and <= Scale.MostPoints ? keys : [])];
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
