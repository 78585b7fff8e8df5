using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;
using MLNet.KScc.Scoring;

namespace MLNet.KScc.Analysis;

/// <summary>The finding that a model's clusters are only bands of one continuous scale.</summary>
internal static class Continuum
{
    /// <summary>
    /// With fewer rows a valley cannot be told from chance, and with fewer columns a scale from classes.
    /// </summary>
    private const int LeastRows = 60;
    private const int LeastColumns = 3;

    /// <summary>
    /// A column makes the scale if it goes with it at least this share as much as the best column does.
    /// </summary>
    private const double Makes = 0.4;

    [MethodImpl(Cold.Once)]
    public static KSccNotice? Find(ModelState model, RowSample sample, Workers workers)
    {
        if (model.Fitted.Clusters == 1 || sample.Rows.Count < LeastRows || model.Columns.Length < LeastColumns)
            return null;
        var (rows, categoryKeys) = RowMerger.Merge(sample.Rows, sample.Missing, workers);
        var translation = new KeyTranslation(sample.Slots, model.Columns, model.Fitted.Domain);
        var scorer = new RowScorer(model.Fitted);
        var labels = new int[rows.Count];
        var keys = new uint[categoryKeys.Length];
        for (int row = 0; row < labels.Length; row++)
        {
            rows.Unpack(row, categoryKeys, keys);
            labels[row] = translation.Assign(keys, scorer);
        }

        if (TrendTest.Run(rows, labels, model.Fitted.Clusters, model.Plan.Search, workers) is not { } strengths)
            return null;

        // A question that few were asked makes little of the scale, however closely it follows it.
        var members = model.Fitted.Members;
        for (int j = 0; j < strengths.Length; j++)
            strengths[j] *= Enumerable.Range(0, members.Clusters).Sum(l => Lanes.Sum(members.Categories(j, l)));
        double least = Makes * strengths.Max();
        int[] columns =
        [
            .. Enumerable
                .Range(0, strengths.Length)
                .Where(j => strengths[j] >= least)
                .OrderByDescending(j => strengths[j]),
        ];
        var wording = new Wording(model);
        return new KSccNotice(
            NoticeKind.Continuum,
            $"The groups are bands of one continuous scale, with no gap between them, so other cuts would serve as well. The scale is made by {wording.Columns(columns)}.",
            wording.Sources(columns)
        )
        {
            Ceiling = Trust.Fair,
        };
    }
}
