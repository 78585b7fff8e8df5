namespace MLNet.KScc.Reports;

/// <summary>
/// The groups' means on a block of ratings: a line for each item, with a numbered dot for each group. It is plain HTML,
/// so that the browser wraps long statements and a search can hide them.
/// </summary>
/// <param name="page">The page.</param>
/// <param name="groups">The groups to show.</param>
/// <param name="fullest">An item that has all points of the scale.</param>
internal sealed class RatingChart(Page page, KSccCluster[] groups, CrosstabItem fullest)
{
    /// <summary>
    /// Dots nearer than this share of the scale would touch on a phone, so they get lanes of their own.
    /// </summary>
    private const double LeastGap = 0.075;

    /// <summary>
    /// A chart with more lines of text and lanes than this would not fit a printed page, and is continued.
    /// </summary>
    private const int MostLines = 50;
    private const int LettersInALine = 50;

    private readonly double[] _values = fullest.Values;

    public void Add(CrosstabItem[] items)
    {
        int lines = 0;
        var parts = items
            .Select(item => (Item: item, Dots: Dots(item)))
            .Select(row =>
                (
                    row,
                    Part: (lines += Math.Max(Lanes(row.Dots), 1 + (ShortNames.Width(row.Item.Label) / LettersInALine)))
                        / MostLines
                )
            )
            .ToLookup(one => one.Part, one => one.row);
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
            while (dots.Exists(dot => dot.Lane == lane && Math.Abs(Place(mean) - Place(dot.Mean)) < LeastGap))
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
