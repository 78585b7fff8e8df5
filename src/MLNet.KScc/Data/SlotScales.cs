namespace MLNet.KScc.Data;

/// <summary>Finds the slots whose keys run from low to high.</summary>
internal static class SlotScales
{
    /// <summary>
    /// A scale is a rating if this many columns have about as many points. Only then can a way of using the scale pass
    /// for a group, which is what taking it as a rating prevents.
    /// </summary>
    private const int LeastAlike = 3;

    public static Scale[] Of(IReadOnlyList<KeySlot> slots)
    {
        var (points, withLength) = (new int[slots.Count][], new int[Scale.MostPoints + 2]);
        for (int j = 0; j < points.Length; j++)
        {
            points[j] = Points(slots[j]) is { Length: >= 3 and <= Scale.MostPoints } found ? found : [];
            withLength[points[j].Length] += slots[j].Edges.Length == 0 ? 1 : 0;
        }

        Scale ScaleOf(KeySlot slot, int j) =>
            points[j].Length is not (> 0 and var length) ? Scale.None
            : slot.Use == SlotUse.Relative ? new(points[j], IsRating: true) { IsCertain = true }
            : new(
                points[j],
                slot.Edges.Length == 0
                    && withLength[length - 1] + withLength[length] + withLength[length + 1] >= LeastAlike
            );
        return [.. slots.Select(ScaleOf)];
    }

    private static int[] Points(KeySlot slot) =>
        slot.OrderedKeys > 0 ? slot.KeysInOrder[..slot.OrderedKeys]
        : slot.KeyNames.Length > Scale.MostPoints ? []
        : Array.ConvertAll(RatingScale.Points(Array.FindAll(slot.KeyNames, name => name != KeySlot.Other)), v => v + 1);
}
