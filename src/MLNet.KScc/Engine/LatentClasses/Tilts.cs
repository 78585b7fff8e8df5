namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>
/// The adjacent-category model for a rating column, in which each latent class only leans towards higher or lower
/// ratings. A class's probability of the scale point c is proportional to height(c) x tilt(class)^c. All classes share
/// the heights, so no class can consist of "those who use both ends of the scale".
/// </summary>
/// <remarks>
/// The heights and tilts have no closed form. They are therefore kept from one maximisation step of EM to the next, and
/// each step improves them a little.
/// </remarks>
/// <param name="points">The category indexes (codes) of the scale's points, from low to high.</param>
/// <param name="classes">How many classes there are.</param>
internal sealed class Tilts(int[] points, int classes)
{
    private const int InitialRounds = 4;
    private const double MaxTilt = 50;

    /// <summary>
    /// This many imaginary rows with the overall shares are added to each class. Without them, a strong tilt makes the
    /// far end of the scale so unlikely that one careless answer would decide a row's class.
    /// </summary>
    private const double StrayRows = 0.5;

    private readonly double[] _tilts = [.. Enumerable.Repeat(1.0, classes)];
    private double[]? _heights;

    /// <summary>A cheap approximation of e^step, after the step is clamped to between -1 and 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Growth(double step)
    {
        step = step > 1 ? 1 : step < -1 ? -1 : step;
        return (2 + step) / (2 - step);
    }

    /// <summary>
    /// Fits the heights and tilts so that each class has its mean rating, after that mean is shrunk towards the overall
    /// one.
    /// </summary>
    /// <param name="counts">A column's counts, indexed by code times the stride, plus the class.</param>
    /// <param name="shares">
    /// On entry, the overall shares in every class. The shares of the scale's points are replaced by the model's.
    /// </param>
    /// <param name="stride">The distance between two codes in those tables.</param>
    /// <param name="smoothCounts">
    /// Whether the points' counts are also replaced, by those that the model expects.
    /// </param>
    [MethodImpl(Hot.Loop)]
    public void Fit(Span<double> counts, Span<double> shares, int stride, bool smoothCounts)
    {
        int count = points.Length;
        Span<double> overall = stackalloc double[Scale.MostPoints],
            fitted = stackalloc double[Scale.MostPoints],
            terms = stackalloc double[Scale.MostPoints],
            sizes = stackalloc double[classes],
            means = stackalloc double[classes];
        double onScale = 0,
            mean = 0,
            variance = 0;
        for (int c = 0; c < count; c++)
        {
            onScale += overall[c] = shares[points[c] * stride];
            for (int l = 0, at = points[c] * stride; l < classes; l++, at++)
            {
                sizes[l] += counts[at];
                means[l] += c * counts[at];
            }
        }

        for (int c = 0; c < count; c++)
        {
            overall[c] /= onScale;
            mean += c * overall[c];
            variance += c * c * overall[c];
        }

        variance -= mean * mean;

        double rows = 0,
            between = 0;
        for (int l = 0; l < classes; l++)
        {
            double excess = means[l] - (sizes[l] * mean);
            rows += sizes[l];
            between += excess * excess / sizes[l];
        }

        double prior = Shrinkage.PriorRows(between / (variance + 1e-9), classes - 1, rows / classes);
        for (int l = 0; l < classes; l++)
            means[l] = (means[l] + (prior * mean)) / (sizes[l] + prior);

        int rounds = _heights is null ? InitialRounds : 1;
        double[] heights = _heights ??= overall[..count].ToArray(),
            tilts = _tilts;
        for (int round = 0; round < rounds; round++)
        {
            // A Newton step on each class's tilt moves the class towards its target mean rating. Then the heights are
            // scaled so that the classes together reproduce each point's overall share.
            fitted.Clear();
            for (int l = 0; l < classes; l++)
            {
                double sum = Terms(heights, tilts[l], terms),
                    first = 0,
                    second = 0;
                for (int c = 1; c < count; c++)
                {
                    first += c * terms[c];
                    second += c * c * terms[c];
                }

                first /= sum;
                double tilt = tilts[l] * Growth((means[l] - first) / ((second / sum) - (first * first) + 1e-6));
                tilts[l] = tilt > MaxTilt ? MaxTilt : tilt < 1 / MaxTilt ? 1 / MaxTilt : tilt;
                double factor = (sizes[l] + prior) / Terms(heights, tilts[l], terms);
                for (int c = 0; c < count; c++)
                    fitted[c] += factor * terms[c];
            }

            for (int c = 0; c < count; c++)
                heights[c] *= overall[c] * (rows + (classes * prior)) / fitted[c];
        }

        for (int l = 0; l < classes; l++)
        {
            double factor = 1 / Terms(heights, tilts[l], terms);
            for (int c = 0; c < count; c++)
            {
                double share = ((sizes[l] * factor * terms[c]) + (StrayRows * overall[c])) / (sizes[l] + StrayRows);
                shares[(points[c] * stride) + l] = onScale * share;
                if (smoothCounts)
                    counts[(points[c] * stride) + l] = sizes[l] * share;
            }
        }
    }

    /// <summary>Writes each point's height times its power of the tilt, and returns their sum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Terms(double[] heights, double tilt, Span<double> terms)
    {
        double sum = 0,
            power = 1;
        for (int c = 0; c < heights.Length; c++, power *= tilt)
            sum += terms[c] = heights[c] * power;
        return sum;
    }
}
