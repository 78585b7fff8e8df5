using Microsoft.ML;
using MLNet.KScc.Engine;
using MLNet.KScc.Training;

namespace MLNet.KScc.Analysis;

/// <summary>Runs the three checks on samples of bounded size, so that their cost does not grow with the data.</summary>
internal static class Diagnosis
{
    private const int RowsForSecondOpinion = 20_000;
    private const int RowsForRepeatedSearches = 3_000;
    private const int MostRestarts = 10;
    private const int WidestRange = 12;

    public static KSccDiagnostics Run(ModelState model, IDataView data, Workers workers)
    {
        var own = model.Plan.Search;
        int k = model.Fitted.Clusters;
        var large = RowSample.Draw(data, model.Plan, RowsForSecondOpinion, workers);
        int[] labels = large.Labels(model.Fitted, model.Columns);
        var small = large.Thinned(RowsForRepeatedSearches);

        // Resamples search the model's range, or if that is wide, the part of it around the chosen k. The second
        // opinion needs a range even if the model's k was fixed.
        int centre = Math.Clamp(k, own.MinClusters, own.MaxClusters);
        var (least, most) = centre <= 8 ? (2, 10) : (centre - 4, centre + 4);
        var within = own with { Restarts = Math.Min(own.Restarts, MostRestarts) };
        if (own.MaxClusters - own.MinClusters > WidestRange)
            within = within with
            {
                MinClusters = Math.Max(own.MinClusters, least),
                MaxClusters = Math.Min(own.MaxClusters, most),
            };
        bool searched = own.MinClusters < own.MaxClusters;
        var rival = within with
        {
            Method = own.Method == Method.LatentClass ? Method.KScc : Method.LatentClass,
            MinClusters = searched ? Math.Max(2, within.MinClusters) : least,
            MaxClusters = searched ? within.MaxClusters : most,
        };

        var structure = StructureTest.Run(small, own, k, workers);
        var stability = Stability.Run(small, model, within, workers);
        var second = large.Search(rival, workers);
        double[][] overlap =
        [
            .. second
                .Overlap(large, labels, k, second.BestClusters)
                .Select(row => Array.ConvertAll(row, rows => rows / labels.Length)),
        ];
        return new KSccDiagnostics
        {
            Verdict = PlainWords.Verdict(structure, stability, k, searched),
            StructureGap = structure.Gap,
            StructureThreshold = structure.Threshold,
            ShuffledSilhouettes = structure.ShuffledSilhouettes,
            SecondOpinionMethod = rival.Method,
            SecondOpinionClusters = second.BestClusters,
            SecondOpinionOverlap = overlap,
            SecondOpinion = PlainWords.SecondOpinion(rival, overlap),
            WinShares = stability.WinShares,
            ClusterStabilities = stability.Jaccard,
        };
    }
}
