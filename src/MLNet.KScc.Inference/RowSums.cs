using static System.FormattableString;

namespace MLNet.KScc.Inference;

/// <summary>The one pass over the rows, which feeds every sum that is wanted and not too large.</summary>
internal sealed class RowSums
{
    private const int MostParameters = 1_000;
    private const int MostAnswers = 2_000;

    /// <summary>The most products of two terms over all rows: a few seconds' work.</summary>
    private const double MostWork = 5e9;

    private readonly double[] _posterior;
    private readonly bool _hasSurveyWeights;

    /// <param name="classes">The model and its rows.</param>
    /// <param name="parameters">For a fit by maximum likelihood, how many it has. Otherwise null.</param>
    /// <param name="options">The predictors.</param>
    /// <param name="notices">Takes a notice of what is skipped.</param>
    public RowSums(SoftClasses classes, int? parameters, InferenceOptions options, List<KSccNotice> notices)
    {
        Mixture = new Mixture(classes.Shares, classes.Items);
        (Answered, Complete) = (new(Mixture.Classes), new(Mixture.Classes));
        bool Fits(string what, int size, int most, string unit, double terms)
        {
            double rows = Math.Floor(MostWork / (terms * terms));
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

        var (terms, answers) = (
            Mixture.Classes * (Mixture.Codes.Length + 1),
            classes.Columns.Sum(column => column.Categories.Count)
        );
        if (parameters is { } count && Fits("standard errors", count, MostParameters, "parameters", terms))
            Information = new(Mixture);

        // Under column weights the estimates are not meant to fit the tables of pairs.
        if (
            parameters is not null
            && Array.TrueForAll(Mixture.Weights, weight => weight == 1)
            && Fits("residuals", answers, MostAnswers, "answers", classes.Columns.Count)
        )
            Pairs = new(classes);
        Design = classes.Others.Count > 0 ? new(classes.Others, options.Categorical) : null;
        (_posterior, _hasSurveyWeights) = (new double[Mixture.Classes], classes.HasSurveyWeights);
        classes.Read(Add, options.CancellationToken);
        if (Answered.Assigned.Sum() == 0)
            throw new ArgumentException("No row has an answer. Give the rows that the model was fitted on.");
    }

    public Mixture Mixture { get; }

    public Classification Answered { get; }

    /// <summary>Of the rows that have every predictor.</summary>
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
        Mixture.Posterior(codes, _posterior);
        Answered.Add(_posterior, assigned, weight);
        Information?.Add(codes, _posterior, assigned, weight, square);
        Pairs?.Add(codes, _posterior, weight, square);
        if (Design?.Add(others, assigned, weight, square) == true)
            Complete.Add(_posterior, assigned, weight);
    }
}
