using System.Numerics;

namespace MLNet.KScc.Engine.Dissimilarities;

/// <summary>A symmetric dissimilarity that is stored as a full matrix, for a column of few categories.</summary>
internal sealed unsafe class MatrixMeasure : Measure
{
    private readonly double[] _matrix;
    private readonly int _size;

    /// <summary>Calls <paramref name="dissimilarity"/> once for each pair of categories, the lower one first.</summary>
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
        nint size = _size, vectors = stride / Vector<double>.Count;
        fixed (Vector<double>* from = Lanes.Of(masses[..(_size * stride)]), to = Lanes.Of(result[..(_size * stride)]))
        fixed (double* matrix = _matrix)
        {
            // Two categories are summed at a time, so that the processor can overlap the additions. If their number is
            // odd, the last one is simply summed twice.
            for (nint v = 0; v < size; v += 2)
            {
                nint next = v + 1 < size ? v + 1 : v;
                double* row = matrix + (v * size), nextRow = matrix + (next * size);
                for (nint lane = 0; lane < vectors; lane++)
                {
                    Vector<double> sum = default, nextSum = default;
                    var mass = from + lane;
                    for (nint other = 0; other < size; other++, mass += vectors)
                    {
                        sum += *mass * row[other];
                        nextSum += *mass * nextRow[other];
                    }

                    to[(v * vectors) + lane] = sum * weight;
                    to[(next * vectors) + lane] = nextSum * weight;
                }
            }
        }
    }
}
