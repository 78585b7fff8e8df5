using MLNet.KScc.ModelData;

namespace MLNet.KScc.Training;

/// <summary>Judges by the other people's answers whether one answer to a whole grid may be sincere.</summary>
internal sealed class GridAnswers
{
    /// <summary>Items point one way if they correlate with the mean of the other items at this on average.</summary>
    private const double MinMeanCorrelation = 0.2;

    /// <summary>An item points the other way if that correlation is below this.</summary>
    private const double MinCorrelation = -0.1;

    /// <summary>Among the other people, each item's correlation with their mean of the rest.</summary>
    private readonly Correlation[] _withRest;

    /// <summary>How often the flat raters gave each point. The index is its place, counted from 1.</summary>
    private readonly double[] _ofFlat;

    /// <summary>The same for the other people.</summary>
    private readonly double[] _ofOthers;

    /// <param name="grid">The grid.</param>
    /// <param name="test">Tells its flat raters.</param>
    /// <param name="keys">The rows.</param>
    /// <param name="areCounts">Whether a row stands for as many people as its weight.</param>
    public GridAnswers(RatingGrid grid, FlatTest test, KeyRows keys, bool areCounts)
    {
        _withRest = new Correlation[grid.Slots.Length];
        _ofFlat = new double[1 + grid.Slots.Max(j => test.Points[j].Max())];
        _ofOthers = new double[_ofFlat.Length];
        var points = new int[grid.Slots.Length];
        keys.ForEach(
            (row, weight) =>
            {
                for (int i = 0; i < points.Length; i++)
                    points[i] = test.Points[grid.Slots[i]][row[grid.Slots[i]]];
                Add(points, test.IsFlatIn(grid, row), areCounts ? weight : 1);
            }
        );
    }

    public bool MayBeSincere => PointsOneWay || IsUsualEnd;

    /// <summary>Whether the items rise and fall together, as in a survey of satisfaction.</summary>
    private bool PointsOneWay =>
        Lanes.Sum(Array.ConvertAll(_withRest, item => item.Value)) >= MinMeanCorrelation * _withRest.Length
        && Array.TrueForAll(_withRest, item => item.Value >= MinCorrelation);

    /// <summary>
    /// Whether most flat raters give an end of the scale that is also the others' commonest answer, as "never" is in a
    /// list of symptoms.
    /// </summary>
    private bool IsUsualEnd =>
        Array.IndexOf(_ofOthers, _ofOthers.Max()) is var usual
        && (usual == 1 || usual == _ofOthers.Length - 1)
        && 2 * _ofFlat[usual] > Lanes.Sum(_ofFlat);

    private void Add(int[] points, bool isFlat, double people)
    {
        int answered = points.Length - points.AsSpan().Count(FlatTest.NoPoint),
            total = points.Sum();
        for (int i = 0; i < points.Length; i++)
        {
            if (points[i] == FlatTest.NoPoint)
                continue;
            (isFlat ? _ofFlat : _ofOthers)[points[i]] += people;
            if (!isFlat && answered > 1)
                _withRest[i].Add(points[i], (total - points[i]) / (answered - 1.0), people);
        }
    }
}
