using System.Globalization;

namespace MLNet.KScc;

internal enum FigureKind
{
    Share,
    Amount,
    Base,
    MeanBase,
}

/// <summary>
/// A summary line under a column's answers, such as the mean or the base (the number of rows counted). It has a value
/// for each cluster, followed by the value for all rows.
/// </summary>
internal sealed record CrosstabFigure(FigureKind Kind, string Label, double[] Values);

/// <summary>
/// The line of one answer in a crosstab. Each array has a value for each cluster, followed by the value for all rows.
/// </summary>
/// <param name="Label">The answer, or for a tick box the option that it stands for.</param>
/// <param name="Shares">The shares, or NaN where nobody answered.</param>
/// <param name="Marks">
/// Positive where a share is significantly high, negative where it is low, and otherwise 0. The mark for all rows is
/// always 0.
/// </param>
internal sealed record CrosstabLine(string Label, double[] Shares, int[] Marks)
{
    /// <summary>
    /// Each cluster's share with its standard error. It is null unless the shares were corrected for misclassified rows
    /// and the line shows a single category.
    /// </summary>
    public KSccEstimate[]? Estimates { get; init; }

    /// <summary>
    /// Each share as a percentage of the share among all rows, so that 100 means no difference. It is NaN where the
    /// base is small.
    /// </summary>
    public required double[] Indexes { get; init; }
}

/// <summary>
/// The part of a crosstab that shows one data column's answers by cluster. Each array of figures has a value for each
/// cluster (NaN if it has no rows), followed by the value for all rows. A rating's points are the ordered answers of
/// its scale.
/// </summary>
internal sealed class CrosstabItem(KSccDescription column)
{
    public const string MeanBaseLabel = "Base of the mean";

    private readonly Lazy<IndependenceTest?> _test = new(() => column.IsClustered ? null : IndependenceTest.Of(column));

    public KSccDescription Column => column;

    public string Label => $"{column.Question}";

    /// <summary>
    /// Whether the column is shown as a single line, with the share of those who chose it. That applies to a tick box,
    /// to one answer of a multiple-answer column, and to a row of a grid question whose only answers are yes and no.
    /// </summary>
    public bool IsChoice =>
        column.Format.IsChoice
        || column is { Format.Kind: AnswerKind.YesNo, Question.Stem: not null, Categories.Count: 2 };

    public double[] Bases => [.. column.Bases, column.Bases.Sum()];

    /// <summary>The correction for misclassified rows, if its estimates are the figures that are shown.</summary>
    public KSccCorrection? Estimates => column.IsCorrected ? column.Correction : null;

    /// <summary>The same column with the figures that count the rows, whether or not these do.</summary>
    public CrosstabItem Counted => Estimates is null ? this : new(Estimates.Assigned) { Tests = Tests };

    /// <summary>A rating's points in words, from low to high. Empty for another column.</summary>
    public string[] Points { get; } = [.. column.Answers.Take(column.ScalePoints)];

    /// <summary>
    /// All points of a rating's scale in words, including those that nobody gave. When several ratings are shown
    /// together, each is given the scale of the one with the most points.
    /// </summary>
    public string[] WholeScale { get; set; } = Array.ConvertAll(column.Format.Points, column.Question.WordsFor);

    /// <summary>
    /// Whether the <see cref="Means"/> average numbers that the file holds, rather than positions on a worded scale.
    /// </summary>
    public bool IsNumber => !IsCodes && (column.OverallMean is not null || OwnNumbers is not null);

    /// <summary>The number that stands for each of the <see cref="Points"/> when a mean is taken.</summary>
    public double[] Values => OwnNumbers ?? Array.ConvertAll(Points, point => Array.IndexOf(WholeScale, point) + 1.0);

    /// <summary>
    /// The means of a numeric column or a rating, and null for other columns. Answers off the scale do not count. Bands
    /// such as "18 to 24" get no mean, since a mean of their positions would be mistaken for an amount.
    /// </summary>
    public double[]? Means =>
        column switch
        {
            _ when Estimates is { Means.Count: > 0 } =>
            [
                .. Estimates.Means.Select(mean => mean.Value),
                Counted.Means![^1],
            ],
            _ when IsCodes => null,
            { OverallMean: { } mean } => [.. column.Means.Select(own => own ?? double.NaN), mean],
            { ScalePoints: 0 } => null,
            _ when OwnNumbers is null && Points.Any(point => char.IsAsciiDigit(point.FirstOrDefault())) => null,
            _ => MeansOfPoints(Values),
        };

    /// <summary>The bases of the <see cref="Means"/> and medians, or null if they are the column's own.</summary>
    public double[]? MeanBases =>
        Means is null || column.MeanBases.SequenceEqual(column.Bases)
            ? null
            : [.. column.MeanBases, column.MeanBases.Sum()];

    public double[]? Medians =>
        column.OverallMedian is { } median ? [.. column.Medians.Select(own => own ?? double.NaN), median] : null;

    /// <summary>
    /// The p-value of the test that the clusters do not differ on this column. It is null for a column that was
    /// clustered, since the clusters were chosen to differ on it, and if there are too few rows for a test.
    /// </summary>
    public double? PValue => _test.Value?.PValue;

    /// <summary>The test in words, or null for a column that is not tested.</summary>
    public string? Test =>
        PValue switch
        {
            _ when column.IsClustered || column.Cells.Count < 2 || column.Categories.Count < 2 => null,
            null => "too few rows for a test",
            { } p => Inference.ShareText.Test(p),
        };

    /// <summary>The label of the line of bases, with the column's test unless it is shown as a single line.</summary>
    public string BaseLabel => IsChoice || Test is null ? "Base" : $"Base ({Test})";

