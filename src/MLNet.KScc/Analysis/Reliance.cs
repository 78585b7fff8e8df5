using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;
using MLNet.KScc.Training;

namespace MLNet.KScc.Analysis;

/// <summary>
/// Tests whether clusters that replicate in other rows also replicate without some columns: those that only repeat
/// others, and the one that says most about the clusters. Unlike <see cref="Capture"/> it fits again, and so finds
/// out an earlier segmentation that was left in the file.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="sample">A sample of its rows.</param>
/// <param name="settings">The settings of a rerun.</param>
/// <param name="workers">The threads.</param>
internal sealed class Reliance(ModelState model, RowSample sample, SearchSettings settings, Workers workers)
{
    /// <summary>
    /// A cluster replicates if its Jaccard overlap with its best match is at least this. If two clusters are only cuts
    /// of one, the smaller has at most 0.5.
    /// </summary>
    private const double MinMatch = 0.6;

    /// <summary>A finding if the clusters rest on such columns.</summary>
    /// <param name="redundancy">The sample's redundant columns.</param>
    [MethodImpl(Cold.Once)]
    public KSccNotice? Finding(Redundancy redundancy)
    {
        var wording = new Wording(model);
        int[] derived =
        [
            .. redundancy
                .Found.Where(found => found.Kind != RedundantKind.OneHot)
                .SelectMany(found => found.Reweighted)
                .Where(j => model.Fitted.Domain.Columns[j].Weight > 0),
        ];
        if (derived is not [] && RestOn(derived))
        {
            return new(
                NoticeKind.Derived,
                $"The groups rest on {wording.Columns(derived)}, which only {(derived.Length == 1 ? "repeats" : "repeat")} other columns.",
                wording.Sources(derived)
            )
            {
                Ceiling = Trust.Rough,
            };
        }

        var counts = new Artefacts(model);
        if (counts.Leading(redundancy.Columns) is not { } leading)
            return null;
        string name = wording.Columns(leading.Slots);
        KSccNotice Notice(Trust ceiling, string message, Remedy? remedy = null) =>
            new(
                ceiling < Trust.Firm ? NoticeKind.OneColumn : NoticeKind.SuspectColumn,
                message,
                wording.Sources(leading.Slots),
                remedy
            )
            {
                Ceiling = ceiling,
            };

        // Leaving the column out helps only if it gives the clusters by itself, as an earlier segmentation does.
        // One option of a list cannot be left out without the others.
        const string Advice = "If it is an earlier result, only describe the groups by it.";
        bool isWholeColumn = Array.TrueForAll(leading.Slots, j => model.Columns[j].Source == model.Columns[j].Name);
        var remedy =
            isWholeColumn && counts.IsSoleDeterminer(leading) ? wording.Flag(FlagName.Describe, leading.Slots) : null;
        bool rest = RestOn([.. leading.Slots, .. derived]);
        if (!rest && remedy is null)
            return null;
        if (!HaveStructure(Array.FindAll(redundancy.Columns, column => column != leading), counts))
            return Notice(Trust.Artefact, $"The groups rest on {name}: without it, the table has no structure.");
        if (remedy is null)
            return Notice(Trust.Fair, $"Without {name}, some of the groups are not found again.");
        return rest
            ? Notice(Trust.Rough, $"The groups rest on {name}: without it, others are found. {Advice}", remedy)
            : Notice(Trust.Firm, $"The groups repeat {name}, but are also found without it. {Advice}", remedy);
    }

    /// <summary>
    /// Whether some columns depend on each other. In a small table, the test of them all can miss one linked pair among
    /// many unrelated columns, so the two that say most about the clusters are also tested alone.
    /// </summary>
    private bool HaveStructure(CodedColumn[] columns, Artefacts counts)
    {
        bool Test(CodedColumn[] some) =>
            StructureTest.Run(some, sample.Slots, settings, workers.Cancellation).Found;
        return Test(columns)
            || (
                counts.Leading(columns) is { } first
                && counts.Leading(Array.FindAll(columns, column => column != first)) is { } second
                && Test([first, second])
            );
    }

    /// <summary>
    /// Whether a cluster is lost without some columns. They are blamed only if the same rerun with them loses none,
    /// since a sample may miss a small cluster anyway.
    /// </summary>
    private bool RestOn(int[] slots) => !ComeBackWithout(slots) && ComeBackWithout([]);

    /// <summary>
    /// Whether a fit without some columns finds every cluster again. It is compared with the clusters that the model
    /// itself gives when those cells are unknown, so that losing their information is not held against it.
    /// </summary>
    private bool ComeBackWithout(int[] slots)
    {
        var columns = sample.Rows.Columns.ToArray();
        foreach (int j in slots)
            columns[j] = columns[j] with { Weight = 0 };
        if (Array.TrueForAll(columns, column => column.Weight == 0))
            return false;
        int[] expected = sample.Labels(model.Fitted, model.Columns, sample.Rows.Count, (id, keys) =>
        {
            sample.Rows.Unpack(id, keys);
            foreach (int j in slots)
                keys[j] = sample.Slots[j].IsFromFeaturizer ? (uint)sample.Slots[j].KeyNames.Length : 0;
        });

        int k = model.Fitted.Clusters;
        var without = sample with { Rows = sample.Rows.Copy(columns, _ => true) };
        double[][] overlap = Arrays.Matrix<double>(k, k);
        int[] found = without.Refit(settings with { MinClusters = k, MaxClusters = k }, workers);
        for (int i = 0; i < found.Length; i++)
            overlap[expected[i]][found[i]]++;
        double[] matches = Engine.Agreement.Jaccard.BestMatches(overlap);
        return Array.TrueForAll(model.Fitted.Members.NonEmptyClusters, l => matches[l] >= MinMatch);
    }
}
