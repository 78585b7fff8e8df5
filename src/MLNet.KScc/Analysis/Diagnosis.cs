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

    public static KSccDiagnostics Run(ModelState model, IDataView data, Workers workers)
    {
        var own = model.Plan.Search;
        int k = model.Fitted.Clusters;
        var large = RowSample.Draw(data, model.Plan, RowsForSecondOpinion, workers);
        int[] labels = large.Labels(model.Fitted, model.Columns);
        var small = large.Thinned(RowsForRepeatedSearches);

        // A wide range is narrowed to nine values around the chosen k.
        var around = own with { MinClusters = k <= 8 ? 2 : k - 4, MaxClusters = k <= 8 ? 10 : k + 4, Restarts = Math.Min(own.Restarts, MostRestarts) };
        var within = own.MaxClusters - own.MinClusters <= 12 || k < own.MinClusters
            ? own with { Restarts = around.Restarts }
            : around with { MinClusters = Math.Max(own.MinClusters, around.MinClusters), MaxClusters = Math.Min(own.MaxClusters, around.MaxClusters) };
        var rival = own.MinClusters == own.MaxClusters || within.MaxClusters - within.MinClusters > 12 ? around : within;
        rival = rival with { Method = own.Method == Method.LatentClass ? Method.KScc : Method.LatentClass, MinClusters = Math.Max(2, rival.MinClusters) };

        var structure = StructureTest.Run(small, own, k, workers);
        var stability = Stability.Run(small, model, within, workers);
        var second = large.Search(rival, workers);
        double[][] overlap = [.. second.Overlap(large, labels, k, second.BestClusters).Select(row => Array.ConvertAll(row, rows => rows / labels.Length))];
        return new KSccDiagnostics
        {
            Verdict = PlainWords.Verdict(structure, stability, k, searched: own.MinClusters < own.MaxClusters),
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
