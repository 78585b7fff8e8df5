using MLNet.KScc.Storage;

namespace MLNet.KScc.ModelData;

// This part reads and writes the grids of ratings and their flat raters, which format version 4 added.
internal static partial class ModelFormat
{
    private static void WriteFlatRaters(PayloadWriter writer, ModelState state)
    {
        var flat = state.Intake.Flat;
        writer.Flag(state.Plan.KeepsFlatRaters);
        writer.List(flat.Grids, grid =>
        {
            writer.List(grid.Slots, writer.Int);
            writer.Flag(grid.IsLeftOut);
        });
        foreach (int count in (int[])[flat.Rows, flat.LeftOut, flat.LeastCells])
            writer.Int(count);
    }

    private static ModelState ReadFlatRaters(PayloadReader reader, ModelState state)
    {
        if (reader.Version < 4)
            return state;
        int columns = state.Columns.Length;
        bool keeps = reader.Flag("the mark of keeping flat raters");
        RatingGrid Grid() =>
            new(
                reader.List(FlatRaters.MinItems, columns, "ratings", () => reader.Int(0, columns - 1, "a rating")),
                reader.Flag("the mark of a grid that leaves rows out")
            );
        var grids = reader.List(0, columns, "grids of ratings", Grid);
        var flat = new FlatRaters(
            grids,
            reader.Int(0, state.Intake.Rows, "the number of flat raters"),
            reader.Int(0, state.Intake.Sparse, "the number of flat raters left out"),
            reader.Int(1, columns, "the least number of flat ratings")
        );
        return state with
        {
            Plan = state.Plan with { KeepsFlatRaters = keeps },
            Intake = state.Intake with { Flat = flat },
        };
    }
}
