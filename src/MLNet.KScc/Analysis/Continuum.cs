using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;

namespace MLNet.KScc.Analysis;

/// <summary>
/// Detects that a model's clusters are not separate groups, but only ranges of one continuous trait, such as low,
/// medium and high satisfaction.
/// </summary>
internal static class Continuum
{
    /// <summary>
    /// With fewer rows, a gap between groups cannot be told from chance. With fewer than <see cref="MinColumns"/>
    /// columns, a continuous scale cannot be told from classes.
    /// </summary>
    private const int MinRows = 60;
    private const int MinColumns = 3;

    /// <summary>
    /// The notice names a column if its association with the scale is at least this share of the strongest column's.
    /// </summary>
    private const double MinShareOfStrongest = 0.4;

    [MethodImpl(Cold.Once)]
    public static KSccNotice? Find(ModelState model, RowSample sample, Workers workers)
    {
        if (model.Fitted.Clusters == 1 || sample.Rows.Count < MinRows || model.Columns.Length < MinColumns)
            return null;
        var (rows, categoryKeys) = RowMerger.Merge(sample.Rows, sample.Missing, workers);
        int[] labels = sample.Labels(model.Fitted, model.Columns, rows.Count, (row, keys) =>
            rows.Unpack(row, categoryKeys, keys)
        );
        if (TrendTest.Run(rows, labels, model.Fitted.Clusters, model.Plan.Search, workers) is not { } strengths)
            return null;

        // Each column's strength is weighted by its number of answers, since a question that few people were asked
        // contributes little to the scale.
        for (int j = 0; j < strengths.Length; j++)
            strengths[j] *= Lanes.Sum(model.Fitted.Members.Categories(j));
        double least = MinShareOfStrongest * strengths.Max();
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
