using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Monitoring;

namespace MLNet.KScc.Training;

/// <summary>Constructs segments by cutting chosen dimensions, in place of a search for clusters.</summary>
internal static class Splitting
{
    /// <summary>What is wrong with a split whatever the data, as the rest of a sentence, or null.</summary>
    public static string? Fault(IReadOnlyList<(int Dimension, int Parts)> split)
    {
        foreach (var (dimension, parts) in split)
        {
            if (dimension is < 1 or > DimensionFit.MaxDimensions)
                return $"names dimension {dimension}, but must name one from 1 to {DimensionFit.MaxDimensions}.";
            if (parts < 2)
                return $"cuts dimension {dimension} into {parts} part(s), but it needs at least 2.";
            if (split.Count(other => other.Dimension == dimension) > 1)
                return $"names dimension {dimension} more than once.";
        }

        double segments = split.Aggregate(1.0, (product, one) => product * one.Parts);
        return segments > Grid.MaxCells
            ? $"would make {CellText.Of(segments)} segments, and the limit is {Grid.MaxCells}."
            : null;
    }

    /// <summary>The segments, and their figures as the only candidate.</summary>
    /// <param name="rows">The training rows.</param>
    /// <param name="slots">Their columns.</param>
    /// <param name="plan">The options of the fit.</param>
    /// <param name="previous">An earlier model. If it is a split too, the numbers are those of its dimensions.</param>
    /// <param name="workers">The threads.</param>
    /// <exception cref="ArgumentException">A dimension is missing, or the rows do not fill every segment.</exception>
    [MethodImpl(Cold.Once)]
    public static (FittedClusters Fitted, Candidate Candidate) Fit(
        TrainingRows rows,
        KeySlot[] slots,
        TrainingPlan plan,
        ModelState? previous,
        Workers workers
    )
    {
        var settings = plan.Search;
        var search = TableDimensions.Search(rows, slots, plan, rows.Intake, workers);
        if (search.Found.All is [])
            throw new ArgumentException("No dimension replicates in halves of these rows, so there is none to split.");
        var columns = NamedColumn.Of(slots, rows.CategoryKeys);
        var (dimensions, order, numbers) = previous?.Fitted.Grid is null
            ? (search.Found, [.. Enumerable.Range(0, search.Found.All.Length)], Named(settings, search.Found, "table"))
            : new DimensionSuccession(previous, columns, rows.Rows.Domain, search.Found).Follow(
                // The request that made the previous model means its dimensions, even if they had to change numbers.
                settings.Split.SequenceEqual(previous.Plan.Search.Split)
                    ? Array.ConvertAll(previous.Fitted.Grid.Sides, side => side.Dimension)
                    : Named(settings, previous.Dimensions, "previous model")
            );

        var grid = GridFit.Of(
            dimensions,
            [.. numbers.Zip(settings.Split, (d, one) => (d, one.Parts))],
            rows.Rows,
            workers
        );
        foreach (
            var (side, asked) in grid.Sides.Zip(settings.Split).Where(pair => pair.First.Parts < pair.Second.Parts)
        )
            throw new ArgumentException(
                $"So many rows tie on dimension {asked.Dimension} that it cannot be cut into more than "
                    + $"{side.Parts} parts."
            );

        var distances = grid.Distances(rows.Rows.Domain);
        var labels = Partition.Labels(rows.Rows, distances, settings.Kernel, workers);
        var members = rows.Rows.Counts(labels, grid.Cells);

        // Dropping an empty segment would leave new rows that fall there without one of their own.
        if (members.Sizes.Count(0) is > 0 and var empty)
            throw new ArgumentException(
                $"{empty} of the {grid.Cells} segments would have no rows. Split fewer dimensions, or into fewer parts."
            );
        grid = GridFit.WithAgreement(grid, search, Array.ConvertAll(numbers, d => order[d]), workers);
        var candidate = ClusterSearch.Judge(
            rows.Rows,
            new(members, members, distances.Cost(members)),
            settings,
            workers,
            labels
        );
        int[] cells = [.. Enumerable.Range(0, grid.Cells)];
        return (new(settings, members, members, cells, candidate.ClusterSilhouettes, grid), candidate);
    }

    /// <summary>The indexes, from 0, of the dimensions that the split names.</summary>
    private static int[] Named(SearchSettings settings, DimensionSet dimensions, string owner)
    {
        int count = dimensions.All.Length;
        int greatest = settings.Split.Max(one => one.Dimension);
        return greatest <= count
            ? Array.ConvertAll(settings.Split, one => one.Dimension - 1)
            : throw new ArgumentException(
                $"There is no dimension {greatest} to split: the {owner} has {(count == 1 ? "only one" : $"{count}")}."
            );
    }
}
