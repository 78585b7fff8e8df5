using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Scoring;
using MLNet.KScc.Training;

namespace MLNet.KScc.Analysis;

/// <summary>
/// A sample of bounded size, on which the diagnostic checks of a model run. Each row is stored as keys (one category
/// number for each column). Duplicate rows are not merged and there are no weights, so that the rows can be shuffled
/// and resampled. A row's id is its index, from 0.
/// </summary>
internal sealed record RowSample(KeySlot[] Slots, MissingCells Missing, KeyRows Rows)
{
    /// <summary>Draws at most <paramref name="most"/> of the rows that a model was fitted on.</summary>
    public static RowSample Draw(TrainingRows rows, KeySlot[] slots, TrainingPlan plan, int most, Workers workers) =>
        new(slots, plan.Missing, CheckSample.Draw(rows, plan, most, workers).ToKeys());

    /// <summary>At most <paramref name="most"/> of the rows, taken at even steps.</summary>
    public RowSample Thinned(int most) =>
        Rows.Count is var count && count <= most
            ? this
            : Select([.. Enumerable.Range(0, most).Select(i => (int)((long)i * count / most))]);

    /// <summary>
    /// A random subset with the given share of the rows, drawn without replacement. Drawing with replacement would add
    /// duplicate rows, which could be mistaken for clusters.
    /// </summary>
    public RowSample Part(double share, SplitMix random)
    {
        int[] ids = [.. Enumerable.Range(0, Rows.Count)];
        random.Shuffle(ids.AsSpan());
        return Select(ids[..(int)Math.Ceiling(share * ids.Length)]);
    }

    /// <summary>
    /// Shuffles each column on its own. That keeps the counts of its categories, but destroys any dependence between
    /// columns.
    /// </summary>
    public RowSample Shuffled(SplitMix random)
    {
        var columns = Rows.Columns;
        int[] order = [.. Enumerable.Range(0, Rows.Count)];
        uint[][] rows = Arrays.Matrix<uint>(order.Length, columns.Length);
        foreach (
            int j in Enumerable.Range(0, columns.Length).OrderBy(j => columns[j].Name, StringComparer.OrdinalIgnoreCase)
        )
        {
            random.Shuffle(order.AsSpan());
            int[] keys = Rows.Column(j);
            for (int i = 0; i < rows.Length; i++)
                rows[i][j] = (uint)keys[order[i]];
        }

        return WithRows(rows.Length, (i, keys) => rows[i].CopyTo(keys, 0));
    }

    /// <summary>
    /// Clusters these rows for each k in the settings' range. A k is skipped if there are too few distinct rows for it.
    /// </summary>
    public SampleSearch Search(SearchSettings settings, Workers workers)
    {
        var (rows, categoryKeys) = RowMerger.Merge(Rows, Missing, workers);
        return new(ClusterSearch.Candidates(rows, settings, workers), NamedColumn.Of(Slots, categoryKeys), settings);
    }

    /// <summary>
    /// Clusters these rows for each k, after preparing them as training does. That may leave out rows with too few
    /// answers, and lower the weights of redundant columns.
    /// </summary>
    public SampleSearch Search(TrainingPlan plan, Workers workers)
    {
        var (rows, categoryKeys, _, _) = TrainingRows.From(Rows, Slots, plan, workers);
        var candidates = ClusterSearch.Candidates(rows, plan.Search, workers);
        return new(candidates, NamedColumn.Of(Slots, categoryKeys), plan.Search);
    }

    /// <summary>
    /// Each row's cluster, from 0, in a fit with the settings' greatest k. Unlike a search, it does not judge that k.
    /// </summary>
    public int[] Refit(SearchSettings settings, Workers workers)
    {
        var (rows, categoryKeys) = RowMerger.Merge(Rows, Missing, workers);
        var kind = FitKind.Of(settings);
        kind.Prepare(rows);
        int k = Math.Min(settings.MaxClusters, ClusterSearch.MostClusters(rows));
        var found = k < 2 ? [] : kind.Search(rows, [k], settings.Algorithm, settings, workers, () => { });
        return found.MaxBy(partition => partition.Clusters) is { } best
            ? Labels(
                FittedClusters.InGivenOrder(settings, best.Basis, best.Members, []),
                NamedColumn.Of(Slots, categoryKeys)
            )
            : new int[Rows.Count];
    }

