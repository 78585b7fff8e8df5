using Cell = (double Weight, double Squares);

namespace MLNet.KScc;

/// <summary>
/// A table of clusters by answers, with its margins. Each cell has the sum of its rows' weights and the sum of their
/// squares.
/// </summary>
internal sealed class CrossTable(IReadOnlyList<IReadOnlyList<Cell>> cells)
{
    public IReadOnlyList<IReadOnlyList<Cell>> Cells => cells;

    public Cell[] Groups { get; } = [.. cells.Select(cluster => cluster.Total())];

    public Cell[] Answers { get; } = [.. cells[0].Select((_, v) => cells.Select(cluster => cluster[v]).Total())];

    public Cell All { get; } = cells.SelectMany(cluster => cluster).Total();
}

/// <summary>Arithmetic on the cells of a <see cref="CrossTable"/>.</summary>
internal static class CellSums
{
    public static Cell Total(this IEnumerable<Cell> cells) =>
        (cells.Sum(cell => cell.Weight), cells.Sum(cell => cell.Squares));

    /// <summary>A cell's design effect: the factor by which the row weights inflate its count's variance.</summary>
    public static double Effect(this Cell cell) => cell.Squares / cell.Weight;
}
