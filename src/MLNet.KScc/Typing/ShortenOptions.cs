using System.ComponentModel;
using Microsoft.ML;

namespace MLNet.KScc;

/// <summary>
/// The options for making a short model, which reproduces a full model's clusters from only a few questions. They say
/// which questions it may use, and how many.
/// </summary>
public sealed class ShortenOptions
{
    /// <summary>How many questions to take. If null, the fewest that reach the <see cref="Agreement"/>.</summary>
    public int? Questions { get; set; }

    /// <summary>The share of rows that should get the same cluster as under the full model.</summary>
    public double Agreement { get; set; } = 0.85;

    /// <summary>
    /// The columns to choose from, which may include columns that the full model does not use. If empty, the full
    /// model's columns. Naming one tick box of a question selects the whole question, here and in <see cref="Ignore"/>
    /// and <see cref="Keep"/>.
    /// </summary>
    public IReadOnlyList<string> Columns { get; set; } = [];

    /// <summary>Columns that may not be chosen.</summary>
    public IReadOnlyList<string> Ignore { get; set; } = [];

    /// <summary>Columns that are always included, before any others are chosen, whether they help or not.</summary>
    public IReadOnlyList<string> Keep { get; set; } = [];

    /// <summary>The most threads to use. If null, one for each processor. It changes no result.</summary>
    public int? NumberOfThreads { get; set; }

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; set; }

    /// <summary>
    /// How to read those of the <see cref="Columns"/> that the full model does not use. <c>Rows</c> must be the same
    /// rows as the main data, in the same order, and <c>Options</c> must name those columns. If null, they are read
    /// from the main data with the defaults of <c>CategoricalToKey</c>.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public (IDataView Rows, CategoricalToKeyEstimator.Options Options)? Others { get; set; }

    /// <summary>Notices on how the rows were read, to pass on with the result's own.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<KSccNotice> Notices { get; set; } = [];
}
