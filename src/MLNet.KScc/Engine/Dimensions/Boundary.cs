namespace MLNet.KScc.Engine.Dimensions;

/// <summary>
/// What lies between two clusters. Their rows are placed on the line that best tells the two apart, where each column
/// adds a number for its answer.
/// </summary>
/// <param name="First">One cluster.</param>
/// <param name="Second">The other.</param>
/// <param name="Separation">
/// The share of the places' variance that lies between the two clusters, if they were equally large. It is 0.64 for a
/// normal curve that is cut in the middle, and 0.75 for a flat one.
/// </param>
/// <param name="Valley">
/// The lowest density between the two clusters' means, as a share of the lower of the peaks on either side.
/// </param>
/// <param name="Dependence">
/// The places' variance within the clusters, over what it would be if the columns were independent there. It is at most
/// about 1 for true latent classes, and more where a dimension runs on through both.
/// </param>
internal sealed record Boundary(int First, int Second, double Separation, double Valley, double Dependence)
{
    /// <summary>The density is estimated at this many steps from one mean to the other.</summary>
    private const int Steps = 20;

    /// <summary>The half-width of the triangular kernel that smooths the density, in those steps.</summary>
    private const int KernelSteps = 5;

    /// <summary>Measures the boundary of every pair of clusters that have rows.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="labels">Each row's cluster, from 0.</param>
    /// <param name="clusters">How many clusters there are.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static List<Boundary> All(RowSet rows, int[] labels, int clusters, CancellationToken cancellation)
    {
        var sample = new Sample(rows, labels, clusters);
        int[] filled = sample.Counts.NonEmptyClusters;
        List<Boundary> all = [];
        for (int i = 0; i < filled.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            foreach (int other in filled[(i + 1)..])
                all.Add(Between(sample, filled[i], other));
        }

        return all;
    }

    [MethodImpl(Hot.Loop)]
    private static Boundary Between(Sample sample, int first, int second)
    {
        double[] values = Line(sample.Counts, first, second);
        var (low, lowIndependent) = Moments(sample.Counts, first, values);
        var (high, highIndependent) = Moments(sample.Counts, second, values);
        double within = 0;
        var density = new double[Steps + 1];
        foreach (var (cluster, mean) in (ReadOnlySpan<(int, double)>)[(first, low), (second, high)])
        {
            foreach (var (entries, weight) in sample.Members[cluster])
            {
                double place = 0;
                foreach (int entry in entries)
                    place += values[entry];
                within += weight * (place - mean) * (place - mean) / sample.Counts.Sizes[cluster] / 2;
                double at = Steps * (place - low) / (high - low + 1e-12);
                for (int step = 0; step <= Steps; step++)
                    density[step] += weight * Math.Max(0, 1 - (Math.Abs(step - at) / KernelSteps));
            }
        }

        // The density counts rows, and half of its standard error is added, so that few rows make no valley by chance.
        double valley = 1;
        for (int step = 1; step < Steps; step++)
        {
            double peak = Math.Min(density[..step].Max(), density[step..].Max());
            valley = Math.Min(valley, (density[step] + (Math.Sqrt(density[step]) / 2) + 1e-9) / (peak + 1e-9));
        }

        double between = (high - low) * (high - low) / 4;
        double independent = (lowIndependent + highIndependent) / 2;
        return new(first, second, between / (between + within + 1e-12), valley, within / (independent + 1e-12));
    }

    /// <summary>
    /// For each entry, how much more common it is in the second cluster than in the first, from -1 to 1. On a rating
    /// those numbers level off towards the ends, which can make a valley in a bell-shaped trait. A straight line would
    /// hide the valley between groups in which some people favour the ends. So they are taken halfway.
    /// </summary>
    private static double[] Line(ClusterTable counts, int first, int second)
    {
        var domain = counts.Domain;
        var values = new double[domain.Entries];
        foreach (int j in domain.ByName)
        {
            double[] Smoothed(int cluster) =>
                Arrays.Shares(
                    Array.ConvertAll(counts.Categories(j, cluster), count => count + LatentClassMethod.Prior)
                );
            double[] low = Smoothed(first),
                high = Smoothed(second);
            var own = values.AsSpan(domain.Offsets[j], low.Length);
            for (int v = 0; v < own.Length; v++)
                own[v] = domain.Columns[j].Weight * (high[v] - low[v]) / (high[v] + low[v]);
            if (domain.Columns[j].Scale is { IsRating: true, Points: var points })
                Straighten(own, points, [.. points.Select(v => low[v] + high[v])]);
        }

        return values;
    }

    /// <summary>Moves the values of a scale's points halfway to their weighted least-squares line.</summary>
    private static void Straighten(Span<double> values, int[] points, double[] weights)
    {
        weights = Arrays.Shares(weights);
        double middle = 0,
            mean = 0,
            product = 0,
            square = 0;
        for (int i = 0; i < points.Length; i++)
        {
            middle += weights[i] * i;
            mean += weights[i] * values[points[i]];
        }

        for (int i = 0; i < points.Length; i++)
        {
            product += weights[i] * (i - middle) * values[points[i]];
            square += weights[i] * (i - middle) * (i - middle);
        }

        for (int i = 0; i < points.Length; i++)
            values[points[i]] = (values[points[i]] + mean + ((i - middle) * product / square)) / 2;
    }

    /// <summary>A cluster's mean place, and the sum of the variances of its columns' values.</summary>
    private static (double Mean, double Variance) Moments(ClusterTable counts, int cluster, double[] values)
    {
        int[] offsets = counts.Domain.Offsets;
        double mean = 0,
            variance = 0;
        for (int j = 0; j < offsets.Length - 1; j++)
        {
            double own = 0;
            for (int entry = offsets[j]; entry < offsets[j + 1]; entry++)
            {
                double part = counts[entry, cluster] / counts.Sizes[cluster] * values[entry];
                own += part;
                variance += part * values[entry];
            }

            mean += own;
            variance -= own * own;
        }

        return (mean, variance);
    }

    /// <summary>The rows of each cluster, as their entries and weights, and their counts.</summary>
    private sealed class Sample
    {
        public Sample(RowSet rows, int[] labels, int clusters)
        {
            Counts = new(rows.Domain, clusters);
            Members = [.. Enumerable.Range(0, clusters).Select(_ => new List<(int[], double)>())];
            for (int row = 0; row < rows.Count; row++)
            {
                var entries = new int[rows.Domain.Columns.Length];
                for (int j = 0; j < entries.Length; j++)
                {
                    entries[j] = rows.Domain.Offsets[j] + rows.Code(row, j);
                    Counts[entries[j], labels[row]] += rows.Weight(row);
                }

                Counts.Sizes[labels[row]] += rows.Weight(row);
                Members[labels[row]].Add((entries, rows.Weight(row)));
            }
        }

        public ClusterTable Counts { get; }

        public List<(int[] Entries, double Weight)>[] Members { get; }
    }
}
