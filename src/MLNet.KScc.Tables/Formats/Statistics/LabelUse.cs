using System.Text.RegularExpressions;

namespace MLNet.KScc.Tables.Formats;

/// <summary>
/// Decides whether a numeric variable of SPSS or Stata holds categories or a measurement, and therefore which value
/// labels its cells show. The values that occur decide, because the level that a file states is often only the default
/// of the program that wrote it. A value is "worded" if it has a label in words, and "bare" otherwise.
/// </summary>
internal sealed partial class LabelUse
{
    /// <summary>
    /// A stated level of nominal or ordinal is always believed if at most this many whole numbers lack a label.
    /// </summary>
    private const int MaxUnlabelledCodes = 30;

    /// <summary>
    /// Up to this many distinct values without a label may be typing errors in a variable of categories.
    /// </summary>
    private const int MaxStrayValues = 5;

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
            Level =
                tally.WordedRows > 0 || stated == MeasurementLevel.Scale
                    ? MeasurementLevel.Scale
                    : MeasurementLevel.Unstated;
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
    /// Whether the bare values may be codes of categories. They must be whole numbers that are few, that count up from
    /// 1 as a country's regions do, or that are <see cref="AreScattered">scattered</see>.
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
    /// Whether the bare values recur and lie far apart without being round, as the codes of occupations do.
    /// </summary>
    private static bool AreScattered(ValueTally tally) =>
        tally.GreatestBare - tally.LeastBare > 5 * tally.Bare.Count
        && tally.BareRows >= 5 * tally.Bare.Count
        && 2 * tally.Bare.Count(value => value % 50 == 0) < tally.Bare.Count;

    /// <summary>
    /// Whether the labels cover enough to make the variable categories: most of its distinct values, or 90% of its
    /// rows. A bare 0, -1 or 99 is often a code for no answer, so it does not count against that. The rows must also be
    /// half covered without the commonest label, which rules out a count whose only label is "none".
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
    /// The two ends of a measurement's scale. On each side of the bare values, the nearest labelled code is normally
    /// the end, as "89 or older" is. It is not if it lies far away, is negative while they are not, or looks like a
    /// code for no answer. Those doubts are overruled by words such as "or more", and by labels at both 0 and 100.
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
