namespace MLNet.KScc.Reports;

/// <summary>The report's sections and their words, from the answer at the top to the fine print.</summary>
internal sealed class ClusterPage(Findings findings)
{
    private const int MostCards = 60;
    private const int MostScales = 4;

    private readonly Page _page = new(findings.Options.Title);
    private readonly KSccModel _model = findings.Model;
    private readonly KSccDiagnostics? _checks = findings.Checks;

    private IEnumerable<KSccColumn> Scales =>
        _model.Columns.Where(column => column is { Scale.Count: > 0 and <= 14, Weight: > 0, Separation: > 0.1 });

    public string Render()
    {
        Answer();
        _page.Section("How many groups?", HowMany);
        if (_model.NumberOfClusters > 1)
        {
            _page.Section("The groups", Cards);
            if (_model.Changes.Count > 0)
                _page.Section("Since the previous model", Changes);
            _page.Section("How well each row fits", Fit);
        }

        if (_model.Clusters.Any(cluster => cluster.Traits.Count > 0))
            _page.Section("The groups side by side", SideBySide);
        if (_model.Clusters[0].EstimatedShare is not null)
            _page.Section("Shares and answer probabilities", new LikelihoodTables(_page, findings).Probabilities);
        if (_model.NumberOfClusters > 1 && Scales.Any())
            _page.Section("Rating scales", RatingScales);
        if (findings.Options.Descriptions.Count > 0)
            _page.Section("Who is in the groups", Descriptions);
        if (findings.Levels.Length > 1)
            _page.Section("How the groups split as their number grows", Splits);
        if (findings.Agreement is { } agreement)
            _page.Section($"The groups against “{findings.Options.LabelColumnName}”", () => Classes(agreement));
        new FinePrint(_page, findings).Add();
        return _page.Finish();
    }

    private void Answer()
    {
        string verdict = _checks?.Verdict
            ?? $"The rows were split into {_model.NumberOfClusters} group{(_model.NumberOfClusters == 1 ? "" : "s")}. Whether they are real was not checked.";
        _page.Add($"<p class=\"about\">{findings.Rows:N0} rows, {_model.Columns.Count:N0} columns</p>");
        _page.Add($"<p class=\"answer {(_checks is { Trust: >= Trust.Fair } ? "found" : "doubtful")}\">{verdict}</p>");
    }

    private void HowMany()
    {
        if (_model.Candidates[0].Fit is not null)
            new LikelihoodTables(_page, findings).Fits();
        if (_model.Choice is { } choice)
        {
            _page.Add(
                $"""
                <p>Would other people have given the same groups? Each number of groups, k, was fitted to two random halves of the
                rows. Its <b>replicability</b> is how far the halves agree: 1 for the same groups, 0 for chance. {choice}</p>
                """
            );
            if (_model.Candidates.Any(candidate => candidate.NumberOfClusters > 1))
                _page.Chart("curves", "Replicability by number of groups", ChartData.ReplicabilityByK(_model));
        }

        string rule =
            findings.Settings.MinClusters == findings.Settings.MaxClusters ? "The number was fixed in advance."
            : _model.Choice is not null ? "It did not choose the number."
            : !MethodDescription.Of(findings.Settings.Method).ChoosesBySilhouette
                ? "This method picks the number that explains the rows best, which need not be the highest point."
            : "The highest point wins.";
        string shuffled = _checks is null
            ? ""
            : "Grey is what chance gives: the same columns, each shuffled. Groups on rating scales may stand only a little above it.";
        _page.Add(
            $"""
            <p>The <b>silhouette</b> says how much more alike rows are within their group than across groups: near 1, the groups
            are sharply apart; near 0, they blur together. {rule} {shuffled}</p>
            """
        );
        _page.Chart("curves", "Silhouette by number of groups", ChartData.SilhouetteByK(findings));
        if (_checks is not null)
            _page.Add($"<p class=\"aside\">{_checks.SecondOpinion}</p>");
    }

    private void Cards()
    {
        _page.Add(
            $"""
            <p>Each bar is the share of the group's rows with that answer; the black tick is its share among all rows.
            {(_checks is null ? "" : "Stability is how well the group came back in reruns: from 75% it is dependable.")}
            {(
                _checks is { StructureFound: false }
                    ? "As no structure was found, other cuts would do just as well as these."
                : _checks is { Trust: Trust.Artefact } ? "These are not the table's real groups, for the reason at the top."
                : ""
            )}</p>
            """
        );
        _page.Within("div", "cards", () =>
        {
            foreach (var cluster in _model.Clusters.Take(MostCards))
                _page.Within("article", "card", () => Card(cluster));
        });
        if (_model.NumberOfClusters > MostCards)
            _page.Add($"<p class=\"aside\">The {_model.NumberOfClusters - MostCards} last groups have no card.</p>");
    }

