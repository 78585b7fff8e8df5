namespace MLNet.KScc.Reports;

/// <summary>
/// A chart of the groups' mean ratings on several questions (items) that share one scale. Each item has a line, with a
/// numbered dot for each group. It is plain HTML, so that the browser wraps long statements and the report's search box
/// can hide the lines that do not match.
/// </summary>
/// <param name="page">The page.</param>
/// <param name="groups">The groups to show.</param>
/// <param name="fullest">
/// An item in which every answer (point) of the scale occurs. It supplies the chart's axis.
/// </param>
internal sealed class RatingChart(Page page, KSccCluster[] groups, CrosstabItem fullest)
{
    /// <summary>
    /// Dots that are nearer than this share of the scale would touch on a phone, so they are stacked at different
    /// heights, called lanes.
    /// </summary>
    private const double MinDotGap = 0.075;

    /// <summary>
    /// A chart that is taller than this many lines would not fit a printed page, so it is split into several charts.
    /// </summary>
    private const int MaxLines = 36;

    /// <summary>About this many characters of an item's label fit on one line.</summary>
    private const int CharactersPerLine = 50;

    private readonly double[] _values = fullest.Values;

    public void Add(CrosstabItem[] items)
    {
        int lines = 0;
        var parts = items
            .Select(item => (Item: item, Dots: Dots(item)))
            .ToLookup(row =>
                (lines += Math.Max(Lanes(row.Dots), 1 + (ShortNames.Width(row.Item.Label) / CharactersPerLine)))
                / MaxLines
            );
        foreach (var part in parts)
        {
            page.Within("figure", "ratings", () =>
            {
                page.Add(
                    $"""
                    <figcaption class="rated"><span>Each group's mean</span><span class="ends"><span class="name">← {fullest.Points[
                        0
                    ]}</span><span class="name">{fullest.Points[^1]} →</span></span></figcaption>
                    """
                );
                foreach (var (item, dots) in part)
                    Row(item, dots);
            });
        }
    }

    private static int Lanes(List<Dot> dots) => dots.Select(dot => dot.Lane).DefaultIfEmpty().Max() + 1;

    private double Place(double value) => (value - _values[0]) / (_values[^1] - _values[0]);

    private List<Dot> Dots(CrosstabItem item)
    {
        double[] means = item.Means!;
        List<Dot> dots = [];
        foreach (
            int id in groups
                .Select(group => group.Id)
                .Where(id => double.IsFinite(means[id - 1]))
                .OrderBy(id => means[id - 1])
        )
        {
            double mean = means[id - 1];
            int lane = 0;
            while (dots.Exists(dot => dot.Lane == lane && Math.Abs(Place(mean) - Place(dot.Mean)) < MinDotGap))
                lane++;
            dots.Add(new(id, mean, lane));
        }

        return dots;
    }

    private void Row(CrosstabItem item, List<Dot> dots)
    {
        page.Add(
            $"<div class=\"rated\"><span class=\"name\">{item.Label}</span><span class=\"track\" style=\"--lanes:{Lanes(dots)};--steps:{_values.Length - 1}\">"
        );
        foreach (var (group, mean, lane) in dots)
            page.Add(
                $"<span class=\"badge\" title=\"{mean:0.00}\" style=\"border-color:{Palette.Of(group - 1)};left:{Place(mean):0.0%};--lane:{lane}\">{group}</span>"
            );
        page.Add($"</span></div>");
    }

    private readonly record struct Dot(int Group, double Mean, int Lane);
}
