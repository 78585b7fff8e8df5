using Microsoft.ML;
using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Scoring;

namespace MLNet.KScc.Typing;

/// <summary>
/// Reads the training rows for a short model, which reproduces a full model's clusters from only a few questions. Each
/// row has its cluster under the full model, and its answers.
/// </summary>
internal static class TypingSample
{
    /// <summary>
    /// More rows than this would not change which questions are chosen, so a larger table is sampled.
    /// </summary>
    public const int MaxRows = 100_000;

    private const long RandomStream = 9L << 32;

    /// <returns>
    /// The rows, and how many of the table's rows have only known values, or an unseen one. The latter are left out:
    /// the full model places them by their other answers alone, so agreeing with it would prove little.
    /// </returns>
    public static (TypingRows Rows, long Known, long Unseen) Read(
        ModelState model,
        IDataView keyed,
        QuestionPool pool,
        CancellationToken cancellation
    )
    {
        var others = pool.Others is null ? null : new KeyFeatures(pool.Others.Schema, [pool.OthersKeys]);
        int[] slots = [.. pool.Questions.SelectMany(question => question.Slots)];
        using var counted = new CountedRows(model, keyed, pool.Others ?? keyed, others?.Columns ?? [], cancellation);
        var (rows, known, unseen) = Draw(model, counted, others?.CreateReader(counted.Others), slots);

        // The rows are sorted by cluster, and then by a hash of their answers and the seed, so that their order in the
        // file does not matter.
        rows.Sort((a, b) => (a.Label, a.Hash, a.Weight).CompareTo((b.Label, b.Hash, b.Weight)));
        var keys = ByColumn(rows, slots.Length);
        bool areCounts = counted.Total.Kind != WeightKind.Survey && IsTableOfCounts(keys);
        double mean = rows.Count == 0 ? 1 : rows.Average(row => row.Weight);
        KeySlot[] all = [.. counted.Model.Slots, .. others?.Slots ?? []];
        int[] starts = Domain.Starts(pool.Questions.Select(question => question.Slots.Length));
        var sample = new TypingRows(
            keys,
            Array.ConvertAll(slots, slot => all[slot].KeyNames.Length + 1),
            [.. pool.Questions.Select((question, q) => Enumerable.Range(starts[q], question.Slots.Length).ToArray())],
            [.. rows.Select(row => row.Label)],
            [.. rows.Select(row => areCounts ? row.Weight : RowWeights.Rounded(row.Weight / mean))],
            model.Fitted.FilledClusters
        )
        {
            WeightsAreCounts = areCounts,
        };
        return (sample, known, unseen);
    }

    /// <summary>
    /// Whether the table could be a frequency table, in which a row's weight is a number of people. That is assumed if
    /// it has at least a tenth as many rows as there are possible combinations of answers. The distinction matters
    /// because a row that counts as several people is split among the cross-validation folds. If it were really one
    /// person with a survey weight, that person would be used both to fit and to test.
    /// </summary>
    private static bool IsTableOfCounts(ushort[][] keys)
    {
        double patterns = 1;
        return Array.TrueForAll(keys, column => (patterns *= column.Distinct().Count()) <= 10.0 * column.Length);
    }

    [MethodImpl(Hot.Loop)]
    private static ushort[][] ByColumn(List<Row> rows, int slots)
    {
        ushort[][] columns = Arrays.Matrix<ushort>(slots, rows.Count);
        for (int row = 0; row < rows.Count; row++)
        {
            ushort[] keys = rows[row].Keys;
            for (int j = 0; j < slots; j++)
                columns[j][row] = keys[j];
        }

        return columns;
    }

    /// <summary>
    /// Draws at most <see cref="MaxRows"/> rows by reservoir sampling, keeping only the encoded columns whose indexes
    /// are in <paramref name="slots"/>. A row is skipped if it falls into a cluster that had no rows in training.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static (List<Row> Rows, long Known, long Unseen) Draw(
        ModelState model,
        CountedRows counted,
        KeyFeatures.Reader? getOthers,
        int[] slots
    )
    {
        var random = new SplitMix(model.Plan.Search.Seed, RandomStream);
        int segments = model.Fitted.FilledClusters;
        uint[] keys = counted.Keys;
        List<Row> rows = [];
        int[] unseenKeys = [.. counted.Model.Slots.Select(slot => Array.IndexOf(slot.KeyNames, KeySlot.Other) + 1)];
        int[] answers = Array.FindAll(NamedColumn.Answers(model.Columns, model.Fitted.Domain), j => unseenKeys[j] > 0);
        Predicate<int> isUnseen = j => keys[j] == unseenKeys[j];
        long seen = 0;
        long unseen = 0;
        while (counted.MoveNext())
        {
            if (Array.Exists(answers, isUnseen))
            {
                unseen++;
                continue;
            }

            if (counted.Scorer.Cluster >= segments)
                continue;
            long place = ++seen <= MaxRows ? rows.Count : (long)(random.NextDouble() * seen);
            if (place >= MaxRows)
                continue;
            var more = getOthers is null ? [] : getOthers();
            var kept = new ushort[slots.Length];
            ulong hash = (ulong)model.Plan.Search.Seed;
            for (int j = 0; j < slots.Length; j++)
            {
                kept[j] = (ushort)(slots[j] < keys.Length ? keys[slots[j]] : more[slots[j] - keys.Length]);
                hash = SplitMix.Mix(hash + SplitMix.Step + kept[j]);
            }

            if (place == rows.Count)
                rows.Add(null!);
            rows[(int)place] = new(counted.Scorer.Cluster, counted.Weight, hash, kept);
        }

        return (rows, seen, unseen);
    }

    private sealed record Row(int Label, double Weight, ulong Hash, ushort[] Keys);
}
