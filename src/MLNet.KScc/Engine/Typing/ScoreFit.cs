using System.Numerics;

namespace MLNet.KScc.Engine.Typing;

/// <summary>
/// Fits points for each answer and each segment (a known cluster), such that a row's own segment tends to get the
/// highest total. This is a multinomial logistic regression with a ridge penalty, and the points, or scores, are its
/// coefficients. A slot is one categorical input, a key is the number of an answer in a slot, and a question has one or
/// more slots. The slots are fitted one at a time by Newton steps.
/// </summary>
internal sealed class ScoreFit
{
    /// <summary>
    /// The strength of the ridge penalty on each score. It keeps a score finite even if an answer occurs in only one
    /// segment.
    /// </summary>
    private const double RidgePenalty = 0.5;
    private const double MaxStepSize = 1.5;

    private readonly TypingRows _rows;
    private readonly double[] _weights;
    private readonly int _stride;

    /// <summary>
    /// For each row and segment, the probability under the current scores. It is also kept for rows of weight 0, so
    /// that held-out rows can be predicted.
    /// </summary>
    private readonly double[] _probabilities;

    /// <summary>
    /// For each row, the weighted residual of each segment, followed by the weighted variance of each. These are the
    /// first and second derivatives that a Newton step needs.
    /// </summary>
    private readonly double[] _moments;

    /// <summary>
    /// The keys of an artificial slot in which every row gives the same answer. Its scores are the intercepts,
    /// <see cref="Start"/>.
    /// </summary>
    private readonly ushort[] _everyRow;

    /// <param name="rows">The rows.</param>
    /// <param name="weights">The rows' weights in this fit. A row that is held out has weight 0.</param>
    public ScoreFit(TypingRows rows, double[] weights)
    {
        _rows = rows;
        _weights = weights;
        _stride = ClusterTable.StrideFor(rows.Segments);
        _probabilities = new double[rows.Count * _stride];
        _moments = new double[2 * rows.Count * _stride];
        _everyRow = new ushort[rows.Count];
        var sizes = new double[rows.Segments];
        for (int row = 0; row < rows.Count; row++)
        {
            sizes[rows.Labels[row]] += weights[row];
            _probabilities.AsSpan(row * _stride, rows.Segments).Fill(1);
        }

        Start = Array.ConvertAll(sizes, size => Math.Log(size + LatentClassMethod.Prior));
        Apply(_everyRow, Start);
    }

    /// <summary>The intercepts: each segment's points before any answer is counted.</summary>
    public double[] Start { get; }

    /// <summary>The points of each slot that is in use, by key and then by segment.</summary>
    public Dictionary<int, double[]> Scores { get; private set; } = [];

    /// <summary>The segment for which the row has the highest total of points.</summary>
    public int Predict(int row)
    {
        var own = _probabilities.AsSpan(row * _stride, _rows.Segments);
        int best = 0;
        for (int l = 1; l < own.Length; l++)
            best = own[l] > own[best] ? l : best;
        return best;
    }

    /// <summary>
    /// The score test for adding a question. <c>Gain</c> is about twice the increase in log-likelihood that the
    /// question would bring, and <c>Chance</c> is the gain that a question of pure noise would be expected to show.
    /// </summary>
    public (double Gain, double Chance) Promise(int question)
    {
        int k = _rows.Segments;
        double gain = 0,
            chance = 0;
        foreach (int slot in _rows.Questions[question])
        {
            double[] sums = Sums(_rows.Keys[slot], _rows.KeyCounts[slot]);
            for (int at = 0; at < sums.Length; at += 2 * _stride)
            {
                for (int l = 0; l < k; l++)
                {
                    double residual = sums[at + l],
                        variance = sums[at + _stride + l];
                    gain += residual * residual / (variance + RidgePenalty);
                    chance += variance / (variance + RidgePenalty);
                }
            }
        }

        return (gain * (k - 1) / k, chance * (k - 1) / k);
    }

    /// <summary>Makes a change to the fit, measures the penalised log-likelihood, and then undoes the change.</summary>
    public double Try(Action change)
    {
        double[] probabilities = [.. _probabilities],
            start = [.. Start];
        var scores = CopyOfScores();
        change();
        double merit = LogLikelihood() - (RidgePenalty / 2 * Scores.Values.Sum(own => Lanes.Dot(own, own)));
        probabilities.CopyTo(_probabilities, 0);
        start.CopyTo(Start, 0);
        Scores = scores;
        Apply(_everyRow, new double[_rows.Segments]);
        return merit;
    }

