namespace MLNet.KScc.Reports;

/// <summary>The two tables that a latent class analysis is published with.</summary>
internal sealed class LikelihoodTables(Page page, Findings findings)
{
    private const int MostAnswers = 300;
    private const int MostClasses = 20;

    private readonly KSccModel _model = findings.Model;

    public void Fits()
    {
        page.Add(
            $"""
            <p>The lowest {findings.Settings.Criterion.ToString().ToUpperInvariant()} is best. Entropy is 1 if every row's group is certain.
            Starts counts those that reached the log-likelihood; if only one did, there may be a higher one.
            {(
                _model.Candidates.All(candidate => candidate.Fit!.Converged) ? "" : "A figure after > was still rising."
            )}</p>
            """
        );
        Table("fits", "Groups", ["Log-likelihood", "Parameters", "AIC", "BIC", "Entropy", "Starts"], () =>
        {
            foreach (var candidate in _model.Candidates)
            {
                var (k, fit) = (candidate.NumberOfClusters, candidate.Fit!);
                page.Add(
                    $"""
                    <tr class="{(k == _model.NumberOfClusters ? "chosen" : "other")}"><td>{k}</td>
                    <td class="number">{(
                        fit.Converged ? "" : ">"
                    )}{fit.LogLikelihood:0.000}</td><td class="number">{fit.Parameters}</td>
                    <td class="number">{fit.Aic:0.00}</td><td class="number">{fit.Bic:0.00}</td>
                    <td class="number">{fit.Entropy:0.000}</td><td class="number">{fit.StartsAtBest}/{findings.Settings.Restarts}</td></tr>
                    """
                );
            }
        });
    }

    public void Probabilities()
    {
        KSccCluster[] classes = [.. _model.Clusters.Take(MostClasses)];
        void Line(string name, Func<KSccCluster, double> value) => page.Within("tr", "answer-line", () =>
            {
                page.Add($"<td class=\"name\">{name}</td>");
                foreach (var cluster in classes)
                    page.Add($"<td class=\"number\">{value(cluster):0.000}</td>");
            });

        var centre = classes[0].Centre;
        var answers = (
            from question in findings.Questions
            from column in question.Items.Select(item => item.Column)
            where centre.ContainsKey(column.Name)
            from answer in column.Categories.Zip(column.Answers)
            select (Column: column, Category: answer.First, Words: answer.Second)
        ).ToArray();
        page.Add(
            $"""
            <p>The estimated share of each group, and the probability that a member gives each answer. Every row counts in
            part for each group that it may belong to, so the shares differ from the counts of rows.</p>
            """
        );
        Table("probabilities", "Group", classes.Select(cluster => $"{cluster.Id}"), () =>
        {
            Line("Estimated share", cluster => cluster.EstimatedShare!.Value);
            void Heading(string? text) =>
                page.Add($"<tr><th class=\"name\" colspan=\"{classes.Length + 1}\">{text}</th></tr>");
            string? stem = null;
            foreach (var column in answers.Take(MostAnswers).GroupBy(answer => answer.Column))
            {
                if (column.Key.Question.Stem is { } own && own != stem)
                    Heading(own);
                stem = column.Key.Question.Stem;
                Heading($"{column.Key.Question}");
                foreach (var (_, category, words) in column)
                    Line(words, cluster => cluster.Centre[column.Key.Name].GetValueOrDefault(category));
            }
        });
        if (answers.Length > MostAnswers || _model.NumberOfClusters > MostClasses)
            page.Add(
                $"<p class=\"aside\">The table stops at {MostAnswers} answers and {MostClasses} groups. The JSON has all.</p>"
            );
    }

    private void Table(string kind, string corner, IEnumerable<string> headings, Action body) =>
        page.Table($"figures {kind}", headings.Count(), () =>
        {
            page.Add($"<thead><tr><th>{corner}</th>");
            foreach (string heading in headings)
                page.Add($"<th class=\"number\">{heading}</th>");
            page.Add($"</tr></thead><tbody>");
            body();
            page.Add($"</tbody>");
        });
}
