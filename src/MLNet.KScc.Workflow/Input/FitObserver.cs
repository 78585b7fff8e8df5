using MLNet.KScc.Tables;

namespace MLNet.KScc.Workflow;

/// <summary>The long steps of a segmentation.</summary>
internal enum FitStep
{
    Folding,
    Sampling,
    Reading,
    Searching,
    Checking,
    Describing,
    Scoring,
    Writing,
    Drawing,
}

/// <summary>
/// Hooks through which the command-line tool shows and times the steps of a segmentation. This base class, which
/// library callers get, runs the steps without showing anything.
/// </summary>
internal class FitObserver
{
    /// <summary>
    /// Runs a step. The work receives a listener for the progress of clustering, or null if there is none.
    /// </summary>
    public virtual T Run<T>(FitStep step, Func<IProgress<KSccProgress>?, T> work) => work(null);

    /// <summary>
    /// Writes rows to a stream. That counts as a step only for a file: rows that go to a device or a pipe may appear on
    /// the screen, where a progress bar would garble them.
    /// </summary>
    public void WriteRows(Stream stream, Action write)
    {
        if (!stream.CanSeek)
        {
            write();
            return;
        }

        Run(FitStep.Writing, _ =>
        {
            write();
            return true;
        });
    }

    /// <summary>
    /// For data with several rows for each person, merges them into one row each if the options ask for that.
    /// </summary>
    public TableFile Fold(TableFile file, ColumnOptions options) =>
        options is { By: null, Pivot: null }
            ? file
            : Run(FitStep.Folding, _ => UsageException.Blame(() => file.Fold(options)));

    /// <summary>
    /// Receives the prepared table before the search starts. It may throw, so that a run which cannot succeed fails
    /// early.
    /// </summary>
    public virtual void Read(PreparedTable table) { }
}
