using MLNet.KScc.Featurizing;

namespace MLNet.KScc.Tables.Formats;

/// <summary>One variable of an SPSS file, and how its values read as text.</summary>
/// <param name="file">
/// The dictionary (file header) that the variable belongs to. Its encoding is not available until the whole dictionary
/// has been read.
/// </param>
internal sealed class SavVariable(SavDictionary file)
{
    /// <summary>A value takes up whole units of this many bytes.</summary>
    public const int Unit = 8;

    /// <summary>The number that stands for no value, which SPSS calls system-missing.</summary>
    public const double Missing = double.MinValue;

    /// <summary>
    /// The saved-model format version that introduced two rules. The values in the data decide whether a variable's
    /// cells show labels or numbers, and the tick boxes of a multiple-answer question read as "ticked" or "not ticked".
    /// </summary>
    public const int JudgedLabelsVersion = 3;

    /// <summary>
    /// The first saved-model format version in which the variables of one multiple-answer question share their value
    /// labels.
    /// </summary>
    private const int BorrowedLabelsVersion = 4;

    private static readonly DateTime Epoch = new(1582, 10, 14);

    private LabelSet _numberLabels = LabelSet.None;
    private Dictionary<string, string> _textLabels = [];
    private double[] _missing = [];
    private ValueTally? _tally;
    private LabelUse? _use;
    private (string Text, double Number) _tick;

    /// <summary>
    /// A copy of the variable from before <see cref="BorrowLabels"/>. It formats cells for older saved models, which
    /// were trained without the borrowed labels.
    /// </summary>
    private SavVariable? _withOwnLabels;

    public required byte[] ShortName { get; init; }

    public byte[]? LongName { get; set; }

    public byte[] Label { get; init; } = [];

    /// <summary>
    /// The print format: its type is in the third byte from the low end, and its width in the second.
    /// </summary>
    public int Format { get; init; }

    /// <summary>
    /// Where the variable's bytes lie in a case (row). A number has one part of width 0, and a string of over 255 bytes
    /// has several parts.
    /// </summary>
    public List<(int Offset, int Width)> Parts { get; } = [];

    /// <summary>The level of measurement (nominal, ordinal or scale) that the file states.</summary>
    public MeasurementLevel Level { get; set; }

    public ResponseSet? Set { get; private set; }

    /// <inheritdoc cref="Declaration.Option"/>
    public string? Option { get; set; }

    public List<byte[]> MissingValues { get; } = [];

    public (double Low, double High)? MissingRange { get; set; }

    /// <summary>The indexes of the records in <see cref="SavLabels"/> that hold its value labels.</summary>
    public List<int> LabelRecords { get; } = [];

    public string Name => Decode(LongName ?? ShortName);

    public string LabelText => Decode(Label).Trim();

    public int LabelCount => IsNumber ? _numberLabels.InOrder.Length : _textLabels.Count;

    /// <summary>
    /// For a tick box, the value label of the value that means "ticked", or "" if that value has no label.
    /// </summary>
    public string TickLabel =>
        (IsNumber ? _numberLabels[_tick.Number] : _textLabels.GetValueOrDefault(_tick.Text)) ?? "";

    /// <summary>
    /// Whether its values must be given to <see cref="Tally"/> before <see cref="Declare"/> is called.
    /// </summary>
    public bool NeedsTally => _tally is not null && !IsTickBox;

    /// <inheritdoc cref="RecordSource.CellsSince"/>
    public int CellsSince =>
        _withOwnLabels is not null ? BorrowedLabelsVersion
        : IsTickBox || (_use is not null && _numberLabels.InOrder is [_, ..] && (_use.ValueLabels is [] || HadNoLabels))
            ? JudgedLabelsVersion
        : 1;

    private bool IsNumber => Parts[0].Width == 0;

    private bool IsTickBox => Set is { AreTickBoxes: true };

    private int FormatType => (Format >> 16) & 0xFF;

    /// <summary>Whether the print format is one of those for a date, or for a date with a time.</summary>
    private bool IsDate => FormatType is 20 or 22 or 23 or 24 or 28 or 29 or 30 or 38 or 39 or 41;

