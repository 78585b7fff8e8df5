using System.Runtime.InteropServices;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// The values that occur in a numeric variable, apart from missing ones. A value is "worded" if it has a label in
/// words, and "bare" otherwise. The memory that it takes does not grow with the rows.
/// </summary>
internal sealed class ValueTally(LabelSet labels)
{
    /// <summary>
    /// Limits on how many distinct unlabelled ("bare") and labelled ("worded") values are remembered. Remembering more
    /// would not change whether <see cref="LabelUse"/> finds the variable categorical.
    /// </summary>
    public const int MaxBareValues = 100,
        MaxWordedValues = 2 * MaxBareValues;

    private readonly Dictionary<double, long> _worded = [];
    private readonly HashSet<double> _bare = [];

    public LabelSet Labels => labels;

    public int WordedValues => _worded.Count;

    public IReadOnlyCollection<double> Bare => _bare;

    public long WordedRows { get; private set; }

    public long BareRows { get; private set; }

    /// <summary>The number of rows that have the commonest labelled value.</summary>
    public long CommonestRows => _worded.Values.DefaultIfEmpty().Max();

    public double LeastBare { get; private set; } = double.PositiveInfinity;

    public double GreatestBare { get; private set; } = double.NegativeInfinity;

    public bool HasFractions { get; private set; }

    public void Add(double value)
    {
        if (labels.IsWorded(value))
        {
            WordedRows++;
            if (_worded.Count < MaxWordedValues)
                CollectionsMarshal.GetValueRefOrAddDefault(_worded, value, out _)++;
            return;
        }

        BareRows++;
        LeastBare = Math.Min(LeastBare, value);
        GreatestBare = Math.Max(GreatestBare, value);
        HasFractions |= !double.IsInteger(value);
        if (_bare.Count < MaxBareValues)
            _bare.Add(value);
    }
}