    private void Card(KSccCluster cluster)
    {
        _page.Add(
            $"""
            <h3><span class="badge" style="border-color: {Palette.Of(
                cluster.Id - 1
            )}">{cluster.Id}</span><span class="name">{findings.Words.Name(cluster)}</span></h3>
            <dl><div><dt>rows</dt><dd>{cluster.Size:N0} ({cluster.Size / findings.Rows:0%})</dd></div>
            <div><dt>silhouette</dt><dd>{cluster.Silhouette:0.00}</dd></div>
            """
        );
        if (cluster.EstimatedShare is { } share)
            _page.Add($"<div><dt>estimated share</dt><dd>{share:0.0%}</dd></div>");
        if (_checks is not null)
            _page.Add($"<div><dt>stability</dt><dd>{_checks.ClusterStabilities[cluster.Id - 1]:0%}</dd></div>");
        _page.Add($"</dl>");
        if (cluster.Traits.Count > 0)
            _page.Chart("traits", $"What sets group {cluster.Id} apart", ChartData.Traits(cluster, findings.Words));
    }

    private void Changes() => _page.Within("ul", "warnings", () =>
        {
            foreach (string change in _model.Changes)
                _page.Add($"<li>{change}</li>");
        });

    private void Fit()
    {
        // One scale for all plots, so that they can be compared by eye.
        double least = findings.Levels.Min(level =>
            level.Model.Clusters.Min(cluster => level.Outline(cluster.Id - 1).DefaultIfEmpty().Min())
        );
        _page.Add(
            $"""
            <p>Each band is a group, with its rows from the best fitting to the worst. Rows near 0 lie between two groups, and
            rows below 0 are closer to another group's rows. The dashed line is the mean.</p>
            """
        );
        _page.Chart(
            "silhouettes",
            "Silhouettes of the rows",
            ChartData.Silhouettes(findings.Levels.Single(level => level.Model == _model), small: false, least)
        );
        if (findings.Levels.Length == 1)
            return;

        _page.Add(
            $"<p>The same for other numbers of groups. A band has the colour of the chosen group that most of its rows are in.</p>"
        );
        _page.Within("div", "thumbnails", () =>
        {
            foreach (var level in findings.Levels.Where(level => level.Model != _model))
            {
                _page.Within("figure", "thumbnail", () =>
                {
                    _page.Add(
                        $"<figcaption><b>{level.Model.NumberOfClusters} groups</b>, mean {level.Model.Silhouette:0.00}</figcaption>"
                    );
                    _page.Chart(
                        "silhouettes",
                        $"Silhouettes with {level.Model.NumberOfClusters} groups",
                        ChartData.Silhouettes(level, small: true, least)
                    );
                });
            }
        });
    }

    private void SideBySide()
    {
        _page.Add(
            $"<p>The most telling answers, and the percentage of each group's rows that gave them. Darker is more.</p>"
        );
        _page.Chart(
            "heatMap",
            "Share of the most telling categories in each group",
            ChartData.Categories(_model, findings.Words)
        );
    }

    private void RatingScales()
    {
        _page.Add(
            $"<p>The most telling scales from low to high, and the percentage of each group's rows at each point.</p>"
        );
        Panels(Scales.Take(MostScales).Select(column => (column.Name, ChartData.Scale(_model, column))));
    }

    private void Descriptions()
    {
        _page.Add($"<p>These columns played no part in the search. Each figure is a percentage of a group's rows.</p>");
        Panels(
            findings
                .Options.Descriptions.Where(column => column.Categories.Count > 0)
                .Select(column => (column.Name, ChartData.Description(_model, column)))
        );
    }

    private void Panels(IEnumerable<(string Column, System.Text.Json.Nodes.JsonObject Shares)> panels) =>
        _page.Within("div", _model.NumberOfClusters <= 5 ? "panels" : "stack", () =>
        {
            foreach (var (column, shares) in panels)
            {
                _page.Within("figure", "shares", () =>
                {
                    _page.Add($"<figcaption class=\"name\">{column}</figcaption>");
                    _page.Chart("heatMap", $"{column} in each group", shares);
                });
            }
        });

    private void Splits()
    {
        _page.Add(
            $"""
            <p>Each column is a separate search, and the ribbons follow the rows from one to the next. Clean forks mean that
            groups divide into subgroups; a tangle means that the cuts are arbitrary.</p>
            """
        );
        _page.Chart("splits", "How groups split as their number grows", ChartData.Splits(findings));
    }

    private void Classes(LabelAgreement agreement)
    {
        _page.Add(
            $"""
            <p>The percentage of each group's rows in each known class, which played no part in the search. The agreement is
            <b>{agreement.AdjustedRandIndex:0.00}</b> (adjusted Rand index), where 1 is a perfect match and 0 is chance.</p>
            """
        );
        _page.Chart("heatMap", "Share of each class in each group", ChartData.Classes(_model, agreement));
    }
}
