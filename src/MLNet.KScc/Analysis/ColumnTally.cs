using MLNet.KScc.Data;
using MLNet.KScc.ModelData;
using MLNet.KScc.Profiles;

namespace MLNet.KScc.Analysis;

/// <summary>One column's rows by cluster and key, from which its description is made.</summary>
internal sealed class ColumnTally(KeySlot slot, int clusters)
{
    private readonly Cell[][] _cells =
    [
        .. Enumerable.Range(0, clusters).Select(_ => new Cell[slot.KeyNames.Length + 1]),
    ];

    /// <summary>The numbers of each cluster, and last those of all rows. Null until one is added.</summary>
    private Amounts[]? _amounts;

    /// <inheritdoc cref="KSccDescription.Posteriors"/>
    private double[][]? _posteriors;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(int cluster, uint key, double weight)
    {
        ref var cell = ref _cells[cluster][key];
        cell = new(cell.Rows + 1, cell.Weight + weight, cell.Squares + (weight * weight));
    }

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
    }

    /// <summary>The keys that occur, in the slot's order. That of a blank is the last, unless it is ignored.</summary>
    public int[] Keys(MissingCells missing) =>
        [
            .. slot
                .KeysInOrder.Concat(missing == MissingCells.Ignore ? [] : [0])
                .Where(key => _cells.Any(cluster => cluster[key].Weight > 0)),
        ];

    /// <param name="keys">The <see cref="Keys"/>.</param>
    /// <param name="questions">The questions of all described columns.</param>
    /// <param name="column">This column's index among them.</param>
    /// <param name="surveyScale">For survey weights, the factor that gives them a mean of 1.</param>
    /// <param name="isClustered">Whether the model has the column.</param>
    public KSccDescription Describe(int[] keys, Questionnaire questions, int column, double? surveyScale, bool isClustered)
    {
        var named = NamedColumn.Of(slot, keys);
        var format = questions.FormatOf(column);
        int[] order = format.OrderOf(named.Categories);
        double scale = surveyScale ?? 1;
        Cell[][] cells = Array.ConvertAll(_cells, cluster => Array.ConvertAll(order, v => cluster[keys[v]]));
        double[][] counts = Array.ConvertAll(cells, cluster => Array.ConvertAll(cluster, cell => cell.Weight * scale));

        static double[] Shares(double[] counts) =>
            counts.Sum() is > 0 and var sum ? Array.ConvertAll(counts, count => count / sum) : counts;
        (double, double) Sums(Cell cell) =>
            (cell.Weight * scale, surveyScale is null ? cell.Weight : cell.Squares * scale * scale);
        double[] overall = Shares([.. order.Select((_, v) => counts.Sum(cluster => cluster[v]))]);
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
            ScalePoints =
                format.IsScaleOf(named.GivenAnswers) && format.ScaleIn(named.Categories) is { Length: > 2 } points
                    ? points.Length
                    : 0,
            Shares = [.. counts.Select(cluster => Shares(cluster).AsReadOnly())],
            OverallShares = overall.AsReadOnly(),
            Bases = [.. cells.Select(cluster => cluster.Sum(cell => surveyScale is null ? cell.Weight : cell.Rows))],
            Means = [.. _amounts?[..^1].Select(amounts => amounts.Mean) ?? []],
            Medians = [.. _amounts?[..^1].Select(amounts => amounts.Median) ?? []],
            OverallMean = _amounts?[^1].Mean,
            OverallMedian = _amounts?[^1].Median,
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

    private readonly record struct Cell(double Rows, double Weight, double Squares);
}
