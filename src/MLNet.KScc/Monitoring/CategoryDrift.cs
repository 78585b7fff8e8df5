using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;
using MLNet.KScc.Scoring;

namespace MLNet.KScc.Monitoring;

/// <summary>
/// Compares new rows with a model's training data, to find signs that a category was renamed: a value that training
/// never saw, or a common value that no longer occurs. It also looks for <see cref="ZeroedBlanks"/>.
/// </summary>
internal sealed class CategoryDrift(ModelState model, ModelRows rows)
{
    private const int MaxNamedColumns = 6;

    /// <summary>A category that is gone is worth a notice only if it had this share of the training rows.</summary>
    private const double MinTrainingShare = 0.05;

    /// <summary>
    /// A category that is gone must also have been expected in this many new rows, so that chance cannot explain its
    /// absence.
    /// </summary>
    public const double MinExpectedRows = 20;

    /// <summary>
    /// How many new rows have each category, indexed by encoded column (slot) and then by category number (key, 0 for a
    /// blank).
    /// </summary>
    private readonly long[][] _keyCounts = Array.ConvertAll(rows.Slots, slot => new long[slot.KeyNames.Length + 1]);

    /// <summary>The columns that are checked for nulls read as 0, with the weight of their blanks and zeros.</summary>
    private readonly (ZeroedBlanks Check, double Blanks, double Zeros)[] _zeroed =
    [
        .. ZeroedBlanks.Of(model, rows.Slots, rows.Translation).Select(check => (check, 0.0, 0.0)),
    ];

    /// <summary>The new rows that training would have fitted.</summary>
    private (long Rows, double Weight) _counted;

    [MethodImpl(Hot.Loop)]
    public void Add(ReadOnlySpan<uint> keys, double weight)
    {
        for (int j = 0; j < keys.Length; j++)
            _keyCounts[j][keys[j] < _keyCounts[j].Length ? keys[j] : 0]++;
        if (_zeroed is [] || weight == 0 || !model.Intake.Answers.Admits(keys))
            return;
        _counted.Rows++;
        _counted.Weight += weight;
        foreach (ref var column in _zeroed.AsSpan())
        {
            uint key = keys[column.Check.Slot];
            column.Blanks += key == 0 ? weight : 0;
            column.Zeros += key == column.Check.ZeroKey ? weight : 0;
        }
    }

    /// <param name="rowCount">The number of new rows.</param>
    /// <param name="unseenCells">
    /// For each input column, how many values training did not see, counted from the original cells. Null if those are
    /// not available. Unlike the keys, these counts include new answers in a multiple-answer cell such
    /// as <c>tea;ale</c>.
    /// </param>
    public IEnumerable<KSccNotice> Notices(long rowCount, KeyValuePair<string, long>[]? unseenCells)
    {
        int[] used = NamedColumn.Answers(model.Columns, model.Fitted.Domain);
        var unseen = (unseenCells ?? used.Select(j => KeyValuePair.Create(rows.Slots[j].Source, Unseen(j))))
            .Where(column => column.Value > 0)
            .OrderByDescending(column => column.Value)
            .ToArray();
        string[] columns = Array.ConvertAll(unseen, column => column.Key);
        if (unseen.Length > 0)
        {
            var names = new ShortNames(rows.Slots.Select(slot => slot.Source), 48);
            var counts = unseen
                .Take(MaxNamedColumns)
                .Select(cells => $"'{names[cells.Key]}' has {cells.Value} unseen value{(cells.Value == 1 ? "" : "s")}");
            string more = unseen.Length > MaxNamedColumns ? $" and {unseen.Length - MaxNamedColumns} more" : "";
            yield return new(
                NoticeKind.Unseen,
                $"Column {string.Join(", ", counts)}{more}, which training did not have. They favour no cluster.",
                columns
            );
        }

        foreach (var (check, blanks, zeros) in _counted.Rows > 0 ? _zeroed : [])
        {
            if (check.Notice(new(_counted.Rows, blanks / _counted.Weight, zeros / _counted.Weight)) is { } notice)
                yield return notice;
        }

        // Two kinds of new value cannot be seen once the rows are encoded: a new answer in a multiple-answer column,
        // and a new value that ML.NET's MapValueToKey turned into a blank. In such columns, the only sign of a renamed
        // category is that the old one has vanished.
        int[] gone =
        [
            .. used.Where(j =>
                    rows.Slots[j] is var slot && (slot.Source != slot.Name || slot.KeyNames[^1] != KeySlot.Other)
                )
                .Where(j => !columns.Contains(rows.Slots[j].Source) && HasLostCategory(j, rowCount)),
        ];
        if (gone.Length > 0)
            yield return new(
                NoticeKind.Vanished,
                $"In {new Wording(model).Columns(gone)}, an answer that was common in training is in none of these rows. If it was renamed, give it its old name, or fit again.",
                gone.Select(j => rows.Slots[j].Source)
            );
    }

    /// <summary>
    /// How many new rows have a value in encoded column <paramref name="j"/> that the model lacks. If training left out
    /// rows with too few answers, a value may have occurred only in those rows, and so is not really new. In that case,
    /// only values that are also unknown to the step that encoded the column are counted.
    /// </summary>
    private long Unseen(int j) =>
        rows.Slots[j]
            .KeysInOrder.Where(key =>
                rows.Translation.EntryOfKey[j][key] == CellTable.UnseenEntry(model.Fitted.Domain, j)
                && (model.Intake.Sparse == 0 || rows.Slots[j].NameOfKey(key) == KeySlot.Other)
            )
            .Sum(key => _keyCounts[j][key]);

    private bool HasLostCategory(int j, long rowCount)
    {
        var members = model.Fitted.Members;
        var met = rows.Translation.EntryOfKey[j].Where((_, key) => key == 0 || _keyCounts[j][key] > 0);
        return Enumerable
            .Range(members.Domain.Offsets[j], model.Columns[j].Categories.Length)
            .Except(met)
            .Select(entry => Lanes.Sum(members.Entry(entry)) / Lanes.Sum(members.Sizes))
            .Any(share => share >= MinTrainingShare && share * rowCount >= MinExpectedRows);
    }
}
