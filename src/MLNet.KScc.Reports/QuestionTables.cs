using MLNet.KScc.Profiles;

namespace MLNet.KScc.Reports;

/// <summary>
/// Writes the part of the report that shows every question by group, in the survey's order. Each question gets a table,
/// and a set of ratings on one scale also gets a chart.
/// </summary>
internal sealed class QuestionTables(Page page, Findings findings)
{
    public const int MostAnswers = 25;

    /// <summary>
    /// A cell shows a share and its index (100 means the same as in all rows). With more groups than this, the index
    /// goes under the share to save width.
    /// </summary>
    private const int MaxGroupsForWideCells = 5;

    /// <summary>
    /// Only this many groups are shown, to keep the page small. The Excel workbook that the tool can write has all of
    /// them.
    /// </summary>
    private const int MaxGroups = 20;

    /// <summary>Questions are left out once their tables would have more cells than this in all.</summary>
    private const int MaxCells = 60_000;

    /// <summary>Empty if the page presents no groups. The tables then have only the answers of all rows.</summary>
    private readonly KSccCluster[] _groups = [.. findings.Model.Clusters.Take(findings.PresentsGroups ? MaxGroups : 0)];

    private readonly ILookup<string, string> _cardAnswers = findings
        .Levels.SelectMany(level => level.Model.Clusters.SelectMany(cluster => cluster.Traits))
        .ToLookup(trait => trait.Question.Column, trait => trait.Answer);

    /// <summary>
    /// The order in which to show an array of figures: its last entry, which is for all rows, and then each group's.
    /// </summary>
    private IEnumerable<Index> Places => [^1, .. _groups.Select(group => (Index)(group.Id - 1))];

    public void Add()
    {
        if (findings.PresentsGroups)
        {
            page.Add($"<p>{CrosstabQuestion.OnFigures} {findings.Bases.OnWeights}</p>");
            page.Add($"<p>{CrosstabQuestion.OnMarks}</p>");
            page.Key(_groups);
        }

        page.Add(
            $"""
            <div class="search controls"><label>Search the questions and answers <input type="search" id="search" autocomplete="off"></label>
            <span id="found" class="aside" aria-live="polite"></span></div>
            """
        );
        int cells = 0;
        var shown = findings
            .Questions.TakeWhile(question =>
                (
                    cells +=
                        (_groups.Length + 1)
                        * question.Items.Sum(item => 1 + Math.Min(MostAnswers, item.Column.Categories.Count))
                ) <= MaxCells
            )
            .ToArray();
        foreach (var question in shown)
            page.Within("section", "question", () => Question(question));
        bool lacksGroups = findings.PresentsGroups && findings.Model.NumberOfClusters > MaxGroups;
        if (shown.Length < findings.Questions.Length || lacksGroups)
            page.Add(
                $"<p class=\"aside\">The page stops at {shown.Length} questions{(_groups is [] ? "" : $" and {_groups.Length} groups")}. The workbook ({FlagName.Out} rows.xlsx) has all.</p>"
            );
    }

    private static string Figure(double value, string format) =>
        double.IsFinite(value) ? value.ToString(format, System.Globalization.CultureInfo.InvariantCulture) : "–";

    /// <summary>
    /// Further words by which the page's search box finds a column: its wording in the data file if a label replaces
    /// that, and the answers on the cards, which may be too rare to have a line in the table.
    /// </summary>
    private string Keywords(KSccQuestion question) =>
        string.Join(' ', _cardAnswers[question.Column].Distinct().Append(question.Label is null ? "" : question.Item));

    private void Question(CrosstabQuestion question)
    {
        page.Add($"<h3 class=\"name\">{question.Heading}</h3>");
        if (findings.PresentsGroups)
            page.Add($"<p class=\"aside use\">{question.Use}</p>");
        if (!findings.PresentsGroups || question.Fullest is not { } fullest)
        {
            Table(question);
            return;
        }

        // The chart shows the main result, so the table starts collapsed. It starts open for a question that was not
        // clustered, because the table then has significance marks that the chart lacks.
        new RatingChart(page, _groups, fullest).Add(question.Items);
        page.Add($"<details {(question.IsClustered ? "" : "open")}><summary>The share of each answer</summary>");
        Table(question);
        page.Add($"</details>");
    }

    private void Table(CrosstabQuestion question)
    {
        page.Table($"crosstab {(_groups.Length > MaxGroupsForWideCells ? "many" : "few")}", _groups.Length + 1, () =>
        {
            page.Add($"<thead><tr><th>Share <small>{(_groups is [] ? "" : "index")}</small></th><th>All</th>");
            foreach (var group in _groups)
            {
                page.Add($"<th>");
                page.Badge(group.Id);
                page.Add($"<span class=\"name\" data-echo=\"{group.Id}\" data-only-named></span></th>");
            }

            page.Add($"</tr></thead>");
            foreach (var (item, hasHeading, figures) in question.Parts)
                Item(item, hasHeading, figures);
        });
    }

    private void Item(CrosstabItem item, bool hasHeading, CrosstabFigure[] figures)
    {
        string keywords = Keywords(item.Column.Question);
        page.Add($"<tbody class=\"{(item.IsChoice ? "choice" : "item")}\" data-also=\"{keywords}\">");
        if (hasHeading)
            page.Add(
                $"<tr><th class=\"name\" scope=\"rowgroup\" colspan=\"{_groups.Length + 2}\">{item.Label}</th></tr>"
            );
        foreach (var line in item.Lines(MostAnswers))
        {
            page.Add($"<tr><th class=\"name\" scope=\"row\">{line.Label}</th><td>{Figure(line.Shares[^1], "0%")}</td>");
            foreach (int l in _groups.Select(group => group.Id - 1))
                Cell(line, l);
            page.Add($"</tr>");
        }

        foreach (var (kind, label, values) in figures)
        {
            string format = (kind, Math.Abs(values[^1])) switch
            {
                (FigureKind.Share, _) => "0%",
                (_, >= 1000) => "#,0",
                (_, >= 100) => "0.0",
                _ => "0.00",
            };
            page.Add($"<tr class=\"{(kind == FigureKind.Amount ? "mean" : "base")}\">");
            page.Add($"<th scope=\"row\">{(kind == FigureKind.Base ? item.BaseLabel : label)}</th>");
            bool isBase = kind is FigureKind.Base or FigureKind.MeanBase;
            foreach (double value in Places.Select(place => values[place]))
                page.Add($"<td>{(isBase ? Bases.Text(value) : Figure(value, format))}</td>");
            page.Add($"</tr>");
        }

        page.Add($"</tbody>");
    }

    private void Cell(CrosstabLine line, int l)
    {
        string share = Figure(line.Shares[l], "0%"),
            index = Figure(line.Indexes[l], "0");
        if (line.Marks[l] == 0)
            page.Add($"<td>{share}<small>{index}</small></td>");
        else
            page.Add(
                $"<td class=\"{(line.Marks[l] > 0 ? "higher" : "lower")}\"><i>{(line.Marks[l] > 0 ? '▲' : '▼')}</i>{share}<small>{index}</small></td>"
            );
    }
}
