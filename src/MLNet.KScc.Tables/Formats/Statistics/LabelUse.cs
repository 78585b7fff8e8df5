using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Whether a numeric variable of SPSS or Stata holds categories or a measurement, and so which of its labels its cells
/// show. The values that occur decide, since the level that a file states is often only its writer's default.
/// </summary>
internal sealed partial class LabelUse
{
    /// <summary>
    /// Up to so many whole numbers without a label, a stated level of nominal or ordinal is believed.
    /// </summary>
    private const int MostBareCodes = 30;

    /// <summary>So many values without a label may be slips of the keyboard, however few labels there are.</summary>
    private const int MostStrays = 5;

    private readonly LabelSet _labels;

    /// <summary>The ends of a measurement's scale, or null for categories.</summary>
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
            Level = tally.WordedRows > 0 || stated == MeasurementLevel.Scale ? MeasurementLevel.Scale : MeasurementLevel.Unstated;
        }
    }

    public MeasurementLevel Level { get; }

    /// <inheritdoc cref="Declaration.ValueLabels"/>
    public IReadOnlyList<(double Code, string Text)> ValueLabels => _scale is null ? _labels.InOrder : [];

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
    /// Whether the bare values are a few whole numbers, count from 1 as a country's regions do, or recur and lie far
    /// apart without being round, as the codes of occupations do.
    /// </summary>
    private static bool MayBeCodes(ValueTally tally) =>
        !tally.HasFractions
        && (
            tally.Bare.Count <= MostBareCodes
            || (
                tally.Bare.Count < ValueTally.MostBare
                && ((tally.LeastBare == 1 && tally.GreatestBare <= 1.25 * tally.Bare.Count) || AreScattered(tally))
            )
        );

    private static bool AreScattered(ValueTally tally) =>
        tally.GreatestBare - tally.LeastBare > 5 * tally.Bare.Count
        && tally.BareRows >= 5 * tally.Bare.Count
        && 2 * tally.Bare.Count(value => value % 50 == 0) < tally.Bare.Count;

    /// <summary>
    /// Whether most values have labels, or nearly all rows do. A bare 0 or 99 is no sign of a measurement. A count that
    /// is nearly always "none" does not pass, because most rows must have a label even without the commonest one.
    /// </summary>
    private static bool IsLabelled(ValueTally tally) =>
        tally.WordedRows > 0
        && (
            tally.WordedValues + tally.Bare.Count <= 2
            || tally.WordedValues > 2 * tally.Bare.Count(value => value is not (0 or -1) && !LooksLikeCode(value))
            || (
                tally.WordedRows >= 9 * tally.BareRows
                && tally.WordedRows - tally.CommonestRows >= tally.BareRows
                && tally.Bare.Count <= Math.Max(tally.WordedValues, MostStrays)
            )
        );

    /// <summary>
    /// The ends of a measurement's scale. On each side the first label beyond the bare values names the end, as "89 or
    /// older" does, unless it lies far off, is negative while they are not, or looks like a code for no answer. Words
    /// such as "or more" overrule those doubts, and so do labels at both 0 and 100.
    /// </summary>
    private static (double Low, double High) Ends(ValueTally tally)
    {
        var (least, greatest, codes) = (tally.LeastBare, tally.GreatestBare, tally.Labels.WordedCodes);
        double End(double edge, double code)
        {
            double gap = Math.Abs(code - edge);
            bool isApart =
                gap > Math.Max(10, greatest - least) || (code < 0 && edge >= 0) || (gap > 1 && LooksLikeCode(code));
            return isApart && !OpenEnd().IsMatch(tally.Labels[code] ?? "") ? edge : code;
        }

        double below = codes.LastOrDefault(code => code < least, least),
            above = codes.FirstOrDefault(code => code > greatest, greatest);
        return (below, above) is (0, 100) ? (below, above) : (End(least, below), End(greatest, above));
    }

    private static bool LooksLikeCode(double value) => NoAnswerCode().IsMatch(Records.NumberText(value));

    /// <summary>The numbers that codebooks use for no answer: 8, 9, 97, 998, 77, 888 and their like.</summary>
    [GeneratedRegex(@"^-?([89]|9+[6-9]|([6-8])\2+)$")]
    private static partial Regex NoAnswerCode();

    [GeneratedRegex(@"^\S+( \w+)? (or|and) (more|older|over|above|higher)\b|^[0-9]+ ?\+", RegexOptions.IgnoreCase)]
    private static partial Regex OpenEnd();
}
