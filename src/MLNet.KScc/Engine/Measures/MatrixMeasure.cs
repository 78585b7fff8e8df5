using System.Numerics;

namespace MLNet.KScc.Engine;

/// <summary>A symmetric dissimilarity written out in full, for a small number of categories.</summary>
internal sealed class MatrixMeasure : Measure
{
    private readonly double[] _matrix;
    private readonly int _size;

    /// <summary>Asks <paramref name="dissimilarity"/> once for each pair, the lower number first.</summary>
    public MatrixMeasure(int size, Func<int, int, double> dissimilarity)
    {
        _size = size;
        _matrix = new double[size * size];
        for (int a = 0; a < size; a++)
        {
            for (int b = a; b < size; b++)
                _matrix[(a * size) + b] = _matrix[(b * size) + a] = dissimilarity(a, b);
        }
    }

    [MethodImpl(Hot.Loop)]
    public override void Apply(Span<double> masses, Span<double> result, int stride, double weight)
    {
        var from = Lanes.Of(masses);
        var to = Lanes.Of(result);
        int vectors = stride / Vector<double>.Count;
        for (int v = 0; v < _size; v++)
        {
            var row = _matrix.AsSpan(v * _size, _size);
            for (int lane = 0; lane < vectors; lane++)
            {
                var sum = Vector<double>.Zero;
                for (int o = 0; o < row.Length; o++)
                    sum += from[(o * vectors) + lane] * row[o];
                to[(v * vectors) + lane] = sum * weight;
            }
        }
    }
}
