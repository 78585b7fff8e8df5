using Microsoft.ML;
using MLNet.KScc.Data;
using MLNet.KScc.Featurizing;
using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;

namespace MLNet.KScc.Training;

/// <summary>
/// Looks for faults in the columns that reach the trainer: a weight among the features, ids, dates, and several
/// spellings of one category. It judges the keys, so it works behind any featurizer. The columns of a prepared table
/// are skipped, since the table has its own notices.
/// </summary>
internal sealed class ColumnReview
{
    private readonly KeyFeatures _features;
    private readonly Domain _domain;

    /// <summary>The indexes of the columns to review: those that are clustered and not from a prepared table.</summary>
    private readonly int[] _reviewed;

    private readonly int[] _ids;
    private readonly int[] _dates;

    public ColumnReview(KeyFeatures features, TrainingRows rows)
    {
        _features = features;
        _domain = rows.Rows.Domain;
        Columns = NamedColumn.Of(features.Slots, rows.CategoryKeys);
        int[] answers = NamedColumn.Answers(Columns, _domain);
        _reviewed = Array.FindAll(answers, j => features.Slots[j].Selection != Selection.Prepared);

        int[] wide = Array.FindAll(Unordered, j => Columns[j].GivenAnswers.Length >= Suspicions.MinDistinct);
        int fitted = rows.Intake.Rows - rows.Intake.Sparse;
        int[] unique = Array.FindAll(wide, j => Suspicions.AreIds(Columns[j].Name, Columns[j].GivenAnswers, fitted));
        _dates = Array.FindAll(wide, j => Suspicions.AreDates(Columns[j].GivenAnswers));
        _ids = [.. unique.Except(_dates)];

        // If there is nothing but ids, they are still shown: a model must have some column to describe it by.
        foreach (int j in unique.Where(j => unique.Length < answers.Length && Columns[j].Use == SlotUse.Both))
            Columns[j] = Columns[j] with { Use = SlotUse.Id };
    }

    /// <summary>The model's columns, with those of ids marked so that no description shows them.</summary>
    public NamedColumn[] Columns { get; }

    /// <summary>The reviewed columns whose categories are neither ranges of numbers nor in a given order.</summary>
    private int[] Unordered => Array.FindAll(_reviewed, j => _features.Slots[j] is { OrderedKeys: 0, Edges: [] });

    /// <summary>
    /// The featurizer's notices, without the guesses about a column that one of <paramref name="own"/> supersedes.
    /// </summary>
    public IEnumerable<KSccNotice> OfFeaturizer(KSccNotice[] own)
    {
        HashSet<string> explained =
        [
            .. own.Where(notice => notice.Kind != NoticeKind.Lookalikes).SelectMany(notice => notice.Columns),
        ];
        bool IsSuperseded(KSccNotice notice) =>
            notice.Kind is NoticeKind.SuspectColumn or NoticeKind.Zeros && explained.IsSupersetOf(notice.Columns);
        return _features.Columns.SelectMany(KeySlot.NoticesOf).Where(notice => !IsSuperseded(notice));
    }

    public IEnumerable<KSccNotice> OfWeight(string? weight, DataViewSchema schema)
    {
        if (weight is null)
        {
            if (TableHints.Weight(schema) is { } dropped)
                yield return new(
                    NoticeKind.UnusedWeights,
                    "The fit is unweighted, since a step before the trainer dropped the table's weight, "
                        + $"{CellText.Name(dropped)}.",
                    [dropped]
                );
        }
        else if (_features.Skipped.Count > 0)
            yield return new(
                NoticeKind.LeftOut,
                $"Column {CellText.Name(weight)} is the rows' weight, so it was not clustered. To score rows that lack "
                    + "it, use the Transformer of a KSccPipeline, or name the columns in CategoricalToKey.",
                [weight]
            );
        else if (_reviewed.Any(j => Columns[j].Source == weight))
            yield return new(
                NoticeKind.SuspectColumn,
                $"Column {CellText.Name(weight)} is the rows' weight, and is also clustered, so the groups may follow "
                    + "the weights. Unless you mean that, take it out of the features.",
                [weight]
            );
    }

    public IEnumerable<KSccNotice> OfCategories()
    {
        if (Lookalikes() is { } lookalikes)
            yield return lookalikes;
        foreach (int j in _dates)
            yield return TooManyCategories(
                j,
                "a date",
                "Near dates count as no more alike than distant ones. Make it a year or a number of days, leave it out"
            );
        foreach (int j in _ids)
            yield return TooManyCategories(j, "an id", "A saved model holds every one of them. Leave it out");
    }

    private KSccNotice TooManyCategories(int column, string kind, string advice) =>
        new(
            NoticeKind.SuspectColumn,
            $"Column {CellText.Name(Columns[column].Name)} looks like {kind}, but is clustered as "
                + $"{CellText.Of(Columns[column].GivenAnswers.Length)} categories. {advice}, or use Segmentation.Fit.",
            [Columns[column].Source]
        )
        {
            Ceiling = Trust.Fair,
        };

    /// <summary>One notice for all columns with categories that <see cref="TextFolding.All"/> would merge.</summary>
    private KSccNotice? Lookalikes()
    {
        // A group has the spellings of one category, the commonest first. All the others count as strays.
        var groups = (
            from j in Unordered.Except(_ids)
            from category in Categories(j)
            orderby category.Share descending
            group category by (Columns[j].Source, Text: TextFolding.All.Normalise(category.Text)) into same
            let spellings = same.DistinctBy(category => category.Text).ToArray()
            where spellings.Length > 1
            select (same.Key.Source, Spellings: spellings, Strays: spellings.Skip(1).Sum(stray => stray.Share))
        ).ToLookup(found => found.Source);
        if (groups.Count == 0)
            return null;

        string[] names = [.. Columns.Select(column => column.Source).Distinct().Where(groups.Contains)];
        var worst = groups.MaxBy(column => column.Sum(found => found.Strays))!;
        var example = worst.MaxBy(found => found.Strays).Spellings;
        return new(
            NoticeKind.Lookalikes,
            $"In {Wording.List(names.Select(CellText.Name))}, categories that differ only in case, spaces or Unicode "
                + $"form were kept apart, such as {CellText.Quote(example[0].Text)} and "
                + $"{CellText.Quote(example[1].Text)}. If they are the same, give CategoricalToKey the option "
                + "TextFolding.All, or use Segmentation.Fit.",
            names
        )
        {
            Ceiling = worst.Sum(found => found.Strays) < Artefacts.MinHarmfulShare ? Trust.Fair : Trust.Rough,
        };
    }

    /// <summary>
    /// A column's categories, each with its share of the rows. An option of a list counts as one category of that list.
    /// The blank is always included, as the commonest, so that a cell of spaces is a stray spelling of it.
    /// </summary>
    private IEnumerable<(string Text, double Share)> Categories(int j)
    {
        var own = Columns[j].Categories.Zip(_domain.Columns[j].Shares, (text, share) => (Text: text, Share: share));
        return Columns[j].Format.Kind == AnswerKind.Option
            ? own.Where(answer => answer.Text == ResultNames.Chosen).Select(yes => (Columns[j].Name, yes.Share))
            : own.Prepend((KeySlot.Missing, 1));
    }
}
