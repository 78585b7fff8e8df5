namespace MLNet.KScc.Reports;

/// <summary>
/// Puts the sections of the HTML report in order: what was found, why this number of groups was chosen, the details,
/// and finally the method.
/// </summary>
internal sealed class ClusterPage(Findings findings)
{
    private readonly Page _page = new(findings.Options.Heading(findings.PresentsGroups));
    private readonly KSccModel _model = findings.Model;

    public Page Render()
    {
        new FirstScreen(_page, findings).Add();
        if (findings.PresentsGroups)
        {
            Groups();
        }
        else
        {
            _page.Section("Why no groups?", new MethodSections(_page, findings).WhyNoGroups);
            _page.Section("Every question", new QuestionTables(_page, findings).Add);
        }

        new FinePrint(_page, findings).Add();
        return _page;
    }

    private void Groups()
    {
        var method = new MethodSections(_page, findings);
        int k = _model.NumberOfClusters;
        if (_model.Changes.Count > 0)
            _page.Section("Since the previous model", () => _page.List(_model.Changes));
        _page.Section(k == 1 ? "Why one group?" : $"Why {k} groups?", method.WhyThisK);
        if (k > 1 || findings.Levels.Length > 1)
            _page.Section(
                findings.Levels.Length > 1 ? "The groups in detail, and other solutions" : "The groups in detail",
                new GroupSections(_page, findings).Solutions
            );
        _page.Section("Every question by group", new QuestionTables(_page, findings).Add);
        new PaperTables(_page, findings).Add();
        if (findings.Agreement is { } agreement)
            _page.Section($"The groups against “{findings.Options.LabelColumnName}”", () => method.Classes(agreement));
        if (k > 1)
            _page.Section("How well each row fits", method.Silhouettes);
        if (findings.Levels.Length > 1)
            _page.Section("How the groups split as their number grows", method.Splits);
    }
}
