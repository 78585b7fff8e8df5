using MLNet.KScc.Engine.Runs;
using MLNet.KScc.Engine.Search;

namespace MLNet.KScc.Reports;

/// <summary>The sections on how the groups were chosen, and how well they fit.</summary>
internal sealed class MethodSections(Page page, Findings findings)
{
    private const int MaxClassRows = 20;

    private readonly KSccModel _model = findings.Model;
    private readonly SearchSettings _search = findings.Model.State.Plan.Search;

    private bool ChoseBySilhouette => _model.Candidates.Count > 1 && _model.State.Kind is SilhouetteFit;

    /// <summary>Says what became of the best clusters, and shows the search for k that found no better ones.</summary>
    public void WhyNoGroups()
    {
        int k = _model.NumberOfClusters;
        var reason = findings.Checks!.Findings.MinBy(found => found.Notice.Ceiling);
        if (k > 1)
            page.Add(
                $"""
                <p>Any table can be cut into groups. The best cut here has {k}, and may even recur in other samples,
                but that does not make them natural groups. {reason?.Message} So this page leaves them out. To see them anyway, ask for that number ({FlagName.K} {k}).</p>
                """
            );
        WhyThisK();
    }

    /// <summary>Explains how k was chosen, with a chart of the figure that chose it.</summary>
    public void WhyThisK()
    {
        var kind = _model.State.Kind;
        if (_search.MinClusters == _search.MaxClusters || _model.Candidates.Count == 1)
        {
            page.Add($"<p>No other number of groups was tried. {_model.Choice}</p>");
        }
        else if (_model.Choice is { } choice)
        {
            page.Add(
                $"""
                <p>Would another sample have given the same groups? For each number of groups, k, we looked for them in two
                random halves of the rows. The black line, <b>replicability</b>, is how far the halves agree: 1 for the same
                groups, 0 for chance. The grey line is how well the groups predict the other half's answers. We take as many
                groups as are still replicable and still predict better.</p>
                <p>{choice} {(
                    findings.Checks is not { Replicability: not null, Answer: KSccAnswer.Groups }
                        ? ""
                        : "The verdict at the top checks this on new halves, so its figure differs."
                )}</p>
                """
            );
            page.Chart("curves", "Replicability by number of groups", ChartData.ReplicabilityByK(_model));
        }
        else if (ChoseBySilhouette)
        {
            SilhouetteByK("The highest point wins.");
        }
        else
        {
            if (kind is HardClassFit)
                page.Add(
                    $"""
                    <p>The <b>ICL</b> says how well each number of groups explains the rows, less a price for each further group.
                    {(
                        _search.PrefersUsableK
                            ? "The search stops where a further group adds little."
                            : "The highest point wins."
                    )}</p>
                    """
                );
            page.Chart("curves", $"{kind.FigureName} by number of groups", ChartData.CriterionByK(_model));
        }

        if (_model.State.Chosen.Fit is not null)
            new PaperTables(page, findings).Fits();
        if (findings.Checks is { PresentsGroups: true, SecondOpinion: not "" } checks)
            page.Add($"<p class=\"aside\">{checks.SecondOpinion}</p>");
    }

    public void Silhouettes()
    {
        if (!ChoseBySilhouette)
            SilhouetteByK("It did not choose the number of groups.");

        // One scale for all plots, so that they can be compared by eye.
        double least = findings.Levels.Min(level =>
            level.Model.Clusters.Min(cluster => level.Outline(cluster.Id - 1).DefaultIfEmpty().Min())
        );
        page.Add(
            $"""
            <p>Each band is a group, with its rows from the best fitting to the worst. Rows near 0 lie between two groups, and
            rows below 0 are closer to another group's rows. The dashed line is the mean.</p>
            """
        );
        page.Chart(
            "silhouettes",
            "Silhouettes of the rows",
            ChartData.Silhouettes(findings.Chosen, small: false, least)
        );
        if (findings.Levels.Length == 1)
            return;

        page.Add(
            $"<p>The same for other numbers of groups. A group keeps its colour, and a new group gets a new one.</p>"
        );
        page.Within("div", "thumbnails", () =>
        {
            foreach (var level in findings.Levels.Where(level => level.Model != _model))
            {
                page.Within("figure", "thumbnail", () =>
                {
                    page.Add(
                        $"<figcaption><b>{level.Model.NumberOfClusters} groups</b>, mean {level.Model.Silhouette:0.00}</figcaption>"
                    );
                    page.Chart(
                        "silhouettes",
                        $"Silhouettes with {level.Model.NumberOfClusters} groups",
                        ChartData.Silhouettes(level, small: true, least)
                    );
                });
            }
        });
    }

    public void Splits()
    {
        page.Add(
            $"""
            <p>Each column is a solution, and the ribbons follow the rows from one to the next. Clean forks mean that
            groups divide into subgroups; a tangle means that the cuts are arbitrary.</p>
            """
        );
        page.Chart("splits", "How groups split as their number grows", ChartData.Splits(findings));
    }

    public void Classes(LabelAgreement agreement)
    {
        page.Add(
            $"""
            <p>The percentage of each group's rows in each known class, which played no part in the search. The agreement is
            <b>{agreement.AdjustedRandIndex:0.00}</b> (adjusted Rand index), where 1 is a perfect match and 0 is chance.</p>
            """
        );
        var totals = agreement.Counts.ToLookup(cell => cell.Key.First, cell => cell.Value);
        string[] classes =
        [
            .. agreement
                .Counts.GroupBy(cell => cell.Key.Second)
                .OrderByDescending(cells => cells.Sum(cell => cell.Value))
                .ThenBy(cells => cells.Key, StringComparer.Ordinal)
                .Select(cells => cells.Key),
        ];
        void Line(string label, params string[] names)
        {
            page.Add($"<tr><th class=\"name\" scope=\"row\">{label}</th>");
            foreach (string id in _model.Clusters.Select(cluster => $"{cluster.Id}"))
                page.Add(
                    $"<td>{names.Sum(name => agreement.Counts.GetValueOrDefault((id, name))) / Math.Max(totals[id].Sum(), double.Epsilon):0%}</td>"
                );
            page.Add($"</tr>");
        }

        page.Table("crosstab classes", _model.NumberOfClusters, () =>
        {
            page.Add($"<thead><tr><th>Class</th>");
            foreach (var cluster in _model.Clusters)
                page.Within("th", "number", () => page.Badge(cluster.Id));
            page.Add($"</tr></thead><tbody>");
            foreach (string name in classes.Take(MaxClassRows))
                Line(name, name);
            if (classes.Length > MaxClassRows)
                Line($"({classes.Length - MaxClassRows} more classes)", classes[MaxClassRows..]);
            page.Add($"<tr class=\"base\"><th scope=\"row\">Base</th>");
            foreach (double people in agreement.Bases)
                page.Add($"<td>{Profiles.Bases.Text(people)}</td>");
            page.Add($"</tr></tbody>");
        });
    }

    private void SilhouetteByK(string rule)
    {
        string shuffled = findings.Checks is null
            ? ""
            : "Grey is what chance gives: the same columns, each shuffled. Groups on rating scales may stand only a little above it.";
        page.Add(
            $"""
            <p>The <b>silhouette</b> says how much more alike rows are within their group than across groups: near 1, the groups
            are sharply apart; near 0, they blur together. {rule} {shuffled}</p>
            """
        );
        page.Chart("curves", "Silhouette by number of groups", ChartData.SilhouetteByK(findings));
    }
}
