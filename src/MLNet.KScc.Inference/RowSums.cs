using static System.FormattableString;

namespace MLNet.KScc.Inference;

/// <summary>
/// Makes the single pass over the rows that a latent class analysis needs, and feeds each row to all the accumulators.
/// An accumulator that would be too large or too slow is skipped, with a notice.
/// </summary>
internal sealed class RowSums
{
    private const int MaxParameters = 1_000;
    private const int MaxAnswers = 2_000;

    /// <summary>
    /// The limit on an accumulator's work, counted as rows times the square of its terms per row. This much takes a few
    /// seconds.
    /// </summary>
    private const double MaxMultiplications = 5e9;

    private readonly double[] _posterior;
    private readonly bool _hasSurveyWeights;

    /// <param name="classes">The model and its rows.</param>
    /// <param name="parameters">
    /// The number of the model's parameters if it was fitted by maximum likelihood, and otherwise null.
    /// </param>
    /// <param name="options">The options of the analysis, which say how to treat the predictors.</param>
    /// <param name="notices">Receives a notice for each figure that is skipped.</param>
    public RowSums(SoftClasses classes, int? parameters, InferenceOptions options, List<KSccNotice> notices)
    {
        Mixture = new Mixture(classes.Shares, classes.Items);
        Answered = new(Mixture.Classes);
        Complete = new(Mixture.Classes);
        bool Fits(string what, int size, int most, string unit, double terms)
        {
            double rows = Math.Floor(MaxMultiplications / (terms * terms));
            if (size > most || classes.Rows > rows)
                notices.Add(
                    new(
                        NoticeKind.SkippedFigures,
                        size > most
                            ? Invariant(
                                $"The {what} are skipped: the model has {size:N0} {unit}, and the limit is {most:N0}."
                            )
                            : Invariant(
                                $"The {what} are skipped: for a model of this size the limit is {rows:N0} rows. A fit on a sample has them."
                            )
                    )
                );
            return size <= most && classes.Rows <= rows;
        }

        int terms = Mixture.Classes * (Mixture.Codes.Length + 1),
            answers = classes.Columns.Sum(column => column.Categories.Count);
        if (parameters is { } count && Fits("standard errors", count, MaxParameters, "parameters", terms))
            Information = new(Mixture);

        // Residuals compare the cross tables of column pairs with the model. They are skipped for a model with column
        // weights, which is not meant to reproduce those tables.
        if (
            parameters is not null
            && Array.TrueForAll(Mixture.Weights, weight => weight == 1)
            && Fits("residuals", answers, MaxAnswers, "answers", classes.Columns.Count)
        )
            Pairs = new(classes);
        Design = classes.Others.Count > 0 ? new(classes.Others, options.Categorical) : null;
        _posterior = new double[Mixture.Classes];
        _hasSurveyWeights = classes.HasSurveyWeights;
        classes.Read(Add, options.CancellationToken);
        if (Answered.Assigned.Sum() == 0)
            throw new ArgumentException("No row has an answer. Give the rows that the model was fitted on.");
    }

    public Mixture Mixture { get; }

    /// <summary>The total weight of the rows that have at least one answer.</summary>
    public double Weight { get; private set; }

    /// <summary>
    /// The sum of the squared survey weights of the rows that have an answer. Frequency weights are added without
    /// squaring, since a row of frequency n stands for n rows of weight 1.
    /// </summary>
    public double Squares { get; private set; }

    public Classification Answered { get; }

    /// <summary>The classification table of only those rows that have a value for every predictor.</summary>
    public Classification Complete { get; }

    public Information? Information { get; }

    public PairCounts? Pairs { get; }

    public Design? Design { get; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(ReadOnlySpan<int> codes, int assigned, double weight, ReadOnlySpan<double> others)
    {
        if (!codes.ContainsAnyExcept(-1))
            return;
        double square = _hasSurveyWeights ? weight * weight : weight;
        Weight += weight;
        Squares += square;
        Mixture.Posterior(codes, _posterior);
        Answered.Add(_posterior, assigned, weight);
        Information?.Add(codes, _posterior, assigned, weight, square);
        Pairs?.Add(codes, _posterior, weight);
        if (Design?.Add(others, assigned, weight, square) == true)
            Complete.Add(_posterior, assigned, weight);
    }
}
