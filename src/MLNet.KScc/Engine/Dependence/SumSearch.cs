using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine.Dependence;

/// <summary>
/// Finds the columns whose sum or mean a column is. Items may count in reverse. A greedy search adds or removes one
/// item at a time, so that the sum correlates best with the column, and the exact test of <see cref="Bands"/> decides.
/// </summary>
internal sealed class SumSearch(CodedColumn[] columns)
{
    /// <summary>The greedy search uses this many of the rows, which must be in random order.</summary>
    private const int SearchedRows = 512;

    /// <summary>A step must explain this share of the variance that is still unexplained.</summary>
    private const double MinGain = 0.02;

    /// <summary>A sum that explains this share of the column's variance is worth pursuing.</summary>
    private const double MinPromise = 0.6;

    /// <summary>The exact test is run from this share on. It is well below 1, since blanks and grades blur a true sum.</summary>
    private const double MinExplainedOfSum = 0.8;

    /// <summary>From there on a smaller gain will do, since each item of a long scale adds little.</summary>
    private const double MinGainIfPromising = 0.002;

    /// <summary>Amounts may have been rounded before they were added, so this correlation with the sum counts as exact.</summary>
    private const double MinCorrelationOfRounded = 0.9995;

    private const int MaxStarts = 4;

    /// <summary>Each ordered column's numbers less their mean, with 0 for a blank.</summary>
    private readonly Vector512<float>[]?[] _centred = new Vector512<float>[columns.Length][];

    /// <summary>The parts of a column, or null if it is no sum of any of the columns <paramref name="near"/>.</summary>
    public int[]? PartsOf(int column, int[] near)
    {
        var total = columns[column];
        if (total.Numbers is null || total.Counts.Length < 3)
            return null;

        // A sum of ratings has more values than any of them. Other sums are tried later, since they mislead the search.
        int[] ordered = Array.FindAll(near, j => columns[j].Numbers is not null);
        int[] coarser = Array.FindAll(ordered, j =>
            !columns[j].IsAmount && (total.IsAmount || columns[j].Counts.Length < total.Counts.Length)
        );
        return Search(column, coarser)
            ?? (total.IsAmount && ordered.Length > coarser.Length ? Search(column, ordered) : null);
    }

    private int[]? Search(int column, int[] candidates)
    {
        // The best single column may be no part, such as an item that the sum has in another scale. Then start without it.
        for (int start = 0; start < MaxStarts && candidates.Length > 1; start++)
        {
            var (parts, first, explained) = Climb(column, candidates);
            if (parts is not null || explained < MinPromise)
                return parts;
            candidates = Array.FindAll(candidates, j => j != first);
        }

        return null;
    }

    /// <returns>The parts if they were found, the column that was taken first, and the share of variance explained.</returns>
    private (int[]? Parts, int First, double Explained) Climb(int column, int[] candidates)
    {
        // Only the rows count in which the total is given. The mask is 1 in those, and 0 in the others.
        var total = Centred(column);
        var mask = Packed(columns[column].Numbers!, _ => 1);
        var items = Array.ConvertAll(candidates, Centred);
        double[] withTotal = Products(items, total, mask),
            squares = Products(items, null, mask),
            withSum = new double[items.Length];
        double totalSquares = Products([total], null, mask)[0],
            sumWithTotal = 0,
            sumSquares = 0,
            explained = 0;
        var signs = new int[items.Length];
        int first = -1;
        while (true)
        {
            double gain = explained < MinPromise ? MinGain : MinGainIfPromising;
            var (best, step, bestExplained) = (-1, 0, explained + (gain * (1 - explained)) + 1e-6);
            for (int move = 0; move < 2 * items.Length; move++)
            {
                int i = move / 2,
                    sign = move % 2 == 0 ? 1 : -1;
                double product = sumWithTotal + (sign * withTotal[i]),
                    square = sumSquares + (2 * sign * withSum[i]) + squares[i];
                if (
                    signs[i] != sign
                    && product > 0
                    && square > 0
                    && product * product > bestExplained * square * totalSquares
                )
                    (best, step, bestExplained) = (i, sign, product * product / (square * totalSquares));
            }

            if (best < 0)
                return (null, first, explained);
            first = first < 0 ? candidates[best] : first;
            explained = bestExplained;
            signs[best] += step;
            sumWithTotal += step * withTotal[best];
            sumSquares += (2 * step * withSum[best]) + squares[best];
            double[] withBest = Products(items, items[best], mask);
            for (int i = 0; i < items.Length; i++)
                withSum[i] += step * withBest[i];
            if (explained >= MinExplainedOfSum && Verified(columns[column], candidates, signs) is { } parts)
                return (parts, first, explained);
        }
    }

