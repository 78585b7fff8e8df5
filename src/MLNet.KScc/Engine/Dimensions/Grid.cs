namespace MLNet.KScc.Engine.Dimensions;

/// <summary>A dimension, counted from 0, and the rising places at which it is cut.</summary>
internal sealed record GridSide(int Dimension, double[] Cuts)
{
    public int Parts => Cuts.Length + 1;
}

/// <summary>
/// Segments that are constructed by cutting some dimensions. Each cell of the grid is one part of every cut dimension.
/// The cells are numbered from the low ends, and the last side changes fastest.
/// </summary>
/// <param name="Dimensions">All dimensions of the table.</param>
/// <param name="Sides">Those that are cut.</param>
internal sealed record Grid(DimensionSet Dimensions, GridSide[] Sides)
{
    public const int MaxCells = 64;

    /// <summary>The mean adjusted Rand index between the grids of two halves of the rows.</summary>
    public double Agreement { get; init; }

    /// <summary>For each cell, its mean Jaccard overlap with the most similar cell of a half's grid.</summary>
    public double[] Stabilities { get; init; } = [];

    public int Cells => Sides.Aggregate(1, (cells, side) => cells * side.Parts);

    /// <summary>Which part of each side a cell is, from 0 for the lowest.</summary>
    public int[] PartsOf(int cell)
    {
        var parts = new int[Sides.Length];
        for (int s = Sides.Length - 1; s >= 0; s--)
            (cell, parts[s]) = Math.DivRem(cell, Sides[s].Parts);
        return parts;
    }

    /// <summary>A row's cell, given its score on each side.</summary>
    public int CellOf(Func<int, double> placeOnSide)
    {
        int cell = 0;
        for (int s = 0; s < Sides.Length; s++)
            cell = (cell * Sides[s].Parts) + Cuts.PartOf(placeOnSide(s), Sides[s].Cuts);
        return cell;
    }

    /// <summary>
    /// The grid as a table of distances. A cell gains (place - cut) points for each cut that lies below it, so the
    /// row's own cell has the most. Places are sums over answers, and so the points are too. The row's lead over the
    /// runner-up is its distance from the nearest cut.
    /// </summary>
    public DistanceTable Distances(Domain domain)
    {
        var table = new DistanceTable(domain, Cells);
        int[][] cells = [.. Enumerable.Range(0, Cells).Select(PartsOf)];
        for (int j = 0; j < domain.Columns.Length; j++)
        {
            double[] slopes = Array.ConvertAll(cells, parts =>
                Sides.Select((side, s) => parts[s] * Dimensions.All[side.Dimension].Coefficients[j]).Sum()
            );
            double[] values = Dimensions.Values[domain.Offsets[j]..domain.Offsets[j + 1]];

            // No distance may be negative, so they are counted down from the most points that an answer can give. An
            // unseen answer gives no points.
            double most = slopes.Max(Math.Abs) * values.DefaultIfEmpty().Max(Math.Abs);
            for (int code = 0; code < values.Length; code++)
            {
                for (int cell = 0; cell < cells.Length; cell++)
                    table[domain.Offsets[j] + code, cell] = most - (slopes[cell] * values[code]);
            }

            table.Unseen[j] = most;
            table.Bound += 2 * most;
        }

        double[] hurdles = Array.ConvertAll(cells, parts =>
            Sides.Select((side, s) => side.Cuts[..parts[s]].Sum()).Sum()
        );
        double least = hurdles.Min();
        for (int cell = 0; cell < cells.Length; cell++)
            table[domain.EveryRow, cell] = hurdles[cell] - least;
        table.Bound += hurdles.Max() - least;
        return table;
    }
}
