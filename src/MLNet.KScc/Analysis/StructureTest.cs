using MLNet.KScc.Engine;

namespace MLNet.KScc.Analysis;

/// <summary>
/// Compares the silhouettes of some rows with those that the same search finds once each column is shuffled.
/// </summary>
internal sealed record StructureTest(double Gap, double Threshold, Dictionary<int, double> ShuffledSilhouettes)
{
    private const int Shuffles = 12;

    /// <summary>On many rows the shuffles agree so closely that a trifling gap would be many deviations.</summary>
    private const double LeastGap = 0.012;

    /// <summary>
    /// About the 99.5th percentile of Student's t for this many shuffles, as the distance of one more draw.
    /// </summary>
    private const double Deviations = 3.2;

    public static StructureTest Run(RowSample sample, SearchSettings model, int chosen, Workers workers)
    {
        var settings = model with
        {
            Method = model.Method == Method.LatentClass ? Method.KScc : model.Method,
            MinClusters = 2,
            MaxClusters = 10,
        };
        RowSample Shuffled(int number) =>
            sample.Shuffled(new SplitMix(model.Seed, RowSample.Streams.Shuffles + number));
        Dictionary<int, double> Silhouettes(RowSample rows, SearchSettings search) =>
            rows.Search(search, workers.Alone)
                .Candidates.ToDictionary(candidate => candidate.Clusters, candidate => candidate.Silhouette);

        var curves = workers.Map(Shuffles + 1, i => Silhouettes(i == 0 ? sample : Shuffled(i), settings));
        var (real, shuffled) = (curves[0], curves[1..]);
        int[] ks = [.. real.Keys.Where(k => shuffled.All(curve => curve.ContainsKey(k)))];
        if (ks.Length == 0)
            return new StructureTest(0, LeastGap, []);

        double[] means = Array.ConvertAll(shuffled, curve => ks.Average(k => curve[k]));
        double level = means.Average(),
            deviation = Math.Sqrt(means.Sum(mean => Math.Pow(mean - level, 2)) / (Shuffles - 1));
        var levels = ks.ToDictionary(k => k, k => shuffled.Average(curve => curve[k]));

        // Not part of the test, but wanted beside the chosen k in a chart.
        if (
            chosen > settings.MaxClusters
            && Silhouettes(Shuffled(1), settings with { MinClusters = chosen, MaxClusters = chosen })
                .TryGetValue(chosen, out double atChosen)
        )
        {
            levels[chosen] = atChosen;
        }

        return new StructureTest(ks.Average(k => real[k]) - level, Math.Max(LeastGap, Deviations * deviation), levels);
    }
}
