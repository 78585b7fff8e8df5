using MLNet.KScc.Data;
using MLNet.KScc.Engine;
using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;
using MLNet.KScc.Scoring;

namespace MLNet.KScc.Monitoring;

/// <summary>
/// Finds the traces of a category that was renamed since training: a value that is new, or one that has gone.
/// </summary>
internal sealed class CategoryDrift(ModelState model, ModelRows rows)
{
    /// <summary>A category that is gone is worth a notice only if it had this share of the training rows.</summary>
    private const double CommonShare = 0.05;

    /// <summary>
    /// A category that is gone must also have been expected in this many new rows, so that chance cannot explain its
    /// absence.
    /// </summary>
    private const double ExpectedRows = 20;

    /// <summary>The number of new rows, indexed by slot and then by key. The caller fills it.</summary>
    public long[][] KeyCounts { get; } = Array.ConvertAll(rows.Slots, slot => new long[slot.KeyNames.Length + 1]);

    public IEnumerable<KSccNotice> Notices(long rowCount)
    {
        var used = Enumerable.Range(0, KeyCounts.Length).Where(j => model.Fitted.Domain.Columns[j].Weight > 0);
        var unseen = used.GroupBy(j => model.Columns[j].Source)
            .ToDictionary(slots => slots.Key, slots => slots.Max(Unseen));
        foreach (var notice in UnseenValues.Notices(unseen, model.Columns.Select(column => column.Source)))
            yield return notice;

        // A renamed category does not show as unseen in a list, among pooled write-ins, or behind MapValueToKey. So in
        // columns without unseen values, look for old names that are gone.
        var gone = used.Where(j => unseen[model.Columns[j].Source] == 0)
            .SelectMany(j => Vanished(j, rowCount))
            .OrderByDescending(category => category.Share)
            .ToArray();
        if (gone is [])
            yield break;
        var wording = new Wording(model.Columns);
        var some = gone.Select(category =>
            $"{CellText.Quote(model.Columns[category.Slot].Shown(category.Code))} in {wording.Columns([category.Slot])} ({Wording.Percent(category.Share)})"
        );
        yield return new(
            NoticeKind.Vanished,
            $"Some values that were common in training are in none of these rows: {Wording.List(some)}. If they were renamed, give them their old names, or fit again.",
            wording.Sources(gone.Select(category => category.Slot))
        );
    }

    /// <summary>
    /// How many cells of slot <paramref name="j"/> have a value that the model lacks. If the fit left rows out for
    /// having too few answers, a value that the featurizer knows may come from those very rows, and is not counted.
    /// </summary>
    private long Unseen(int j) =>
        rows.Slots[j]
            .KeysInOrder.Where(key =>
                rows.Translation.EntryOfKey[j][key] == CellTable.UnseenEntry(model.Fitted.Domain, j)
                && (model.Intake.Sparse == 0 || rows.Slots[j].NameOfKey(key) == KeySlot.Other)
            )
            .Sum(key => KeyCounts[j][key]);

    private IEnumerable<(int Slot, int Code, double Share)> Vanished(int j, long rowCount)
    {
        var (members, categories) = (model.Fitted.Members, model.Columns[j].Categories);
        HashSet<int> met = [.. rows.Translation.EntryOfKey[j].Where((_, key) => KeyCounts[j][key] > 0)];
        double trained = Lanes.Sum(members.Sizes);
        return from code in Enumerable.Range(0, categories.Length)
               let entry = members.Domain.Offsets[j] + code
               where categories[code] != KeySlot.Missing && !met.Contains(entry)
               let share = Lanes.Sum(members.Entry(entry)) / trained
               where share >= CommonShare && share * rowCount >= ExpectedRows
               select (j, code, share);
    }
}
