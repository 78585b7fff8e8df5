using Microsoft.ML;
using MLNet.KScc.Training;

namespace MLNet.KScc.Analysis;

/// <summary>
/// The checks of segments that were cut from dimensions. Nothing is clustered again: the fit has already measured how
/// well the segments replicate, and the model keeps its own dimensions.
/// </summary>
internal static class SplitDiagnosis
{
    /// <param name="fitted">The model.</param>
    /// <param name="data">The rows.</param>
    /// <param name="sample">A sample of them, in which no respondent is repeated.</param>
    /// <param name="workers">Only its cancellation token is used.</param>
    [MethodImpl(Cold.Once)]
    public static KSccDiagnostics Run(KSccModel fitted, IDataView data, RowSample sample, Workers workers)
    {
        var model = fitted.State;
        var grid = model.Fitted.Grid!;
        var redundancy = new Redundancy(sample.Slots, sample.Rows);
        var structure = StructureTest.Run(redundancy.Columns, sample.Slots, model.Plan.Search, workers.Cancellation);
        KSccNotice?[] doubts =
        [
            structure.Found
                ? null
                : new(NoticeKind.NoStructure, "The answers depend on each other no more than shuffled ones do.")
                {
                    Ceiling = Trust.None,
                },
            .. model.SavedNotices.Where(notice => notice.Ceiling < Trust.Firm),
            fitted.Artefact,
        ];
        var verdict = new SplitVerdict(grid, [.. doubts.OfType<KSccNotice>()]);
        KSccNotice[] notices = [.. verdict.Findings, .. Diagnosis.InputNotices(model, data, redundancy)];
        return new()
        {
            Verdict = verdict.Text,
            Answer = KSccAnswer.Dimensions,
            Model = fitted,
            PresentsGroups = true,
            Trust = verdict.Trust,
            Findings =
            [
                .. notices.Select(notice => new KSccFinding { Notice = notice, IsInVerdict = verdict.Quotes(notice) }),
            ],
            StructureGap = structure.Gap,
            StructureThreshold = StructureTest.Threshold,
            Replicability = grid.Agreement,
            ClusterStabilities =
            [
                .. Enumerable.Range(0, grid.Cells).Select(l => grid.Stabilities[model.Fitted.CellOf(l)]),
            ],
        };
    }
}