    /// <summary>
    /// Whether saved models before format version 3 were trained on the variable's numbers instead of its value labels.
    /// They were if its level of measurement is scale and its labels are sparse: there is at most one, or they cover
    /// less than about half of the range between the lowest and highest labelled numbers.
    /// </summary>
    private bool HadNoLabels =>
        Level == MeasurementLevel.Scale
        && _numberLabels.InOrder is var labels
        && (labels.Length < 2 || labels[^1].Code - labels[0].Code > 2 * (labels.Length - 1));

    /// <summary>
    /// Decodes the value labels. This is a separate step because the file names its encoding after them.
    /// </summary>
    public void DecodeLabels()
    {
        string variant = $"{IsNumber} {MissingRange} {string.Join(',', MissingValues.Select(Convert.ToHexString))}";
        if (!IsNumber)
        {
            _textLabels = file.Labels.Shared(LabelRecords, variant, stored =>
            {
                var texts = LabelSet.Apart(stored.Select(pair => (Decode(pair.Value), Decode(pair.Label))), t => t);
                MissingValues.ForEach(value => texts[Decode(value)] = "");
                return texts;
            });
            return;
        }

        _missing = [.. MissingValues.Where(value => value.Length == Unit).Select(value => Number(value))];
        _numberLabels = file.Labels.Shared(LabelRecords, variant, stored => new LabelSet(
            stored
                .Where(pair => pair.Value.Length == Unit && !IsDeclaredMissing(Number(pair.Value)))
                .Select(pair => (Number(pair.Value), Decode(pair.Label)))
        ));
        if (LabelCount > 0 || (Level is MeasurementLevel.Nominal or MeasurementLevel.Ordinal && !IsDate))
            _tally = new ValueTally(_numberLabels);
    }

    /// <summary>
    /// Makes the variable a member of a multiple-response set, the variables of one multiple-answer question.
    /// </summary>
    /// <param name="set">The set.</param>
    /// <param name="tick">The value that counts as a tick, if the set has tick boxes.</param>
    public void Join(ResponseSet set, string tick)
    {
        Set = set;
        _tick = (tick, CellText.TryParse(tick, out double number) ? number : double.NaN);
    }

    /// <summary>Takes another variable's value labels for the values that have none in this one.</summary>
    public void BorrowLabels(SavVariable lender)
    {
        _withOwnLabels = (SavVariable)MemberwiseClone();
        LabelRecords.AddRange(lender.LabelRecords);
        DecodeLabels();
    }

    /// <summary>
    /// Counts the variable's value in one row. <see cref="Declare"/> uses the counts to decide whether cells show value
    /// labels or numbers.
    /// </summary>
    public void Tally(ReadOnlySpan<byte> row)
    {
        _withOwnLabels?.Tally(row);
        if (NumberIn(row) is { } value)
            _tally?.Add(value);
    }

    /// <summary>
    /// Decides whether the cells show value labels or numbers, and returns what the file declares about the variable. A
    /// string variable's level of measurement is ignored, because SPSS calls every string nominal, even comments and
    /// ids.
    /// </summary>
    public Declaration Declare()
    {
        _withOwnLabels?.Declare();
        _use = NeedsTally ? new LabelUse(_tally!, Level) : null;
        _tally = null;
        return new()
        {
            Label = LabelText,
            Option = Option,
            Level = IsTickBox
                ? MeasurementLevel.Nominal
                : _use?.Level ?? (IsNumber && !IsDate ? Level : MeasurementLevel.Unstated),
            ValueLabels = _use?.ValueLabels ?? [],
            Codes = () => [.. (IsNumber ? NumberCodes() : TextCodes()).DistinctBy(one => one.Code)],
            IsWeight = this == file.Weight,
            Set = Set,
        };
    }

    /// <summary>
    /// The variable's cell in a case: "" if its value is missing, and otherwise a label or the value.
    /// </summary>
    /// <param name="row">The case.</param>
    /// <param name="formatVersion">
    /// The format version of the saved model that will score the cell. Older versions applied value labels differently.
    /// </param>
    public string Text(ReadOnlySpan<byte> row, int formatVersion)
    {
        if (formatVersion < BorrowedLabelsVersion && _withOwnLabels is not null)
            return _withOwnLabels.Text(row, formatVersion);
        bool isOld = formatVersion < JudgedLabelsVersion;
        if (!IsNumber)
        {
            byte[] joined = [];
            foreach (var (offset, width) in Parts)
                joined = [.. joined, .. row.Slice(offset, width)];
            string text = Decode(joined);
            return isOld ? _textLabels.GetValueOrDefault(text, text) : CellOf(text);
        }

        return NumberIn(row) switch
        {
            null => "",
            { } value when isOld => (HadNoLabels ? null : _numberLabels[value]) ?? Formatted(value),
            { } value => CellOf(value),
        };
    }