    /// <summary>The parts with a sign, if the total follows from their sum in every row that has them all.</summary>
    private int[]? Verified(CodedColumn total, int[] candidates, int[] signs)
    {
        List<int> parts = [];
        var sums = new double[total.Codes.Length];
        var hasPart = new bool[sums.Length];
        for (int i = 0; i < signs.Length; i++)
        {
            if (signs[i] == 0)
                continue;
            parts.Add(candidates[i]);
            double[] numbers = columns[candidates[i]].Numbers!;
            for (int row = 0; row < sums.Length; row++)
            {
                sums[row] += signs[i] * numbers[row];
                hasPart[row] |= !double.IsNaN(numbers[row]);
            }
        }

        // A part is its total less the other parts, and one of some ranks is a constant less the others. So a total
        // must have mostly rising parts, unless it has more values than any of them.
        bool isTotal =
            signs.Sum() > 0 || (signs.Max() > 0 && parts.TrueForAll(j => !columns[j].IsAmount) && total.IsAmount);
        return parts.Count > 1 && isTotal && Follows(total, sums, hasPart) ? [.. parts] : null;
    }

    /// <param name="total">The column.</param>
    /// <param name="sums">Each row's sum, or NaN if a part is blank. They are overwritten.</param>
    /// <param name="hasPart">Whether a row has any part. A mean may be taken of those that it has.</param>
    private static bool Follows(CodedColumn total, double[] sums, bool[] hasPart)
    {
        HashSet<double> distinct = [];
        Correlation correlation = default;
        int unexplained = 0;
        for (int row = 0; row < sums.Length; row++)
        {
            bool hasTotal = !double.IsNaN(total.Numbers![row]);
            unexplained += hasTotal && !hasPart[row] ? 1 : 0;
            sums[row] = hasTotal ? Math.Round(sums[row], 9) : double.NaN;
            if (double.IsNaN(sums[row]))
                continue;
            distinct.Add(sums[row]);
            correlation.Add(sums[row], total.Numbers[row]);
        }

        if (unexplained > Copies.MaxCopyErrorShare * total.Filled)
            return false;
        if (total.IsAmount && distinct.Count > Copies.MinEvidence && correlation.Value >= MinCorrelationOfRounded)
            return true;

        // A sum of items also separates strong clusters, so a total with few values must give back each sum.
        return (total.IsAmount || distinct.Count <= total.Counts.Length) && Bands.Hold(sums, Bands.Order(sums), total);
    }

    private Vector512<float>[] Centred(int column)
    {
        if (_centred[column] is { } known)
            return known;
        double[] numbers = columns[column].Numbers!;
        double[] given = Array.FindAll(numbers[..Math.Min(numbers.Length, SearchedRows)], double.IsFinite);
        double mean = Lanes.Sum(given) / given.Length;
        return _centred[column] = Packed(numbers, number => number - mean);
    }

    /// <summary>A value for the number in each of the searched rows, and 0 where there is none.</summary>
    private static Vector512<float>[] Packed(double[] numbers, Func<double, double> value)
    {
        var packed = new Vector512<float>[SearchedRows / Vector512<float>.Count];
        var cells = MemoryMarshal.Cast<Vector512<float>, float>(packed.AsSpan());
        for (int row = 0; row < Math.Min(numbers.Length, SearchedRows); row++)
            cells[row] = double.IsFinite(numbers[row]) ? (float)value(numbers[row]) : 0;
        return packed;
    }

    /// <summary>Each item's sum of products with another column, or with itself, over the rows of a mask.</summary>
    [MethodImpl(Hot.Loop)]
    private static double[] Products(Vector512<float>[][] items, Vector512<float>[]? other, Vector512<float>[] mask)
    {
        var products = new double[items.Length];
        for (int i = 0; i < items.Length; i++)
        {
            Vector512<float>[] item = items[i],
                factor = other ?? item;
            Vector512<float> sum = default;
            for (int block = 0; block < mask.Length; block++)
                sum += item[block] * factor[block] * mask[block];
            for (int lane = 0; lane < Vector512<float>.Count; lane++)
                products[i] += sum[lane];
        }

        return products;
    }
}
