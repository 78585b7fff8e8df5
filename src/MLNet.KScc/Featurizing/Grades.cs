using System.Globalization;

namespace MLNet.KScc.Featurizing;

/// <summary>
/// Cuts a numeric column into a few ranges, called grades, that serve as its categories. See section 5.2 of the k-SCC
/// paper.
/// </summary>
internal static class Grades
{
    private static readonly string[][] Words =
    [
        ["any"],
        ["low", "high"],
        ["low", "medium", "high"],
        ["very low", "low", "high", "very high"],
        ["very low", "low", "medium", "high", "very high"],
    ];

    /// <summary>
    /// The values at which one grade ends and the next starts, in rising order. A value's grade is the number of cuts
    /// below it.
    /// </summary>
    public static double[] Cuts(List<(double Value, double Weight)> numbers, int grades, GradeCuts rule)
    {
        numbers.RemoveAll(number => double.IsInfinity(number.Value));
        numbers.Sort();
        if (numbers.Count == 0 || numbers[0].Value == numbers[^1].Value)
            return [];

        double least = numbers[0].Value,
            greatest = numbers[^1].Value;
        var cuts =
            rule == GradeCuts.EqualWidth
                ? Enumerable.Range(1, grades - 1).Select(i => least + (((greatest / grades) - (least / grades)) * i))
                : EqualFrequency(numbers, grades);
        return [.. cuts.Where(double.IsFinite).Distinct()];
    }

    public static int Of(double value, ReadOnlySpan<double> cuts)
    {
        int grade = 0;
        foreach (double cut in cuts)
            grade += value > cut ? 1 : 0;
        return grade;
    }

    public static string[] Names(double[] cuts)
    {
        string Range(int grade) =>
            grade == 0 ? $"up to {Format(cuts[0])}"
            : grade == cuts.Length ? $"over {Format(cuts[^1])}"
            : $"{Format(cuts[grade - 1])} to {Format(cuts[grade])}";
        return cuts.Length == 0
            ? Words[0]
            :
            [
                .. Enumerable
                    .Range(0, cuts.Length + 1)
                    .Select(grade =>
                        $"{(cuts.Length < Words.Length ? Words[cuts.Length][grade] : $"grade {grade + 1}")} ({Range(grade)})"
                    ),
            ];
    }

    /// <summary>Formats a cut point as it appears in the names of grades.</summary>
    public static string Format(double cut) =>
        cut.ToString(Math.Abs(cut) is >= 1e5 and < 1e15 ? "0.#" : "G6", CultureInfo.InvariantCulture);

    /// <summary>
    /// Chooses cut points that give each grade about the same weight of rows. Each cut is the middle of the gap between
    /// two neighbouring values that is nearest to its quantile. Cutting in the middle puts a value into the same grade
    /// whether it is read as a float, a double or text, and in whatever unit.
    /// </summary>
    private static IEnumerable<double> EqualFrequency(List<(double Value, double Weight)> sorted, int grades)
    {
        List<(double Cut, double Below)> gaps = [];
        double total = 0;
        for (int i = 0; i < sorted.Count; i++)
        {
            total += sorted[i].Weight;
            if (i + 1 < sorted.Count && sorted[i + 1].Value > sorted[i].Value)
            {
                double middle = (sorted[i].Value / 2) + (sorted[i + 1].Value / 2);
                gaps.Add((middle < sorted[i + 1].Value ? middle : sorted[i].Value, total));
            }
        }

        for (int grade = 1, at = 0; grade < grades; grade++)
        {
            // The factor slightly above 1 breaks exact ties the same way every time, whatever rounding errors the sum
            // of fractional weights has.
            double target = total * grade / grades * (1 + 1e-10);
            while (at + 1 < gaps.Count && Math.Abs(gaps[at + 1].Below - target) <= Math.Abs(gaps[at].Below - target))
                at++;
            yield return gaps[at].Cut;
        }
    }
}