    public Dictionary<int, double[]> CopyOfScores() =>
        Scores.ToDictionary(slot => slot.Key, slot => slot.Value.ToArray());

    /// <summary>
    /// Adds a question, and fits its scores with the given number of Newton steps while all other scores stay fixed.
    /// </summary>
    public void Add(int question, int steps)
    {
        foreach (int slot in _rows.Questions[question])
            Scores[slot] = new double[_rows.KeyCounts[slot] * _rows.Segments];
        for (int step = 0; step < steps; step++)
        {
            foreach (int slot in _rows.Questions[question])
                Step(_rows.Keys[slot], Scores[slot], RidgePenalty);
        }
    }

    /// <summary>Takes a question out, and fits the others again.</summary>
    public void Remove(int question, int sweeps)
    {
        foreach (int slot in _rows.Questions[question])
        {
            Apply(_rows.Keys[slot], Array.ConvertAll(Scores[slot], score => -score));
            Scores.Remove(slot);
        }

        Refit(sweeps);
    }

    /// <summary>
    /// Improves all scores. Each sweep takes one Newton step on every slot in turn, and then one on the intercepts.
    /// </summary>
    public void Refit(int sweeps)
    {
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            foreach (var (slot, own) in Scores)
                Step(_rows.Keys[slot], own, RidgePenalty);
            Step(_everyRow, Start, ridge: 0);
        }
    }

    [MethodImpl(Hot.Loop)]
    private double LogLikelihood()
    {
        double sum = 0;
        for (int row = 0; row < _weights.Length; row++)
            sum += _weights[row] * Math.Log(_probabilities[(row * _stride) + _rows.Labels[row]] + double.Epsilon);
        return sum;
    }

    /// <summary>
    /// Takes one Newton step on a slot's scores. The scores of all k segments change at once, and raising one segment's
    /// probability lowers the others'. So each takes only (k - 1) / k of its own step, to avoid overshooting.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private void Step(ushort[] keys, double[] scores, double ridge)
    {
        int k = _rows.Segments;
        double[] sums = Sums(keys, scores.Length / k),
            changes = new double[scores.Length];
        for (int i = 0; i < scores.Length; i++)
        {
            int at = (i / k * 2 * _stride) + (i % k);
            double step = (sums[at] - (ridge * scores[i])) / (sums[at + _stride] + RidgePenalty) * (k - 1) / k;
            scores[i] += changes[i] = Math.Clamp(step, -MaxStepSize, MaxStepSize);
        }

        Apply(keys, changes);
    }

    /// <summary>
    /// Adds up the rows' residuals and variances (<see cref="_moments"/>) separately for each key of a slot.
    /// </summary>
    [MethodImpl(Hot.Loop)]
    private double[] Sums(ushort[] keys, int keyCount)
    {
        var sums = new double[keyCount * 2 * _stride];
        var into = Lanes.Of(sums.AsSpan());
        var moments = Lanes.Of(_moments.AsSpan());
        int width = 2 * _stride / Vector<double>.Count;
        for (int row = 0, from = 0; row < keys.Length; row++)
        {
            for (int at = keys[row] * width, end = at + width; at < end;)
                into[at++] += moments[from++];
        }

        return sums;
    }

    /// <summary>Brings the probabilities and the moments up to date with a change in one slot's scores.</summary>
    [MethodImpl(Hot.Loop)]
    private void Apply(ushort[] keys, double[] changes)
    {
        int k = _rows.Segments,
            width = _stride / Vector<double>.Count;
        var exponentials = new double[changes.Length / k * _stride];
        for (int i = 0; i < changes.Length; i++)
            exponentials[(i / k * _stride) + (i % k)] = Math.Exp(changes[i]);
        var factors = Lanes.Of(exponentials.AsSpan());
        var probabilities = Lanes.Of(_probabilities.AsSpan());
        var moments = Lanes.Of(_moments.AsSpan());
        int[] labels = _rows.Labels;
        for (int row = 0; row < keys.Length; row++)
        {
            double total = 0,
                weight = _weights[row];
            for (int l = 0; l < k; l++)
                total += _probabilities[(row * _stride) + l] * exponentials[(keys[row] * _stride) + l];
            for (int lane = 0; lane < width; lane++)
            {
                var share = probabilities[(row * width) + lane] *= factors[(keys[row] * width) + lane] * (1 / total);
                moments[(2 * row * width) + lane] = share * -weight;
                moments[(((2 * row) + 1) * width) + lane] = share * (Vector<double>.One - share) * weight;
            }

            _moments[(2 * row * _stride) + labels[row]] += weight;
        }
    }
}
