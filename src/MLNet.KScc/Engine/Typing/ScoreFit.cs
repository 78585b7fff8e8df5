using System.Numerics;

namespace MLNet.KScc.Engine.Typing;

/// <summary>
/// Points for each answer and segment, such that a row's own segment tends to get the highest total. It is a
/// multinomial logistic regression with a ridge penalty, fitted one slot at a time by Newton steps.
/// </summary>
internal sealed class ScoreFit
{
    /// <summary>
    /// The precision of the prior on each score. It keeps scores finite where answers settle a segment.
    /// </summary>
    private const double Ridge = 0.5;
    private const double LongestStep = 1.5;

    private readonly TypingRows _rows;
    private readonly double[] _weights;
    private readonly int _stride;

    /// <summary>
    /// By row and segment, the probability under the scores so far. Rows of weight 0 have theirs too.
    /// </summary>
    private readonly double[] _probabilities;

    /// <summary>By row: the weighted residual of each segment, and then the weighted variance of each.</summary>
    private readonly double[] _moments;

    /// <summary>
    /// The keys of a slot in which every row has the same answer. Its scores are the starting points.
    /// </summary>
    private readonly ushort[] _everyRow;

    /// <param name="rows">The rows.</param>
    /// <param name="weights">Their weights in this fit. A row that is held out has 0.</param>
    public ScoreFit(TypingRows rows, double[] weights)
    {
        (_rows, _weights, _stride) = (rows, weights, Lanes.RoundUp(rows.Segments, Vector<double>.Count));
        (_probabilities, _moments, _everyRow) = (
            new double[rows.Count * _stride],
            new double[2 * rows.Count * _stride],
            new ushort[rows.Count]
        );
        var sizes = new double[rows.Segments];
        for (int row = 0; row < rows.Count; row++)
        {
            sizes[rows.Labels[row]] += weights[row];
            _probabilities.AsSpan(row * _stride, rows.Segments).Fill(1);
        }

        Start = Array.ConvertAll(sizes, size => Math.Log(size + LatentClassMethod.Prior));
        Apply(_everyRow, Start);
    }

    /// <summary>Each segment's points before any answer.</summary>
    public double[] Start { get; }

    /// <summary>The points of each slot that is in use, by key and then by segment.</summary>
    public Dictionary<int, double[]> Scores { get; private set; } = [];

    /// <summary>The segment with the highest total.</summary>
    public int Predict(int row)
    {
        var own = _probabilities.AsSpan(row * _stride, _rows.Segments);
        int best = 0;
        for (int l = 1; l < own.Length; l++)
            best = own[l] > own[best] ? l : best;
        return best;
    }

    /// <summary>
    /// The score test of adding a question: about twice what the log-likelihood would gain, and what chance alone
    /// gives.
    /// </summary>
    public (double Gain, double Chance) Promise(int question)
    {
        (double gain, double chance, int k) = (0, 0, _rows.Segments);
        foreach (int slot in _rows.Questions[question])
        {
            double[] sums = Sums(_rows.Keys[slot], _rows.KeyCounts[slot]);
            for (int at = 0; at < sums.Length; at += 2 * _stride)
            {
                for (int l = 0; l < k; l++)
                {
                    var (residual, variance) = (sums[at + l], sums[at + _stride + l]);
                    gain += residual * residual / (variance + Ridge);
                    chance += variance / (variance + Ridge);
                }
            }
        }

        return (gain * (k - 1) / k, chance * (k - 1) / k);
    }

    /// <summary>The penalised log-likelihood after a change, which is then undone.</summary>
    public double Try(Action change)
    {
        double[] probabilities = [.. _probabilities],
            start = [.. Start];
        var scores = CopyOfScores();
        change();
        double merit = LogLikelihood() - (Ridge / 2 * Scores.Values.Sum(own => Lanes.Dot(own, own)));
        probabilities.CopyTo(_probabilities, 0);
        start.CopyTo(Start, 0);
        Scores = scores;
        Apply(_everyRow, new double[_rows.Segments]);
        return merit;
    }

    public Dictionary<int, double[]> CopyOfScores() =>
        Scores.ToDictionary(slot => slot.Key, slot => slot.Value.ToArray());

    /// <summary>Adds a question, and fits its scores by so many steps while the others stay.</summary>
    public void Add(int question, int steps)
    {
        foreach (int slot in _rows.Questions[question])
            Scores[slot] = new double[_rows.KeyCounts[slot] * _rows.Segments];
        for (int step = 0; step < steps; step++)
        {
            foreach (int slot in _rows.Questions[question])
                Step(_rows.Keys[slot], Scores[slot], Ridge);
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

    /// <summary>Takes a step on every slot in turn, so many times.</summary>
    public void Refit(int sweeps)
    {
        for (int sweep = 0; sweep < sweeps; sweep++)
        {
            foreach (var (slot, own) in Scores)
                Step(_rows.Keys[slot], own, Ridge);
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
    /// All segments move at once and against each other, so each takes only (k - 1) / k of its own step.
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
            double step = (sums[at] - (ridge * scores[i])) / (sums[at + _stride] + Ridge) * (k - 1) / k;
            scores[i] += changes[i] = Math.Clamp(step, -LongestStep, LongestStep);
        }

        Apply(keys, changes);
    }

    /// <summary>The rows' moments, added up by key.</summary>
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
