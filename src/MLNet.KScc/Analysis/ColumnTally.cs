using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;
using Cell = MLNet.KScc.Scoring.WeightSums;

namespace MLNet.KScc.Analysis;

/// <summary>
/// Counts one column's rows by cluster and by key, and makes a <see cref="KSccDescription"/> from the counts. A key is
/// the number of a category, from 1; key 0 is a blank cell.
/// </summary>
internal sealed class ColumnTally(KeySlot slot, int clusters)
{
    private readonly Cell[][] _cells =
    [
        .. Enumerable.Range(0, clusters).Select(_ => new Cell[slot.KeyNames.Length + 1]),
    ];

    /// <summary>
    /// For a numeric column, one accumulator of its values for each cluster, followed by one for all rows. They give
    /// the means and medians. The array stays null for other columns.
    /// </summary>
    private Amounts[]? _amounts;

    /// <summary>For each cluster, the rows that were added to <see cref="_amounts"/>.</summary>
    private readonly Cell[] _withAmounts = new Cell[clusters];

    /// <inheritdoc cref="KSccDescription.Posteriors"/>
    private double[][]? _posteriors;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int cluster, uint key, double weight) => _cells[cluster][key].Add(weight);

    [MethodImpl(Hot.Loop)]
    public void AddPosterior(int cluster, float[] posterior, double weight)
    {
        _posteriors ??= [.. _cells.Select(_ => new double[clusters])];
        for (int l = 0; l < posterior.Length; l++)
            _posteriors[cluster][l] += weight * posterior[l];
    }

    public void AddAmount(int cluster, double value, double weight)
    {
        _amounts ??= [.. Enumerable.Range(0, clusters + 1).Select(_ => new Amounts(origin: value))];
        _amounts[cluster].Add(value, weight);
        _amounts[^1].Add(value, weight);
        _withAmounts[cluster].Add(weight);
    }

    /// <summary>
    /// The keys that some row has, in the column's own order. Key 0, for blank cells, comes last, and is left out if
    /// the model ignores blanks. A column with a single value, such as a tick box that is alone in its question, keeps
    /// its blanks, because that value would otherwise show as 100% everywhere.
    /// </summary>
    public int[] Keys(MissingCells missing) =>
        [
            .. slot
                .KeysInOrder.Concat(missing == MissingCells.Ignore && !slot.IsSingleValued ? [] : [0])
                .Where(key => _cells.Any(cluster => cluster[key].Weight > 0)),
        ];

    /// <param name="keys">The keys to describe, as <see cref="Keys"/> returned them.</param>
    /// <param name="questions">The questions of all described columns.</param>
    /// <param name="column">The index of this column in <paramref name="questions"/>.</param>
    /// <param name="surveyScale">For survey weights, the factor that gives them a mean of 1.</param>
    /// <param name="isClustered">Whether the column is one of those that the model was fitted on.</param>
    public KSccDescription Describe(
        int[] keys,
        Questionnaire questions,
        int column,
        double? surveyScale,
        bool isClustered
    )
    {
        var named = NamedColumn.Of(slot, keys);
        var format = questions.FormatOf(column);
        int[] order = format.OrderOf(named.Categories);
        double scale = surveyScale ?? 1;
        Cell[][] cells = Array.ConvertAll(_cells, cluster => Array.ConvertAll(order, v => cluster[keys[v]]));
        double[][] counts = Array.ConvertAll(cells, cluster => Array.ConvertAll(cluster, cell => cell.Weight * scale));

        static double[] Shares(double[] counts) =>
            counts.Sum() is > 0 and var sum ? Array.ConvertAll(counts, count => count / sum) : counts;
        (double, double) Sums(Cell cell) => cell.OfPeople(surveyScale);
        double[] overall = Shares([.. order.Select((_, v) => counts.Sum(cluster => cluster[v]))]);
        double People(Cell cell) => cell.People(surveyScale);
        int points = format.IsScaleOf(named.GivenAnswers) ? format.ScaleIn(named.Categories).Length : 0;
        return new KSccDescription
        {
            Name = slot.Name,
            Column = slot.Source,
            Question = questions[column],
            Format = format,
            IsClustered = isClustered,
            Separation = ColumnProfiles.CramersV(counts, overall),
            Categories = Array.ConvertAll(order, named.Shown).AsReadOnly(),
            Answers = [.. order.Select(v => questions.Answer(column, v))],
            ScalePoints = points > 2 ? points : 0,
            Shares = [.. counts.Select(cluster => Shares(cluster).AsReadOnly())],
            OverallShares = overall.AsReadOnly(),
            Bases = [.. cells.Select(cluster => cluster.Sum(People))],
            MissingCategory = Array.FindIndex(order, v => keys[v] == 0),
            AnswerBases = [.. order.Select((_, v) => cells.Sum(cluster => People(cluster[v])))],
            MeanBases = _amounts is null
                ? Array.ConvertAll(cells, cluster => cluster.Take(points).Sum(People))
                : Array.ConvertAll(_withAmounts, People),
            Means = [.. _amounts?[..^1].Select(amounts => amounts.Mean) ?? []],
            Medians = [.. _amounts?[..^1].Select(amounts => amounts.Median) ?? []],
            OverallMean = _amounts?[^1].Mean,
            OverallMedian = _amounts?[^1].Median,
            Range = _amounts?[^1].Range,
            Moments =
            [
                .. _amounts?[..^1].Select(amounts =>
                    Array.ConvertAll(amounts.MomentsAbout(_amounts[^1].Mean!.Value), sums =>
                        Sums(new(0, sums.Weight, sums.Squares))
                    )
                )
                    ?? [],
            ],
            Posteriors = _posteriors ?? [],
            Cells = [.. cells.Select(cluster => Array.ConvertAll(cluster, Sums).AsReadOnly())],
        };
    }
}
