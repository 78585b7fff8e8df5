using static System.FormattableString;

namespace MLNet.KScc.Reports;

/// <summary>
/// Draws the chosen groups on the axes of <see cref="PlaceCounts"/>, in plain HTML. With two dimensions, each cell of
/// the grid is a pie chart whose area is its number of rows. With one, it is a stacked bar.
/// </summary>
internal sealed class GroupMap(Page page, Findings findings)
{
    /// <summary>Two groups' numbers would touch if they were nearer than this share of the map's width.</summary>
    private const double MinBadgeGap = 0.075;

    private readonly PlaceCounts _counts = findings.Places;

    private bool HasTwoAxes => _counts.Axes.Length == 2;

    public void Add()
    {
        // The map tells groups apart by colour, so it stops where colours would repeat.
        if (findings.Model.NumberOfClusters > Palette.Count || _counts.Cells.Count == 0)
            return;
        var (across, up) = (_counts.Axes[0], _counts.Axes[^1]);
        string key = HasTwoAxes ? "A bigger dot" : "A taller bar";
        page.Within("figure", "map", () =>
        {
            page.Add(
                $"""
                <figcaption><b>Where the groups lie.</b> {key} has more rows. A number is at its group's
                average.</figcaption>
                """
            );
            if (HasTwoAxes)
                page.Add($"<p class=\"name\"><b>Up: {up.Title}</b><br>↑ {up.High}</p>");
            page.Add(
                $"""
                <div class="plot {(HasTwoAxes ? "pies" : "bars")}" style="--bins:{PlaceCounts.Bins}" role="img"
                aria-label="The groups on {string.Join(" and ", _counts.Axes.Select(axis => axis.Title))}">
                """
            );
            Cells();
            Badges(across, up);
            page.Add($"</div>");
            if (HasTwoAxes)
                page.Add($"<p class=\"name\">↓ {up.Low}</p>");
            page.Add(
                $"""
                <p class="name"><b>Across: {across.Title}</b></p>
                <div class="ends"><span class="name">{across.Low}</span><span class="name">{across.High}</span></div>
                """
            );
        });
    }

    /// <summary>The stops of a CSS gradient that gives each group its share of a cell.</summary>
    private static string Stops(double[] weights)
    {
        double total = weights.Sum();
        var stops = Enumerable
            .Range(0, weights.Length)
            .Where(cluster => weights[cluster] > 0)
            .Select(cluster => Invariant($"{Palette.Of(cluster)} 0 {weights.Take(cluster + 1).Sum() / total:0%}"));
        return string.Join(',', stops);
    }

    private void Cells()
    {
        double fullest = _counts.Cells.Values.Max(weights => weights.Sum());
        foreach (var ((across, up), weights) in _counts.Cells.OrderBy(cell => cell.Key))
        {
            double share = weights.Sum() / fullest;
            double size = HasTwoAxes ? Math.Sqrt(share) : share;
            page.Add($"<i style=\"--x:{across};--y:{up};--size:{size:0.00};--stops:{Stops(weights)}\"></i>");
        }
    }

    /// <summary>Puts each group's number at its mean, or at the nearest free spot if another's is in the way.</summary>
    private void Badges(KSccDimension across, KSccDimension up)
    {
        List<(double X, double Y)> taken = [];
        foreach (int id in findings.Model.Clusters.Select(cluster => cluster.Id))
        {
            double Position(KSccDimension axis) => PlaceCounts.Position(findings.Chosen.MeanPlace(id - 1, axis.Id - 1));
            double x = Position(across);
            double y = HasTwoAxes ? Position(up) : 0;
            var spot = Spots()
                .Where(one =>
                    taken.TrueForAll(other =>
                        Math.Max(Math.Abs(one.X - other.X), Math.Abs(one.Y - other.Y)) >= MinBadgeGap
                    )
                )
                .MinBy(one => double.Hypot(one.X - x, one.Y - y));
            taken.Add(spot);
            page.Add(
                $"""
                <span class="badge"
                style="border-color:{Palette.Of(id - 1)};--x:{spot.X:0.00};--y:{spot.Y:0.00}">{id}</span>
                """
            );
        }
    }

    /// <summary>Where a number may stand: at every hundredth of the map's width and height, off its edges.</summary>
    private static IEnumerable<(double X, double Y)> Spots() =>
        from x in Enumerable.Range(4, 93)
        from y in Enumerable.Range(4, 93)
        select (x / 100.0, y / 100.0);
}
