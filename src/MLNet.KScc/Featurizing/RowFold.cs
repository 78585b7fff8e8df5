using System.ComponentModel;

namespace MLNet.KScc;

/// <summary>
/// Records how a table with several rows for each person was combined ("folded") into one row for each person. The
/// package MLNet.KScc.Tables creates this record and applies it to new data. A featurizer only stores it, so that it is
/// saved with the model.
/// </summary>
/// <param name="by">The column that names the person.</param>
/// <param name="recipe">
/// Text that describes the columns of the combined table and how to make them. Only MLNet.KScc.Tables interprets it.
/// </param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RowFold(string by, string recipe)
{
    /// <summary>The column that names the person.</summary>
    public string By => by;

    /// <summary>
    /// Text that describes the columns of the combined table and how to make them. Only MLNet.KScc.Tables interprets
    /// it.
    /// </summary>
    public string Recipe => recipe;
}
