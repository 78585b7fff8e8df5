using System.Text.RegularExpressions;
using MLNet.KScc.Featurizing;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Decides whether a numeric variable of SPSS or Stata holds categories or a measurement, and therefore which value
/// labels its cells show. The decision rests on the values in the data, because the level of measurement that a file
/// states is often only the default of the program that wrote it. A value is "worded" if it has a label in words, such
/// as "Agree" for 4, and "bare" otherwise.
/// </summary>
internal sealed partial class LabelUse
{
    /// <summary>
    /// If the file calls a variable nominal or ordinal, that is always trusted when its unlabelled values are whole
    /// numbers and there are at most this many distinct ones.
    /// </summary>
    private const int MaxUnlabelledCodes = 30;

    /// <summary>
    /// A categorical variable may have this many distinct unlabelled values, which are assumed to be typing errors.
    /// </summary>
    private const int MaxStrayValues = 5;

    private readonly LabelSet _labels;

    /// <summary>The lowest and highest real values of a measurement, or null if the variable is categorical.</summary>
    private readonly (double Low, double High)? _scale;

    public LabelUse(ValueTally tally, MeasurementLevel stated)
    {
        _labels = tally.Labels;
        bool saysCategories = stated is MeasurementLevel.Nominal or MeasurementLevel.Ordinal;
        if (saysCategories && MayBeCodes(tally))
            Level = stated;
        else if (IsLabelled(tally))
            Level = saysCategories ? stated : MeasurementLevel.Nominal;
        else
        {
            _scale = Ends(tally);
            Level =
                tally.WordedRows > 0 || stated == MeasurementLevel.Scale
                    ? MeasurementLevel.Scale
                    : MeasurementLevel.Unstated;
        }
    }

    public MeasurementLevel Level { get; }

    /// <inheritdoc cref="Declaration.ValueLabels"/>
    public IReadOnlyList<(double Code, string Text)> ValueLabels => _scale is null ? _labels.InOrder : [];

    /// <inheritdoc cref="Declaration.Codes"/>
    public ValueCode[] Codes() =>
        [
            .. from label in _labels.InOrder
            let code = Records.NumberText(label.Code)
            select new ValueCode(code, label.Text, this[label.Code] ?? code),
        ];

    /// <summary>
    /// The label that a value's cell shows, or null if it shows the number. A measurement shows only the labels of
    /// codes that are no part of its scale, such as 999 for a refusal.
    /// </summary>
    public string? this[double value] =>
        _labels[value] is { } text
        && (
            _scale is not var (low, high)
            || (
                _labels.IsWorded(value)
                && (value < low || value > high || (value > Math.Max(low, 90) && value < high && LooksLikeCode(value)))
            )
        )
            ? text
            : null;

    /// <summary>
    /// Whether the unlabelled values could be category codes. They must be whole numbers, and must either be few, or
    /// run from 1 with few gaps (like region numbers), or be <see cref="AreScattered">scattered</see>.
    /// </summary>
    private static bool MayBeCodes(ValueTally tally) =>
        !tally.HasFractions
        && (
            tally.Bare.Count <= MaxUnlabelledCodes
            || (
                tally.Bare.Count < ValueTally.MaxBareValues
                && ((tally.LeastBare == 1 && tally.GreatestBare <= 1.25 * tally.Bare.Count) || AreScattered(tally))
            )
        );

    /// <summary>
    /// Whether the unlabelled values look like a classification such as occupation codes: they occur in several rows
    /// each on average, lie far apart, and are mostly not multiples of 50.
    /// </summary>
    private static bool AreScattered(ValueTally tally) =>
        tally.GreatestBare - tally.LeastBare > 5 * tally.Bare.Count
        && tally.BareRows >= 5 * tally.Bare.Count
        && 2 * tally.Bare.Count(value => value % 50 == 0) < tally.Bare.Count;

    /// <summary>
    /// Whether enough values have labels for the variable to be categorical. That is so in three cases, given at least
    /// one labelled row. (1) It has at most two distinct values. (2) Over two thirds of its distinct values are
    /// labelled, not counting unlabelled no-answer codes such as 0, -1 or 99. (3) Few distinct values are unlabelled,
    /// and labels cover 90% of the rows, and still half once the commonest label is set aside. That last test rules out
    /// a count whose only label is "none" for 0.
    /// </summary>
    private static bool IsLabelled(ValueTally tally) =>
        tally.WordedRows > 0
        && (
            tally.WordedValues + tally.Bare.Count <= 2
            || tally.WordedValues > 2 * tally.Bare.Count(value => value is not (0 or -1) && !LooksLikeCode(value))
            || (
                tally.WordedRows >= 9 * tally.BareRows
                && tally.WordedRows - tally.CommonestRows >= tally.BareRows
                && tally.Bare.Count <= Math.Max(tally.WordedValues, MaxStrayValues)
            )
        );

    /// <summary>
    /// Finds the lowest and highest real values of a measurement. The nearest labelled number below or above the
    /// unlabelled values is normally an end of the scale, such as 89 for "89 or older". It is rejected if it lies far
    /// from them, is negative while they are not, or looks like a no-answer code such as 99. It is accepted anyway if
    /// its label has words such as "or more", or if the two labelled numbers are 0 and 100.
    /// </summary>
    private static (double Low, double High) Ends(ValueTally tally)
    {
        double least = tally.LeastBare,
            greatest = tally.GreatestBare;
        double End(double edge, double code)
        {
            double gap = Math.Abs(code - edge);
            bool isApart =
                gap > Math.Max(10, greatest - least) || (code < 0 && edge >= 0) || (gap > 1 && LooksLikeCode(code));
            return isApart && !OpenEnd().IsMatch(tally.Labels[code] ?? "") ? edge : code;
        }

        double below = tally.Labels.WordedCodes.LastOrDefault(code => code < least, least),
            above = tally.Labels.WordedCodes.FirstOrDefault(code => code > greatest, greatest);
        return (below, above) is (0, 100) ? (below, above) : (End(least, below), End(greatest, above));
    }

    private static bool LooksLikeCode(double value) => NoAnswerCode().IsMatch(Records.NumberText(value));

    /// <summary>The numbers that codebooks use for no answer: 8, 9, 97, 998, 77, 888 and their like.</summary>
    [GeneratedRegex(@"^-?([89]|9+[6-9]|([6-8])\2+)$")]
    private static partial Regex NoAnswerCode();

    /// <summary>A label for the open end of a scale, such as "89 or older" or "10+".</summary>
    [GeneratedRegex(@"^\S+( \w+)? (or|and) (more|older|over|above|higher)\b|^[0-9]+ ?\+", RegexOptions.IgnoreCase)]
    private static partial Regex OpenEnd();
}
