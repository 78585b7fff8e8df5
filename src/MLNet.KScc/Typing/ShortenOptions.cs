using System.ComponentModel;
using Microsoft.ML;

namespace MLNet.KScc;

/// <summary>Which questions a short model may have, and where the search for them stops.</summary>
public sealed class ShortenOptions
{
    /// <summary>How many questions to take. If null, the fewest that reach the <see cref="Agreement"/>.</summary>
    public int? Questions { get; set; }

    /// <summary>The share of rows that should get the same cluster as under the full model.</summary>
    public double Agreement { get; set; } = 0.85;

    /// <summary>
    /// The columns to choose from. If empty, the model's. They may be other columns of the data too. One tick box
    /// stands for its whole question, here and in the other lists.
    /// </summary>
    public IReadOnlyList<string> Columns { get; set; } = [];

    /// <summary>Columns that may not be chosen.</summary>
    public IReadOnlyList<string> Ignore { get; set; } = [];

    /// <summary>Columns that come first, whether they help or not.</summary>
    public IReadOnlyList<string> Keep { get; set; } = [];

    /// <summary>The most threads to use. If null, one for each processor. It changes no result.</summary>
    public int? NumberOfThreads { get; set; }

    /// <summary>Stops the work with an <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken CancellationToken { get; set; }

    /// <summary>
    /// Where and how to read the columns that the model lacks: the same rows in the same order, and options that name
    /// those columns. If null, they are read from the data as <c>CategoricalToKey</c> would.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public (IDataView Rows, CategoricalToKeyEstimator.Options Options)? Others { get; set; }

    /// <summary>Notices on how the rows were read, to pass on with the result's own.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public IReadOnlyList<KSccNotice> Notices { get; set; } = [];
}
