using MLNet.KScc.Tables;

namespace MLNet.KScc.Cli;

/// <summary>
/// Shows each step of a fit as a progress bar, times it, and prints the table's notices as soon as they are known.
/// </summary>
/// <param name="terminal">Where to show them.</param>
/// <param name="rows">The output file for the rows, if any. Its row limit is checked before the search starts.</param>
internal sealed class StepDisplay(Terminal terminal, RowFile? rows = null) : FitObserver
{
    public Timings Timings { get; } = new();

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
        terminal.Warn(table.GetNotices());
        rows?.CheckRoom(table.SampledFrom ?? table.RowCount);
    }

    /// <summary>Passes a search's progress to a bar, and its start and end to the timings.</summary>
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
