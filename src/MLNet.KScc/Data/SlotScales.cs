namespace MLNet.KScc.Data;

/// <summary>Finds the slots whose keys run from low to high.</summary>
internal static class SlotScales
{
    /// <summary>Small numbers could be codes. They are a rating if this many columns have them up to about the same top.</summary>
    private const int LeastAlike = 3;

    public static Scale[] Of(IReadOnlyList<KeySlot> slots)
    {
        var (scales, tops) = (new Scale[slots.Count], new double?[slots.Count]);
        for (int j = 0; j < scales.Length; j++)
        {
            var slot = slots[j];
            int[] points =
                slot.OrderedKeys > 0 ? slot.KeysInOrder[..slot.OrderedKeys]
                : slot.KeyNames.Length > Scale.MostPoints ? []
                : Array.ConvertAll(RatingScale.Points(Array.FindAll(slot.KeyNames, name => name != KeySlot.Other)), v => v + 1);
            if (slot.OrderedKeys == 0 && points is [.., int last] && CellText.TryParse(slot.NameOfKey(last), out double top))
                tops[j] = top;
            scales[j] = points.Length is < 3 or > Scale.MostPoints ? Scale.None : new(points, IsRating: slot.Edges.Length == 0);
        }

        for (int j = 0; j < scales.Length; j++)
        {
            if (tops[j] is { } top && tops.Where(other => other - top is >= -1 and <= 1).Take(LeastAlike).Count() < LeastAlike)
                scales[j] = scales[j] with { IsRating = false };
        }

        return scales;
    }
}