    /// <summary>Each row's cluster, from 0.</summary>
    public int[] Labels(FittedClusters fitted, NamedColumn[] names) =>
        Labels(fitted, names, Rows.Count, (id, keys) => Rows.Unpack(id, keys));

    /// <summary>Each row's cluster, from 0, for rows with this sample's columns that are stored elsewhere.</summary>
    /// <param name="fitted">The clusters.</param>
    /// <param name="names">The names of the clusters' columns and categories.</param>
    /// <param name="count">How many rows there are.</param>
    /// <param name="unpack">Writes the keys of the row with the given index into the array.</param>
    public int[] Labels(FittedClusters fitted, NamedColumn[] names, int count, Action<int, uint[]> unpack)
    {
        var translation = new KeyTranslation(Slots, names, fitted.Domain);
        var scorer = new RowScorer(fitted);
        var labels = new int[count];
        var keys = new uint[Slots.Length];
        for (int id = 0; id < labels.Length; id++)
        {
            unpack(id, keys);
            labels[id] = translation.Assign(keys, scorer);
        }

        return labels;
    }

    private RowSample Select(int[] ids) => WithRows(ids.Length, (i, keys) => Rows.Unpack(ids[i], keys));

    /// <summary>A sample of other rows, whose keys <paramref name="unpack"/> writes for each index in turn.</summary>
    private RowSample WithRows(int count, Action<int, uint[]> unpack)
    {
        var rows = new KeyRows(Rows.Columns, weighted: false);
        var keys = new uint[Slots.Length];
        for (int i = 0; i < count; i++)
        {
            unpack(i, keys);
            rows.Add(keys);
        }

        return this with
        {
            Rows = rows,
        };
    }

    /// <summary>
    /// The first <see cref="SplitMix"/> stream number of each check, chosen so that no two uses draw the same random
    /// numbers. Other code has taken these streams: the low numbers for restarts, 1 &lt;&lt; 32 and 4 &lt;&lt; 32 for
    /// the samples that training draws, and 6 &lt;&lt; 32 and above for latent class fits on halves of the rows.
    /// </summary>
    public static class Streams
    {
        public const long Shuffles = 2L << 32;
        public const long Resamples = 3L << 32;
        public const long Dependence = 5L << 32;
    }
}

/// <summary>
/// The result of clustering a <see cref="RowSample"/> for a range of k: one candidate clustering for each k.
/// </summary>
internal sealed record SampleSearch(Candidate[] Candidates, NamedColumn[] Names, SearchSettings Settings)
{
    /// <summary>The candidate that the search chooses, or null if it found no way to split the rows.</summary>
    public Candidate? Chosen { get; } = Candidates is [] ? null : FitKind.Of(Settings).Choose(Candidates, Settings);

    public int BestClusters => Chosen?.Clusters ?? 1;

    /// <summary>
    /// A table of counts of a sample's rows, indexed by their cluster in <paramref name="labels"/> and then by their
    /// cluster under the candidate whose k is nearest to <paramref name="k"/>.
    /// </summary>
    public double[][] Overlap(RowSample sample, int[] labels, int clusters, int k)
    {
        var nearest = Candidates.MinBy(candidate => Math.Abs(candidate.Clusters - k));
        int[] others = nearest is null
            ? new int[labels.Length]
            : sample.Labels(FittedClusters.From(nearest, Settings), Names);
        double[][] overlap = Arrays.Matrix<double>(clusters, nearest?.Clusters ?? 1);
        for (int i = 0; i < labels.Length; i++)
            overlap[labels[i]][others[i]]++;
        return overlap;
    }
}