    /// <summary>
    /// The label of the line of medians. Medians are never corrected for misclassified rows, so if the other figures
    /// are, the label says "uncorrected".
    /// </summary>
    public string MedianLabel => Estimates is null ? "Median" : "Median, uncorrected";

    /// <summary>
    /// The number of significance tests over all columns of this column's question. The marks for significantly high
    /// and low shares are adjusted for that many comparisons.
    /// </summary>
    public int Tests { get; init; } = Significance.Tests(column);

    /// <summary>
    /// Whether the user declared the column's numbers to be category codes, which have no meaningful mean. This is
    /// inferred from a correction for misclassified rows that has no means, since a column of numbers lacks them in no
    /// other case.
    /// </summary>
    private bool IsCodes => column.Correction is { Means.Count: 0 } && OwnNumbers is not null;

    private IEnumerable<IReadOnlyList<double>> AllShares => column.Shares.Append(column.OverallShares);

    /// <summary>
    /// The points as numbers, if each is a number or is numbered as "4 - Agree" is. Otherwise null, as for "6 months".
    /// </summary>
    private double[]? OwnNumbers
    {
        get
        {
            static double Number(string text)
            {
                string[] parts = text.Split(['=', ':', '-'], 2, StringSplitOptions.TrimEntries);
                return double.TryParse(
                    parts is [[_, ..] code, [var letter, ..]] && char.IsLetter(letter) ? code : text,
                    CultureInfo.InvariantCulture,
                    out double number
                )
                    ? number
                    : double.NaN;
            }

            double[] numbers = [.. column.Categories.Take(column.ScalePoints).Select(Number)];
            return numbers is [_, ..] && numbers.All(double.IsFinite) ? numbers : null;
        }
    }

    /// <summary>
    /// The summary lines under the answers. Neighbouring tick boxes with the same base show it once, under the last
    /// box.
    /// </summary>
    /// <param name="next">The next item of its question, if any.</param>
    public IEnumerable<CrosstabFigure> Figures(CrosstabItem? next)
    {
        double[] bases = Bases;
        int side = Points.Length > 5 ? 3 : 2;
        double[] Together(int first) =>
            [.. AllShares.Select((shares, l) => bases[l] > 0 ? shares.Skip(first).Take(side).Sum() : double.NaN)];
        if (Points.Length >= 4)
        {
            yield return new(FigureKind.Share, $"First {side} together", Together(0));
            yield return new(
                FigureKind.Share,
                $"{(Points.Length < column.Categories.Count ? $"Last {side} of the scale" : $"Last {side}")} together",
                Together(Points.Length - side)
            );
        }

        if (Means is { } means)
        {
            string among = Points is not [] && Points.Length < column.Categories.Count ? " of those on the scale" : "";
            yield return new(
                FigureKind.Amount,
                IsNumber ? $"Mean{among}" : $"Mean{among}, from 1 to {WholeScale.Length}",
                means
            );
        }

        if (Estimates is { Means.Count: > 0 } corrected)
            yield return new(
                FigureKind.Amount,
                "Standard error of the mean",
                [.. corrected.Means.Select(mean => mean.Error!.Value), double.NaN]
            );
        if (Medians is { } medians)
            yield return new(FigureKind.Amount, MedianLabel, medians);
        if (MeanBases is { } meanBases)
            yield return new(FigureKind.MeanBase, MeanBaseLabel, meanBases);
        if (!IsChoice || next is not { IsChoice: true } || !next.Bases.SequenceEqual(bases))
            yield return new(FigureKind.Base, "Base", bases);
    }

    /// <summary>A line for each answer, in order. If there are too many, the rarest share one line.</summary>
    public CrosstabLine[] Lines(int most)
    {
        // No answer is marked if the column's test finds no difference.
        int[][]? marks =
            column.IsClustered || PValue >= Significance.SignificanceLevel
                ? null
                : Significance.Marks(new(column.Cells), Tests);
        double[] bases = Bases;

        // The tests use the uncorrected counts. A corrected share may lie on the other side of the overall share, and
        // its mark is then dropped so that it does not contradict the figure.
        int Mark(int l, int v) =>
            l < marks?.Length && marks[l][v] * (column.Shares[l][v] - column.OverallShares[v]) > 0 ? marks[l][v] : 0;
        CrosstabLine Line(string label, params int[] codes)
        {
            double[] shares = [.. AllShares.Select((own, l) => bases[l] > 0 ? codes.Sum(v => own[v]) : double.NaN)];
            double Index(double share, int l) =>
                Profiles.Bases.IsSmall(bases[l]) ? double.NaN : 100 * share / shares[^1];
            return new(label, shares, [.. bases.Select((_, l) => codes is [var only] ? Mark(l, only) : 0)])
            {
                Indexes = [.. shares.Select(Index)],
                Estimates = codes is [var one] ? Estimates?.Shares.Select(own => own[one]).ToArray() : null,
            };
        }

        var all = Enumerable.Range(0, column.Categories.Count);
        if (IsChoice)
            return [Line(Label, [.. all.Where(v => column.Categories[v] == column.Format.Yes)])];
        int[] common = [.. all.OrderByDescending(v => column.OverallShares[v])];
        int shown = common.Length > most + 1 ? most : common.Length;
        var lines = common.Take(shown).Order().Select(v => Line(column.Answers[v], v));
        return shown == common.Length
            ? [.. lines]
            : [.. lines, Line($"({common.Length - shown} more answers)", common[shown..])];
    }

    /// <summary>The mean of the points' values, among the rows whose answer is on the scale.</summary>
    private double[] MeansOfPoints(double[] values) =>
        [
            .. AllShares.Select(shares =>
                values.Select((value, v) => value * shares[v]).Sum() / shares.Take(values.Length).Sum()
            ),
        ];
}
