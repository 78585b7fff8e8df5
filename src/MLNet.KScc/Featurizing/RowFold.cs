using System.ComponentModel;

namespace MLNet.KScc;

/// <summary>
/// Records how a table with several rows for each person was folded into one row for each person. The package
/// MLNet.KScc.Tables creates this record and applies it to new data. A featurizer only stores it, so that it is saved
/// with the model.
/// </summary>
/// <param name="by">The column that names the person.</param>
/// <param name="recipe">The folded columns, in the form that MLNet.KScc.Tables reads.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class RowFold(string by, string recipe)
{
    /// <summary>The column that names the person.</summary>
    public string By => by;

    /// <summary>The folded columns, in the form that MLNet.KScc.Tables reads.</summary>
    public string Recipe => recipe;
}
