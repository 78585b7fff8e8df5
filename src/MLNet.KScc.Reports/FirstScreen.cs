namespace MLNet.KScc.Reports;

/// <summary>
/// Writes the top of the report, which alone must tell a client how the rows differ and what to do next: the verdict,
/// then the groups or the dimensions, and one next step.
/// </summary>
internal sealed class FirstScreen(Page page, Findings findings)
{
    private const int MaxMarks = 3;

    private readonly KSccModel _model = findings.Model;
    private readonly KSccDiagnostics? _checks = findings.Checks;

    private bool HasGroups => findings.PresentsGroups && _model.NumberOfClusters > 1;

    private NextStep? Step => _checks is null ? null : NextStep.Of(_checks, findings.Options.InputNotices);

    public void Add()
    {
        Verdict();
        if (_checks?.UnquotedDoubt is { } doubt && doubt.Message != Step?.Sentence)
            page.Add($"<p class=\"name doubt\">{doubt.Message}</p>");
        if (NextStep.OnCodes(_model, _checks) is { } onCodes)
            page.Add($"<p class=\"next\">{onCodes}</p>");
        var dimensions = new DimensionSections(page, findings);
        if (!HasGroups)
        {
            Next();
            if (_checks?.Answer != KSccAnswer.Nothing)
                dimensions.List();
            return;
        }

        // A page whose groups all have names is ready for the client, so it opens without instructions.
        if (_model.Clusters.Any(cluster => cluster.GivenName is null) && !Next())
            page.Add($"<p class=\"next controls\"><b>Next step.</b> To name a group, click its title and type.</p>");
        dimensions.Picture();
        new GroupSections(page, findings).Overview();
    }

    private void Verdict()
    {
        string verdict = _checks?.Verdict ?? Analysis.Verdict.Unchecked(_model);
        var bases = findings.Bases;
        page.Add($"<p class=\"about\">{bases.Total:N0} {bases.Unit}, {_model.State.ClusteredInputs:N0} columns.");
        int flat = _model.State.Intake.Flat.LeftOut;
        if (_model.State.Intake.Sparse - flat is > 0 and var sparse)
            page.Add($"Not counted: {sparse:N0} more with too few answers.");
        if (flat > 0)
            page.Add($"Not counted: {flat:N0} more who give one answer to a whole grid.");
        if (
            _model.State.Plan.Names.Weight is null
            && findings.Options.InputNotices.FirstOrDefault(one => one.Kind == NoticeKind.UnusedWeights)
                is { Columns: [var weight, ..] }
        )
            page.Add($"Not weighted, though “{weight}” looks like a weight ({FlagName.Weight} applies it).");
        page.Add($"{bases.OnWeights}</p>");

        var (marks, words) = Rating();
        string dots = new string('●', marks).PadRight(MaxMarks, '○');
        page.Add(
            $"""
            <div class="verdict" data-marks="{marks}">
            <p class="trust"><span aria-hidden="true">{dots}</span> {words}</p><p class="answer">{verdict}</p></div>
            """
        );
    }

    /// <summary>
    /// How far to trust what the page presents. <see cref="Trust"/> is only about the clusters. Dimensions are sound
    /// whatever it says, since only those that replicate are kept.
    /// </summary>
    private (int Marks, string Words) Rating() =>
        _checks switch
        {
            null => (0, "Not checked"),
            { Answer: KSccAnswer.Nothing } => (0, "Nothing dependable was found"),
            _ when _model.State.Fitted.Grid is not null => (
                _checks.Trust >= Trust.Fair ? 2 : 1,
                "Constructed segments"
            ),
            { Answer: KSccAnswer.Dimensions } when _checks.SuggestsAuto || _checks.MayMissGroups => (
                1,
                "Sound dimensions, but groups may be missed"
            ),
            { Answer: KSccAnswer.Dimensions } when !HasGroups => (3, "Sound dimensions"),
            { Answer: KSccAnswer.Dimensions, Trust: >= Trust.Fair } => (
                2,
                "Sound dimensions, but the groups are only cuts"
            ),
            { Answer: KSccAnswer.Dimensions } => (1, "Sound dimensions, but rough groups"),
            { Trust: Trust.Firm } => (3, "Firm groups"),
            { Trust: Trust.Fair } => (2, "Groups to use with care"),
            _ => (1, "Rough groups"),
        };

    /// <summary>Writes the next step, and returns whether there is one.</summary>
    private bool Next()
    {
        if (_checks is null || Step is not { } step)
            return false;
        string? command = findings.Options.NextCommand;
        string advice = step.After(_checks.Verdict);
        page.Within("div", "next", () =>
        {
            page.Add($"<p><b>Next step.</b> {advice}");
            if (command is null && step.Remedy is { } remedy)
                page.Add($"Give <code>{remedy}</code> to the tool, or set {OptionFor(remedy)} in the library.");
            page.Add($"</p>");
            if (command is not null)
                page.Add($"<pre>{command}</pre>");
        });
        return true;
    }

    private static string OptionFor(Remedy remedy) =>
        remedy.Arguments[0].Flag == FlagName.Split.Text ? "KSccTrainer.Options.Split" : "the same option";
}
