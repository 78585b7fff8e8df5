namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// The value labels of an SPSS file. One record of labels may serve thousands of variables, so it is decoded only once
/// for all variables that share both the record and their declared missing values.
/// </summary>
internal sealed class SavLabels
{
    /// <summary>
    /// Variables that share a record but differ in their missing values each need a decoded copy of it. The labels in
    /// all such copies are limited to this number, so that a small file cannot use up the memory.
    /// </summary>
    private const int MaxCopiedLabels = 1_000_000;

    private readonly List<List<(byte[] Value, byte[] Label)>> _records = [];
    private readonly Dictionary<string, object> _decoded = [];
    private long _labelsLeft = MaxCopiedLabels;

    /// <summary>Every label, in the file's encoding.</summary>
    public IEnumerable<byte[]> Texts => _records.SelectMany(record => record.Select(pair => pair.Label));

    public void Add(List<(byte[] Value, byte[] Label)> record, IEnumerable<SavVariable?> owners)
    {
        foreach (var variable in owners.OfType<SavVariable>().Distinct())
            variable.LabelRecords.Add(_records.Count);
        _records.Add(record);
        _labelsLeft += record.Count;
    }

    /// <summary>The stored values and labels of a variable's <see cref="SavVariable.LabelRecords"/>.</summary>
    public IEnumerable<(byte[] Value, byte[] Label)> Of(List<int> records) =>
        records.SelectMany(record => _records[record]);

    /// <summary>
    /// Returns a variable's decoded labels. They are decoded only if no earlier variable had the same records and the
    /// same variant.
    /// </summary>
    /// <param name="records">The variable's <see cref="SavVariable.LabelRecords"/>.</param>
    /// <param name="variant">A key for whatever else the result depends on, such as the missing values.</param>
    /// <param name="decode">Makes the result from the stored values and labels.</param>
    public T Shared<T>(List<int> records, string variant, Func<IEnumerable<(byte[] Value, byte[] Label)>, T> decode)
        where T : class
    {
        string key = $"{string.Join(',', records)} {variant}";
        if (_decoded.TryGetValue(key, out object? known))
            return (T)known;
        if ((_labelsLeft -= records.Sum(record => (long)_records[record].Count)) < 0)
            throw new InvalidDataException(
                "The SPSS file's variables share value labels but differ in their missing values, which takes over "
                    + $"{MaxCopiedLabels} copies of labels. That is the limit. Save the file with fewer variables."
            );
        return (T)(_decoded[key] = decode(Of(records)));
    }
}
