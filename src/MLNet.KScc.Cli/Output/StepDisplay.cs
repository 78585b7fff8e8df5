using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary>
/// Shows a progress bar for each stage of a fit, such as reading or searching for clusters, and times the stages. It
/// also prints warnings about the input table as soon as the table has been read.
/// </summary>
/// <param name="terminal">The terminal that shows the progress bars and warnings.</param>
/// <param name="rows">
/// The output file for the clustered rows, if any. Before clustering starts, we check that it can hold all the rows.
/// </param>
internal sealed class StepDisplay(Terminal terminal, RowFile? rows = null) : FitObserver
{
    public Timings Timings { get; } = new();

    /// <summary>Whether routine notices on reading the file are kept back, to be summed up with the result.</summary>
    public bool IsBrief { get; init; }

    public override T Run<T>(FitStep step, Func<IProgress<KSccProgress>?, T> work)
    {
        if (step != FitStep.Checking)
            return terminal.WithProgress(step.ToString(), show => work(new SearchListener(show, Timings)));
        Garbage.StartStep();
        var checks = terminal.WithProgress(step.ToString(), _ => work(null));
        Timings.End("checks");
        return checks;
    }

    public override void Read(PreparedTable table)
    {
        terminal.Warn(table.GetNotices().Where(notice => !IsBrief || !BriefText.IsRoutine(notice)));
        rows?.CheckRoom(table.SampledFrom ?? table.RowCount);
    }

    /// <summary>
    /// Shows the progress of the search for clusters on a progress bar, and records when that search starts and ends.
    /// </summary>
    private sealed class SearchListener(Action<double?> show, Timings timings) : IProgress<KSccProgress>
    {
        public void Report(KSccProgress value)
        {
            if (value.Searched is 0 or 1)
                timings.End(value.Searched == 0 ? "read" : "search");
            show(value.Searched);
            if (value.Searched > 0)
                Garbage.Limit();
        }
    }
}
