using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace MLNet.KScc.Engine.Dependence;

/// <summary>
/// Finds the columns whose sum or mean a column is. Items may count in reverse. A regression that adds one column at a
/// time proposes the items, and an exact test on all rows decides.
/// </summary>
internal sealed class SumSearch(CodedColumn[] columns)
{
    /// <summary>The regression uses this many of the rows, which must be in random order.</summary>
    private const int SearchedRows = 512;

    /// <summary>A step is idle unless it explains this share of the variance that is still unexplained.</summary>
    private const double MinGain = 0.03;

    /// <summary>
    /// The search ends after this many idle steps in a row. One is not enough, since an item may help only together
    /// with another that the groups answer the opposite way.
    /// </summary>
    private const int MaxIdleSteps = 3;

    /// <summary>The exact test is run from this share on. It is well below 1, since blanks and grades blur a true sum.</summary>
    private const double MinExplained = 0.8;

    /// <summary>Amounts may have been rounded before they were added, so this correlation with the sum counts as exact.</summary>
    private const double MinCorrelationOfRounded = 0.9995;

    /// <summary>A share of variance below this is only the rounding of the sums.</summary>
    private const double Negligible = 1e-4;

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

    /// <summary>
    /// Forward selection by least squares. Each chosen item adds a row to the Cholesky factor of the items' products,
    /// and is then removed from the other items and from the total.
    /// </summary>
    private int[]? Search(int column, int[] candidates)
    {
        if (candidates.Length < 2)
            return null;

        // Only the rows count in which the total is given. The mask is 1 in those, and 0 in the others.
        var mask = Packed(columns[column].Numbers!, _ => 1);
        Vector512<float>[][] items = [.. Array.ConvertAll(candidates, Centred), Centred(column)];
        double[] whole = Products(items, null, mask),
            squares = [.. whole],
            withTotal = Products(items, items[^1], mask);
        List<int> chosen = [];
        List<double[]> factor = [];
        int most = Math.Min(columns[column].Filled, SearchedRows) / 2;
        for (int idle = 0; idle < MaxIdleSteps && chosen.Count < most && squares[^1] > Negligible * whole[^1];)
        {
            var (best, gain) = (-1, 0.0);
            for (int i = 0; i < candidates.Length; i++)
            {
                if (squares[i] > Negligible * whole[i] && withTotal[i] * withTotal[i] > gain * squares[i])
                    (best, gain) = (i, withTotal[i] * withTotal[i] / squares[i]);
            }

            if (best < 0)
                break;
            idle = gain < MinGain * squares[^1] ? idle + 1 : 0;
            double[] row = NextRow(factor, Products(items, items[best], mask), best, squares[best]);
            for (int i = 0; i < items.Length; i++)
            {
                squares[i] -= row[i] * row[i];
                withTotal[i] -= row[i] * row[^1];
            }

            chosen.Add(best);
            factor.Add(row);
            if (
                squares[^1] <= (1 - MinExplained) * whole[^1]
                && Verified(columns[column], chosen.ConvertAll(i => candidates[i]), Slopes(factor, chosen)) is { } parts
            )
                return parts;
        }

        return null;
    }

    /// <summary>Turns the items' products with a chosen item into that item's row of the Cholesky factor, in place.</summary>
    [MethodImpl(Hot.Loop)]
    private static double[] NextRow(List<double[]> factor, double[] products, int item, double square)
    {
        foreach (double[] earlier in factor)
        {
            for (int i = 0; i < products.Length; i++)
                products[i] -= earlier[i] * earlier[item];
        }

        for (int i = 0; i < products.Length; i++)
            products[i] /= Math.Sqrt(square);
        return products;
    }

    /// <summary>The chosen items' regression coefficients, by back substitution. The total is the factor's last column.</summary>
    private static double[] Slopes(List<double[]> factor, List<int> chosen)
    {
        var slopes = new double[chosen.Count];
        for (int step = slopes.Length - 1; step >= 0; step--)
        {
            double rest = factor[step][^1];
            for (int later = step + 1; later < slopes.Length; later++)
                rest -= factor[step][chosen[later]] * slopes[later];
            slopes[step] = rest / factor[step][chosen[step]];
        }

        return slopes;
    }

    /// <summary>The items with a clear slope, if the total follows from their sum in every row that has them all.</summary>
    private int[]? Verified(CodedColumn total, List<int> items, double[] slopes)
    {
        // The parts share one slope, and an item that was chosen in vain has one near 0.
        double usual = Lanes.Dot(slopes, slopes) / Lanes.Sum(Array.ConvertAll(slopes, Math.Abs));
        List<int> parts = [];
        int rising = 0;
        var sums = new double[total.Codes.Length];
        var hasPart = new bool[sums.Length];
        for (int i = 0; i < slopes.Length; i++)
        {
            if (Math.Abs(slopes[i]) < usual / 2)
                continue;
            parts.Add(items[i]);
            rising += slopes[i] > 0 ? 1 : 0;
            AddPart(columns[items[i]].Numbers!, slopes[i] > 0 ? 1 : -1, sums, hasPart);
        }

        // A part is its total less the other parts, and one of some ranks is a constant less the others. So a total
        // must have mostly rising parts, unless it has more values than any of them.
        bool isTotal =
            2 * rising > parts.Count || (rising > 0 && total.IsAmount && parts.TrueForAll(j => !columns[j].IsAmount));
        return parts.Count > 1 && isTotal && Follows(total, sums, hasPart) ? [.. parts] : null;
    }

    private static void AddPart(double[] numbers, int sign, double[] sums, bool[] hasPart)
    {
        for (int row = 0; row < sums.Length; row++)
        {
            sums[row] += sign * numbers[row];
            hasPart[row] |= !double.IsNaN(numbers[row]);
        }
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
        Span<float> lanes = stackalloc float[Vector512<float>.Count];
        for (int i = 0; i < items.Length; i++)
        {
            Vector512<float>[] item = items[i],
                factor = other ?? item;
            Vector512<float> sum = default;
            for (int block = 0; block < mask.Length; block++)
                sum += item[block] * factor[block] * mask[block];
            sum.CopyTo(lanes);
            double product = 0;
            foreach (float lane in lanes)
                product += lane;
            products[i] = product;
        }

        return products;
    }
}
