using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;
using MLNet.KScc.Training;

namespace MLNet.KScc.Analysis;

/// <summary>
/// Checks whether the clusters capture the table's structure, or only reflect one column, blank cells or single answer
/// patterns (sets of identical rows).
/// </summary>
internal static class Capture
{
    /// <summary>
    /// Each column is hidden in turn, and the rows are assigned again. If the adjusted Rand index of the old and the
    /// new labels falls below this, the clusters depend too much on that column.
    /// </summary>
    private const double MinAgreementWithoutColumn = 0.58;

    /// <summary>
    /// The test of hiding each column is skipped if fewer rows than this lie outside the largest cluster, since the
    /// adjusted Rand index then says little.
    /// </summary>
    private const int MinRowsOutsideLargest = 10;

    /// <param name="model">The model.</param>
    /// <param name="artefact">What <see cref="Artefacts"/> found in the model's counts, if anything.</param>
    /// <param name="columns">The columns of a sample of the training rows.</param>
    /// <param name="labels">The cluster of each row of that sample.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static List<KSccNotice> Doubts(
        ModelState model,
        KSccNotice? artefact,
        CodedColumn[] columns,
        int[] labels,
        CancellationToken cancellation
    )
    {
        List<KSccNotice> found = artefact is null ? [] : [artefact];
        if (model.Fitted.Clusters == 1 || columns.Length == 0)
            return found;
        if (
            found.TrueForAll(finding => finding.Ceiling > Trust.Artefact)
            && (Patterns(model, columns, labels) ?? OneColumn(model, columns, labels, cancellation)) is { } doubt
        )
            found.Add(doubt);
        return found;
    }

    /// <summary>
    /// A notice if many clusters, or clusters with many of the rows, are just one answer pattern each. Such a cluster
    /// consists almost wholly of identical rows, while a row that differs in only one answer is in another cluster.
    /// </summary>
    [MethodImpl(Cold.Once)]
    private static KSccNotice? Patterns(ModelState model, CodedColumn[] columns, int[] labels)
    {
        bool Same(int row, int other) => Array.TrueForAll(columns, column => column.Codes[row] == column.Codes[other]);
        var clusters = Enumerable
            .Range(0, labels.Length)
            .GroupBy(row => labels[row])
            .OrderBy(rows => rows.Key)
            .ToArray();

        // Equal rows are adjacent in the sample. So if one answer pattern nearly fills a cluster, the cluster's middle
        // row has that pattern.
        int Middle(IEnumerable<int> rows) => rows.ElementAt(rows.Count() / 2);
        var pure = Array.FindAll(clusters, rows =>
            Middle(rows) is int middle && rows.Count(row => Same(row, middle)) >= 0.9 * rows.Count()
        );
        bool HasNeighbour(int row) =>
            Enumerable
                .Range(0, labels.Length)
                .Any(other => labels[other] != labels[row] && columns.Count(c => c.Codes[row] != c.Codes[other]) <= 1);
        int[] patterns = [.. pure.Where(rows => HasNeighbour(Middle(rows))).Select(rows => rows.Key)];
        if (
            3 * labels.Count(patterns.Contains) < labels.Length
            && 2 * patterns.Length < Math.Max(5, model.Fitted.Clusters)
        )
            return null;
        return new KSccNotice(
            NoticeKind.Patterns,
            $"{Wording.GroupsAre(patterns)} just {(patterns.Length == 1 ? "a single answer pattern" : "single answer patterns")}: rows that differ in one answer land in other groups."
        )
        {
            Ceiling = Trust.Artefact,
        };
    }

    [MethodImpl(Cold.Once)]
    private static KSccNotice? OneColumn(
        ModelState model,
        CodedColumn[] columns,
        int[] labels,
        CancellationToken cancellation
    )
    {
        int k = model.Fitted.Clusters;
        if (labels.Length - labels.GroupBy(label => label).Max(rows => rows.Count()) < MinRowsOutsideLargest)
            return null;
        double[] agreements = HiddenColumns.Agreements(columns, labels, k, cancellation);
        double least = agreements.Min();
        if (least >= MinAgreementWithoutColumn)
            return null;

        // The column is blamed only if the clusters follow its values. Otherwise the clusters are merely fragile: when
        // they are many and small, losing any column may change them.
        var column = columns[Array.IndexOf(agreements, least)];
        var wording = new Wording(model);
        string name = wording.Columns(column.Slots);
        int misfits = Enumerable
            .Range(0, labels.Length)
            .Where(row => column.Codes[row] != CodedColumn.Blank)
            .GroupBy(row => labels[row], row => column.Codes[row])
            .Sum(codes => codes.Count() - codes.GroupBy(code => code).Max(same => same.Count()));
        bool follows = misfits <= 0.25 * column.Minority;
        return new KSccNotice(
            NoticeKind.OneColumn,
            follows
                ? $"The groups are cut along {name}, and the other columns do not bear that cut out."
                : $"The groups do not survive the loss of one column, such as {name}.",
            wording.Sources(column.Slots)
        )
        {
            Ceiling = follows ? Trust.Artefact : Trust.Rough,
        };
    }
}
