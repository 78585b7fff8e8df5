namespace MLNet.KScc.Cli;

/// <summary>Passes a search's progress to a bar, and its start and end to the timings.</summary>
internal sealed class SearchListener(Action<double?> show, Timings? timings = null) : IProgress<KSccProgress>
{
    public void Report(KSccProgress value)
    {
        if (value.Searched is 0 or 1)
            timings?.End(value.Searched == 0 ? "read" : "search");
        show(value.Searched);
        if (value.Searched > 0)
            Garbage.Limit();
    }
}
