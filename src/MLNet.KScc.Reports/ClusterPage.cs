namespace MLNet.KScc.Reports;

/// <summary>
/// Puts the sections of the HTML report in order: what was found, why this number of groups was chosen, the details,
/// and finally the method.
/// </summary>
internal sealed class ClusterPage(Findings findings)
{
    private readonly Page _page = new(findings.Options.Title);
    private readonly KSccModel _model = findings.Model;
    private readonly KSccDiagnostics? _checks = findings.Checks;

    public string Render()
    {
        var groups = new GroupSections(_page, findings);
        var method = new MethodSections(_page, findings);
        int k = _model.NumberOfClusters;
        Verdict();
        if (k > 1)
            groups.Overview();
        if (_model.Changes.Count > 0)
            _page.Section("Since the previous model", () => _page.List(_model.Changes));
        _page.Section(k == 1 ? "Why one group?" : $"Why {k} groups?", method.WhyThisK);
        if (k > 1 || findings.Levels.Length > 1)
            _page.Section(
                findings.Levels.Length > 1 ? "The groups in detail, and other solutions" : "The groups in detail",
                groups.Solutions
            );
        _page.Section("Every question by group", new QuestionTables(_page, findings).Add);
        new PaperTables(_page, findings).Add();
        if (findings.Agreement is { } agreement)
            _page.Section($"The groups against “{findings.Options.LabelColumnName}”", () => method.Classes(agreement));
        if (k > 1)
            _page.Section("How well each row fits", method.Silhouettes);
        if (findings.Levels.Length > 1)
            _page.Section("How the groups split as their number grows", method.Splits);
        new FinePrint(_page, findings).Add();
        return _page.Finish();
    }

    private void Verdict()
    {
        string verdict = _checks?.Verdict
            ?? $"The rows were split into {_model.NumberOfClusters} group{(_model.NumberOfClusters == 1 ? "" : "s")}. Whether they are real was not checked.";
        var bases = findings.Bases;
        _page.Add($"<p class=\"about\">{bases.Total:N0} {bases.Unit}, {_model.Columns.Count:N0} columns.");
        if (_model.State.Intake.Sparse is > 0 and var sparse)
            _page.Add($"Not counted: {sparse:N0} more with too few answers.");
        _page.Add($"{bases.OnWeights}</p>");
        _page.Add(
            $"<p class=\"answer {(_checks is { Trust: >= Trust.Fair } ? "found" : "doubtful")}\">{verdict}</p>"
        );
    }
}
