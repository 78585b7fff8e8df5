using System.Globalization;

namespace MLNet.KScc;

internal enum FigureKind
{
    Share,
    Amount,
    Base,
}

/// <summary>A line that sums up an item's answers, with a value for each cluster and last that of all rows.</summary>
internal sealed record CrosstabFigure(FigureKind Kind, string Label, double[] Values);

/// <summary>One answer's line. Its figures are those of each cluster, and last that of all rows.</summary>
/// <param name="Label">The answer, or for a tick box its item.</param>
/// <param name="Shares">The shares, or NaN where nobody answered.</param>
/// <param name="Marks">As <see cref="Significance.Marks"/> gives them. That of all rows is 0.</param>
internal sealed record CrosstabLine(string Label, double[] Shares, int[] Marks)
{
    /// <summary>
    /// Each cluster's share with its error, if the shares are corrected and it is one category's line.
    /// </summary>
    public KSccEstimate[]? Estimates { get; init; }

    /// <summary>A cluster's share against that of all rows, which is 100.</summary>
    public double Index(int cluster) => 100 * Shares[cluster] / Shares[^1];
}

/// <summary>
/// One column by cluster. Each array has a figure for each cluster, NaN if it has no rows, and last that of all rows.
/// </summary>
internal sealed class CrosstabItem(KSccDescription column)
{
    public KSccDescription Column => column;

    public string Label => $"{column.Question}";

    /// <summary>
    /// Whether it is shown as one line, with the share of those who chose it. That holds for a tick box, an option, and
    /// an item of a grid whose only answers are yes and no.
    /// </summary>
    public bool IsChoice =>
        column.Format.IsChoice
        || column is { Format.Kind: AnswerKind.YesNo, Question.Stem: not null, Categories.Count: 2 };

    public double[] Bases => [.. column.Bases, column.Bases.Sum()];

    /// <summary>A rating's points in words, from low to high. Empty for another column.</summary>
    public string[] Points { get; } = [.. column.Answers.Take(column.ScalePoints)];

    /// <summary>
    /// All points of a rating's scale in words, including those that nobody gave. In a block of ratings, this is set to
    /// the scale of the item that has the most.
    /// </summary>
    public string[] WholeScale { get; set; } = Array.ConvertAll(column.Format.Points, column.Question.WordsFor);

    /// <summary>Whether its <see cref="Means"/> are of the file's own numbers, and not of places on a scale.</summary>
    public bool IsNumber => !IsCodes && (column.OverallMean is not null || OwnNumbers is not null);

    /// <summary>What each of the <see cref="Points"/> counts for in a mean.</summary>
    public double[] Values =>
        OwnNumbers ?? Array.ConvertAll(Points, point => Array.IndexOf(WholeScale, point) + 1.0);

    /// <summary>
    /// For a number or a rating, the means. Answers that are off the scale do not count, and bands have none.
    /// </summary>
    public double[]? Means =>
        column.Correction is { Means.Count: > 0 } corrected
            ? [.. corrected.Means.Select(mean => mean.Value), new CrosstabItem(corrected.Assigned).Means![^1]]
        : IsCodes ? null
        : column.OverallMean is { } mean ? [.. column.Means.Select(own => own ?? double.NaN), mean]
        : Points is [] || (OwnNumbers is null && Points.Any(point => char.IsAsciiDigit(point.FirstOrDefault()))) ? null
        : Values is var values
            ?
            [
                .. AllShares.Select(shares =>
                    values.Select((value, v) => value * shares[v]).Sum() / shares.Take(values.Length).Sum()
                ),
            ]
        : null;

    public double[]? Medians =>
        column.OverallMedian is { } median ? [.. column.Medians.Select(own => own ?? double.NaN), median] : null;

    /// <summary>Null for a column that made the clusters, since that test would be circular.</summary>
    public double? PValue => column.IsClustered ? null : Significance.PValue(column);

    /// <summary>The Wald tests of corrected figures, in words.</summary>
    public IEnumerable<string> WaldTests =>
        from test in new[]
        {
            (Of: "shares", Wald: column.Correction?.WaldOfShares),
            (Of: "means", Wald: column.Correction?.WaldOfMeans),
        }
        where test.Wald is not null
        let wald = test.Wald!.Value
        select FormattableString.Invariant(
            $"Wald test of equal {test.Of}: {wald.Statistic:0.00} on {wald.DegreesOfFreedom} df, p {(wald.PValue < 0.001 ? "<" : "=")} {Math.Max(wald.PValue, 0.001):0.000}"
        );

    /// <summary>A median is never corrected, which its label must say beside a mean that is.</summary>
    public string MedianLabel => column.Correction is null ? "Median" : "Median, uncorrected";

    /// <summary>How many tests its question makes in all.</summary>
    public int Tests { get; init; } = Significance.Tests(column);

    /// <summary>A correction gives numbers no means only if the user called them codes.</summary>
    private bool IsCodes => column.Correction is { Means.Count: 0 } && OwnNumbers is not null;

    private IEnumerable<IReadOnlyList<double>> AllShares => column.Shares.Append(column.OverallShares);

    /// <summary>
    /// The points as numbers, if all are such, or are numbered as "4 - Agree" is. "6 months" is neither.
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

    /// <summary>The lines under its answers. Tick boxes with one base have it only under the last.</summary>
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

        if (column.Correction is { Means.Count: > 0 } corrected)
            yield return new(
                FigureKind.Amount,
                "Standard error of the mean",
                [.. corrected.Means.Select(mean => mean.Error!.Value), double.NaN]
            );
        if (Medians is { } medians)
            yield return new(FigureKind.Amount, MedianLabel, medians);
        if (!IsChoice || next is not { IsChoice: true } || !next.Bases.SequenceEqual(bases))
            yield return new(FigureKind.Base, "Base", bases);
    }

    /// <summary>A line for each answer, in order. If there are too many, the rarest share one line.</summary>
    public CrosstabLine[] Lines(int most)
    {
        int[][]? marks = column.IsClustered ? null : Significance.Marks(column, Tests);
        double[] bases = Bases;

        // The marks come from the assigned rows, and a corrected share may lie on the other side of the total.
        int Mark(int l, int v) =>
            l < marks?.Length && marks[l][v] * (column.Shares[l][v] - column.OverallShares[v]) > 0 ? marks[l][v] : 0;
        CrosstabLine Line(string label, params int[] codes) =>
            new(
                label,
                [.. AllShares.Select((shares, l) => bases[l] > 0 ? codes.Sum(v => shares[v]) : double.NaN)],
                [.. bases.Select((_, l) => codes is [var only] ? Mark(l, only) : 0)]
            )
            {
                Estimates = codes is [var one]
                    ? column.Correction?.Shares.Select(shares => shares[one]).ToArray()
                    : null,
            };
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
}
