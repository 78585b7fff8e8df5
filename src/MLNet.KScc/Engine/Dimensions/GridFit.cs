namespace MLNet.KScc.Engine.Dimensions;

/// <summary>Finds the cuts of a <see cref="Grid"/>, and measures how well its cells replicate.</summary>
internal static class GridFit
{
    /// <summary>Cuts each chosen dimension (from 0) among the given rows. Ties may leave fewer parts.</summary>
    public static Grid Of(DimensionSet dimensions, (int Dimension, int Parts)[] chosen, RowSet rows, Workers workers)
    {
        GridSide Side((int Dimension, int Parts) one)
        {
            double[] weights = [.. rows.Blocks.SelectMany(block => block.Weights.Take(block.Count))];
            return new(one.Dimension, Cuts.Of(Places(dimensions, one.Dimension, rows, workers), weights, one.Parts));
        }

        return new(dimensions, Array.ConvertAll(chosen, Side));
    }

    /// <summary>
    /// Adds the figures of replicability. Each half of the search's splits makes a grid of its own, from its own
    /// dimensions and cuts. That grid then labels the whole sample.
    /// </summary>
    /// <param name="grid">The grid of all rows.</param>
    /// <param name="search">The search that found its dimensions.</param>
    /// <param name="found">For each side, the index of its dimension in the search.</param>
    /// <param name="workers">The threads.</param>
    [MethodImpl(Cold.Once)]
    public static Grid WithAgreement(Grid grid, DimensionSearch search, int[] found, Workers workers)
    {
        var people = search.Rows.Subset(search.People.Length, i => search.People[i], workers);
        int[] Cells(Grid of)
        {
            double[][] places = Array.ConvertAll(of.Sides, side =>
                Places(of.Dimensions, side.Dimension, people, workers)
            );
            return [.. Enumerable.Range(0, people.Count).Select(person => of.CellOf(s => places[s][person]))];
        }

        double[][] Overlap(int[] first, int[] second)
        {
            double[][] overlap = Arrays.Matrix<double>(grid.Cells, grid.Cells);
            for (int person = 0; person < first.Length; person++)
                overlap[first[person]][second[person]] += people.Weight(person);
            return overlap;
        }

        (int, int)[] chosen = [.. found.Zip(grid.Sides, (dimension, side) => (dimension, side.Parts))];
        int[] whole = Cells(grid);
        int[][] halves =
        [
            .. from half in search.HalfFits
            let own = search.Rows.Subset(half.People.Length, i => search.People[half.People[i]], workers)
            select Cells(Of(half.Dimensions, chosen, own, workers)),
        ];
        double[][] matches = Array.ConvertAll(halves, half => Jaccard.BestMatches(Overlap(whole, half)));
        double agreement = halves.Chunk(2).Average(pair => RandIndex.Adjusted(Overlap(pair[0], pair[1])));
        return grid with
        {
            Agreement = Math.Clamp(agreement, 0, 1),
            Stabilities = Array.ConvertAll(Arrays.ColumnSums(matches), sum => Math.Min(1, sum / matches.Length)),
        };
    }

    private static double[] Places(DimensionSet dimensions, int dimension, RowSet rows, Workers workers)
    {
        var places = new double[rows.Count];
        workers.For(rows.Blocks.Length, [MethodImpl(Hot.Loop)] (_, b) =>
        {
            var block = rows.Blocks[b];
            var entries = new int[rows.Domain.Columns.Length];
            for (int row = block.FirstRow; row < block.FirstRow + block.Count; row++)
            {
                for (int j = 0; j < entries.Length; j++)
                    entries[j] = rows.Domain.Offsets[j] + rows.Code(row, j);
                places[row] = dimensions.Place(dimension, entries);
            }
        });
        return places;
    }
}
