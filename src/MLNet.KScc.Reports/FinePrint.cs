namespace MLNet.KScc.Reports;

/// <summary>The end of the report: the columns, the warnings, and the settings that repeat the run.</summary>
internal sealed class FinePrint(Page page, Findings findings)
{
    public void Add()
    {
        page.Section("The columns", Columns);
        page.Section("Warnings", Warnings);
        page.Section("To repeat this", Settings);
    }

    private static string Role(KSccColumn column, CategoricalColumn? own) =>
        own switch
        {
            null => "categories",
            { Role: ColumnRole.Multi } => "one option of a list",
            { Role: ColumnRole.Ranking } => "an option's place in a ranking",
            { Role: ColumnRole.Numeric } => $"{own.Categories.Count}\u00a0grades of a number",
            { Role: ColumnRole.Relative } => "a rating, against the person's mean",
            { Role: ColumnRole.Ordered } => $"{own.Categories.Count}\u00a0ordered categories",
            { Format.Kind: AnswerKind.TickBox } => "a tick box",
            _ when column.Scale.Count > 0 => $"{own.Categories.Count}\u00a0categories of a scale",
            _ => $"{own.Categories.Count}\u00a0{(own.Categories.Count == 1 ? "category" : "categories")}",
        };

    private void Columns()
    {
        var learned = (findings.Featurizer?.Columns ?? [])
            .SelectMany(column => column.SlotNames.Select(slot => (slot, column)))
            .ToDictionary();
        if (findings.PresentsGroups)
            page.Add(
                $"""
                <p>Separation runs from 0, for a column that says nothing about a row's group, to 1, for one that
                settles it.</p>
                """
            );
        page.Add($"<table><thead><tr><th>Column</th><th>Used as</th>");
        if (findings.PresentsGroups)
            page.Add($"<th class=\"number\">Separation</th>");
        page.Add($"</tr></thead><tbody>");
        var clustered = findings.Model.Columns.Select(column =>
            (
                column.Question,
                Use: Role(column, learned.GetValueOrDefault(column.Name))
                    + (column.Weight == 1 ? "" : FormattableString.Invariant($", weight {column.Weight:G3}")),
                column.Separation
            )
        );
        var described = findings.Options.Descriptions.Select(column =>
            (column.Question, Use: "only described", column.Separation)
        );
        foreach (
            var same in clustered
                .Concat(described)
                .GroupBy(column =>
                    (column.Question.Stem, Alone: column.Question.Stem is null ? column.Question.Column : "")
                )
        )
        {
            if (same.Key.Stem is { } stem)
                page.Add($"<tr><th class=\"name\" colspan=\"3\">{stem}</th></tr>");
            foreach (var (question, use, separation) in same)
                page.Add(
                    $"<tr class=\"{(question.Stem is null ? "alone" : "under-stem")}\"><td class=\"name\">{question}{(question.Label is null || question.Label == question.Item ? "" : $" ({question.Item})")}</td><td>{use}</td><td class=\"number\">{(findings.PresentsGroups ? separation : null):0.00}</td></tr>"
                );
        }

        foreach (var (name, reason) in findings.Options.LeftOutColumns)
            page.Add($"<tr class=\"aside\"><td class=\"name\">{name}</td><td>left out ({reason})</td><td></td></tr>");
        page.Add($"</tbody></table>");
    }

    private void Warnings()
    {
        string[] warnings =
        [
            .. findings
                .Model.Notices.Union(findings.Checks?.Findings.Select(found => found.Message) ?? [])
                .Union(findings.LackOfWeights.Messages()),
            .. findings.Analysis is { Methods: not null } analysis ? analysis.Notices.Messages() : [],
            .. findings.Options.Notes,
        ];
        page.List(warnings.DefaultIfEmpty("None."));
    }

    private void Settings()
    {
        var plan = findings.Model.State.Plan;
        var settings = plan.Search;
        if (findings.Options.Command is { } command)
            page.Add($"<pre>{command}</pre>");
        string upTo = settings.SavesEffort && plan.Kind.Criterion == Criterion.Replicability ? "up to " : "";
        string Search() =>
            FormattableString.Invariant(
                $"""
                {MethodDescription.Of(settings.Method).Name}{plan.Kind.Qualifier},
                k from {settings.MinClusters} to {settings.MaxClusters}, seed {settings.Seed}, {upTo}{settings.Restarts} restarts from
                {(settings.StartRule == StartRule.Random ? "random rows" : "k-means++")}{(
                    settings.SampleLargeData ? "" : " without sampling"
                )},
                at most {settings.MaxIterations * plan.Kind.PassesPerIteration} passes
                """
            );
        page.Add(
            $"""
            <p class="aside">MLNet.KScc {typeof(KSccModel).Assembly.GetName().Version!.ToString(3)}: {(settings.Split is not [] ? $"{settings.Algorithm.Name}, seed {settings.Seed}" : Search())}, silhouette under
            {(
                settings.SilhouetteDissimilarity == Dissimilarity.Lin ? "Lin's dissimilarity" : "simple matching"
            )}, missing cells
            {(plan.Missing == MissingCells.Ignore ? "ignored" : "as a category")}{(
                plan.Names.Weight is { } name ? $", rows weighted by {name}" : ""
            )}.
            Elsewhere the groups are called clusters, and their number k.</p>
            """
        );
    }
}
