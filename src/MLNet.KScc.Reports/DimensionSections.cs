using MLNet.KScc.Profiles;

namespace MLNet.KScc.Reports;

/// <summary>
/// Writes the parts of the HTML report that show the dimensions: by themselves, or with each group's score on them.
/// </summary>
internal sealed class DimensionSections(Page page, Findings findings)
{
    private const int MaxLeadingQuestions = 4;

    /// <summary>A card takes questions up to this many characters, so that four cards fit on a screen.</summary>
    private const int MaxCardWidth = 420;

    /// <summary>A cell of the heat map has its full colour from this many standard deviations.</summary>
    private const double FullColourMean = 1.5;

    private readonly IReadOnlyList<KSccDimension> _dimensions = findings.Model.Dimensions;

    /// <summary>A card for each dimension, for a table that has no groups to show.</summary>
    public void List()
    {
        if (_dimensions.Count == 0)
            return;
        page.Add(
            $"""
            <p class="aside guide">A dimension is a scale between two ends, and every row has a score on each one.
            It explains a share of the variation in the answers. Its replicability is 1.00 if two halves of the rows agree
            on it fully. Each question has the typical answer at the low end → at the high end.</p>
            """
        );
        page.Within("div", "cards", () =>
        {
            foreach (var dimension in _dimensions)
                page.Within("article", "card dimension", () => Card(dimension));
        });
    }

    /// <summary>The chosen groups at a glance: their titles over their heat map, and their map beside those.</summary>
    public void Picture()
    {
        if (_dimensions.Count == 0)
            return;
        page.Within("div", "picture", () =>
        {
            page.Within("div", "glance", () =>
            {
                page.Key(findings.Model.Clusters.Take(GroupSections.MaxShownGroups));
                HeatMap(findings.Chosen);
            });
            new GroupMap(page, findings).Add();
        });
    }

    /// <summary>A table of each group's mean score on each dimension, coloured by its sign and size.</summary>
    public void HeatMap(SolutionSummary level)
    {
        if (_dimensions.Count == 0 || level.Model.NumberOfClusters == 1)
            return;
        KSccCluster[] groups = [.. level.Model.Clusters.Take(GroupSections.MaxShownGroups)];
        page.Within("figure", "heat", () =>
        {
            page.Add(
                $"""
                <figcaption><b>How the groups differ.</b> Each line is a scale between two ends, − and +. The average
                row is at 0, and 1 (a standard deviation) is a large step from there.</figcaption>
                """
            );
            page.Table("crosstab", groups.Length, () =>
            {
                page.Add($"<thead><tr><th>Dimension</th>");
                foreach (var group in groups)
                    page.Within("th", "number", () => page.Badge(group.Id, level.Colour(group.Id - 1)));
                page.Add($"</tr></thead><tbody>");
                foreach (var dimension in _dimensions)
                    Line(dimension, groups.Select(group => level.MeanPlace(group.Id - 1, dimension.Id - 1)));
                page.Add($"</tbody>");
            });
        });
    }

    private void Line(KSccDimension dimension, IEnumerable<double> means)
    {
        page.Add(
            $"""
            <tr><th scope="row"><b>{dimension.Id}. <span class="name">{dimension.Title}</span></b>
            <span class="end"><i class="higher">+</i><span class="name">{dimension.High}</span></span>
            <span class="end"><i class="lower">−</i><span class="name">{dimension.Low}</span></span></th>
            """
        );
        foreach (double mean in means)
        {
            string hue = mean > 0 ? "86 164 222" : "240 160 70";
            double strength = Math.Min(1, Math.Abs(mean) / FullColourMean);
            page.Add($"<td style=\"background:rgb({hue} / {strength:0.00})\">{mean:+0.0;−0.0;0.0}</td>");
        }

        page.Add($"</tr>");
    }

    private void Card(KSccDimension dimension)
    {
        page.Add(
            $"""
            <header><h2>Dimension {dimension.Id}</h2>
            <p><b>{dimension.Share:0%}</b> of the variation. Replicability <b>{dimension.Replicability:0.00}</b>.</p>
            </header>
            """
        );
        var shown = dimension.Questions.Take(MaxLeadingQuestions).ToList();
        while (shown.Count > 1 && Width(shown) > MaxCardWidth)
            shown.RemoveAt(shown.Count - 1);
        foreach (var items in shown.GroupBy(question => question.Stem))
        {
            if (items.Key is not null)
                page.Add($"<p class=\"stem name\">{items.Key}</p>");
            page.Within("ul", items.Key is null ? "leading" : "leading items", () =>
            {
                foreach (var (_, item, low, high) in items)
                    page.Add(
                        $"""
                        <li><span class="name">{item}</span>
                        <span class="answers"><bdi>{low}</bdi> → <bdi>{high}</bdi></span></li>
                        """
                    );
            });
        }
    }

    private static int Width(List<LeadingQuestion> questions) =>
        questions.Select(one => one.Stem ?? "").Distinct().Sum(ShortNames.Width)
        + questions.Sum(one => ShortNames.Width(one.Item + one.Low + one.High));
}
