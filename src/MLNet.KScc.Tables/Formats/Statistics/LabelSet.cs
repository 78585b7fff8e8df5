namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// The value labels of a numeric variable, such as "Austria" for 40. Variables that share their labels in the file
/// share one instance.
/// </summary>
internal sealed class LabelSet
{
    /// <summary>
    /// If more labels than this consist of their own number and the same words, as "34 years" and "35 years" do, those
    /// words are taken for a unit.
    /// </summary>
    private const int MaxLabelsWithoutUnit = 12;

    private readonly Dictionary<double, string> _texts;

    /// <summary>The codes whose label is only the number itself, with or without a unit.</summary>
    private readonly HashSet<double> _ownNumbers;

    public LabelSet(IEnumerable<(double Code, string Text)> labels)
    {
        _texts = Apart(labels.Where(label => !double.IsNaN(label.Code)), CellText.Of);
        InOrder = [.. _texts.Select(label => (label.Key, label.Value)).OrderBy(label => label.Key)];
        _ownNumbers =
        [
            .. from label in InOrder
            let number = Records.NumberText(label.Code)
            where label.Text.StartsWith(number, StringComparison.Ordinal)
            group label.Code by label.Text[number.Length..] into alike
            where alike.Key == "" || alike.Count() > MaxLabelsWithoutUnit
            from code in alike
            select code,
        ];
        WordedCodes = [.. InOrder.Select(label => label.Code).Where(IsWorded)];
    }

    public static LabelSet None { get; } = new([]);

    /// <summary>The labels from the least code to the greatest.</summary>
    public (double Code, string Text)[] InOrder { get; }

    /// <summary>
    /// The codes whose label says more than the number itself (see <see cref="IsWorded"/>), in ascending order.
    /// </summary>
    public double[] WordedCodes { get; }

    /// <summary>The label of a code, or null if it has none.</summary>
    public string? this[double code] => _texts.GetValueOrDefault(code);

    /// <summary>
    /// Maps each value to its label. Values that share a label get the value in brackets after it, to keep them apart.
    /// </summary>
    public static Dictionary<T, string> Apart<T>(IEnumerable<(T Value, string Text)> labels, Func<T, string> spell)
        where T : notnull =>
        labels
            .DistinctBy(label => label.Value)
            .GroupBy(label => label.Text.Trim(), label => label.Value)
            .Where(values => values.Key != "")
            .SelectMany(values =>
                values.Select(value => (value, values.Skip(1).Any() ? $"{values.Key} ({spell(value)})" : values.Key))
            )
            .ToDictionary();

    /// <summary>
    /// Whether a code has a label that says more than its number. "Austria" does, while "7" and "34 years" do not.
    /// </summary>
    public bool IsWorded(double code) => _texts.ContainsKey(code) && !_ownNumbers.Contains(code);
}
