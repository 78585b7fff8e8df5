using static System.FormattableString;

namespace MLNet.KScc.Inference;

/// <summary>
/// Builds the design matrix for regressing the class on some predictors. It collects the rows that have a value for
/// every predictor, and turns each predictor into terms: one for a number, and one for each category but the commonest.
/// </summary>
internal sealed class Design(IReadOnlyList<SoftColumn> columns, IReadOnlyList<string> categorical)
{
    private const int MaxCategories = 30;

    private readonly List<double[]> _values = [];
    private readonly bool[] _hasBlanks = new bool[columns.Count];
    private readonly List<string> _mayBeCodes = [];
    private int _leftOut;

    public List<(int Assigned, double Weight, double Square)> Rows { get; } = [];

    /// <returns>Whether the row has every predictor, and so was kept.</returns>
    public bool Add(ReadOnlySpan<double> values, int assigned, double weight, double square)
    {
        bool isComplete = true;
        for (int j = 0; j < values.Length; j++)
        {
            _hasBlanks[j] |= !double.IsFinite(values[j]);
            isComplete &= double.IsFinite(values[j]);
        }

        if (!isComplete)
        {
            _leftOut++;
            return false;
        }

        _values.Add(values.ToArray());
        Rows.Add((assigned, weight, square));
        return true;
    }

    /// <summary>
    /// The intercept, followed by every term that is not collinear with earlier ones. Each term that is left out gets a
    /// notice.
    /// </summary>
    /// <exception cref="ArgumentException">No row has all predictors, or one has too many categories.</exception>
    public List<Term> Terms(List<KSccNotice> notices)
    {
        string[] blank = [.. columns.Where((_, j) => _hasBlanks[j]).Select(column => column.Source).Distinct()];
        if (Rows is [])
            throw new ArgumentException(
                $"No row has a value for every predictor: {Sentences.List(blank)} are blank too often."
            );
        if (_leftOut > 0)
            notices.Add(
                new(
                    NoticeKind.MissingPredictors,
                    Invariant(
                        $"The odds ratios rest on {Rows.Count:N0} rows. The other {_leftOut:N0} have blanks in {Sentences.List(blank)}."
                    ),
                    blank
                )
            );

        // Gram-Schmidt: a term is kept if something remains of it after subtracting its projections on the terms kept
        // so far.
        List<Term> kept = [];
        List<Vector> axes = [];
        foreach (
            var term in columns
                .SelectMany(TermsOf)
                .Prepend(new("(intercept)", "(intercept)", "", Vector.Build.Dense(Rows.Count, 1), 0, 1))
        )
        {
            var rest = axes.Aggregate(term.Values, (left, axis) => left - (axis * left * axis));
            if (rest.L2Norm() > 1e-4 * term.Values.L2Norm())
            {
                kept.Add(term);
                axes.Add(rest.Normalize(2));
                continue;
            }

            var sum = Matrix.Build.DenseOfColumnVectors(kept.Select(one => one.Values)).QR().Solve(term.Values);
            string[] causes =
            [
                .. kept.Where((_, i) => i > 0 && Math.Abs(sum[i]) > 1e-3).Select(one => one.Source).Distinct(),
            ];
            notices.Add(
                new(
                    NoticeKind.Collinear,
                    $"The predictor {Sentences.List([term.Name])} is left out: "
                        + (
                            causes is []
                                ? "it is the same in every row."
                                : $"it is collinear with {Sentences.List(causes)}, so their effects cannot be told apart."
                        ),
                    [term.Source, .. causes]
                )
            );
        }

        if (_mayBeCodes.Count > 0)
            notices.Add(
                new(
                    NoticeKind.CodesAsNumbers,
                    $"Taken as amounts, with one slope each: {Sentences.List(_mayBeCodes)}. If such numbers are only codes, say so.",
                    _mayBeCodes,
                    FlagName.Categorical
                )
            );
        return kept;
    }

    private IEnumerable<Term> TermsOf(SoftColumn column, int j)
    {
        Vector Values(Func<double, double> value) => Vector.Build.Dense(Rows.Count, row => value(_values[row][j]));
        int[] occurring = column.Categories.Count == 0 ? [] :
        [
            .. Enumerable.Range(0, Rows.Count).GroupBy(row => (int)_values[row][j])
                .OrderByDescending(rows => rows.Count()).ThenBy(rows => rows.Key).Select(rows => rows.Key),
        ];

        // Parse the answers' display labels, not their raw values. A numeric code that the user has labelled with
        // words, such as 1 = "North", then counts as a category and not as a number.
        double[] numbers =
        [
            .. column.Answers.Select(text => CellText.TryParse(text, out double number) ? number : double.NaN),
        ];
        if (occurring.Length == 1)
            return [new(column.Name, "", column.Source, Values(_ => 0), 0, 1)];
        if (
            occurring is []
            || (!categorical.Contains(column.Source) && occurring.All(v => double.IsFinite(numbers[v])))
        )
        {
            if (occurring.Length > 2)
                _mayBeCodes.Add(column.Source);
            var values = Values(value => occurring is [] ? value : numbers[(int)value]);
            double mean = values.Average(),
                spread = values.Maximum() > values.Minimum()
                    ? (values - mean).L2Norm() / Math.Sqrt(Rows.Count)
                    : double.PositiveInfinity;
            return
            [
                new(
                    column.Name,
                    $"{column.Question}, for each 1 more",
                    column.Source,
                    (values - mean) / spread,
                    mean,
                    spread
                ),
            ];
        }

        if (occurring.Length > MaxCategories)
            throw new ArgumentException(
                $"The predictor {Sentences.List([column.Name])} has {occurring.Length} categories, and the limit is {MaxCategories}. Merge them, or make it a number."
            );
        return from v in occurring.Skip(1).Order()
               select new Term(
                   $"{column.Name}: {column.Categories[v]}",
                   $"{column.Question}: {column.Answers[v]}, against {column.Answers[occurring[0]]}",
                   column.Source,
                   Values(value => value == v ? 1 : 0),
                   0,
                   1
               );
    }

    /// <summary>
    /// One column of the design matrix. Its values are standardised: the data's value minus <c>Centre</c>, divided by
    /// <c>Scale</c>.
    /// </summary>
    internal sealed record Term(string Name, string Label, string Source, Vector Values, double Centre, double Scale);
}