    private string CellOf(double value) => IsTickBox ? Box(value == _tick.Number) : _use?[value] ?? Formatted(value);

    private string CellOf(string text) =>
        _textLabels.GetValueOrDefault(text, text) is var shown && IsTickBox && shown != ""
            ? Box(text == _tick.Text)
            : shown;

    private IEnumerable<ValueCode> TextCodes()
    {
        var labels = file
            .Labels.Of(LabelRecords)
            .ToLookup(pair => Decode(pair.Value), pair => Decode(pair.Label).Trim());
        var codes = _textLabels.Keys.Concat(IsTickBox ? [_tick.Text] : []).Where(code => code != "");
        return codes.Select(code => new ValueCode(code, labels[code].FirstOrDefault(""), CellOf(code)));
    }

    /// <summary>
    /// The codes that are labelled or missing, and those of a tick box. A missing range has too many to list, so it
    /// gives those that have labels, and the whole numbers near its ends.
    /// </summary>
    private IEnumerable<ValueCode> NumberCodes()
    {
        const int NearAnEnd = 10;
        var labels = file
            .Labels.Of(LabelRecords)
            .Where(pair => pair.Value.Length == Unit)
            .ToLookup(pair => Number(pair.Value), pair => Decode(pair.Label).Trim());
        double[] ends = MissingRange is var (low, high) ? [Math.Ceiling(low), Math.Floor(high)] : [];
        var inRange = ends.Where(end => Math.Abs(end) < int.MaxValue)
            .SelectMany(end => Enumerable.Range(-NearAnEnd, (2 * NearAnEnd) + 1).Select(step => end + step))
            .Where(IsDeclaredMissing);
        double[] ofBox = IsTickBox ? [0, 1, 2, _tick.Number] : [];
        var codes = labels
            .Select(label => label.Key)
            .Concat([.. _missing, .. inRange, .. ofBox])
            .Where(double.IsFinite);
        string Cell(double code) => IsDeclaredMissing(code) ? "" : CellOf(code);
        return codes.Select(code => new ValueCode(
            Records.NumberText(code),
            labels[code].FirstOrDefault(""),
            Cell(code)
        ));
    }

    private static string Box(bool isTicked) => isTicked ? "ticked" : "not ticked";

    /// <summary>The variable's number in a case, or null if it is missing.</summary>
    private double? NumberIn(ReadOnlySpan<byte> row) =>
        Number(row.Slice(Parts[0].Offset, Unit)) is var value and not (Missing or double.NaN)
        && !IsDeclaredMissing(value)
            ? value
            : null;

    private bool IsDeclaredMissing(double value) =>
        _missing.AsSpan().Contains(value) || (MissingRange is var (low, high) && value >= low && value <= high);

    private double Number(ReadOnlySpan<byte> value) => ByteStream.Number(value, file.BigEndian);

    /// <summary>
    /// Decodes a text, and drops its padding and any last character that the variable's width cut in two.
    /// </summary>
    private string Decode(byte[] text) => file.Encoding.GetString(text).TrimEnd(' ', '\0', '\ufffd');

    private string Formatted(double value) =>
        FormatType switch
        {
            // SPSS stores dates as seconds since 1582-10-14, and times as seconds.
            _ when IsDate && value is >= 0 and < 2.6e11 => CellText.Of(Epoch.AddMilliseconds(Math.Round(1000 * value))),
            21 or 25 or 40 when Math.Abs(value) < 1e11 => CellText.Of(
                TimeSpan.FromMilliseconds(Math.Round(1000 * value))
            ),

            // The print format N pads a code with zeros, as in 007.
            16 when value >= 0 => Records.NumberText(value, Math.Min(40, (Format >> 8) & 0xFF)),
            _ => Records.NumberText(value),
        };
}
