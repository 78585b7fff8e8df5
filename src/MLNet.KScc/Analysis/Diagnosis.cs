using Microsoft.ML;
using MLNet.KScc.Engine;
using MLNet.KScc.Training;

namespace MLNet.KScc.Analysis;

/// <summary>Runs the three checks on samples of bounded size, so that their cost does not grow with the data.</summary>
internal static class Diagnosis
{
    private const int WidestRange = 12;

    /// <summary>Above this many categories in all, a pass costs more for its tables than for its rows.</summary>
    private const int ManyCategories = 1_500;

    private static readonly Effort Usual = new(SecondOpinionRows: 20_000, RepeatedRows: 3_000, Restarts: 10);
    private static readonly Effort Reduced = new(SecondOpinionRows: 4_000, RepeatedRows: 1_000, Restarts: 2);

    public static KSccDiagnostics Run(ModelState model, IDataView data, Workers workers)
    {
        var own = model.Plan.Search;
        int k = model.Fitted.Clusters;
        var effort = model.Fitted.Domain.Entries > ManyCategories ? Reduced : Usual;
        var large = RowSample.Draw(data, model.Plan, effort.SecondOpinionRows, workers);
        int[] labels = large.Labels(model.Fitted, model.Columns);
        var small = large.Thinned(effort.RepeatedRows);

        // Resamples search the model's range, or if that is wide, the part of it around the chosen k. The second
        // opinion needs a range even if the model's k was fixed.
        int centre = Math.Clamp(k, own.MinClusters, own.MaxClusters);
        var (least, most) = centre <= 8 ? (2, 10) : (centre - 4, centre + 4);
        var within = own with { Restarts = Math.Min(own.Restarts, effort.Restarts) };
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

        var structure = StructureTest.Run(small, own with { Restarts = effort.Restarts / 2 }, k, workers);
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

    private sealed record Effort(int SecondOpinionRows, int RepeatedRows, int Restarts);
}
