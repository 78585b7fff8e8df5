using MLNet.KScc.Data;

namespace MLNet.KScc.ModelData;

/// <summary>A series of ratings on one scale.</summary>
/// <param name="Slots">The indexes of its columns.</param>
/// <param name="IsLeftOut">Whether giving one answer to all of it counts towards being left out of the fit.</param>
internal sealed record RatingGrid(int[] Slots, bool IsLeftOut = false);

/// <summary>
/// What a fit found of flat raters: people who give one answer to a whole grid. See docs/methods/verdict.md.
/// </summary>
/// <param name="Grids">The table's grids.</param>
/// <param name="Rows">How many rows with enough answers are flat in some grid.</param>
/// <param name="LeftOut">How many of those were not fitted. They are among the <see cref="Intake.Sparse"/>.</param>
/// <param name="LeastCells">A row is left out if the grids that count against it have this many columns together.</param>
internal sealed record FlatRaters(RatingGrid[] Grids, int Rows = 0, int LeftOut = 0, int LeastCells = 1)
{
    /// <summary>With fewer ratings than this, many sincere people give one answer to all.</summary>
    public const int MinItems = 8;

    public static FlatRaters None { get; } = new([]);
}

/// <summary>Tells flat raters by a row's keys.</summary>
internal sealed class FlatTest
{
    /// <summary>Stands for a blank, and for an answer that is off the scale.</summary>
    public const int NoPoint = 0;

    private readonly FlatRaters _flat;

    public FlatTest(FlatRaters flat, KeySlot[] slots)
    {
        _flat = flat;
        Points = new int[slots.Length][];
        foreach (var grid in flat.Grids)
        {
            // Some items may lack a point of the scale, so the longest scale numbers the points.
            List<string> scale =
            [
                .. grid
                    .Slots.Select(j => slots[j].Format.Points)
                    .OrderByDescending(points => points.Length)
                    .SelectMany(points => points)
                    .Distinct(StringComparer.OrdinalIgnoreCase),
            ];
            int PointOf(string text) =>
                1 + scale.FindIndex(point => point.Equals(text, StringComparison.OrdinalIgnoreCase));
            foreach (int j in grid.Slots)
                Points[j] = [NoPoint, .. slots[j].KeyNames.Select(PointOf)];
        }
    }

    /// <summary>For each column of a grid, each key's place on the scale, counted from 1.</summary>
    public int[][] Points { get; }

    /// <summary>Whether a row gives one answer to all of some grid.</summary>
    public bool IsFlat(ReadOnlySpan<uint> keys)
    {
        foreach (var grid in _flat.Grids)
        {
            if (IsFlatIn(grid, keys))
                return true;
        }

        return false;
    }

    public bool LeavesOut(ReadOnlySpan<uint> keys)
    {
        int cells = 0;
        foreach (var grid in _flat.Grids)
            cells += grid.IsLeftOut && IsFlatIn(grid, keys) ? grid.Slots.Length : 0;
        return cells >= _flat.LeastCells;
    }

    [MethodImpl(Hot.Loop)]
    public bool IsFlatIn(RatingGrid grid, ReadOnlySpan<uint> keys)
    {
        int first = NoPoint,
            answered = 0;
        foreach (int j in grid.Slots)
        {
            int point = keys[j] < Points[j].Length ? Points[j][keys[j]] : NoPoint;
            if (point == NoPoint)
                continue;
            if (answered++ > 0 && point != first)
                return false;
            first = point;
        }

        return answered >= FlatRaters.MinItems;
    }
}
