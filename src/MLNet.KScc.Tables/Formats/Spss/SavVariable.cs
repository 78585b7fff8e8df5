using System.Text;

namespace MLNet.KScc.Tables.Formats;

/// <summary>One variable of an SPSS file, and how its values read as text.</summary>
internal sealed class SavVariable
{
    /// <summary>A value takes up whole units of this many bytes.</summary>
    public const int Unit = 8;

    private static readonly DateTime Epoch = new(1582, 10, 14);

    private Dictionary<double, string> _numberLabels = [];
    private Dictionary<string, string> _textLabels = [];
    private Encoding _encoding = Encoding.UTF8;
    private bool _bigEndian;

    public required byte[] ShortName { get; init; }

    public byte[]? LongName { get; set; }

    public byte[] Label { get; init; } = [];

    /// <summary>
    /// The print format: its type is in the third byte from the low end, and its width in the second.
    /// </summary>
    public int Format { get; init; }

    /// <summary>
    /// Where the variable's bytes lie in a case. A number has one part of width 0, and a text of over 255 bytes has
    /// several parts.
    /// </summary>
    public List<(int Offset, int Width)> Parts { get; } = [];

    /// <summary>Whether it is declared to be a measurement, rather than categories.</summary>
    public bool IsScale { get; set; }

    public List<byte[]> MissingValues { get; } = [];

    public (double Low, double High)? MissingRange { get; set; }

    public List<(byte[] Value, byte[] Label)> ValueLabels { get; } = [];

    public string Name => Decode(LongName ?? ShortName);

    public string Question => Decode(Label).Trim();

    private bool IsNumber => Parts[0].Width == 0;

    /// <summary>
    /// Decodes the value labels. This is a separate step because the file names its encoding after them.
    /// </summary>
    public void Finish(Encoding encoding, bool bigEndian)
    {
        (_encoding, _bigEndian) = (encoding, bigEndian);
        if (!IsNumber)
        {
            _textLabels = Labels(ValueLabels.Select(pair => (Decode(pair.Value), pair.Label)), text => text);
            MissingValues.ForEach(value => _textLabels[Decode(value)] = "");
            return;
        }

        double[] missing = [.. MissingValues.Where(value => value.Length == Unit).Select(Number)];
        _numberLabels = Labels(
            ValueLabels
                .Where(pair => pair.Value.Length == Unit)
                .Select(pair => (Value: Number(pair.Value), pair.Label))
                .Where(pair => !missing.Contains(pair.Value) && !InMissingRange(pair.Value)),
            CellText.Of
        );

        // A measurement that has labels at only some points, such as the ends of a 0 to 100 scale, stays a number.
        if (
            IsScale
            && _numberLabels.Count > 0
            && (
                _numberLabels.Count == 1
                || _numberLabels.Keys.Max() - _numberLabels.Keys.Min() > 2 * (_numberLabels.Count - 1)
            )
        )
            _numberLabels.Clear();
        Array.ForEach(missing, value => _numberLabels[value] = "");
    }

    /// <summary>
    /// The variable's cell in a case: the value's label if it has one, "" if it is missing, and otherwise the value.
    /// </summary>
    public string Text(ReadOnlySpan<byte> row)
    {
        if (!IsNumber)
        {
            byte[] joined = [];
            foreach (var (offset, width) in Parts)
                joined = [.. joined, .. row.Slice(offset, width)];
            string text = Decode(joined);
            return _textLabels.GetValueOrDefault(text, text);
        }

        double value = SavStream.Number(row.Slice(Parts[0].Offset, Unit), _bigEndian);
        return value == double.MinValue || double.IsNaN(value) || InMissingRange(value)
            ? ""
            : _numberLabels.GetValueOrDefault(value) ?? Formatted(value);
    }

    /// <summary>
    /// Maps each value to its label. Values that share a label get the value in brackets after it, to keep them apart.
    /// </summary>
    private Dictionary<T, string> Labels<T>(IEnumerable<(T Value, byte[] Label)> labels, Func<T, string> text)
        where T : notnull =>
        labels
            .DistinctBy(pair => pair.Value)
            .GroupBy(pair => Decode(pair.Label).Trim(), pair => pair.Value)
            .Where(values => values.Key != "")
            .SelectMany(values =>
                values.Select(value => (value, values.Skip(1).Any() ? $"{values.Key} ({text(value)})" : values.Key))
            )
            .ToDictionary();

    private bool InMissingRange(double value) => MissingRange is var (low, high) && value >= low && value <= high;

    private double Number(byte[] value) => SavStream.Number(value, _bigEndian);

    /// <summary>
    /// Decodes a text, and drops its padding and any last character that the variable's width cut in two.
    /// </summary>
    private string Decode(byte[] text) => _encoding.GetString(text).TrimEnd(' ', '\0', '\ufffd');

    private string Formatted(double value) =>
        ((Format >> 16) & 0xFF) switch
        {
            // SPSS stores dates as seconds since 1582-10-14, and times as seconds.
            20 or 22 or 23 or 24 or 28 or 29 or 30 or 38 or 39 or 41 when value is >= 0 and < 2.6e11 => CellText.Of(
                Epoch.AddMilliseconds(Math.Round(1000 * value))
            ),
            21 or 25 or 40 when Math.Abs(value) < 1e11 => CellText.Of(
                TimeSpan.FromMilliseconds(Math.Round(1000 * value))
            ),

            // The format N is a code such as 007.
            16 when value >= 0 => Records.NumberText(value, Math.Min(40, (Format >> 8) & 0xFF)),
            _ => Records.NumberText(value),
        };
}
