using Microsoft.ML;
using MLNet.KScc.Data;
using MLNet.KScc.ModelData;

namespace MLNet.KScc.Typing;

/// <summary>
/// Reads the rows that a short model learns from: each one's cluster under the full model, and its answers.
/// </summary>
internal static class TypingSample
{
    /// <summary>More rows than this would change no choice. They are drawn at random.</summary>
    public const int MostRows = 100_000;

    private const long Stream = 9L << 32;

    /// <summary>Fractional weights are rounded to whole multiples of this, so that counts add exactly.</summary>
    private const double Grain = 1.0 / (1 << 20);

    public static TypingRows Read(ModelState model, IDataView scored, QuestionPool pool, CancellationToken cancellation)
    {
        var own = new KeyFeatures(scored.Schema, model.Plan.Names.Features);
        var others = pool.Others is null ? null : new KeyFeatures(pool.Others.Schema, [pool.OthersKeys]);
        int[] slots = [.. pool.Questions.SelectMany(question => question.Slots)];
        var rows = Draw(model, scored, own, pool.Others, others, slots, cancellation);

        // The order within a cluster follows from the answers and the seed, so that of the file does not matter.
        rows.Sort(
            (a, b) =>
                a.Label != b.Label ? a.Label - b.Label
                : a.Hash != b.Hash ? a.Hash.CompareTo(b.Hash)
                : a.Weight.CompareTo(b.Weight)
        );
        var keys = ByColumn(rows, slots.Length);
        bool areCounts =
            !model.Plan.SurveyWeights && rows.TrueForAll(row => double.IsInteger(row.Weight)) && IsTableOfCounts(keys);
        double mean = rows.Count == 0 ? 1 : rows.Average(row => row.Weight);
        KeySlot[] all = [.. own.Slots, .. others?.Slots ?? []];
        int[] starts = Domain.Starts(pool.Questions.Select(question => question.Slots.Length));
        return new TypingRows(
            keys,
            Array.ConvertAll(slots, slot => all[slot].KeyNames.Length + 1),
            [.. pool.Questions.Select((question, q) => Enumerable.Range(starts[q], question.Slots.Length).ToArray())],
            [.. rows.Select(row => row.Label)],
            [
                .. rows.Select(row =>
                    areCounts ? row.Weight : Math.Max(1, Math.Round(row.Weight / mean / Grain)) * Grain
                ),
            ],
            model.Fitted.Clusters - model.Fitted.Members.Sizes.Count(0)
        )
        {
            WeightsAreCounts = areCounts,
        };
    }

    /// <summary>
    /// Whether the rows hold a tenth of all possible sets of answers, so that a new person is likely to repeat one.
    /// Otherwise whole weights may be survey weights, and a row that was shared among hold-out sets would be tested on itself.
    /// </summary>
    private static bool IsTableOfCounts(ushort[][] keys)
    {
        double patterns = 1;
        return Array.TrueForAll(keys, column => (patterns *= column.Distinct().Count()) <= 10.0 * column.Length);
    }

    [MethodImpl(Hot.Loop)]
    private static ushort[][] ByColumn(List<Row> rows, int slots)
    {
        var columns = new ushort[slots][];
        for (int j = 0; j < slots; j++)
            columns[j] = new ushort[rows.Count];
        for (int row = 0; row < rows.Count; row++)
        {
            ushort[] keys = rows[row].Keys;
            for (int j = 0; j < slots; j++)
                columns[j][row] = keys[j];
        }

        return columns;
    }

    /// <summary>
    /// Leaves out rows without a cluster, and those that say too little for theirs to be more than a guess.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private static List<Row> Draw(
        ModelState model,
        IDataView scored,
        KeyFeatures own,
        IDataView? otherRows,
        KeyFeatures? others,
        int[] slots,
        CancellationToken cancellation
    )
    {
        var label = Columns.Find(scored.Schema, model.Plan.Names.Label);
        var weights = new WeightSource(
            scored,
            Columns.IfPresent(scored.Schema, model.Plan.Names.Weight),
            mayBeText: true
        );
        using var cursor = scored.GetRowCursorSet([label, .. own.Columns, .. weights.Columns], 1).Single();
        using var beside = otherRows?.GetRowCursorSet(others!.Columns, 1).Single();
        var (getLabel, getKeys, getWeight) = (
            cursor.GetGetter<uint>(label),
            own.CreateReader(cursor),
            weights.Getter(cursor)
        );
        var getOthers = others?.CreateReader(beside!);
        var (sparse, least) = (new SparseRows(model.Intake.Answers?.Questions ?? []), model.Intake.Answers?.Least ?? 0);
        var (random, segments) = (
            new SplitMix(model.Plan.Search.Seed, Stream),
            model.Fitted.Clusters - model.Fitted.Members.Sizes.Count(0)
        );
        List<Row> rows = [];
        (uint cluster, long seen) = (0, 0);
        while (cursor.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            if (beside?.MoveNext() == false)
                throw new ArgumentException("The other columns have fewer rows than the data.");
            getLabel(ref cluster);
            var keys = getKeys();
            if (
                cluster == 0
                || cluster > segments
                || sparse.Answers(keys) < least
                || getWeight() is not (> 0 and var weight)
            )
                continue;
            long place = ++seen <= MostRows ? rows.Count : (long)(random.NextDouble() * seen);
            if (place >= MostRows)
                continue;
            var more = getOthers is null ? [] : getOthers();
            var (kept, hash) = (new ushort[slots.Length], (ulong)model.Plan.Search.Seed);
            for (int j = 0; j < slots.Length; j++)
            {
                kept[j] = (ushort)(slots[j] < keys.Length ? keys[slots[j]] : more[slots[j] - keys.Length]);
                hash = SplitMix.Mix(hash + SplitMix.Step + kept[j]);
            }

            if (place == rows.Count)
                rows.Add(null!);
            rows[(int)place] = new((int)cluster - 1, weight, hash, kept);
        }

        return rows;
    }

    private sealed record Row(int Label, double Weight, ulong Hash, ushort[] Keys);
}
