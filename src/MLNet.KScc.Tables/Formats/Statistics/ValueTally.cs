using System.Runtime.InteropServices;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// The values that occur in a numeric variable, apart from missing ones. A value is "worded" if it has a label in
/// words, and "bare" otherwise. The memory that it takes does not grow with the rows.
/// </summary>
internal sealed class ValueTally(LabelSet labels)
{
    /// <summary>
    /// At most this many distinct bare and worded values are kept. <see cref="LabelUse"/> would decide the same for any
    /// larger number.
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

    /// <summary>The rows of the commonest worded value.</summary>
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
