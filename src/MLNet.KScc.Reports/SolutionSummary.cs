using Microsoft.ML;
using MLNet.KScc.Engine.Scoring;
using MLNet.KScc.Profiles;
using MLNet.KScc.Scoring;

namespace MLNet.KScc.Reports;

/// <summary>
/// Summarises how the rows are clustered for one number of clusters k, for the report's charts. The memory used does
/// not grow with the number of rows. The chosen k is the one that the fit selected.
/// </summary>
internal sealed class SolutionSummary(KSccModel model, Bases bases, int dimensions)
{
    /// <summary>Silhouettes are counted in steps of 0.002 from -1 to 1.</summary>
    private const int HistogramBins = 1001;
    private const int MaxOutlinePoints = 60;

    /// <summary>For each cluster, the weight of its rows in each bin of the silhouette.</summary>
    private readonly double[][] _histograms = [.. model.Clusters.Select(_ => new double[HistogramBins])];

    /// <summary>For each cluster, the weighted sum of its rows' places on each dimension of the chosen model.</summary>
    private readonly double[][] _placeSums = [.. model.Clusters.Select(_ => new double[dimensions])];

    /// <summary>The total row weight for each pair of a cluster of this model and a cluster of the chosen k.</summary>
    private readonly Dictionary<(int Own, int Chosen), double> _inChosen = [];

    /// <summary>Each cluster's place in the <see cref="Palette"/>.</summary>
    private readonly Dictionary<int, int> _colours = [];

    public KSccModel Model { get; } = model;

    public Bases Bases => bases;

    /// <summary>
    /// The total row weight that moves from each cluster of the next smaller k shown to each cluster of this model.
    /// </summary>
    public Dictionary<(int From, int To), double> Flows { get; } = [];

    /// <summary>
    /// Builds a summary for each model, in one pass over the rows that count towards the chosen model's cluster sizes.
    /// The same pass fills <paramref name="counts"/>.
    /// </summary>
    public static SolutionSummary[] Measure(
        KSccModel[] models,
        KSccModel chosen,
        IDataView keyed,
        PlaceCounts counts,
        CancellationToken cancellation
    )
    {
        using var rows = new CountedRows(chosen.State, keyed, keyed, [], cancellation);
        var translations = Array.ConvertAll(models, model => new ModelRows(model.State, keyed.Schema).Translation);
        var scorers = Array.ConvertAll(models, model => new RowScorer(model.State.Fitted));
        var bases = Bases.Count(Array.ConvertAll(models, model => model.State), keyed, cancellation);
        var dimensions = chosen.State.Dimensions;
        var places = new double[dimensions.All.Length];
        SolutionSummary[] summaries =
        [
            .. models.Zip(bases, (model, own) => new SolutionSummary(model, own, places.Length)),
        ];
        while (rows.MoveNext())
        {
            for (int d = 0; d < places.Length; d++)
                places[d] = dimensions.Place(d, rows.Scorer.Entries);
            counts.Add(rows.Scorer.Cluster, places, rows.Weight);
            for (int i = 0; i < models.Length; i++)
            {
                translations[i].Assign(rows.Keys, scorers[i]);
                summaries[i].Add(scorers[i], scorers[Math.Max(0, i - 1)].Cluster, rows.Scorer.Cluster, rows.Weight);
                for (int d = 0; d < places.Length; d++)
                    summaries[i]._placeSums[scorers[i].Cluster][d] += rows.Weight * places[d];
            }
        }

        for (int i = 0; i < summaries.Length; i++)
            summaries[i].ChooseColours(chosen.NumberOfClusters, summaries.ElementAtOrDefault(i - 1));
        return summaries;
    }

    /// <summary>The sum of the weights of a cluster's rows, using the data's weights without rescaling.</summary>
    public double Weight(int cluster) => _histograms[cluster].Sum();

    /// <summary>A cluster's mean score on a dimension. It is 0 for a cluster without rows.</summary>
    public double MeanPlace(int cluster, int dimension) =>
        Weight(cluster) is > 0 and var weight ? _placeSums[cluster][dimension] / weight : 0;

    public string Colour(int cluster) => Palette.Of(_colours[cluster]);

    /// <summary>The cluster of the chosen k that has most of this cluster's rows.</summary>
    public int Kin(int cluster) =>
        _inChosen
            .Where(pair => pair.Key.Own == cluster)
            .OrderByDescending(pair => pair.Value)
            .FirstOrDefault()
            .Key.Chosen;

    /// <summary>
    /// Evenly spaced quantiles of the silhouettes of a cluster's rows, from the highest to the lowest.
    /// </summary>
    public IEnumerable<double> Outline(int cluster)
    {
        double[] histogram = _histograms[cluster];
        double total = Weight(cluster),
            passed = 0;
        int steps = (int)Math.Clamp(Math.Round(Model.Clusters[cluster].Size), 1, MaxOutlinePoints),
            bin = HistogramBins;
        for (int step = 0; step < steps && total > 0; step++)
        {
            while (passed < (step + 0.5) / steps * total)
                passed += histogram[--bin];
            yield return (2.0 * bin / (HistogramBins - 1)) - 1;
        }
    }

    private static void Count(Dictionary<(int, int), double> counts, (int, int) key, double weight) =>
        System.Runtime.InteropServices.CollectionsMarshal.GetValueRefOrAddDefault(counts, key, out _) += weight;

    /// <summary>
    /// Gives each cluster a colour of its own. The colours of the chosen k go to the clusters that overlap them most. A
    /// cluster that is left takes one from the next smaller k in the same way, or else one that the chosen k lacks.
    /// </summary>
    private void ChooseColours(int chosenK, SolutionSummary? smaller)
    {
        int k = Model.NumberOfClusters;
        var ofChosen =
            k == chosenK
                ? Enumerable.Range(0, k).Select(cluster => (cluster, cluster))
                : _inChosen.OrderByDescending(pair => pair.Value).Select(pair => pair.Key);
        var ofSmaller =
            from flow in Flows
            where smaller is not null && k > chosenK
            orderby flow.Value descending
            select (flow.Key.To, smaller!._colours[flow.Key.From]);
        var unused =
            from cluster in Enumerable.Range(0, k)
            from colour in Enumerable.Range(0, Math.Max(k, Palette.Count))
            orderby colour < chosenK
            select (cluster, colour);
        HashSet<int> taken = [];
        foreach (var (cluster, colour) in ofChosen.Concat(ofSmaller).Concat(unused))
        {
            if (!_colours.ContainsKey(cluster) && taken.Add(colour))
                _colours[cluster] = colour;
        }
    }

    private void Add(RowScorer row, int before, int chosen, double weight)
    {
        double place = (Math.Clamp((float)row.Silhouette(), -1, 1) + 1.0) / 2;
        _histograms[row.Cluster][(int)Math.Round(place * (HistogramBins - 1))] += weight;
        Count(Flows, (before, row.Cluster), weight);
        Count(_inChosen, (row.Cluster, chosen), weight);
    }
}
