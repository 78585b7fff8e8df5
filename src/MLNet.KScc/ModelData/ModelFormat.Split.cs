using MLNet.KScc.Storage;

namespace MLNet.KScc.ModelData;

// This part reads and writes the cuts of a model whose segments are cut from dimensions. Format version 4 added them.
internal static partial class ModelFormat
{
    private static void WriteSplit(PayloadWriter writer, SearchSettings search) => writer.List(search.Split, one =>
        {
            writer.Int(one.Dimension);
            writer.Int(one.Parts);
        });

    private static (int Dimension, int Parts)[] ReadSplit(PayloadReader reader)
    {
        var split = reader.List(0, DimensionFit.MaxDimensions, "split dimensions", () =>
            (
                Dimension: reader.Int(1, DimensionFit.MaxDimensions, "a split dimension"),
                Parts: reader.Int(2, Grid.MaxCells, "a number of parts")
            )
        );
        PayloadReader.CheckDistinct([.. split.Select(one => one.Dimension)], "a split dimension");
        return split;
    }

    private static void WriteGrid(PayloadWriter writer, Grid? grid)
    {
        if (grid is null)
            return;
        foreach (var side in grid.Sides)
        {
            writer.Int(side.Dimension);
            Array.ForEach(side.Cuts, writer.Number);
        }

        writer.Number(grid.Agreement);
        Array.ForEach(grid.Stabilities, writer.Number);
    }

    private static ModelState ReadGrid(PayloadReader reader, ModelState state)
    {
        var search = state.Plan.Search;
        if (search.Split is [])
            return state;
        var fitted = state.Fitted;
        PayloadReader.Check(
            search.Split.Aggregate(1.0, (cells, one) => cells * one.Parts) == fitted.Clusters
                && (search.MinClusters, search.MaxClusters) == (fitted.Clusters, fitted.Clusters)
                && fitted.Clusters <= Grid.MaxCells
                && search.LeastSize is null,
            "its cuts do not make its segments"
        );
        var sides = Array.ConvertAll(search.Split, one =>
        {
            int dimension = reader.Int(0, state.Dimensions.All.Length - 1, "a cut dimension");
            var cuts = new double[one.Parts - 1];
            for (int c = 0; c < cuts.Length; c++)
                cuts[c] = reader.Number(c == 0 ? -MaxDimensionTerm : cuts[c - 1], MaxDimensionTerm, "a cut");
            return new GridSide(dimension, cuts);
        });
        PayloadReader.CheckDistinct([.. sides.Select(side => side.Dimension)], "a cut dimension");
        var grid = new Grid(state.Dimensions, sides)
        {
            Agreement = reader.Number(0, 1, "the segments' replicability"),
            Stabilities = [.. fitted.Precedence.Select(_ => reader.Number(0, 1, "a segment's stability"))],
        };
        return state with
        {
            Fitted = new(search, fitted.Basis, fitted.Members, fitted.Precedence, fitted.ClusterSilhouettes, grid),
        };
    }
}
