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
    Estimating,
    Scoring,
    Drawing,
}

/// <summary>Lets the tool show and time the steps of a segmentation. For any other caller it does nothing.</summary>
internal class FitObserver
{
    /// <summary>Runs a step. The step is given a listener for the search's progress, if the observer has one.</summary>
    public virtual T Run<T>(FitStep step, Func<IProgress<KSccProgress>?, T> work) => work(null);

    /// <summary>If the options ask for it, folds each person's several rows into one, as a step of its own.</summary>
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
