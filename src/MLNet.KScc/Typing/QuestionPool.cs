using Microsoft.ML;
using Microsoft.ML.Runtime;
using MLNet.KScc.Data;

namespace MLNet.KScc.Typing;

/// <summary>
/// A question that may be chosen for a short model, which is a model that reproduces a full model's clusters from only
/// a few questions.
/// </summary>
/// <param name="Name">The name of the question's column, or of its set of tick boxes.</param>
/// <param name="Columns">The question's input columns, as the short model's featurizer is to read them.</param>
/// <param name="Slots">
/// The indexes of the encoded columns (slots) that hold the question's answers. The full model's encoded columns are
/// numbered first, and those of any further columns after them.
/// </param>
internal sealed record PooledQuestion(string Name, CategoricalColumn[] Columns, int[] Slots)
{
    public bool IsAmong(IEnumerable<string> names) => Columns.Any(column => names.Contains(column.Name));
}

/// <summary>
/// The questions that a short model can be chosen from: those of the full model, and any other columns of the data that
/// the user offered.
/// </summary>
internal sealed class QuestionPool
{
    /// <summary>
    /// A question with more categories than this is not offered. Nobody could answer it from a list, and its scores
    /// would be mostly chance.
    /// </summary>
    private const int MaxCategories = 1_000;

    public QuestionPool(
        IHostEnvironment environment,
        CategoricalToKeyTransformer featurizer,
        IDataView data,
        ShortenOptions options
    )
    {
        string[] own = [.. featurizer.Columns.Select(column => column.Name)];
        string[] others = [.. options.Columns.Union(options.Keep).Except(options.Ignore).Except(own)];
        var all = Of(featurizer, firstSlot: 0, except: []).ToList();
        if (others.Length > 0)
        {
            // The short model has a single featurizer for all its columns. So encode the additional columns with the
            // full model's rules for normalising text and for missing values.
            var (rows, asked) = options.Others ?? (data, new() { InputColumnNames = others });
            var estimator = new CategoricalToKeyEstimator(environment, asked);
            estimator.Settings.TextFolding = featurizer.TextFolding;
            estimator.Settings.MissingValues = featurizer.MissingValues;
            var learned = estimator.Fit(rows);
            Others = learned.Transform(rows);
            OthersKeys = learned.OutputName;
            all.AddRange(Of(learned, featurizer.Slots.Length, except: own));
        }

        foreach (string stray in options.Ignore.Except(own).Where(_ => options.Columns.Count == 0))
            _ = Data.Columns.Find(data.Schema, stray);
        if (all.Find(question => question.IsAmong(options.Keep) && question.IsAmong(options.Ignore)) is { } both)
            throw new ArgumentException($"{CellText.Name(both.Name)} is both to be kept and to be left out.");
        static bool IsTooWide(PooledQuestion question) =>
            question.Columns.Any(column => column.Categories.Count > MaxCategories);
        if (all.Find(question => question.IsAmong(options.Keep) && IsTooWide(question)) is { } wide)
            throw new ArgumentException(
                $"{CellText.Name(wide.Name)} has over {MaxCategories} different answers, too many for a short model."
            );
        bool IsOffered(PooledQuestion question) =>
            question.IsAmong(options.Keep) || question.IsAmong(options.Columns.Count == 0 ? own : options.Columns);
        Questions =
        [
            .. all.Where(question => IsOffered(question) && !question.IsAmong(options.Ignore) && !IsTooWide(question)),
        ];
        Kept =
        [
            .. options
                .Keep.Select(name => Array.FindIndex(Questions, question => question.IsAmong([name])))
                .Where(place => place >= 0)
                .Distinct(),
        ];
        if (Questions is [])
            throw new ArgumentException("No question is left to choose from.");
    }

    public PooledQuestion[] Questions { get; }

    /// <summary>
    /// The indexes in <see cref="Questions"/> of those that the user asked to keep, which are taken first.
    /// </summary>
    public int[] Kept { get; }

    /// <summary>
    /// The rows with the additional columns (those that the full model lacks) encoded as a vector of keys. Null if the
    /// user offered no such columns.
    /// </summary>
    public IDataView? Others { get; }

    /// <summary>The name of the key vector in <see cref="Others"/>.</summary>
    public string OthersKeys { get; } = "";

    private static IEnumerable<PooledQuestion> Of(
        CategoricalToKeyTransformer featurizer,
        int firstSlot,
        string[] except
    )
    {
        var layout = featurizer.Layout;
        var columns = layout.Columns;
        IEnumerable<int> Slots(int j) =>
            Enumerable
                .Range(layout.Starts[j], columns[j].SlotNames.Count)
                .Where(slot => layout.Slots[slot].Use != SlotUse.Relative);
        return Enumerable
            .Range(0, columns.Length)
            .Where(j => !except.Contains(columns[j].Name))
            .GroupBy(j => columns[j].Rules.Question is { } question ? $"boxes {question}" : $"column {columns[j].Name}")
            .Select(same => new PooledQuestion(
                columns[same.First()].Rules.Question ?? columns[same.First()].Name,
                [.. same.Select(j => AsGiven(columns[j]))],
                [.. same.SelectMany(Slots).Select(slot => firstSlot + slot)]
            ));
    }

    /// <summary>
    /// A copy of a column's definition, adapted for a short model. The full model may measure a rating against the
    /// person's mean over a block of questions. A short model lacks the rest of that block, so it uses the plain
    /// rating. It also uses every box of a tick-box question, even those that the full model left out.
    /// </summary>
    private static CategoricalColumn AsGiven(CategoricalColumn column)
    {
        var copy = column.Copy();
        copy.IsSibling = false;
        copy.Rules = column.Rules with { Block = null };
        if (column.Role == ColumnRole.Relative)
            copy.Role = column.IsOrdered ? ColumnRole.Ordered : ColumnRole.Categorical;
        return copy;
    }
}
