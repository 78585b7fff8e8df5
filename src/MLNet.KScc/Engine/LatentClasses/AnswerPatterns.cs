namespace MLNet.KScc.Engine.LatentClasses;

/// <summary>
/// Facts about the rows that do not depend on any classes: how many have an answer, and how well any model could fit
/// them. A pattern is one combination of answers to all columns.
/// </summary>
internal sealed class AnswerPatterns
{
    /// <summary>
    /// With more possible patterns than this for each row, the table is too sparse for the goodness-of-fit statistic G2
    /// to follow a chi-square distribution.
    /// </summary>
    private const double MaxPatternsPerRow = 1.5;

    /// <summary>
    /// A row with blanks could be any of several patterns. This limits the number of such pairs of a row and a pattern,
    /// and so the time and memory of <see cref="Saturated"/>.
    /// </summary>
    private const int MaxRowPatternPairs = 1 << 20;

    private const int MaxEmSteps = 5_000;

    private readonly RowSet _rows;

    public AnswerPatterns(RowSet rows)
    {
        _rows = rows;
        Columns = Array.FindAll(rows.Domain.ByName, j => rows.Domain.Columns[j].Categories > 0);
        bool mayBeUnanswered = Array.TrueForAll(Columns, j => rows.Domain.Columns[j].IgnoresBlanks);
        Answered = rows.TotalWeight;
        for (int row = 0; mayBeUnanswered && row < rows.Count; row++)
            Answered -= IsUnanswered(row) ? rows.Weight(row) : 0;
    }

    /// <summary>The indexes of the columns that have any category, in the order of their names.</summary>
    public int[] Columns { get; }

    /// <inheritdoc cref="MixtureFit.Rows"/>
    public double Answered { get; }

    /// <summary>
    /// Whether every person and every column counts once, so that the log-likelihood is that of a simple random sample,
    /// as the tests of fit assume. That is still true with frequency weights, but not with unequal survey weights.
    /// </summary>
    public bool IsPlainSample =>
        _rows.HeaviestPerson == 1 && Array.TrueForAll(Columns, j => _rows.Domain.Columns[j].Weight == 1);

    public bool IsBlank(int row, int column) => _rows.Code(row, column) == _rows.Domain.Columns[column].Categories;

    /// <summary>
    /// The log-likelihood of the saturated model, which gives each pattern a probability of its own. A row with blanks
    /// is shared by EM among the patterns that it could be. Null if there are too many patterns, or EM does not
    /// converge.
    /// </summary>
    public double? Saturated()
    {
        double patterns = MixtureFit.Patterns(_rows.Domain);
        if (patterns > Math.Min(MaxPatternsPerRow * Answered, MaxRowPatternPairs))
            return null;
        List<(int[] Patterns, double Weight)> rows = [];
        for (int row = 0, pairs = 0; row < _rows.Count; row++)
        {
            if (IsUnanswered(row))
                continue;
            rows.Add((PatternsOf(row), _rows.Weight(row)));
            if ((pairs += rows[^1].Patterns.Length) > MaxRowPatternPairs)
                return null;
        }

        double[] shares = [.. Enumerable.Repeat(1 / patterns, (int)patterns)];
        double reached = double.NegativeInfinity;
        for (int step = 0; step < MaxEmSteps; step++)
        {
            double before = reached;
            (shares, reached) = Step(rows, shares);
            if (reached - before < 1e-6)
                return reached;
        }

        return null;
    }

    [MethodImpl(Hot.Loop)]
    private (double[] Shares, double LogLikelihood) Step(List<(int[] Patterns, double Weight)> rows, double[] shares)
    {
        var next = new double[shares.Length];
        double sum = 0;
        foreach (var (patterns, weight) in rows)
        {
            double probability = 0;
            foreach (int pattern in patterns)
                probability += shares[pattern];
            foreach (int pattern in patterns)
                next[pattern] += weight / Answered * shares[pattern] / probability;
            sum += weight * Math.Log(probability);
        }

        return (next, sum);
    }

    private bool IsUnanswered(int row)
    {
        foreach (int j in Columns)
        {
            if (!IsBlank(row, j))
                return false;
        }

        return true;
    }

    private int[] PatternsOf(int row)
    {
        int[] patterns = [0];
        foreach (int j in Columns)
        {
            int count = _rows.Domain.Columns[j].Categories;
            int[] codes = IsBlank(row, j) ? [.. Enumerable.Range(0, count)] : [_rows.Code(row, j)];
            patterns = [.. patterns.SelectMany(pattern => codes.Select(code => (pattern * count) + code))];
        }

        return patterns;
    }
}
